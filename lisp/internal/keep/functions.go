package keep

import (
	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A function is also a list, in which a program can see the names of its locals. So this file follows
// functions through variables, calls and lists, to find where one may be taken apart. It goes by names
// alone, and so may see a function where there is none, which only keeps names.

// depths has bit 0 set if a value may be a function, bit 1 if it may be a list that holds one, and so on.
type depths uint8

const isFunction depths = 1

// takers has the built-ins that look into their first argument, and by how many levels what they give lies deeper.
var takers = map[string]uint{
	"car": 1, "first": 1, "second": 1, "third": 1, "ix": 1, "get": 1, "assoc": 2, "cossa": 2,
	"cdr": 0, "rest": 0, "drop": 0, "take": 0, "reverse": 0, "rotate": 0, "append": 0,
	"setix": 0, "setcar": 0, "setcdr": 0, "put": 0,
}

// A flow says where the functions of a program may be.
type flow struct {
	program         *analysis.Program
	values, results map[string]depths
	changed         bool
}

// keepWhatFunctionsShow keeps every local if the program may take a function apart.
func (k *Names) keepWhatFunctionsShow() {
	f := &flow{program: k.program, values: map[string]depths{}, results: map[string]depths{}, changed: true}
	// A long chain of names would take a round each, and no program has one.
	const maxRounds = 32
	for round := 0; f.changed && round < maxRounds; round++ {
		f.changed = false
		f.spread()
	}
	for site := range k.program.Sites() {
		if _, takes := takers[site.Name]; takes && site.Role == analysis.Call && f.of(site.Form.Nth(1))&isFunction != 0 {
			k.keepLocals(&site, "this may take a function apart")
		}
	}
}

func (f *flow) add(to map[string]depths, name string, d depths) {
	if name != "" && to[name]|d != to[name] {
		to[name], f.changed = to[name]|d, true
	}
}

// spread takes what is known one step further.
func (f *flow) spread() {
	for _, form := range f.program.Forms {
		for _, v := range form.Variables {
			if f.give(v.Name, v.Value); v.Binding == analysis.Counter && v.Within != nil {
				f.add(f.values, v.Name, f.of(v.Within.Form.Nth(2))>>1)
			}
		}
	}
	for site := range f.program.Sites() {
		if site.Role == analysis.Define || site.Role == analysis.Assign {
			f.give(site.Name, site.Form)
		} else if site.Calls("map", "filter") {
			f.pass(site.Form.Nth(1), 0, f.of(site.Form.Nth(2))>>1)
		} else if site.Role == analysis.Call {
			for i, arg := range site.Arguments() {
				f.pass(site.Form.Car(), i, f.of(arg))
			}
		}
	}
}

func (f *flow) give(name string, form value.Value) {
	if f.add(f.values, name, f.of(form)); isLambda(form) {
		f.add(f.results, name, f.of(form.Nth(2)))
	}
}

// pass notes that d is argument i of the function that the form operator gives.
func (f *flow) pass(operator value.Value, i int, d depths) {
	if d == 0 {
		return
	} else if isLambda(operator) {
		f.add(f.values, analysis.NameOf(operator.Nth(1).Nth(i)), d)
	}
	for _, definition := range f.program.Definitions[analysis.NameOf(operator)] {
		if isLambda(definition.Form) {
			f.pass(definition.Form, i, d)
		}
	}
}

func isLambda(form value.Value) bool {
	head := analysis.NameOf(form.Car())
	return head == "lambda" || head == "macro"
}

// of returns where the value of form may have a function.
func (f *flow) of(form value.Value) (d depths) {
	if !form.IsCons() {
		return f.values[analysis.NameOf(form)]
	} else if isLambda(form) {
		return isFunction
	}
	args, _ := value.Items(nil, form.Cdr())
	switch operator := analysis.NameOf(form.Car()); operator {
	case "progn", "let", "identity":
		return f.ofAny(args[max(len(args)-1, 0):])
	case "if":
		return f.ofAny(args[min(len(args), 1):])
	case "or", "and", "append":
		return f.ofAny(args)
	case "cond":
		for _, clause := range args {
			d |= f.of(clause.Nth(1))
		}
		return d
	case "list", "array":
		return f.ofAny(args) << 1
	case "cons":
		tail := f.of(form.Nth(2))
		return (f.of(form.Nth(1))|tail&isFunction)<<1 | tail&^isFunction
	case "eval":
		return f.values[analysis.QuotedName(form.Nth(1))]
	default:
		if levels, takes := takers[operator]; takes {
			return f.of(form.Nth(1)) >> levels
		}
		return f.results[operator]
	}
}

func (f *flow) ofAny(forms []value.Value) (d depths) {
	for _, form := range forms {
		d |= f.of(form)
	}
	return d
}
