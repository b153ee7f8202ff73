package builtin_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/builtin"
)

var namesIn = regexp.MustCompile(`[a-z][a-z0-9?-]*`)

// TestNoHostFunctionChangesTheLibrary runs the example of each part of the library where the host has
// registered every name of the language and of the library's source that it can, but those that the example calls.
func TestNoHostFunctionChangesTheLibrary(t *testing.T) {
	names := lisp.Builtins()
	var library []builtin.Entry
	for _, family := range builtin.Families() {
		for _, e := range family.Entries {
			if e.Source() != "" && !e.IsHidden() {
				library, names = append(library, e), append(names, namesIn.FindAllString(e.Source(), -1)...)
			}
		}
	}
	slices.Sort(names)
	names = slices.Compact(names)
	library = append(library, builtin.Entry{
		Example: "(defstruct p (u v)) (def my (make-p 1)) (p-v my 2) (list my (p? my) (p? 1) (make-p 1 2 3)) => ((p 1 2) t nil (p 1 2))",
	})
	for _, e := range library {
		src, want, _ := strings.Cut(e.Example, " => ")
		in, registered := lisp.New(lisp.Options{}), 0
		for _, name := range names {
			isGlobal := builtin.Lookup(name) != nil || strings.Contains(src, "(def "+name+" ")
			if isGlobal && slices.Contains(namesIn.FindAllString(src, -1), name) {
				continue
			}
			if in.Register(name, func() { t.Errorf("%s called the host's %s", src, name) }) == nil {
				registered++
			}
		}
		if got, err := in.Eval(t.Context(), src); err != nil || got.String() != want || registered < 50 {
			t.Errorf("%s = %v, %v, with %d names registered; want %s", src, got, err, registered, want)
		}
	}
}
