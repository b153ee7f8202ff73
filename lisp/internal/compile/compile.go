// Package compile turns a function's source into bytecode.
//
// It first resolves the forms into a tree of nodes, which settles which variables are
// captured, and then emits the tree. Each form's node stands next to its resolver.
// [Compile] does both, and learns of globals and built-ins from an [Env].
package compile

import (
	"cmp"
	"fmt"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/syntax"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// An Env is the machine as the compiler sees it.
type Env interface {
	// Global returns the value of a global, loading it from the library if need be.
	Global(s *value.Symbol) value.Value
	// Bound is Global without the library.
	Bound(s *value.Symbol) value.Value
	// Prepare gives the global called name a place, for code to refer to.
	Prepare(name value.Value)
	// Assume has every later change of a global start a new Epoch. IsStable reports whether that has never happened.
	Assume(s *value.Symbol)
	IsStable(s *value.Symbol) bool
	Epoch() int32
	// Literal returns the name of a global that holds v, for Shared code.
	Literal(v value.Value) value.Value
	// Intern returns the symbol called name.
	Intern(name string) value.Value
	// Native describes the built-in that v names, or returns nil.
	Native(v value.Value) *code.Native
	// Try applies a pure built-in, and reports false if that raises an error.
	Try(native *code.Native, args []value.Value) (value.Value, bool)
	// Reserve hears of memory about to be used. It may panic.
	Reserve(bytes int64)
}

// Options are the settings of one machine.
type Options struct {
	// MaxNesting is how deeply forms may nest.
	MaxNesting int
	// Plain turns every optional optimisation off, so that tests can compare.
	Plain bool
	// EmptyList is what a map or a filter gives that collects nothing.
	EmptyList value.Value
	// Shared makes code for several machines at once. It holds no value that a script could change.
	Shared bool
	// Probes is set if the machine has an observer.
	Probes *Probes
}

// nodeSize is about what a node and its instructions take, and siteSize what a site does.
const nodeSize, siteSize = 128, 192

// Compile makes fn ready to run. A malformed form becomes code that raises an error.
func Compile(env Env, opts Options, fn *code.Function) {
	r := &resolver{env: env, Options: opts, unit: &code.Unit{Function: fn}, guards: guards{epoch: env.Epoch()}}
	params, ok := value.Items(nil, fn.Params)
	variables := make([]*code.Scope, len(params))
	for i, name := range params {
		r.charge()
		if name.IsVariable() {
			variables[i] = r.declare(name)
		}
	}
	entry := r.site(r.keep(fn.Body))
	var body node
	if ok {
		r.statement = &code.Statement{}
		body = r.resolve(fn.Body)
	} else {
		body = r.fail(value.EvalError, "the list of parameters is cyclic")
	}

	unit, nodes := r.unit, r.nodes+2
	unit.Bytes += int64(nodes)*nodeSize + int64(r.order)*siteSize
	env.Reserve(int64(r.order) * siteSize)
	emit := func(version code.Version) []code.Instr {
		e := &emitter{env: env, emptyList: opts.EmptyList, shared: opts.Shared, version: version, site: entry, loopValue: discard}
		e.instrs = make([]code.Instr, 1, nodes+1) // the first never runs
		for _, v := range variables {
			if reg := e.reserve(); v != nil {
				e.bind(v, reg)
			}
		}
		body.emit(e, tail)
		unit.FrameSize = max(unit.FrameSize, e.frameSize)
		instrs := e.finish()
		if err := code.Verify(instrs, unit); err != nil {
			panic(err)
		}
		return instrs
	}
	unit.EmitBoxed = func() {
		unit.EmitBoxed = nil
		emit(code.Boxed)
	}
	unit.Code = emit(code.Fast)
	fn.Entry = &unit.Code[0]
	fn.Unit, fn.FrameSize, fn.Arity = unit, unit.FrameSize, int32(len(params))
}

// A node is a resolved form.
type node interface {
	// emit writes code that leaves the node's value in dest. Writing dest is the last
	// thing that code does, so dest may be a variable it reads, or the first free register.
	emit(e *emitter, dest code.Reg)
}

type resolver struct {
	Options
	place
	probing
	guards
	inlining inlining
	trials   *trials
	env      Env
	unit     *code.Unit

	scope         *code.Scope
	bindings      map[*value.Symbol][]*code.Scope // the variables in scope by name, innermost last
	freeIndex     map[*value.Symbol]int32
	freeScans     int
	surplusLists  int // that are more than tested
	captured      code.Chain[*value.Symbol]
	statement     *code.Statement // for the form about to be resolved
	innermostCall *code.Site
	blocks        []*block
	expanding     []value.Value // the macros whose expansions are being resolved

	nodes, expansions, loops int
	order                    int32
	effects                  effects
}

// effects counts what has been resolved so far; a change shows what a form may do.
type effects struct {
	// acts counts anything that a script could notice.
	acts int
	// disturbs counts what may change a local variable, or depends on the frame's layout.
	disturbs int
}

func (r *resolver) act() { r.effects.acts++ }

func (r *resolver) disturb() {
	r.effects.acts++
	r.effects.disturbs++
}

func (r *resolver) charge() {
	r.nodes++
	r.env.Reserve(nodeSize)
}

// keep notes that the code may refer to v.
func (r *resolver) keep(v value.Value) value.Value {
	if v.IsVariable() || v.Kind() >= value.KindCons {
		r.unit.Keeps = append(r.unit.Keeps, v)
	}
	return v
}

// site returns a new site for form, in the current scope.
func (r *resolver) site(form value.Value) *code.Site {
	r.order++
	return &code.Site{
		Unit: r.unit, Scope: r.scope, Form: form, Pos: r.pos, Order: r.order,
		Call: r.innermostCall, Inlined: r.inlining.call, Probe: r.probe,
	}
}

// resolve resolves a form whose value is wanted, and where var has no meaning,
// unless r.statement was just set.
func (r *resolver) resolve(form value.Value) node {
	statement := r.statement
	r.statement = nil
	if r.Probes != nil {
		return r.Probes.resolve(r, form, statement)
	}
	return r.withoutProbes(form, statement)
}

func (r *resolver) withoutProbes(form value.Value, statement *code.Statement) node {
	r.charge()
	if r.keep(form); form.IsVariable() {
		return r.reference(form)
	} else if !form.IsCons() {
		return &constant{form}
	}
	outer := r.descend(form)
	defer r.ascend(outer)
	r.start = r.region()
	return r.guard(r.list(form, statement), outer.start, statement)
}

// A place is a list being resolved.
type place struct {
	form  value.Value
	pos   value.Position // of the innermost list that has one
	depth int
	// start is that of the innermost form, and assumedEnd where its own part of guards.assumed ends.
	start      region
	assumedEnd int
}

// descend makes form the current list: defer r.ascend(r.descend(form)).
func (r *resolver) descend(form value.Value) (outer place) {
	outer = r.place
	r.place = place{form, cmp.Or(form.Position(), outer.pos), outer.depth + 1, outer.start, 0}
	return outer
}

func (r *resolver) ascend(outer place) { r.place = outer }

// resolveIn resolves a form in a tail position of statement, which may be nil.
func (r *resolver) resolveIn(statement *code.Statement, form value.Value) node {
	r.statement = statement
	return r.resolve(form)
}

// A compound is a list being resolved.
type compound struct {
	form      value.Value
	args      []value.Value
	statement *code.Statement
}

// arg returns argument i, or nil if it is missing.
func (c compound) arg(i int) value.Value {
	if i < len(c.args) {
		return c.args[i]
	}
	return value.Nil
}

// tooDeep allows for macros and quasiquotes, which make forms deeper than their source.
func (r *resolver) tooDeep() bool { return r.depth > 4*r.MaxNesting }

func (r *resolver) list(form value.Value, statement *code.Statement) node {
	if r.tooDeep() {
		return r.fail(value.OutOfStack, "forms nest deeper than the limit of %d", r.MaxNesting)
	}
	args, ok := value.Items(nil, form.Cdr())
	if !ok {
		return r.fail(value.EvalError, "the form is a cyclic list")
	}
	c := compound{form, args, statement}
	if shape := syntax.SpecialForm(form.Car()); shape != nil {
		return r.special(shape, c)
	}
	return r.application(c)
}

// failure raises an error when it is reached.
type failure struct{ site *code.Site }

func (r *resolver) fail(symbol value.Value, format string, args ...any) *failure {
	r.act()
	site := r.site(r.form)
	site.Failure = &code.Failure{Symbol: symbol, Msg: fmt.Sprintf(format, args...)}
	return &failure{site}
}

func (n *failure) emit(e *emitter, _ code.Reg) { e.at(n.site).add(code.Instr{Op: code.OpFail}) }
