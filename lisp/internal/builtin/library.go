package builtin

import (
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/reader"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/tokpar"
)

// library makes the value that a rebindable name has until a script defines it.
func library(m *vm.Machine, name string) (Value, bool) {
	e := byName[name]
	if e == nil || !e.IsRebindable() {
		return value.Nil, false
	} else if e.fn != nil {
		return value.Hidden(name)
	}
	return readSource(m, name), true
}

// readSource returns the function or macro of an entry. Its source may use the hidden names that start with #.
func readSource(m *vm.Machine, name string) Value {
	r := reader.Reader{
		Tokens:  tokpar.NewTokenizer(tokpar.NewByteStream(strings.NewReader(byName[name].source))),
		Reserve: func(int64) {},
		Intern: func(name string) Value {
			if hidden, ok := value.Hidden(name); ok && name[0] == '#' {
				return hidden
			}
			return m.Intern(name)
		},
	}
	form, err := r.Read()
	if err != nil {
		panic("the source of " + name + ": " + err.Error())
	} else if form.HasHead(value.Macro) {
		return form
	}
	return vm.Lambda(name, form.Nth(1), form.Nth(2))
}

// handOver makes the value of the built-in called name that of its source, applied to args.
// What calls Lisp functions is written in Lisp, so that they can escape, block and be preempted.
func handOver(c vm.Call, name string, args ...Value) Value {
	fn, ok := c.Helpers[name]
	if !ok {
		fn = readSource(c.Machine, name)
		c.Helpers[name] = fn
	}
	return c.Apply(fn, args...)
}

func definitions() Family {
	return Family{"Definitions", "", []Entry{
		{Form: "(defun name params body)", Doc: "Defines a function. Forms after the first of the body are dropped: use `{ }`.",
			Example: "(defun twice (x) (* 2 x)) (twice 4) => 8",
			source:  "(macro (name params body) (list 'define name (list 'lambda params body)))"},
		{Form: "(defunret name params body)", Doc: "Defines a function that `(return value)` leaves at once.",
			Example: "(defunret sign (x) { (if (< x 0) (return -1)) 1 }) (sign -5) => -1",
			source:  "(macro (name params body) (list 'define name (list 'lambda params " + block("return", "body") + ")))"},
		{Form: "(defmacro name params body)", Doc: "Defines a macro.",
			Example: "(defmacro unless (test x) `(if ,test nil ,x)) (unless nil 7) => 7",
			source:  "(macro (name params body) (list 'define name (list 'macro params body)))"},
		{Form: "(defstruct name fields)", Doc: "Defines `make-NAME`, `NAME?`, and for each field `NAME-FIELD`, which sets it if given a value. A struct is a list.",
			Example: "(defstruct point (x y)) (point-y (make-point 1 2)) => 2",
			source: `(macro (name fields) (let ((text (sym2str name)) (n 0)) (append
				(list 'progn
					(list 'define (str2sym (str-join (list "make-" text)))
						(list 'lambda nil (list 'create-struct (list 'quote name) (length fields) '(rest-args))))
					(list 'define (str2sym (str-join (list text "?")))
						(list 'lambda '(struct) (list 'is-struct 'struct (list 'quote name)))))
				(#collect field fields t (list 'define (accessor-sym text field) (list 'access-set (setq n (+ n 1)))))
				'(t))))`},
		{Form: "(create-struct name size values)", Doc: "Makes a struct of `size` fields, with nil in those that `values` does not reach.",
			Example: "(create-struct 'point 2 '(1)) => (point 1 nil)",
			fn:      createStruct, traits: rebindable},
		{Form: "(is-struct value name)", Doc: "Tests for a struct of that name.", Example: "(is-struct '(point 1 2) 'point) => t",
			source: "(lambda (value name) (and (eq (type-of value) type-list) (eq (car value) name)))"},
		{Form: "(accessor-sym string field)", Doc: "Makes the name of a field's accessor.", Example: `(accessor-sym "point" 'x) => point-x`,
			source: `(lambda (string field) (str2sym (str-join (list string (sym2str field)) "-")))`},
		{Form: "(access-set i)", Doc: "Makes the accessor of item `i` of a struct.", Example: "((access-set 1) (list 'point 1 2) 9) => (point 9 2)",
			source: "(lambda (i) (lambda (struct) (if (rest-args) (setix struct i (rest-args 0)) (ix struct i))))"},
	}}
}

func createStruct(c vm.Call) Value {
	size := max(0, c.Int(1))
	c.ReserveItems(int64(size)+1, value.ConsSize)
	var fields value.Builder
	fields.Add(c.Args[0])
	for i, values := 1, c.List(2); i <= size; i, values = i+1, values.Cdr() {
		if fields.Add(values.Car()); i%value.PollInterval == 0 {
			c.Poll()
		}
	}
	return fields.List()
}

// block returns source that makes the form which exit leaves, around the form that body makes.
func block(exit, body string) string {
	return "(list 'call-cc-unsafe (list 'lambda (list '" + exit + ") " + body + "))"
}

func loops() Family {
	return Family{"Loops", "A loop has the value of its last pass, or nil. `(break value)` leaves it. Its variable is bound afresh on each pass.", []Entry{
		{Form: "(loopwhile test body)", Doc: "Repeats `body` while `test` holds.",
			Example: "(def n 1) (loopwhile (< n 100) (setq n (* n 2))) => 128",
			source:  "(macro (test body) " + block("break", "(list '#while test body)") + ")"},
		{Form: "(looprange name start end body)", Doc: "Counts from `start` up to, but not including, `end`.",
			Example: "(looprange i 0 10 (if (> (* i i) 20) (break i))) => 5",
			source:  "(macro (name start end body) " + block("break", "(list '#range name start end body)") + ")"},
		{Form: "(loopfor name start test step body)", Doc: "Starts `name` at `start`, and gives it the value of `step` for each next pass while `test` holds.",
			Example: "(loopfor i 1 (< i 100) (* i 3) i) => 81",
			source:  "(macro (name start test step body) " + block("break", "(list '#for name start test step body)") + ")"},
		{Form: "(loopforeach name list body)", Doc: "Runs `body` for each item.",
			Example: "(def sum 0) (loopforeach x '(1 2 3) (setq sum (+ sum x))) => 6",
			source:  "(macro (name items body) " + block("break", "(list '#each name items body)") + ")"},
		{Form: "(loopwhile-thd options test body)", Doc: "Runs a `loopwhile` in a new process, and returns its id. `options` is `()`, a stack size, a name, or `(name size)`.",
			Example: `(def n 0) (wait (loopwhile-thd "counter" (< n 3) (setq n (+ n 1)))) n => 3`,
			source: `(macro (options test body) (append '(spawn) (if (list? options) options (list options))
				(list (list 'lambda nil (list 'loopwhile test body)))))`},
	}}
}
