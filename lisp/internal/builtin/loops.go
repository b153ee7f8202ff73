package builtin

// block returns source that makes the form which exit leaves, around the form that body makes.
func block(exit, body string) string {
	return "(list 'call-cc-unsafe (list 'lambda (list '" + exit + ") " + body + "))"
}

// while is source that makes a loopwhile of the variables test and body.
var while = block("break", "(list '#while test body)")

func loops() Family {
	const intro = "A loop has the value of its last pass, or nil. `(break value)` leaves it. Its variable is bound afresh on each pass."
	return Family{"Loops", intro, []Entry{
		{
			Form:    "(loopwhile test body)",
			Doc:     "Repeats `body` while `test` holds.",
			Example: "(def n 1) (loopwhile (< n 100) (setq n (* n 2))) => 128",
			source:  "(macro (test body) " + while + ")",
		},
		{
			Form:    "(looprange name start end body)",
			Doc:     "Counts from `start` up to, but not including, `end`.",
			Example: "(looprange i 0 10 (if (> (* i i) 20) (break i))) => 5",
			source:  "(macro (name start end body) " + block("break", "(list '#range name start end body)") + ")",
		},
		{
			Form:    "(loopfor name start test step body)",
			Doc:     "Starts `name` at `start`, and gives it the value of `step` for each next pass while `test` holds.",
			Example: "(loopfor i 1 (< i 100) (* i 3) i) => 81",
			source:  "(macro (name start test step body) " + block("break", "(list '#for name start test step body)") + ")",
		},
		{
			Form:    "(loopforeach name list body)",
			Doc:     "Runs `body` for each item.",
			Example: "(def sum 0) (loopforeach x '(1 2 3) (setq sum (+ sum x))) => 6",
			source:  "(macro (name items body) " + block("break", "(list '#each name items body)") + ")",
		},
		{
			Form: "(loopwhile-thd options test body)",
			Doc: "Runs a `loopwhile` in a new process, and returns its id. " +
				"`options` is `()`, a stack size, a name, or `(name size)`.",
			Example: `(def n 0) (wait (loopwhile-thd "counter" (< n 3) (setq n (+ n 1)))) n => 3`,
			source: `(macro (options test body) (append '(spawn) (if (list? options) options (list options))
				(list (list 'lambda nil ` + while + `))))`,
		},
	}}
}
