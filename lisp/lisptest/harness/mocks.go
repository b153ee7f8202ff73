package harness

import (
	"fmt"
	"maps"
	"slices"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// placeMock notes where a name is mocked, and returns it.
func (h *Harness) placeMock(c lisp.Call) lisp.Value {
	if name, ok := c.Arg(0).Symbol(); ok && !h.mocked[name] {
		h.unused[name] = c.Pos()
	}
	return c.Arg(0)
}

// checkArity fails a call of a mock that the function which it replaces would refuse.
func (h *Harness) checkArity(c lisp.Call, name string, given int) {
	m := h.machine()
	symbol := m.Intern(name).Symbol()
	replaced, _ := m.Replaced(symbol)
	least, most, _, _ := host.SessionOf(m).SignatureOf(symbol, replaced)
	if given < least || given > most {
		c.Fail("eval_error", "the mock of %s takes %s as the function does, but is given %d", name, vm.Arity(least, most), given)
	}
}

// checkMocks warns of each mock whose name is probably misspelt.
func (h *Harness) checkMocks() {
	m := h.machine()
	for _, name := range slices.Sorted(maps.Keys(h.unused)) {
		symbol := m.Intern(name)
		if replaced, ok := m.Replaced(symbol.Symbol()); !ok || !replaced.IsUnbound() || h.Warn == nil || h.isMentioned(symbol) {
			continue
		}
		message := fmt.Sprintf("%s is mocked, but nothing defines or calls it", name)
		globals, _ := h.interp.Globals()
		if nearest := vm.Nearest(name, globals, h.interp.Builtins()); nearest != "" {
			message += "; did you mean " + nearest + "?"
		}
		h.Warn(lisp.Warning{Pos: h.unused[name], Message: message})
	}
}

// isMentioned reports whether name is in the source of any global function.
func (h *Harness) isMentioned(name value.Value) bool {
	m := h.machine()
	for _, global := range m.Symbols.Symbols() {
		if v := m.Bound(global); v.IsClosure() && calls(v.AsClosure().Lambda.Body, name, maxSearchDepth) {
			return true
		}
	}
	return false
}

// maxSearchDepth is far above the nesting of real code, and ends the search in any that is cyclic.
const maxSearchDepth = 200

// calls reports whether name is in form, other than quoted.
func calls(form, name value.Value, depth int) bool {
	if !form.IsCons() || depth == 0 || form.HasHead(value.Quote) {
		return form.Is(name)
	}
	items, _ := value.Items(nil, form)
	return slices.ContainsFunc(items, func(item value.Value) bool { return calls(item, name, depth-1) })
}
