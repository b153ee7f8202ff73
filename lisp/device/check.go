package device

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/outward"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// Check reads a program without running it, and returns what would go wrong on the device: a name that nothing
// defines or that the device lacks, a wrong number of arguments, a call in a form that the firmware has dropped,
// a symbol that a function does not know, and a variable that has the name of one of the device's functions.
// It does not repeat the warnings of [lisp.Check]. docs/check.md says what it cannot see.
//
// The first source is the script, and the others are its imports. The warnings are in the order of the files, and
// of the places in each. A syntax error in the script is a [*lisp.Error].
func (p *Profile) Check(sources []lisp.Source) ([]lisp.Warning, error) {
	program, err := outward.Load(sources, false)
	if err != nil {
		return nil, err
	}
	tester := &tester{profile: p}
	defer tester.close()
	return outward.Warnings(program.Check(&analysis.Target{
		SavesImage: "image-save", Entry: imageEntry, SetsUp: func(name string) bool { return p.setUp[name] },
		Name: p.name, Has: p.has, Reserves: p.reserves, Signature: p.signature, WhyMissing: p.whyMissing, CheckCall: p.checkCall,
		Names:      func() []string { return append(slices.DeleteFunc(lisp.Builtins(), p.lacks), p.Names()...) },
		OthersHave: func(name string) bool { return shippedWith(name) != nil },
		Identify:   "sysinfo", Holds: tester.holds,
	})), nil
}

// A tester answers the tests by which a script asks which device it is on.
type tester struct {
	profile *Profile
	device  *Device // made for the first
}

func (t *tester) holds(test string) (holds, known bool) {
	if t.device == nil {
		device, err := t.profile.New(Options{Lisp: lisp.Options{Stdout: io.Discard, MaxSteps: 100_000}})
		if err != nil {
			return false, false
		}
		t.device = device
	}
	answer, err := t.device.Interp().Eval(context.Background(), test)
	return !answer.IsNil(), err == nil
}

func (t *tester) close() {
	if t.device != nil {
		t.device.Close()
	}
}

// has reports whether name means something on the device before any script runs.
func (p *Profile) has(name string) bool {
	_, isConstant := p.constants[name]
	return isConstant || p.functions[name] != nil || p.builtins[name] || p.libraryFunction(name) != nil
}

// reserves reports whether name is that of a function or a symbol of the firmware's that no script can bind.
func (p *Profile) reserves(name string) bool {
	if f := p.functions[name]; f != nil {
		return !f.rebindable
	}
	f := p.libraryFunction(name)
	return (f != nil && f.Run != nil) || (analysis.IsReserved(name) && p.builtins[name])
}

// shippedWith returns a shipped profile that has name, or nil.
func shippedWith(name string) *Profile {
	for _, p := range shippedProfiles() {
		if p.has(name) {
			return p
		}
	}
	return nil
}

var shippedProfiles = sync.OnceValue(func() (profiles []*Profile) {
	for _, name := range []string{"vesc", "vesc-express", "dash35b", "dash16", "vdisp", "vbms16"} {
		if p, err := Load(name); err == nil {
			profiles = append(profiles, p)
		}
	}
	return profiles
})

func (p *Profile) whyMissing(name string, isCall bool) string {
	lacks := fmt.Sprintf("%s has no %s", p.name, name)
	if i := slices.IndexFunc(p.dropped, func(d droppedForm) bool { return d.name == name }); i >= 0 {
		return fmt.Sprintf("%s no longer has %s: %s", p.name, name, p.dropped[i].advice)
	} else if !isCall && !analysis.IsReserved(name) {
		return "" // It is more likely a variable that was never defined than a function such as count or keys.
	} else if other := shippedWith(name); other != nil {
		return fmt.Sprintf("%s, which %s has", lacks, other.name)
	} else if isBuiltin(name) {
		return lacks + ", which lbm has on the desktop"
	}
	return ""
}

func (p *Profile) signature(name string) (least, most int, usage string, known bool) {
	if f := p.functions[name]; f != nil {
		return f.least, f.most, f.form(), true
	} else if f := p.libraryFunction(name); f != nil {
		least, most = f.Arity()
		return least, most, f.Form, true
	}
	return 0, 0, "", false
}

func (p *Profile) checkCall(call *analysis.Use, name string, args []value.Value, warn analysis.Warn) bool {
	p.checkSymbols(call, name, args, warn)
	symbols := make([]string, len(args))
	for i, arg := range args {
		symbols[i] = cmp.Or(analysis.QuotedName(arg), analysis.NameOf(arg))
	}
	advice := p.adviceFor(name, symbols)
	if advice != "" {
		warn(call.At, fmt.Sprintf("%s no longer takes this form of %s: %s", p.name, name, advice))
	}
	return advice == ""
}

// checkSymbols warns of each argument that is a constant, but not one of the symbols that the device's function knows.
func (p *Profile) checkSymbols(call *analysis.Use, name string, args []value.Value, warn analysis.Warn) {
	f := p.functions[name]
	if f == nil {
		return
	}
	for i, arg := range args {
		known := p.symbolsFor(f, i)
		if symbol := analysis.QuotedName(arg); known != nil && symbol != "" && !slices.Contains(known, symbol) {
			message := fmt.Sprintf("%s on %s does not know the %s %s", name, p.name, f.params[i], symbol)
			if nearest := vm.Nearest(symbol, known); nearest != "" {
				message += "; did you mean " + nearest + "?"
			}
			warn(arg.Position(), message)
		} else if known != nil && arg.IsBuffer() {
			warn(call.At, fmt.Sprintf("%s takes its %s as a quoted symbol such as '%s, not as a string", name, f.params[i], known[0]))
		}
	}
}
