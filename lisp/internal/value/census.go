package value

// A Census measures the data that is reachable from the values added to it.
type Census struct {
	Poll Poll
	// Bytes, Conses and Arrays count what has been reached so far.
	Bytes, Conses, Arrays int64

	// One bit stands for each grain of memory; no object is smaller than that.
	marks    map[uintptr]*[pageSize / grain / 64]uint64
	lastPage uintptr
	lastBits *[pageSize / grain / 64]uint64
	pending  []Value
	steps    int
}

const grain, pageSize = 8, 1 << 16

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
func (c *Census) Reached(v Value) bool {
	word, bit := c.mark(v)
	return *word&bit != 0
}

func (c *Census) push(v Value) {
	if k := v.Kind(); k < KindCons || k > KindObject {
		return
	}
	if word, bit := c.mark(v); *word&bit == 0 {
		*word |= bit
		c.pending = append(c.pending, v)
	}
}

func (c *Census) mark(v Value) (word *uint64, bit uint64) {
	page, index := v.address()/pageSize, v.address()%pageSize/grain
	if c.lastBits == nil || page != c.lastPage {
		if c.marks == nil {
			c.marks = make(map[uintptr]*[pageSize / grain / 64]uint64)
		}
		if c.marks[page] == nil {
			c.marks[page] = new([pageSize / grain / 64]uint64)
		}
		c.lastPage, c.lastBits = page, c.marks[page]
	}
	return &c.lastBits[index/64], 1 << (index % 64)
}

func (c *Census) count(v Value) {
	switch v.Kind() {
	case KindCons:
		c.Bytes += ConsSize
		c.Conses++
		c.push(v.AsCons().Cdr)
		c.push(v.AsCons().Car)
	case KindBuffer:
		c.Bytes += BufferSize + int64(len(v.AsBuffer().Data))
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
		c.Bytes += ConsSize
		if holder, ok := v.Object().(Holder); ok {
			c.Bytes += int64(holder.Holds(c.push))
		}
	}
}

func (c *Census) countClosure(closure *Closure) {
	c.Bytes += ClosureSize + int64(len(closure.Cells))*int64(Size/2)
	for _, cell := range closure.Cells {
		c.push(cell.Value())
	}
	for _, cell := range [...]*Cons{closure.Rest, closure.List} {
		if cell != nil {
			c.push(cell.Value())
		}
	}
	if word, bit := c.mark(refer(closure.Lambda, 0)); *word&bit == 0 {
		*word |= bit
		c.Bytes += closure.Lambda.Footprint
		c.push(closure.Lambda.Params)
		c.push(closure.Lambda.Body)
	}
}
