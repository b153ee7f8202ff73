// Package device checks and runs scripts that are written for a device, such as a VESC motor controller.
//
// A [Profile] describes a kind of device: its limits, its libraries and its functions. It is read from a Lisp
// file by [Load]. A [Device] is one such device, simulated: it runs scripts on virtual time, takes inputs, and
// reports each [Call] of its functions. docs/devices.md is the guide, and docs/profiles.md describes the files.
package device

import (
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Profile describes a kind of device. It never changes, so any number of goroutines may use it.
type Profile struct {
	name   string
	limits Limits
	// files holds the code without the declarations, in the order in which it is evaluated.
	files []file

	// builtins holds the names of the language that the device has, and libraries the extensions.
	builtins  map[string]bool
	libraries []*lisp.Extension

	functions map[string]*function
	inputs    map[string]*function
	constants map[string]value.Value
	// sets holds the sets of symbols by name, and in each the list of data that goes with a symbol.
	sets    map[string]map[string]value.Value
	dropped []droppedForm
	quirks  map[string]bool
	// setUp holds the functions whose effect lasts only until the next start.
	setUp map[string]bool

	// plain says that there is no firmware, and so the language is all of lbm's.
	plain bool
}

// Limits are the sizes and the speed of a device. A size of zero means that there is no limit.
type Limits struct {
	// Pairs is how many pairs its heap holds.
	Pairs int
	// Memory is the bytes that it has for arrays, stacks and symbols.
	Memory int
	// Stack is the words of stack of the main process, and of one that is spawned without a size.
	Stack int
	// Upload is the most bytes of a script with its imports.
	Upload int
	// FormTime is what it takes to evaluate a form, such as (+ a 1).
	FormTime time.Duration
	// Flash is the bytes that it has for constants and for an image.
	Flash int
	// GCStack is the words of its collector's stack.
	GCStack int
}

// The quirks that a profile can declare.
const (
	uploadSharesFlash  = "upload-shares-flash"
	readsWithoutLocals = "reads-without-locals"
	bindsOnlyByImport  = "binds-only-by-import"
	needsDisplayDriver = "needs-display-driver"
)

var knownQuirks = []string{uploadSharesFlash, readsWithoutLocals, bindsOnlyByImport, needsDisplayDriver}

// An arity is the numbers of arguments that something takes. If most is negative there is no bound.
type arity struct{ least, most int }

func (a arity) allows(n int) bool { return n >= a.least && (a.most < 0 || n <= a.most) }

// A function is a function or an input that a profile declares.
type function struct {
	name string
	// params names those that are required, then the optional ones, and then any that takes the rest.
	params []string
	arity
	help string
	// source is the declaration. A device evaluates it at the first call, since a script uses few of them.
	source excerpt
	// rebindable says that a script may define the name, as it may when the firmware has the function in Lisp.
	rebindable bool
}

// form returns how f is called, in the notation of [lisp.Function].
func (f *function) form() string {
	words := []string{f.name}
	for i, param := range f.params {
		if f.most < 0 && i == len(f.params)-1 {
			param += "..."
		} else if i >= f.least {
			param = "[" + param + "]"
		}
		words = append(words, param)
	}
	return "(" + strings.Join(words, " ") + ")"
}

// A droppedForm is a function, or a way to call one, that only older firmware took.
type droppedForm struct {
	*function
	advice string
}

// Name returns the name or the path that the profile was loaded by.
func (p *Profile) Name() string { return p.name }

// Limits returns the limits of the device.
func (p *Profile) Limits() Limits { return p.limits }

// Names returns, in order, the names that the device adds to the language: its functions, its constants,
// and those of its libraries.
func (p *Profile) Names() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(p.functions)), maps.Keys(p.constants))
	for _, library := range p.libraries {
		for i := range library.Functions {
			names = append(names, library.Functions[i].Name())
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Reports says whether Options.OnCall hears of the calls of name. Of a library, it hears only of what reaches the screen.
func (p *Profile) Reports(name string) bool {
	return p.functions[name] != nil || (pixelsSent[name] != nil && slices.Contains(p.libraries, anyDisplay))
}

// Inputs returns, in order, the names of the ways in which the world reaches the device.
func (p *Profile) Inputs() []string { return slices.Sorted(maps.Keys(p.inputs)) }

// lacks reports whether name is one of lbm's built-ins that the device does not have.
// The profile may declare a function of the same name in its place.
func (p *Profile) lacks(name string) bool { return !p.plain && isBuiltin(name) && !p.builtins[name] }

// libraryFunction returns the function called name in one of the device's libraries, or nil.
func (p *Profile) libraryFunction(name string) *lisp.Function {
	for _, library := range p.libraries {
		for i := range library.Functions {
			if f := &library.Functions[i]; f.Name() == name {
				return f
			}
		}
	}
	return nil
}

// adviceFor returns what to write in place of a call that only older firmware took, or "".
// args has an item for each argument: its name if it is known to be a symbol, and else "".
func (p *Profile) adviceFor(name string, args []string) string {
	for _, d := range slices.Backward(p.dropped) {
		matches := d.name == name && d.allows(len(args))
		for i := 0; matches && i < len(args); i++ {
			symbols := p.symbolsFor(d.function, i)
			matches = symbols == nil || slices.Contains(symbols, args[i])
		}
		if matches {
			return d.advice
		}
	}
	return ""
}

// symbolsFor returns the symbols that argument i of f must be one of, or nil if it may be anything.
func (p *Profile) symbolsFor(f *function, i int) []string {
	if i >= len(f.params) {
		return nil
	}
	return slices.Sorted(maps.Keys(p.sets[f.params[i]]))
}

// Symbols returns, in order, those that a function takes as its argument i, counted from 0. It is nil unless there is a fixed set.
func (p *Profile) Symbols(function string, i int) []string {
	if f := p.functions[function]; f != nil && i >= 0 {
		return p.symbolsFor(f, i)
	}
	return nil
}
