package minify

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/keep"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

type set map[string]bool

// A namer chooses the new names. Within one top-level form, all the tokens that spell one name get one new
// name, and no two names get the same. Which variable a name means there, as it shadows or is shadowed, so cannot change.
type namer struct {
	kept *keep.Names
	// globals holds the new name of each global that gets one.
	globals map[string]string
	// staying holds the names that may stay in some form: all but those that are only ever plain locals.
	staying set
	// unique gives out the names that mean one thing in the whole program.
	unique    supply
	originals *Map
}

func newNamer(program *analysis.Program, kept *keep.Names) *namer {
	n := &namer{kept: kept, globals: map[string]string{}, staying: set{}, unique: supply{next: localLetters}, originals: newMap()}
	counts := map[string]int{}
	var order []string
	for _, form := range program.Forms {
		isLocal, isFunction := n.localsOf(form)
		for _, tok := range form.Tokens {
			if name := tok.Text; tok.Kind == tokpar.Symbol && (!isLocal[name] || isFunction[name]) {
				n.staying[name] = true
				if counts[name]++; counts[name] == 1 && !kept.Global(name) {
					order = append(order, name)
				}
			}
		}
	}
	for _, name := range mostUsedFirst(order, counts) {
		if short, ok := n.uniqueFor(name); ok {
			n.globals[name] = short
		}
	}
	return n
}

// countNames returns the names in form in order of appearance, and how often each appears.
func countNames(form *analysis.Form) (names []string, counts map[string]int) {
	counts = map[string]int{}
	for _, tok := range form.Tokens {
		if tok.Kind == tokpar.Symbol {
			if counts[tok.Text]++; counts[tok.Text] == 1 {
				names = append(names, tok.Text)
			}
		}
	}
	return names, counts
}

func mostUsedFirst(names []string, counts map[string]int) []string {
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(counts[b], counts[a]) })
	return names
}

// uniqueFor returns a name that nothing else in the program has, unless name is as short already.
func (n *namer) uniqueFor(name string) (string, bool) {
	before := n.unique
	short := n.unique.take(func(short string) bool { return n.staying[short] || n.kept.Stays(short) })
	if len(short) >= len(name) {
		n.unique = before
		return "", false
	}
	n.originals.unique[short] = name
	return short, true
}

// namesIn returns the new name of each name in form that gets one.
func (n *namer) namesIn(form *analysis.Form) map[string]string {
	spelled, counts := countNames(form)
	isLocal, isFunction := n.localsOf(form)
	names, taken := map[string]string{}, set{}
	var locals []string
	for _, name := range spelled {
		short, ok := n.globals[name]
		if isLocal[name] && isFunction[name] { // traces show its name
			short, ok = n.uniqueFor(name)
		} else if isLocal[name] {
			locals = append(locals, name)
			continue
		}
		if ok {
			names[name] = short
		}
		taken[cmp.Or(names[name], name)] = true
	}
	// Where it costs nothing, names go in order of appearance, so that like functions come out alike.
	if len(locals) > localLetters {
		locals = mostUsedFirst(locals, counts)
	}
	var fresh supply
	originals := map[string]string{}
	for _, name := range locals {
		short := fresh.take(func(short string) bool {
			return taken[short] || n.kept.IsTaken(short)
		})
		names[name], originals[short] = short, name
	}
	n.originals.addLocals(functionsOf(form, isFunction, names), originals)
	return names
}

// localsOf returns the names that in form can only mean a variable that may be renamed, and those that name a local function.
func (n *namer) localsOf(form *analysis.Form) (isLocal, isFunction set) {
	isLocal, isFunction = set{}, set{}
	for _, v := range form.Variables {
		isLocal[v.Name] = !n.kept.Stays(v.Name)
		isFunction[v.Name] = isFunction[v.Name] || v.Value.HasHead(value.LambdaSymbol)
	}
	for _, v := range form.Variables {
		isLocal[v.Name] = isLocal[v.Name] && !n.kept.Exposed[v]
	}
	for _, u := range form.Uses {
		isLocal[u.Name] = isLocal[u.Name] && !u.IsGlobal()
	}
	return isLocal, isFunction
}

// functionsOf returns the names that traces will show for the functions in form.
func functionsOf(form *analysis.Form, isLocalFunction set, names map[string]string) (functions []string) {
	isFunction := maps.Clone(isLocalFunction)
	for _, u := range form.Uses {
		isFunction[u.Name] = isFunction[u.Name] || (u.Role == analysis.Define && u.Form.HasHead(value.LambdaSymbol))
	}
	for name, is := range isFunction {
		if is {
			functions = append(functions, cmp.Or(names[name], name))
		}
	}
	return functions
}

// New names are made of these letters, the commonest first, since those compress best.
// Globals start after the first localLetters, so that an error seldom shows a name that could be either.
const (
	letters      = "aesirnolcdpmfbguhvxwykjzq"
	localLetters = 16
)

// english holds the short words of error messages, which Map.Restore would take for names.
var english = strings.Fields("am an as at be by do go id in is it me ms my no of on so to up us we " +
	"all any are but can did far for got had has its key may new not now old one own see the too two use was who yet you")

// A supply gives out names, the shortest first.
type supply struct{ next int }

// take returns the next name that is not taken, and has no meaning in the language.
func (s *supply) take(taken func(string) bool) string {
	for {
		var name []byte
		for i := s.next; i >= 0; i = i/len(letters) - 1 {
			name = append(name, letters[i%len(letters)])
		}
		slices.Reverse(name)
		s.next++
		if short := string(name); !taken(short) && !keep.IsPredefined(short) && !slices.Contains(english, short) {
			return short
		}
	}
}
