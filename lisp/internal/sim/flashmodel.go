package sim

import (
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

var fatalError, flashFull = value.Reserve("fatal_error"), value.Reserve("flash_full")

// A flashModel is what a device keeps of a script from one start to the next. Flash is written once:
// a later start writes its constants to the same places, and so they must be the same.
type flashModel struct {
	scriptSize int
	imports    map[*value.Symbol]int // the size of each

	constants []constant
	next      int // the number of the next constant that this start writes
	// image holds the globals that the script saved last, and imageNext what next was then.
	image      map[*value.Symbol]value.Value
	imageNext  int
	imageBytes int // of all that were saved
	peakFlash  int

	// globals holds those that the script has defined, which a restart takes away.
	globals map[*value.Symbol]bool
}

// A constant is a value in flash, and the bytes that it and all before it take.
type constant struct {
	value value.Value
	end   int
}

const bytesPerPair = 2 * wordBytes

// Upload erases the flash for a new script of so many bytes.
func (s *Sim) Upload(size int) {
	globals := s.globals
	if globals == nil {
		globals = make(map[*value.Symbol]bool)
	}
	s.flashModel = flashModel{scriptSize: size, imports: make(map[*value.Symbol]int), peakFlash: s.peakFlash, globals: globals}
}

// noteGlobal hears of a global that is defined. The main process stands outside the device, and its globals stay.
func (s *Sim) noteGlobal(name *value.Symbol) {
	if !s.machine.IsMain(s.machine.Self()) {
		s.globals[name] = true
	}
}

func (s *Sim) constantBytes() int {
	if len(s.constants) == 0 {
		return 0
	}
	return s.constants[len(s.constants)-1].end
}

// flashRoom returns the bytes of flash that are left, and notes the peak as it would be with more written.
func (s *Sim) flashRoom(more int) int {
	used := s.constantBytes() + s.imageBytes
	if s.config.SharesFlash {
		used += s.scriptSize
		for _, size := range s.imports {
			used += size
		}
	}
	if used+more <= s.config.Flash {
		s.peakFlash = max(s.peakFlash, used+more)
	}
	return s.config.Flash - used
}

// footprintOf measures what v reaches that is neither constant nor imported.
func (s *Sim) footprintOf(values ...value.Value) footprint {
	w, marks := weighing{memoryModel: &memoryModel{}}, make(map[value.Value]bool)
	for _, v := range values {
		if !v.IsConst() {
			w.add(v, marks)
		}
	}
	return w.footprint
}

// writeConstant raises what a device would on writing v to its flash.
func (s *Sim) writeConstant(v value.Value) {
	if s.config.Flash == 0 || s.machine.IsMain(s.machine.Self()) {
		return
	}
	size := s.footprintOf(v)
	bytes := size.Pairs*bytesPerPair + size.Bytes
	switch {
	case bytes == 0:
		return
	case s.next < len(s.constants):
		if old := s.constants[s.next].value; !sameConstant(old, v) {
			vm.Raise(fatalError, "flash is written once: this constant is %s, where an earlier start wrote %s", v.Brief(), old.Brief())
		}
	case bytes > s.flashRoom(bytes):
		vm.Raise(flashFull, "this constant takes %d bytes, and the device's flash has %d left", bytes, max(s.flashRoom(0), 0))
	default:
		s.constants = append(s.constants, constant{value.Freeze(v, value.Unlimited{}), s.constantBytes() + bytes})
	}
	s.next++
}

// sameConstant is value.Equal that does not make a function be compiled again.
func sameConstant(a, b value.Value) bool {
	if a.IsClosure() && b.IsClosure() {
		x, y := a.AsClosure().Lambda, b.AsClosure().Lambda
		a, b = value.List(x.Params, x.Body), value.List(y.Params, y.Body)
	}
	const longest = 1 << 20 // NaN equals nothing, but prints alike
	return value.Equal(a, b, func() {}) || value.Narrow.Format(a, longest) == value.Narrow.Format(b, longest)
}

// SaveImage keeps a copy of the script's globals for later starts. If a device could not, it says why.
func (s *Sim) SaveImage() (whyNot string) {
	image, copier := make(map[*value.Symbol]value.Value), newCopier()
	copier.Other = func(v value.Value) {
		if _, isPool := v.Object().(Pool); isPool {
			whyNot = "a pool from dm-create is among the globals"
		}
	}
	var values []value.Value
	for name := range s.globals {
		if v := s.machine.Bound(name); !v.IsUnbound() && !s.exempt[name] {
			image[name], values = copier.Copy(v), append(values, v)
		}
	}
	// At the least, a global takes three words, and a pair of its flattened value two bytes.
	size := s.footprintOf(values...)
	bytes := 3*wordBytes*len(values) + 2*size.Pairs + size.Bytes
	if whyNot == "" && s.config.Flash > 0 && bytes > s.flashRoom(bytes) {
		whyNot = "the device's flash has no room for it"
	}
	if whyNot == "" {
		s.image, s.imageNext, s.imageBytes = image, s.next, s.imageBytes+bytes
	}
	return whyNot
}

func newCopier() *value.Copier {
	return &value.Copier{Budget: value.Unlimited{}, Closure: func(*value.Copier, *value.Closure) {}}
}

// Restart ends the script's processes and takes its globals away. It then restores any image, and reports whether there was one.
func (s *Sim) Restart() (hasImage bool) {
	m := s.machine
	m.EndSpawned()
	m.Seed, m.HidesTrapped, m.Started = s.firstSeed, false, s.clock.Now()
	for name := range s.globals {
		if !s.exempt[name] {
			m.Define(name, value.Unbound)
		}
	}
	copier := newCopier()
	for name, v := range s.image {
		if !s.exempt[name] {
			m.Define(name, copier.Copy(v))
		}
	}
	s.next, s.gcStack = s.imageNext, s.config.GCStack
	return s.image != nil
}
