// Package lint finds source that runs, but probably not as its author meant.
package lint

import (
	"fmt"

	"github.com/lbm-go/lbm/lisp/internal/builtin"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/tokpar"
)

// A Warn hears of one finding.
type Warn = func(at value.Position, msg string)

// Dropped warns of the forms in a freshly read form that would never be evaluated.
func Dropped(form value.Value, warn Warn) { (&linter{warn: warn}).form(form) }

// All is Dropped, and also warns of calls of built-ins that are sure to fail.
func All(form value.Value, warn Warn) { (&linter{warn: warn, counts: true}).form(form) }

// longestText is the most bytes that LispBM reads in a string or a symbol.
const longestText = 256

// Token returns what LispBM would have against tok, or "".
func Token(tok tokpar.Token) string {
	what, size := "symbol", len(tok.Text)
	if tok.Kind == tokpar.String {
		what, size = "string", len(tok.Data)
	}
	if tok.Kind != tokpar.Symbol && tok.Kind != tokpar.String || size <= longestText {
		return ""
	}
	return fmt.Sprintf("this %s has %d bytes, and LispBM reads at most %d", what, size, longestText)
}

type linter struct {
	warn   Warn
	counts bool
}

// shapeOf returns a letter for each argument that the form called name takes, or "" for a call.
// A star repeats the letter before it.
//
//	e  is evaluated      b  bindings (pattern e)      c  clause (e e)
//	-  is not            m  clause (pattern e [e])
func shapeOf(name string) string {
	switch name {
	case "quote", "closure", "continuation", "defstruct", "move-to-flash":
		return "-*"
	case "trap", "call-cc", "call-cc-unsafe":
		return "e"
	case "lambda", "macro", "setq", "var":
		return "-e"
	case "define":
		return "-e*"
	case "defun", "defunret", "defmacro":
		return "--e"
	case "if":
		return "eee"
	case "let":
		return "be"
	case "loop":
		return "bee"
	case "loopwhile":
		return "ee"
	case "loopforeach", "loopwhile-thd":
		return "-ee"
	case "looprange":
		return "-eee"
	case "loopfor":
		return "-eeee"
	case "cond":
		return "c*"
	case "match", "recv-to":
		return "em*"
	case "recv":
		return "m*"
	}
	return ""
}

func (l *linter) form(form value.Value) {
	if !form.IsCons() {
		return
	}
	head := form.Car()
	if !head.IsSymbol() {
		l.parts("", "e*", form)
	} else if shape := shapeOf(head.Symbol().Name); shape != "" {
		l.parts(head.Symbol().Name, shape, form.Cdr())
	} else {
		l.count(form)
		l.parts("", "e*", form.Cdr())
	}
}

func (l *linter) parts(owner, shape string, list value.Value) {
	for ; list.IsCons(); list = list.Cdr() {
		if shape == "" {
			l.warn(list.Position(), fmt.Sprintf("%s drops this form, which never runs: check the brackets, or group the forms with { }", owner))
			return
		}
		switch item := list.Car(); shape[0] {
		case 'e':
			l.form(item)
		case 'c':
			l.parts(owner, "e*", item)
		case 'm':
			l.parts(owner, "-ee", item)
		case 'b':
			for ; item.IsCons(); item = item.Cdr() {
				l.parts("the binding in "+owner, "-e", item.Car())
			}
		}
		if shape[1:] != "*" {
			shape = shape[1:]
		}
	}
}

func (l *linter) count(call value.Value) {
	name := call.Car().Symbol()
	if !l.counts || name.Native == 0 {
		return
	}
	e := builtin.Lookup(name.Name)
	if e == nil {
		return
	}
	args, _ := value.Items(nil, call.Cdr())
	if least, most := e.Arity(); len(args) < least || len(args) > most {
		l.warn(call.Position(), fmt.Sprintf("%s takes %s, but is given %d", name.Name, vm.Arity(least, most), len(args)))
	}
}
