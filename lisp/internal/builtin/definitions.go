package builtin

import (
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// defstruct has copies of these functions, since their names can be rebound.
const (
	isStruct     = "(lambda (value name) (and (eq (type-of value) type-list) (eq (car value) name)))"
	accessorName = `(lambda (string field) (str2sym (str-join (list string (sym2str field)) "-")))`
)

func definitions() Family {
	return Family{"Definitions", "", []Entry{
		{
			Form:    "(defun name params body)",
			Doc:     "Defines a function. Forms after the first of the body are dropped: use `{ }`.",
			Example: "(defun twice (x) (* 2 x)) (twice 4) => 8",
			source:  "(macro (name params body) (list 'define name (list 'lambda params body)))",
		},
		{
			Form:    "(defunret name params body)",
			Doc:     "Defines a function that `(return value)` leaves at once.",
			Example: "(defunret sign (x) { (if (< x 0) (return -1)) 1 }) (sign -5) => -1",
			source:  "(macro (name params body) (list 'define name (list 'lambda params " + block("return", "body") + ")))",
		},
		{
			Form:    "(defmacro name params body)",
			Doc:     "Defines a macro.",
			Example: "(defmacro unless (test x) `(if ,test nil ,x)) (unless nil 7) => 7",
			source:  "(macro (name params body) (list 'define name (list 'macro params body)))",
		},
		{
			Form: "(defstruct name fields)",
			Doc: "Defines `make-NAME`, `NAME?`, and for each field `NAME-FIELD`, which sets it if given a value. " +
				"A struct is a list.",
			Example: "(defstruct point (x y)) (point-y (make-point 1 2)) => 2",
			source: `(macro (name fields) (let ((text (sym2str name)) (n 0)) (append
				(list 'progn
					(list 'define (str2sym (str-join (list "make-" text)))
						(list 'lambda nil (append (list 'list (list 'quote name))
							(#collect i (range (length fields)) t (list 'rest-args i)))))
					(list 'define (str2sym (str-join (list text "?")))
						(list 'lambda '(value) (list '` + isStruct + ` 'value (list 'quote name)))))
				(#collect field fields t (list 'define (` + accessorName + ` text field)
					(list 'eval nil (list 'quote (list 'lambda '(struct)
						(list 'if '(rest-args) (list 'setix 'struct (setq n (+ n 1)) '(rest-args 0)) (list 'ix 'struct n)))))))
				'(t))))`,
		},
		{
			Form:    "(create-struct name size values ignored...)",
			Doc:     "Makes a struct of `size` fields, with nil in those that `values` does not reach.",
			Example: "(create-struct 'point 2 '(1)) => (point 1 nil)",
			fn:      createStruct,
			traits:  contained | rebindable,
		},
		{
			Form:    "(is-struct value name)",
			Doc:     "Tests for a struct of that name.",
			Example: "(is-struct '(point 1 2) 'point) => t",
			source:  isStruct,
		},
		{
			Form:    "(accessor-sym string field)",
			Doc:     "Makes the name of a field's accessor.",
			Example: `(accessor-sym "point" 'x) => point-x`,
			source:  accessorName,
		},
		{
			Form:    "(access-set i)",
			Doc:     "Makes the accessor of item `i` of a struct.",
			Example: "((access-set 1) (list 'point 1 2) 9) => (point 9 2)",
			source:  "(lambda (i) (lambda (struct) (if (rest-args) (setix struct i (rest-args 0)) (ix struct i))))",
		},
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
