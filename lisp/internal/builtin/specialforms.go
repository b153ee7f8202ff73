package builtin

func specialForms() Family {
	return Family{"Special forms", "", []Entry{
		{
			Form:    "(quote form)",
			Doc:     "Returns `form` unevaluated; also written `'form`.",
			Example: "'(1 a) => (1 a)",
		},
		{
			Form:    "(define name value)",
			Doc:     "Binds a global, and returns the value. Also `def`.",
			Example: "(define Apa 1) aPA => 1",
		},
		{
			Form:    "(setq name value)",
			Doc:     "Assigns a variable that is bound already.",
			Example: "(let ((n 1)) (setq n (+ n 1))) => 2",
		},
		{
			Form:    "(lambda params body)",
			Doc:     "Makes a function. Also `fn`.",
			Example: "((lambda (x) (* x x)) 3) => 9",
		},
		{
			Form:    "(closure params body env)",
			Doc:     "A function, as the list that `lambda` returns.",
			Example: "((closure (x) (+ x y) ((y . 1))) 2) => 3",
		},
		{
			Form:    "(macro params body)",
			Doc:     "Makes a macro: `body` gets the arguments unevaluated, and returns the form to evaluate.",
			Example: "((macro (x) (car x)) (1 2)) => 1",
		},
		{
			Form:    "(if test then [else])",
			Doc:     "Chooses by `test`. Only nil is false.",
			Example: "(if 0 'yes 'no) => yes",
		},
		{
			Form:    "(cond clause...)",
			Doc:     "Returns the value of the first clause `(test value)` whose test holds, or nil.",
			Example: "(cond ((= 1 2) 'a) (t 'b)) => b",
		},
		{
			Form:    "(and form...)",
			Doc:     "Evaluates until a form is nil, and returns the last value.",
			Example: "(and 1 2) => 2",
		},
		{
			Form:    "(or form...)",
			Doc:     "Returns the first value that is not nil.",
			Example: "(or nil 2) => 2",
		},
		{
			Form:    "(progn form...)",
			Doc:     "Evaluates in order, and returns the last value; also written `{ }`.",
			Example: "{ 1 2 } => 2",
		},
		{
			Form:    "(let bindings body)",
			Doc:     "Binds each `(pattern value)` in order. A pattern is a name, or a list of patterns.",
			Example: "(let ((a 1) ((b c) (list a 2))) (+ b c)) => 3",
		},
		{
			Form:    "(var pattern value)",
			Doc:     "Binds for the rest of the enclosing `progn`.",
			Example: "{ (var (a . b) '(1 2)) b } => (2)",
		},
		{
			Form:    "(loop bindings test body)",
			Doc:     "Binds as `let` does, and repeats `body` while `test` holds. Returns nil.",
			Example: "(def sum 0) (loop ((i 0)) (< i 4) { (setq sum (+ sum i)) (setq i (+ i 1)) }) sum => 6",
		},
		{
			Form: "(match value clause...)",
			Doc: "Picks the first clause `(pattern [guard] value)` that fits, or returns `no_match`. " +
				"`_` fits all, and `(? x)` binds.",
			Example: "(match '(add 1 2) ((add (? a) (? b)) (+ a b))) => 3",
		},
		{
			Form:    "(trap form)",
			Doc:     "Returns `(exit-ok value)`, or `(exit-error symbol)` if `form` fails.",
			Example: "(trap (/ 1 0)) => (exit-error division_by_zero)",
		},
		{
			Form:    "(call-cc function)",
			Doc:     "Calls `function` with the continuation, which may be entered any number of times.",
			Example: "(+ 1 (call-cc (fn (k) (k 2)))) => 3",
		},
		{
			Form:    "(call-cc-unsafe function)",
			Doc:     "A faster `call-cc`, whose continuation can only leave the form while it runs.",
			Example: "(call-cc-unsafe (fn (leave) { (leave 1) 2 })) => 1",
		},
		{
			Form:    "(recv clause clause...)",
			Doc:     "Takes the oldest message that fits a clause `(pattern value)`, waiting for one.",
			Example: "(send (self) '(ping 1)) (recv ((ping (? n)) n)) => 1",
		},
		{
			Form:    "(recv-to seconds clause clause...)",
			Doc:     "As `recv`, but after `seconds` the message `timeout` is tried.",
			Example: "(recv-to 0.001 (timeout 'late)) => late",
		},
		{
			Form:    "(atomic form...)",
			Doc:     "A `progn` during which no other process runs. It cannot block or nest.",
			Example: "(atomic 1 2) => 2",
		},
		{
			Form:    "(move-to-flash name...)",
			Doc:     "Replaces the values of globals with read-only copies.",
			Example: "(def xs (list 1)) (move-to-flash xs) (constant? xs) => t",
		},
	}}
}
