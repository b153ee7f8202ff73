package value

// A Census measures the data that is reachable from the values added to it.
type Census struct {
	Poll Poll
	// Code, if set, hears of each closure, escape and control value, whose code the caller counts.
	Code func(Value)
	// Owner is the serial number of the machine that is measured.
	Owner int64
	// Repeated, if set, reaches whatever is reached here for a second time, but not its parts.
	Repeated *Census
	// Bytes, Conses and Arrays count what has been reached so far. Bytes leaves out symbols and code.
	Bytes, Conses, Arrays int64

	// One bit stands for each grain of memory; no object is smaller than that.
	marks    map[uintptr]*pageMarks
	lastPage uintptr
	lastBits *pageMarks
	slots    []uint64        // a bit for each symbol
	longest  map[uintptr]int // see Uncounted
	pending  []Value
	steps    int
}

const grain, pageSize = 8, 1 << 16

type pageMarks [pageSize / grain / 64]uint64

// objectSize is about what any object takes beside what it says it holds.
const objectSize = 48

// Add counts v and all it reaches, except what is counted already.
func (c *Census) Add(v Value) {
	for c.push(v); len(c.pending) > 0; {
		if c.steps++; c.steps%PollInterval == 0 {
			c.Poll()
		}
		v := c.pending[len(c.pending)-1]
		c.pending = c.pending[:len(c.pending)-1]
		c.count(v)
	}
}

// Reached reports whether the cons, buffer or object v has been counted.
func (c *Census) Reached(v Value) bool { return c.Includes(Identity(v.address())) }

// Includes is Reached for an Identity. Several goroutines may call it at once.
func (c *Census) Includes(id Identity) bool {
	page, index := c.marks[uintptr(id)/pageSize], id%pageSize/grain
	return page != nil && page[index/64]&(1<<(index%64)) != 0
}

// ReachedSlot reports whether the symbol with that slot has been reached.
func (c *Census) ReachedSlot(slot int32) bool {
	return int(slot/64) < len(c.slots) && c.slots[slot/64]&(1<<(slot%64)) != 0
}

// FirstVisit marks what p points to, and reports false if it was marked already.
func FirstVisit[T any](c *Census, p *T) bool { return c.mark(refer(p, 0)) }

func (c *Census) push(v Value) {
	switch k := v.Kind(); {
	case k >= KindCons && k <= KindObject:
		if c.mark(v) {
			c.pending = append(c.pending, v)
		} else if c.Repeated != nil {
			c.Repeated.mark(v)
		}
	case v.IsVariable():
		for int(v.Slot()/64) >= len(c.slots) {
			c.slots = append(c.slots, 0)
		}
		c.slots[v.Slot()/64] |= 1 << (v.Slot() % 64)
	case (k == KindEscape || k == KindControl) && c.Code != nil:
		c.Code(v)
	}
}

func (c *Census) mark(v Value) (first bool) { return c.Mark(v.address()) }

// Mark is FirstVisit for an address.
func (c *Census) Mark(address uintptr) (first bool) {
	page, index := address/pageSize, address%pageSize/grain
	if c.lastBits == nil || page != c.lastPage {
		if c.marks == nil {
			c.marks = make(map[uintptr]*pageMarks)
		}
		if c.marks[page] == nil {
			c.marks[page] = new(pageMarks)
		}
		c.lastPage, c.lastBits = page, c.marks[page]
	}
	word, bit := &c.lastBits[index/64], uint64(1)<<(index%64)
	first = *word&bit == 0
	*word |= bit
	return first
}

func (c *Census) count(v Value) {
	switch v.Kind() {
	case KindCons:
		c.Bytes += ConsSize
		c.Conses++
		c.push(v.AsCons().Cdr)
		c.push(v.AsCons().Car)
	case KindBuffer:
		c.Bytes += BufferSize + int64(cap(v.AsBuffer().Data))
		c.Arrays++
	case KindArray:
		c.Bytes += int64(len(v.Elements())) * int64(Size)
		c.Arrays++
		for _, item := range v.Elements() {
			c.push(item)
		}
	case KindTable:
		c.Bytes += v.AsTable().Bytes()
		c.Arrays++
		for e := range v.AsTable().All() {
			c.push(e.Key)
			c.push(e.Value)
		}
	case KindClosure:
		c.countClosure(v.AsClosure())
	case KindObject:
		c.Bytes += objectSize
		switch o := v.Object().(type) {
		case Holder:
			c.Bytes += int64(o.Holds(c.push))
		case View:
			o.Measure(c, c.push)
		}
	}
}

// Uncounted counts the memory of a slice that may share its start with others, and returns the part that is new.
func Uncounted[T any](c *Census, pointers []*T) []*T {
	known := 0
	if len(pointers) > ManyCells && c.Repeated == nil {
		if c.longest == nil {
			c.longest = make(map[uintptr]int)
		}
		start := refer(&pointers[0], 0).address()
		known = min(c.longest[start], len(pointers))
		c.longest[start] = max(c.longest[start], len(pointers))
	}
	c.Bytes += int64(len(pointers)-known) * int64(PointerSize)
	return pointers[known:]
}

func (c *Census) countClosure(closure *Closure) {
	c.Bytes += ClosureSize
	for _, cell := range Uncounted(c, closure.Cells) {
		c.push(cell.Value())
	}
	for _, cell := range [...]*Cons{closure.Rest, closure.List} {
		if cell != nil {
			c.push(cell.Value())
		}
	}
	if c.Code != nil {
		c.Code(closure.Value())
	}
}
