package compile

import (
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Probes makes the compiler put an OpProbe before each form, and after each that may allocate.
type Probes struct {
	// Faults asks for LispBM's faults of scope.
	Faults bool

	// Line, if set, hears of a function's first form on a line, and returns the Ran of all its forms there.
	Line func(first value.Position) *bool
	// Function, if set, hears of each lambda.
	Function func(*code.Function)

	// resolve is withProbes, which is thereby linked only into a program that simulates a device.
	resolve func(*resolver, value.Value, *code.Statement) node
}

// NewProbes returns Probes that ask for nothing more.
func NewProbes() *Probes { return &Probes{resolve: (*resolver).withProbes} }

// probing is the resolver's state for probes.
type probing struct {
	probe *code.Probe // of the innermost form
	parts []part      // of that form, which are yet to be resolved
	lines map[value.Position]*bool
	// rewritten is the last form that withFault has put inside another.
	rewritten value.Value
}

// probed is a form with its probes.
type probed struct {
	node
	before, after *code.Site
}

// withProbes is resolve, for a machine that simulates a device.
func (r *resolver) withProbes(form value.Value, statement *code.Statement) node {
	this := r.nextPart(form)
	if r.Probes.Faults {
		form = r.withFault(form, this, statement)
	}
	// The callers of resolve look for constants, variables and lambdas.
	if !this.branch && (!form.IsCons() || isLiteral(form)) {
		return r.noteFunction(r.withoutProbes(form, statement))
	}
	outer, siblings := r.probe, r.parts
	defer func() { r.probe, r.parts = outer, siblings }()

	r.probe, r.parts = &code.Probe{Forms: this.forms, Held: this.held, Ran: r.line(this.pos)}, nil
	if outer != nil {
		r.probe.Held += outer.Held
	}
	r.probe.Peak = r.probe.Held
	if form.IsCons() && !isLiteral(form) {
		r.probe.Forms++
		r.parts = r.partsOf(form)
	}
	for _, p := range r.parts {
		r.probe.Peak = max(r.probe.Peak, r.probe.Held+p.held)
	}
	if fn := r.unit.Function; fn.Library && heldByLibrary[fn.Name] > 0 {
		r.probe.Held, r.probe.Peak = heldByLibrary[fn.Name], heldByLibrary[fn.Name]
	}
	n := &probed{before: r.probeSite(form, this.pos)}
	n.node = r.noteFunction(r.withoutProbes(form, statement))
	if allocates(n.node) {
		n.after = r.probeSite(form, this.pos)
	}
	return n
}

func isLiteral(form value.Value) bool {
	for _, head := range [...]value.Value{value.Quote, value.Macro, value.ClosureHead, value.Continuation, value.LambdaSymbol} {
		if form.HasHead(head) {
			return true
		}
	}
	return false
}

func allocates(n node) bool {
	switch n := n.(type) {
	case *builtinCall, *call, *definition:
		return true
	case *operation:
		return n.op == code.OpCons || n.op == code.OpSetAssoc
	}
	return false
}

func (r *resolver) probeSite(form value.Value, pos value.Position) *code.Site {
	site := r.site(form)
	if pos != 0 {
		site.Pos = pos
	}
	return site
}

// nextPart returns what the innermost form does with its part form.
// One that it does not have, such as a macro's expansion, takes its place.
func (r *resolver) nextPart(form value.Value) part {
	for i, p := range r.parts {
		if value.Identical(p.form, form) {
			r.parts = r.parts[i+1:]
			return p
		}
	}
	return part{pos: form.Position()}
}

func (r *resolver) line(pos value.Position) *bool {
	source, line, _ := pos.Unpack()
	if line == 0 || r.Probes.Line == nil {
		return nil
	}
	start := value.NewPosition(source, line, 0)
	if r.lines == nil {
		r.lines = make(map[value.Position]*bool)
	}
	if r.lines[start] == nil {
		r.lines[start] = r.Probes.Line(pos)
	}
	return r.lines[start]
}

func (r *resolver) noteFunction(n node) node {
	if l, ok := n.(*lambda); ok && r.Probes.Function != nil && !l.site.Lambda.Expander {
		r.Probes.Function(l.site.Lambda)
	}
	return n
}

func (n *probed) emit(e *emitter, dest code.Reg) {
	e.at(n.before).add(code.Instr{Op: code.OpProbe})
	if _, isCall := n.node.(*call); n.after == nil || (isCall && dest == tail) {
		n.node.emit(e, dest)
		return
	}
	defer e.releaseTo(e.top)
	result := e.push(n.node)
	e.at(n.after).add(code.Instr{Op: code.OpProbe, Sense: true})
	e.move(dest, result)
}
