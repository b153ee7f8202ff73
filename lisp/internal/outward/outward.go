// Package outward converts between the types of package lisp and those of the analysis, which lies below it.
package outward

import (
	"errors"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// Load is [analysis.Load]. A syntax error is a [*lisp.Error].
func Load(sources []lisp.Source, wide bool) (*analysis.Program, error) {
	if len(sources) == 0 {
		return nil, errors.New("there is no script")
	}
	inner := make([]analysis.Source, len(sources))
	for i, source := range sources {
		inner[i] = analysis.Source(source)
	}
	program, e := analysis.Load(inner, wide)
	if e != nil {
		return nil, ErrorIn(lisp.New(lisp.Options{}), e)
	}
	return program, nil
}

// ErrorIn returns an error of the interpreter in as its host gets it.
func ErrorIn(in *lisp.Interp, e *vm.Error) *lisp.Error {
	s := (*host.Interp)(in).Current()
	var converted *lisp.Error
	errors.As(s.API.Error(s, e), &converted)
	return converted
}

// Warnings converts each of inner.
func Warnings(inner []analysis.Warning) (warnings []lisp.Warning) {
	for _, w := range inner {
		warnings = append(warnings, lisp.Warning{Pos: lisp.Position(w.Pos), Message: w.Message})
	}
	return warnings
}
