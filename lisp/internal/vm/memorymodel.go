package vm

import (
	"time"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Footprint is an amount of LispBM's two memories: the heap of pairs, and the bytes for arrays and stacks.
type Footprint struct{ Pairs, Bytes int }

// A MemoryModel keeps a script within a device's memory. Where it cannot know what
// LispBM would hold, it counts the least, so as not to fail a script that fits the device.
type MemoryModel struct {
	// MaxPairs and MaxBytes are the device's limits. The model is off if MaxPairs is 0.
	MaxPairs, MaxBytes int
	// Peak is the most that was measured, within the limits.
	Peak Footprint

	flash  map[Value]bool         // what is known to take no memory
	exempt map[*value.Symbol]bool // the globals that are not the script's
	seen   map[Value]bool         // by the measurement in progress

	allocatedAtProbe int64
	// trust is the least bytes between measurements. It grows while the script does not, so that one near a limit stays fast.
	trust      int64
	quietUntil int64 // in forms
	// The machine's counts at the last measurement, and the values of those that call for the next.
	allocatedBefore, nextAllocated, nextForms int64
}

// The sizes of things in 32-bit LispBM, as measured there.
const (
	wordBytes        = 4
	byteArrayHeader  = 2 * wordBytes
	arrayHeader      = 3 * wordBytes
	processBytes     = 24 * wordBytes // beside the stack, the mailbox and the name
	wideNumberBytes  = 8
	pairsPerVariable = 2
	pairsPerClosure  = 4
)

// The bounds of MemoryModel.trust. At the most, measurements also wait for half a form for each thing that one visits.
const leastTrust, mostTrust = 32, 16 << 10

// collectionTime is about what a device spends on collecting garbage before it gives up.
const collectionTime = time.Millisecond

func wholeWords(bytes int) int { return (bytes + wordBytes - 1) &^ (wordBytes - 1) }

// A Pool is an object that takes a fixed part of a device's memory, in which its byte arrays lie.
type Pool interface {
	Extent() (bytes int, arrays []Value)
}

// ExemptGlobals says that the globals which are bound now are not the script's.
func (m *Machine) ExemptGlobals() {
	for _, s := range m.Symbols.Symbols() {
		if m.Defined(s) {
			m.Sim.exempt[s] = true
		}
	}
}

// PutInFlash says that v, and all that it reaches, takes none of the device's memory.
func (m *Machine) PutInFlash(v Value) {
	if m.Sim != nil && m.Sim.MaxPairs > 0 {
		w := weighing{MemoryModel: &m.Sim.MemoryModel}
		w.add(v, m.Sim.flash)
	}
}

// checkMemory raises out_of_memory if the device would. It measures when what has been allocated might not fit.
// For the peaks it also does as often as the running time pays for, and when a form takes far more than it has before.
func (m *Machine) checkMemory(probe *code.Probe) {
	const notable = 256
	s := m.Sim
	if s.MaxPairs == 0 || m.allocated == s.allocatedBefore {
		return
	}
	taken := m.allocated - s.allocatedAtProbe
	if s.allocatedAtProbe = m.allocated; taken > max(notable, 2*probe.Largest) {
		probe.Largest = taken
	} else if (m.allocated < s.nextAllocated && s.forms < s.nextForms) || s.forms < s.quietUntil {
		return
	}
	m.requireRoom(0)
}

// requireRoom raises out_of_memory unless the live data and some more bytes fit the device.
func (m *Machine) requireRoom(bytes int64) {
	s, live := m.Sim, m.Weigh()
	if live.Pairs > s.MaxPairs {
		s.Spend(collectionTime)
		raise(value.OutOfMemory, "the script needs %d pairs, and the device's profile gives it %d", live.Pairs, s.MaxPairs)
	} else if need := int64(live.Bytes) + bytes; need > int64(s.MaxBytes) {
		s.Spend(collectionTime)
		raise(value.OutOfMemory, "the script needs %d bytes for arrays and stacks, and the device's profile gives it %d", need, s.MaxBytes)
	}
}

// Weigh measures the live data as the device would hold it.
func (m *Machine) Weigh() Footprint {
	s := m.Sim
	if s.seen == nil {
		s.seen = make(map[Value]bool)
	}
	defer clear(s.seen)
	w := weighing{MemoryModel: &s.MemoryModel}
	for _, v := range m.loaded {
		w.add(v, s.flash)
	}
	w.Footprint = Footprint{}
	symbols := m.Symbols.Symbols()
	for _, symbol := range symbols {
		if !m.IsFixed(symbol.Value()) && m.Defined(symbol) && !s.exempt[symbol] {
			w.Pairs += pairsPerVariable
			w.roots = append(w.roots, m.Global(symbol))
		}
	}
	for _, p := range m.processes {
		if p != m.main {
			w.process(p)
		}
	}
	w.finish()
	const formsPerItem = 8 // between samples, for each thing that one visits
	s.allocatedBefore, s.nextAllocated = m.allocated, m.allocated+s.record(w.Footprint)
	items := int64(len(s.seen) + len(symbols))
	if s.nextForms, s.quietUntil = s.forms+formsPerItem*items, 0; s.trust == mostTrust {
		s.quietUntil = s.forms + items/2
	}
	return w.Footprint
}

// record notes a measurement, and returns how many bytes the machine may allocate before the next.
func (s *MemoryModel) record(live Footprint) int64 {
	if live.Pairs <= s.Peak.Pairs && live.Bytes <= s.Peak.Bytes {
		s.trust = min(max(leastTrust, s.trust+s.trust/4), mostTrust)
	} else if s.trust = 0; live.Pairs <= s.MaxPairs && live.Bytes <= s.MaxBytes {
		s.Peak = Footprint{max(s.Peak.Pairs, live.Pairs), max(s.Peak.Bytes, live.Bytes)}
	}
	// A pair here may be three there, with a boxed number in each half.
	return max(s.trust, min(int64(s.MaxPairs-live.Pairs)*value.ConsSize/3, int64(s.MaxBytes-live.Bytes)))
}

// A weighing is a measurement in progress.
type weighing struct {
	*MemoryModel
	Footprint
	roots, pending []Value
}

func (w *weighing) process(p *Process) {
	w.Bytes += int(processFootprint(p.Name, p.size, p.deviceStack))
	w.roots = append(w.roots, p.messages...)
	if p.pc == nil {
		return
	}
	for f := range p.frames() {
		for v := range f.pc.Site.Scope.All() {
			if !v.Captured && f.pc.Version == code.Fast {
				w.Pairs += pairsPerVariable
			}
		}
	}
	for _, v := range p.stack[:min(int((p.base()+p.pc.Site.Live)/value.Size), len(p.stack))] {
		if v.IsClosure() && v.AsClosure().Lambda.Body.HasHead(ReadOn) {
			// LispBM lets go of a special form as it goes along, but keeps a loop.
			if v = v.AsClosure().Lambda.Body.Nth(2); !v.Car().IsVariable() {
				continue
			}
		}
		w.roots = append(w.roots, v)
	}
}

func processFootprint(name string, mailbox int, stack *deviceStack) int64 {
	bytes := processBytes + int64(mailbox)*wordBytes + int64(wholeWords(len(name)))
	if stack != nil {
		bytes += int64(stack.Size) * wordBytes
	}
	return bytes
}

// finish counts the roots. The functions in flash go first, since a frame's reference to one does not show that.
func (w *weighing) finish() {
	counted := w.Footprint
	for _, v := range w.roots {
		if v.IsConst() && v.IsClosure() {
			w.add(v, w.flash)
		}
	}
	w.Footprint = counted
	for _, v := range w.roots {
		if !v.IsConst() {
			w.add(v, w.seen)
		}
	}
}

// add counts what v reaches that is neither in flash nor marked, and marks it.
func (w *weighing) add(v Value, marks map[Value]bool) {
	for w.push(v, marks); len(w.pending) > 0; {
		v := w.pending[len(w.pending)-1]
		w.pending = w.pending[:len(w.pending)-1]
		w.count(v, func(part Value) {
			if !part.IsConst() {
				w.push(part, marks)
			}
		})
	}
}

func (w *weighing) push(v Value, marks map[Value]bool) {
	if k := v.Kind(); k <= value.KindU || k >= value.KindEscape {
		return
	} else if v.IsCons() {
		v = v.AsCons().Value()
	} else if v.IsClosure() {
		v = v.AsClosure().Value()
	}
	// Equal numbers may share one box, and so count once.
	if !marks[v] && !w.flash[v] {
		marks[v], w.pending = true, append(w.pending, v)
	}
}

func (w *weighing) count(v Value, visit func(Value)) {
	w.Pairs++
	switch v.Kind() {
	case value.KindI64, value.KindU64, value.KindF64:
		w.Bytes += wideNumberBytes
	case value.KindCons:
		visit(v.Cdr())
		visit(v.Car())
	case value.KindBuffer:
		if b := v.Buffer(); b != nil {
			w.Bytes += byteArrayHeader + wholeWords(len(b.Data))
		}
	case value.KindArray:
		w.Bytes += arrayHeader + len(v.Elements())*wordBytes
		for _, item := range v.Elements() {
			visit(item)
		}
	case value.KindClosure:
		w.Pairs += pairsPerClosure - 1
		c := v.AsClosure()
		visit(c.Lambda.Params)
		visit(c.Lambda.Body)
		visit(c.Surplus())
		for _, cell := range c.Cells {
			visit(cell.Value())
		}
	case value.KindObject:
		if pool, ok := v.Object().(Pool); ok {
			bytes, arrays := pool.Extent()
			w.Bytes += byteArrayHeader + bytes
			for _, array := range arrays {
				if b := array.Buffer(); b != nil && w.seen[array] {
					w.Bytes -= byteArrayHeader + wholeWords(len(b.Data))
				}
				w.seen[array] = true
			}
		}
	}
}
