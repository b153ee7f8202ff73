package keep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/analysis"
)

// One who asks for a single name to change is told why it cannot. These look closer than Global and Stays do,
// since there a refusal costs only some bytes.

// WhyNotGlobal says why the global called name cannot be spelled as to, where it is now spelled as from, or returns nil.
func (k *Names) WhyNotGlobal(name, from, to string) error {
	imports := len(k.program.Imports[name])
	isOnlyImported := imports > 0 && k.program.Quoted[from] == imports && !k.inMacros[from]
	switch {
	case k.program.Definitions[name] == nil && imports == 0:
		return fmt.Errorf("the program does not define %s", from)
	case k.isOthers(name):
		return fmt.Errorf("%s also has a meaning outside the program", from)
	case k.whyAllGlobals != nil:
		return fmt.Errorf("%v: %s", k.whyAllGlobals.Pos, k.whyAllGlobals.Message)
	case k.globals[name] && !isOnlyImported:
		return fmt.Errorf("%s may be used before it is defined, or by code that is evaluated", from)
	case !isOnlyImported && k.everywhere[from]:
		return fmt.Errorf("%s is also quoted, or given to a macro", from)
	case k.isMadeOfText(from):
		return fmt.Errorf("%s is also in text that the program may read as code", from)
	case k.everywhere[to] || k.isMadeOfText(to):
		return fmt.Errorf("the program has %s as data", to)
	}
	return k.whyNotNew(to)
}

// WhyNotLocal says why v cannot be called to, or returns nil.
func (k *Names) WhyNotLocal(v *analysis.Variable, to string) error {
	isData := func(name string) bool { return k.everywhere[name] || k.isMadeOfText(name) }
	switch {
	case v.Reserved || v.Binding == analysis.Stray || v.Binding == analysis.Implicit || k.host[v.Name] || slices.Contains(alwaysKept, v.Name):
		return fmt.Errorf("%s is no ordinary variable", v.Name)
	case k.whyAllLocals != nil:
		return fmt.Errorf("%v: %s", k.whyAllLocals.Pos, k.whyAllLocals.Message)
	case k.program.InMacroCall(v.Within):
		return fmt.Errorf("%s is among the arguments of a macro", v.Name)
	case k.isSetByName(v.Name) || k.isSetByName(to):
		return fmt.Errorf("set may reach %s by its name", v.Name)
	case (k.Exposed[v] || k.evaluatesAnywhere) && (k.buildsNames || isData(v.Name) || isData(to)):
		return fmt.Errorf("a macro or code that is evaluated may see %s", v.Name)
	}
	return k.whyNotNew(to)
}

func (k *Names) whyNotNew(name string) error {
	if k.isOthers(name) {
		return fmt.Errorf("%s has a meaning already", name)
	}
	return nil
}

func (k *Names) isOthers(name string) bool {
	return k.host[name] || IsPredefined(name) || supplied()[name] || slices.Contains(alwaysKept, name) || strings.HasPrefix(name, "ext-")
}

func (k *Names) isSetByName(name string) bool { return k.program.Assigned[name] && k.everywhere[name] }

func (k *Names) isMadeOfText(name string) bool {
	return (k.makesNames && k.mentioned[name]) || k.mayBeMade(name)
}
