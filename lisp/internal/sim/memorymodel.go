package sim

import (
	"time"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A footprint is an amount of LispBM's two memories: the heap of pairs, and the bytes for arrays and stacks.
type footprint struct{ Pairs, Bytes int }

// A memoryModel keeps a script within a device's memory. Where it cannot know what
// LispBM would hold, it counts the least, so as not to fail a script that fits the device.
type memoryModel struct {
	// MaxPairs and MaxBytes are the device's limits. The model is off if MaxPairs is 0.
	MaxPairs, MaxBytes int
	// Peak is the most that was measured, within the limits.
	Peak footprint

	flash  map[value.Value]bool   // what is known to take no memory
	exempt map[*value.Symbol]bool // the globals that are not the script's
	seen   map[value.Value]bool   // by the measurement in progress

	// gcStack is the words of the collector's stack, and gcNeeds those that it needed at the last measurement.
	gcStack, gcNeeds int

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

// The bounds of memoryModel.trust. At the most, measurements also wait for half a form for each thing that one visits.
const leastTrust, mostTrust = 32, 16 << 10

// collectionTime is about what a device spends on collecting garbage before it gives up.
const collectionTime = time.Millisecond

func wholeWords(bytes int) int { return (bytes + wordBytes - 1) &^ (wordBytes - 1) }

// A Pool is an object that takes a fixed part of a device's memory, in which its byte arrays lie.
type Pool interface {
	Extent() (bytes int, arrays []value.Value)
}

// Exempt says that the globals which are defined so far are not the script's, and never count against its memory.
func (s *Sim) Exempt() {
	for _, symbol := range s.machine.Symbols.Symbols() {
		if s.machine.Defined(symbol) {
			s.exempt[symbol] = true
		}
	}
}

// SetGCStack sets the words of the collector's stack, until the next start.
func (s *Sim) SetGCStack(words int) {
	if s.config.GCStack > 0 {
		s.gcStack = max(words, 1)
	}
}

// putInFlash says that v, and all that it reaches, takes none of the device's memory.
func (s *Sim) putInFlash(v value.Value) {
	if s.MaxPairs > 0 {
		w := weighing{memoryModel: &s.memoryModel}
		w.add(v, s.flash)
	}
}

// memoryFigures is a builtin.DeviceMemory.
type memoryFigures struct{ *Sim }

func (f memoryFigures) Pairs() (size, used, peak int) {
	used = f.weigh().Pairs
	return f.MaxPairs, used, f.Peak.Pairs
}

func (f memoryFigures) Collect() { f.requireRoom(0) }

func (f memoryFigures) Bytes() (size, used int) { return f.MaxBytes, f.weigh().Bytes }

// checkMemory raises out_of_memory if the device would. It measures when what has been allocated might not fit.
// For the peaks it also does as often as the running time pays for, and when a form takes far more than it has before.
func (s *Sim) checkMemory(probe *code.Probe) {
	const notable = 256
	allocated := s.machine.Allocated()
	if s.MaxPairs == 0 || allocated == s.allocatedBefore {
		return
	}
	taken := allocated - s.allocatedAtProbe
	if s.allocatedAtProbe = allocated; taken > max(notable, 2*probe.Largest) {
		probe.Largest = taken
	} else if (allocated < s.nextAllocated && s.clock.forms < s.nextForms) || s.clock.forms < s.quietUntil {
		return
	}
	s.requireRoom(0)
}

// requireRoom raises out_of_memory unless the live data and some more bytes fit the device.
func (s *Sim) requireRoom(bytes int64) {
	live := s.weigh()
	if s.gcStack > 0 && s.gcNeeds > s.gcStack {
		s.config.OnCrash()
		vm.Raise(fatalError, "data nests %d deep through its cars, which overflows the collector's stack of %d words and stops the device",
			s.gcNeeds, s.gcStack)
	} else if live.Pairs > s.MaxPairs {
		s.Spend(collectionTime)
		vm.Raise(value.OutOfMemory, "the script needs %d pairs, and the device's profile gives it %d", live.Pairs, s.MaxPairs)
	} else if need := int64(live.Bytes) + bytes; need > int64(s.MaxBytes) {
		s.Spend(collectionTime)
		vm.Raise(value.OutOfMemory, "the script needs %d bytes for arrays and stacks, and the device's profile gives it %d", need, s.MaxBytes)
	}
}

// weigh measures the live data as the device would hold it.
func (s *Sim) weigh() footprint {
	m := s.machine
	if s.seen == nil {
		s.seen = make(map[value.Value]bool)
	}
	defer clear(s.seen)
	w := weighing{memoryModel: &s.memoryModel}
	for v := range m.Supplied() {
		w.add(v, s.flash)
	}
	w.footprint = footprint{}
	symbols := m.Symbols.Symbols()
	for _, symbol := range symbols {
		if !m.IsFixed(symbol.Value()) && m.Defined(symbol) && !s.exempt[symbol] {
			w.Pairs += pairsPerVariable
			w.roots = append(w.roots, m.Global(symbol))
		}
	}
	for _, p := range m.Spawned() {
		w.process(p)
	}
	w.finish()
	s.gcNeeds = w.deepest
	const formsPerItem = 8 // between samples, for each thing that one visits
	s.allocatedBefore, s.nextAllocated = m.Allocated(), m.Allocated()+s.record(w.footprint)
	items := int64(len(s.seen) + len(symbols))
	if s.nextForms, s.quietUntil = s.clock.forms+formsPerItem*items, 0; s.trust == mostTrust {
		s.quietUntil = s.clock.forms + items/2
	}
	return w.footprint
}

// record notes a measurement, and returns how many bytes the machine may allocate before the next.
func (s *memoryModel) record(live footprint) int64 {
	if live.Pairs <= s.Peak.Pairs && live.Bytes <= s.Peak.Bytes {
		s.trust = min(max(leastTrust, s.trust+s.trust/4), mostTrust)
	} else if s.trust = 0; live.Pairs <= s.MaxPairs && live.Bytes <= s.MaxBytes {
		s.Peak = footprint{max(s.Peak.Pairs, live.Pairs), max(s.Peak.Bytes, live.Bytes)}
	}
	// A pair here may be three there, with a boxed number in each half.
	return max(s.trust, min(int64(s.MaxPairs-live.Pairs)*value.ConsSize/3, int64(s.MaxBytes-live.Bytes)))
}

// A weighing is a measurement in progress.
type weighing struct {
	*memoryModel
	footprint
	roots   []value.Value
	pending []pendingValue
	// deepest is the most cdrs that the collector would have had waiting, while it followed cars.
	deepest int
}

// A pendingValue is one that is yet to be counted, with the cdrs that would wait for it.
type pendingValue struct {
	value.Value
	waiting int
}

func (w *weighing) process(p *vm.Process) {
	stack, _ := p.Observed.(*deviceStack)
	w.Bytes += int(processFootprint(p.Name, p.MailboxSize(), stack))
	w.roots = append(w.roots, p.Messages()...)
	for in := range p.Calls() {
		for v := range in.Site.Scope.All() {
			if !v.Captured && in.Version == code.Fast {
				w.Pairs += pairsPerVariable
			}
		}
	}
	for _, v := range p.LiveStack() {
		if v.IsClosure() && v.AsClosure().Lambda.Body.HasHead(vm.ReadOn) {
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
	counted := w.footprint
	for _, v := range w.roots {
		if v.IsConst() && v.IsClosure() {
			w.add(v, w.flash)
		}
	}
	w.footprint = counted
	for _, v := range w.roots {
		if !v.IsConst() {
			w.add(v, w.seen)
		}
	}
}

// add counts what v reaches that is neither in flash nor marked, and marks it.
func (w *weighing) add(v value.Value, marks map[value.Value]bool) {
	for w.push(pendingValue{Value: v}, marks); len(w.pending) > 0; {
		next := w.pending[len(w.pending)-1]
		w.pending = w.pending[:len(w.pending)-1]
		w.deepest = max(w.deepest, next.waiting)
		w.count(next.Value, func(part value.Value) {
			waiting := next.waiting
			if next.IsCons() && next.Cdr().IsCons() && part.IsCons() && part == next.Car() {
				waiting++
			}
			if !part.IsConst() {
				w.push(pendingValue{part, waiting}, marks)
			}
		})
	}
}

func (w *weighing) push(next pendingValue, marks map[value.Value]bool) {
	v := next.Value
	if k := v.Kind(); k <= value.KindU || k >= value.KindEscape {
		return
	} else if v.IsCons() {
		v = v.AsCons().Value()
	} else if v.IsClosure() {
		v = v.AsClosure().Value()
	}
	// Equal numbers may share one box, and so count once.
	if !marks[v] && !w.flash[v] {
		marks[v], w.pending = true, append(w.pending, pendingValue{v, next.waiting})
	}
}

func (w *weighing) count(v value.Value, visit func(value.Value)) {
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
