package builtin

import (
	"cmp"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// library makes the value that a rebindable name has until a script defines it.
func library(m *vm.Machine, name string) (Value, bool) {
	if owner, ok := strings.CutPrefix(name, helperPrefix); ok && byName[owner] != nil && byName[owner].source != "" {
		return readSource(m, owner), true
	}
	e := byName[name]
	if e == nil || !e.IsRebindable() || m.Symbols.Omits(name) {
		return value.Nil, false
	} else if e.fn != nil {
		return value.Hidden(name)
	}
	return readSource(m, name), true
}

// readSource returns the function or macro of an entry. Its source may use the hidden names that start with #,
// and no rebindable one, to which a host or a script may have given another meaning.
func readSource(m *vm.Machine, name string) Value {
	source := cmp.Or(m.Sources[name], byName[name].source)
	v, err := vm.ReadDefinition(name, source, m.Mode, func(name string) Value {
		if hidden, ok := value.Hidden(name); ok && name[0] == '#' {
			return hidden
		} else if m.Symbols.Omits(name) {
			if reserved := new(value.SymbolTable).Intern(name); !reserved.IsVariable() {
				return reserved // the library keeps what scripts lack
			}
		}
		return m.Intern(name)
	})
	if err != nil {
		panic("the source of " + name + ": " + err.Error())
	} else if v.IsClosure() {
		code.FunctionOf(v.AsClosure()).Library = true
	}
	return v
}

// handOver makes the value of the built-in called name that of its source, applied to args.
// What calls Lisp functions is written in Lisp, so that they can escape, block and be preempted.
func handOver(c vm.Call, name string, args ...Value) Value {
	return c.Apply(c.Global(c.Intern(helperPrefix+name).Symbol()), args...)
}

// helperPrefix starts the name of the global that holds the source of a built-in. No script can read such a name.
const helperPrefix = "$"

var usualHelpers = []string{helperPrefix + "map", helperPrefix + "sort", helperPrefix + "merge"}

// IsMacro reports whether e is a macro of the library.
func (e *Entry) IsMacro() bool { return strings.HasPrefix(e.source, "(macro ") }
