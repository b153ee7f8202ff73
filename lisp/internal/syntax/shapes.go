package syntax

import "math"

// specialForms holds those that a script can name. Each has a resolver in package compile.
var specialForms = []*Shape{
	{
		Usage:   "(quote form)",
		Doc:     "Returns `form` unevaluated; also written `'form`.",
		Example: "'(1 a) => (1 a)",
		Rest:    Data,
	},
	{
		Usage:   "(define name value)",
		Doc:     "Binds a global, and returns the value. Also `def`.",
		Example: "(define Apa 1) aPA => 1",
		Roles:   []Role{Defined, NewValue}, Rest: Refused,
	},
	{
		Usage:   "(setq name value)",
		Doc:     "Assigns a variable that is bound already.",
		Example: "(let ((n 1)) (setq n (+ n 1))) => 2",
		Roles:   []Role{Assigned, NewValue},
	},
	{
		Usage:   "(lambda params body)",
		Doc:     "Makes a function. Also `fn`.",
		Example: "((lambda (x) (* x x)) 3) => 9",
		Roles:   []Role{Params, Deferred},
	},
	{
		Usage:   "(closure params body env)",
		Doc:     "A function, as the list that `lambda` returns.",
		Example: "((closure (x) (+ x y) ((y . 1))) 2) => 3",
		Rest:    Data,
	},
	{
		Usage:   "(macro params body)",
		Doc:     "Makes a macro: `body` gets the arguments unevaluated, and returns the form to evaluate.",
		Example: "((macro (x) (car x)) (1 2)) => 1",
		Roles:   []Role{Params, Deferred}, IsMacro: true,
	},
	{
		Usage:   "(if test then [else])",
		Doc:     "Chooses by `test`. Only nil is false.",
		Example: "(if 0 'yes 'no) => yes",
		Roles:   []Role{Test, Then, Else},
	},
	{
		Usage:   "(cond clause...)",
		Doc:     "Returns the value of the first clause `(test value)` whose test holds, or nil.",
		Example: "(cond ((= 1 2) 'a) (t 'b)) => b",
		Rest:    Case,
	},
	{
		Usage:   "(and form...)",
		Doc:     "Evaluates until a form is nil, and returns the last value.",
		Example: "(and 1 2) => 2",
		Rest:    AndTerm,
	},
	{
		Usage:   "(or form...)",
		Doc:     "Returns the first value that is not nil.",
		Example: "(or nil 2) => 2",
		Rest:    OrTerm,
	},
	{
		Usage:   "(progn form...)",
		Doc:     "Evaluates in order, and returns the last value; also written `{ }`.",
		Example: "{ 1 2 } => 2",
		Rest:    Statement,
	},
	{
		Usage:   "(let bindings body)",
		Doc:     "Binds each `(pattern value)` in order. A pattern is a name, or a list of patterns.",
		Example: "(let ((a 1) ((b c) (list a 2))) (+ b c)) => 3",
		Roles:   []Role{Bindings, Body},
	},
	{
		Usage:   "(var pattern value)",
		Doc:     "Binds for the rest of the enclosing `progn`.",
		Example: "{ (var (a . b) '(1 2)) b } => (2)",
		Roles:   []Role{Pattern, Initial},
	},
	{
		Usage:   "(loop bindings test body)",
		Doc:     "Binds as `let` does, and repeats `body` while `test` holds. Returns nil.",
		Example: "(def sum 0) (loop ((i 0)) (< i 4) { (setq sum (+ sum i)) (setq i (+ i 1)) }) sum => 6",
		Roles:   []Role{Bindings, Test, Pass},
	},
	{
		Usage: "(match value clause...)",
		Doc: "Picks the first clause `(pattern [guard] value)` that fits, or returns `no_match`. " +
			"`_` fits all, and `(? x)` binds.",
		Example: "(match '(add 1 2) ((add (? a) (? b)) (+ a b))) => 3",
		Roles:   []Role{Subject}, Rest: Clause,
		Least: 1, Lacks: "match: expected a value to match",
	},
	{
		Usage:   "(trap form)",
		Doc:     "Returns `(exit-ok value)`, or `(exit-error symbol)` if `form` fails.",
		Example: "(trap (/ 1 0)) => (exit-error division_by_zero)",
		Roles:   []Role{Body},
	},
	{
		Usage:   "(call-cc function)",
		Doc:     "Calls `function` with the continuation, which may be entered any number of times.",
		Example: "(+ 1 (call-cc (fn (k) (k 2)))) => 3",
		Roles:   []Role{Operand},
	},
	{
		Usage:   "(call-cc-unsafe function)",
		Doc:     "A faster `call-cc`, whose continuation can only leave the form while it runs.",
		Example: "(call-cc-unsafe (fn (leave) { (leave 1) 2 })) => 1",
		Roles:   []Role{Operand},
	},
	{
		Usage:   "(recv clause clause...)",
		Doc:     "Takes the oldest message that fits a clause `(pattern value)`, waiting for one.",
		Example: "(send (self) '(ping 1)) (recv ((ping (? n)) n)) => 1",
		Rest:    Receipt,
		Least:   1, Lacks: "recv: needs at least one (pattern value)",
	},
	{
		Usage:   "(recv-to seconds clause clause...)",
		Doc:     "As `recv`, but after `seconds` the message `timeout` is tried.",
		Example: "(recv-to 0.001 (timeout 'late)) => late",
		Roles:   []Role{Operand}, Rest: Receipt,
		Least: 2, Lacks: "recv-to: needs at least one (pattern value)",
	},
	{
		Usage:   "(atomic form...)",
		Doc:     "A `progn` during which no other process runs. It cannot block or nest.",
		Example: "(atomic 1 2) => 2",
		Rest:    Statement, Isolates: true,
	},
	{
		Usage:   "(move-to-flash name...)",
		Doc:     "Replaces the values of globals with read-only copies.",
		Example: "(def xs (list 1)) (move-to-flash xs) (constant? xs) => t",
		Rest:    Global,
	},
	{Usage: "(continuation data...)", Rest: Data},
}

// hiddenForms holds the special forms that only the reader, the compiler and the library can name.
var hiddenForms = []*Shape{
	{Usage: "([comma] form)", Rest: Data, Least: math.MaxInt, Lacks: strayComma},
	{Usage: "([commaat] form)", Rest: Data, Least: math.MaxInt, Lacks: strayComma},
	{Usage: "(#expander params body)", Roles: []Role{Params, Deferred}},
	{Usage: "(#while test body)", Roles: []Role{Test, Pass}},
	{Usage: "(#for name start test step body)", Roles: []Role{Counter, Start, Test, Step, Pass}},
	{Usage: "(#range name start end body)", Roles: []Role{Counter, Start, Limit, Pass}},
	{Usage: "(#each name list body)", Roles: []Role{Counter, Start, Pass}},
	{Usage: "(#each-pair first list second body)", Roles: []Role{Entry, Start, Entry, Pass}},
	{Usage: "(#collect name list test body)", Roles: []Role{Counter, Start, Test, Pass}},
}

const strayComma = "a comma has meaning only inside a quasiquote"

// libraryMacros holds every macro of the library, whose source and help are in package builtin.
var libraryMacros = []*Shape{
	{Usage: "(defun)", Roles: []Role{Defined, Params, Deferred}},
	{Usage: "(defunret)", Roles: []Role{Defined, Params, Deferred}, Exit: "return"},
	{Usage: "(defmacro)", Roles: []Role{Defined, Params, Deferred}, IsMacro: true},
	{Usage: "(defstruct)", Roles: []Role{Struct}, Rest: Data},
	{Usage: "(loopwhile)", Roles: []Role{Test, Pass}, Exit: "break"},
	{Usage: "(looprange)", Roles: []Role{Counter, Start, Limit, Pass}, Exit: "break"},
	{Usage: "(loopfor)", Roles: []Role{Counter, Start, Test, Step, Pass}, Exit: "break"},
	{Usage: "(loopforeach)", Roles: []Role{Counter, Start, Pass}, Exit: "break"},
	{Usage: "(loopentries)", Roles: []Role{Entry, Entry, Start, Pass}, Exit: "break"},
	{Usage: "(loopwhile-thd)", Roles: []Role{Options, Test, Pass}, Exit: "break", Spawns: true},
	{Usage: "(try)", Roles: []Role{Body, Operand}},
	{Usage: "(when)", Roles: []Role{Test}, Rest: Statement},
	{Usage: "(unless)", Roles: []Role{Test}, Rest: Statement},
}
