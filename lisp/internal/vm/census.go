package vm

import (
	"runtime"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A census measures what a machine holds: values, and the code that they lead to.
type census struct {
	value.Census
	// pending holds functions and units that have been reached, but not looked into.
	pendingFunctions []*code.Function
	pendingUnits     []*code.Unit
}

// Census measures all that the machine holds for its scripts, and lets go of what they cannot reach.
func (m *Machine) Census() *value.Census { return m.measure(m.Poll) }

func (m *Machine) measure(poll value.Poll) *value.Census {
	m.Censuses++
	m.cache, m.spareStack, m.spare, m.spares = codeCache{}, nil, value.Nil, 0
	c := &census{Census: value.Census{Poll: poll, Owner: m.Serial, Bytes: m.Files.Bytes()}}
	c.Code = c.addCodeOf
	if m.inheritance != nil {
		m.countInheritance(c)
	}
	for _, v := range m.values {
		c.Add(v)
	}
	for name, v := range m.loaded {
		c.Add(name.Value())
		c.Add(v)
	}
	for _, p := range m.processes {
		m.countProcess(c, p)
	}
	for i := range m.callbacks {
		m.callbacks[i].outer.count(c, true)
	}
	m.countOperands(c)
	m.lookedUp, m.lastCells = nil, nil
	c.finish()
	lingering := m.sweepSymbols(c)
	c.Bytes += m.Symbols.Bytes()
	m.suppliedSymbols.Store(0)
	m.symbolAllowance = max(leastSymbolAllowance, c.Bytes+lingering/2)
	return &c.Census
}

// sweepSymbols lets go of the symbols that c has not reached, and returns the bytes of those that linger.
// Only Go can tell that the host has none of them. A host that makes little other garbage
// would not collect as fast as they come, so past a share of the limit this asks for a collection.
func (m *Machine) sweepSymbols(c *census) (lingering int64) {
	inUse := func(slot int32) bool {
		return m.isBound(slot) || c.ReachedSlot(slot) || (int(slot) < len(m.attached) && m.attached[slot] != nil)
	}
	if lingering = m.Symbols.Sweep(inUse); lingering > max(m.MaxMemory/4, 2*m.heldByHost, leastSymbolAllowance) {
		runtime.GC()
		lingering = m.Symbols.Sweep(inUse)
		m.heldByHost = lingering
	}
	return lingering
}

func (m *Machine) countInheritance(c *census) {
	m.settle()
	for _, v := range m.inheritance.copier.Copies {
		c.Add(v)
	}
	for _, fn := range m.inheritance.functions {
		c.addFunction(fn)
	}
}

// countOperands counts the arguments of a built-in that an instruction stands for, or forgets those of an earlier one.
func (m *Machine) countOperands(c *census) {
	n := 0
	if pc := m.current.pc; pc != nil && m.current.state == running {
		n = pc.Op.Operands()
	}
	clear(m.operands[n:])
	for _, v := range m.operands[:n] {
		c.Add(v)
	}
}

func (m *Machine) countProcess(c *census, p *Process) {
	c.Bytes += processSize + int64(len(p.Name)) + int64(cap(p.messages)+cap(p.waiters))*int64(value.Size)
	p.fresh = nil
	if e := p.trapped.e; e != nil {
		c.Add(value.NewObject(&Caught{e}))
		c.addUnit(p.trapped.site.Unit)
	}
	p.thread.count(c, p == m.current && p.state == running)
	for _, message := range p.messages {
		c.Add(message)
	}
	for _, e := range m.eventsOf(p) {
		c.Bytes += eventSize
		c.Add(e.message)
	}
}

// count adds the thread's values to c, and clears the slots above them. A thread
// that is not in the middle of an instruction does not know which of its top frame's are in use.
func (t *thread) count(c *census, midInstruction bool) {
	c.Bytes += int64(len(t.stack)) * int64(value.Size)
	if t.pc == nil {
		clear(t.stack)
		return
	}
	c.addUnit(t.pc.Site.Unit)
	slots := func(size int32) int { return min(int(max(t.base()+size, t.spread)/value.Size), len(t.stack)) }
	live, kept := slots(t.pc.Site.Unit.FrameSize), 0
	if midInstruction {
		live, kept = slots(t.pc.Site.Live), slots(min(t.pc.Site.Live+code.Headroom, t.pc.Site.Unit.FrameSize))
	}
	clear(t.stack[max(live, kept):])
	for _, v := range t.stack[:live] {
		c.Add(v)
	}
}

// addCodeOf notes the code that a closure, an escape or the link of a frame refers to.
func (c *census) addCodeOf(v Value) {
	switch v.Kind() {
	case value.KindClosure:
		c.addFunction(code.FunctionOf(v.AsClosure()))
	case value.KindEscape:
		c.addUnit(value.Pointer[code.Site](v).Unit)
	default:
		if in := value.Pointer[code.Instr](v); in != nil {
			c.addUnit(in.Site.Unit)
		}
	}
}

// addFunction passes over what belongs to a snapshot, and so does addUnit.
func (c *census) addFunction(fn *code.Function) {
	if !fn.Shared && value.FirstVisit(&c.Census, fn) {
		c.pendingFunctions = append(c.pendingFunctions, fn)
	}
}

func (c *census) addUnit(u *code.Unit) {
	if !u.Function.Shared && u != bottomSite.Unit && value.FirstVisit(&c.Census, u) {
		c.pendingUnits = append(c.pendingUnits, u)
	}
}

// finish counts the code that has been reached, with all that it keeps alive.
func (c *census) finish() {
	for len(c.pendingFunctions)+len(c.pendingUnits) > 0 {
		functions, units := c.pendingFunctions, c.pendingUnits
		c.pendingFunctions, c.pendingUnits = nil, nil
		for _, fn := range functions {
			c.Bytes += code.FunctionSize
			c.Add(fn.Params)
			c.Add(fn.Body)
			for _, name := range value.Uncounted(&c.Census, fn.Free) {
				c.Add(name.Value())
			}
			if fn.Unit != nil {
				c.addUnit(fn.Unit)
			}
		}
		for _, u := range units {
			c.Bytes += u.Bytes
			c.addFunction(u.Function)
			for _, v := range u.Keeps {
				c.Add(v)
			}
			for _, fn := range u.Lambdas {
				c.addFunction(fn)
			}
		}
	}
}
