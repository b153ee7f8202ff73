// Package builtin holds the catalog of all that the language names: special forms, built-in
// functions, and the library, which is written in Lisp. An [Entry] describes one name, and a
// [Family] groups related entries, in a file of its own. The catalog feeds argument checking,
// the REPL's help and docs/language.md.
package builtin

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// Value is a Lisp value.
type Value = value.Value

// An Entry describes one name. It is a built-in function if it has fn, else a part
// of the library if it has source, and else a special form, which the compiler implements.
type Entry struct {
	// Form shows the name and the arguments, and so gives the arity:
	// [x] is optional, and x... stands for any number.
	Form string
	Doc  string
	// Example is "source => printed value".
	Example string

	fn func(vm.Call) Value
	// source is a lambda or macro form. If there is an fn too, that hands over to it.
	source string
	inline code.Op
	quick  quick
	// alias is the name that errors show for a hidden built-in, which stands in for that one.
	alias  string
	traits trait
}

// A quick is the common case of a built-in with so many arguments. See code.Native.
type quick struct {
	arity int
	fn    func(mode value.Mode, result, x, y *Value) bool
}

type trait uint16

const (
	pure      trait = 1 << iota // see code.Native
	control                     // see code.Native
	scoped                      // see code.Native
	negated                     // see code.Native
	contained                   // see code.Native
	edits                       // see code.Native
	verbatim                    // see vm.Builtin
	// makesList says that the result is a list, and keepsItems that it is one of the items of the arguments.
	makesList
	keepsItems
	// badIsEval makes a wrong argument an eval_error, where it is usually a type_error.
	badIsEval
	// countIsType makes a wrong number of arguments a type_error, where it is usually an eval_error.
	countIsType
	// rebindable is for a Go function that LispBM has in its library, so that scripts may use the name.
	rebindable
	// addition is for a name that LispBM 0.38 lacks. It is rebindable too.
	addition
)

// A Family is a section of the reference.
type Family struct {
	Title, Intro string
	Entries      []Entry
}

// Name returns the name that e describes.
func (e *Entry) Name() string { return code.ParseForm(e.Form).Name }

// IsHidden reports whether only the compiler and the library can name e.
func (e *Entry) IsHidden() bool { return strings.HasPrefix(e.Form, "(#") }

// IsRebindable reports whether a script may give the name another meaning.
func (e *Entry) IsRebindable() bool {
	return e.traits&(rebindable|addition) != 0 || (e.fn == nil && e.source != "")
}

// IsAddition reports whether the name is lbm's own, which LispBM 0.38 lacks.
func (e *Entry) IsAddition() bool { return e.traits&addition != 0 }

// Arity returns the least and the most arguments that e takes.
func (e *Entry) Arity() (least, most int) {
	form := code.ParseForm(e.Form)
	return form.Min, form.Max
}

// The catalog, which never changes once init has built it.
var (
	families     []Family
	byName       = make(map[string]*Entry)
	natives      = []*vm.Builtin{nil}
	libraryNames []string
)

func init() {
	families = []Family{
		specialForms(),
		definitions(),
		loops(),
		conveniences(),
		scripting(),
		arithmetic(),
		bits(),
		mathematics(),
		types(),
		lists(),
		higherOrder(),
		associations(),
		arrays(),
		collections(),
		goObjects(),
		byteArrays(),
		stringFunctions(),
		formatting(),
		evaluation(),
		processes(),
		inputOutput(),
		introspection(),
		expanders(),
	}
	for _, family := range families {
		for i := range family.Entries {
			register(&family.Entries[i])
		}
	}
	for _, e := range deviceHelpers() {
		register(&e)
	}
	value.Reserve("car", "first")
	value.Reserve("cdr", "rest")
	value.Reserve("set", "setvar")
	value.Reserve("bufcreate", "array-create")
}

func register(e *Entry) {
	name, reserve := e.Name(), value.Hide
	if byName[name] = e; e.IsRebindable() {
		libraryNames = append(libraryNames, name)
	} else if !e.IsHidden() {
		reserve = func(name string) Value { return value.Reserve(name) }
	}
	if e.fn == nil {
		return
	}
	has := func(t trait) bool { return e.traits&t != 0 }
	b := &vm.Builtin{Fn: e.fn, BadArgument: value.TypeError, BadCount: value.EvalError, Verbatim: has(verbatim)}
	if has(makesList | keepsItems) {
		b.Fn = givingSequence(e.fn, has(keepsItems))
	}
	b.Native = code.Native{
		Name: cmp.Or(e.alias, name), Inline: e.inline, Quick: e.quick.fn, QuickArity: e.quick.arity,
		Negated: has(negated), Pure: has(pure), Control: has(control | scoped), Scoped: has(scoped),
		Contained: has(contained), Edits: has(edits),
	}
	if b.Min, b.Max = e.Arity(); has(badIsEval) {
		b.BadArgument = value.EvalError
	}
	if has(countIsType) {
		b.BadCount = value.TypeError
	}
	reserve(name).Symbol().Native = int32(len(natives))
	natives = append(natives, b)
}

// Families returns the catalog.
func Families() []Family { return slices.Clip(families) }

// Lookup returns the entry of a name, or nil.
func Lookup(name string) *Entry {
	if e := byName[name]; e != nil && !e.IsHidden() {
		return e
	}
	return nil
}

// Names returns, in order, the names that the language gives a meaning.
func Names() []string {
	names := slices.AppendSeq(slices.Clone(libraryNames), value.ReservedNames())
	slices.Sort(names)
	return slices.DeleteFunc(names, func(name string) bool { return name == value.Placeholder.Symbol().Name })
}

// Install gives config the built-ins and the library.
func Install(config *vm.Config) {
	config.Builtins, config.Library, config.Names = natives, library, Names
	config.Seed, config.Helpers = firstSeed, usualHelpers
}
