package value

// A Position is a place in source, packed into the spare bits of a reference to a cons.
// It so follows a form through macros and copies, and costs no memory. Zero is unknown.
//
// A reference to a list has the position of its bracket; the reference in a cell's Cdr
// has the position of the next item.
type Position uint64

const (
	positionShift = 9
	columnBits    = 20
	lineBits      = 22

	// MaxSource is the highest source number that a Position holds.
	MaxSource = 1<<(64-positionShift-columnBits-lineBits) - 1
)

// NewPosition packs a source number, which counts from 1, a line and a column.
// One that does not fit becomes 0, which is unknown, and so do those after it.
func NewPosition(source, line, column int) Position {
	if source <= 0 || source > MaxSource {
		return 0
	} else if line >= 1<<lineBits {
		line, column = 0, 0
	} else if column >= 1<<columnBits {
		column = 0
	}
	return (Position(source)<<lineBits|Position(line))<<columnBits | Position(column)
}

// Unpack undoes NewPosition.
func (p Position) Unpack() (source, line, column int) {
	return int(p >> (lineBits + columnBits)), int(p >> columnBits & (1<<lineBits - 1)), int(p & (1<<columnBits - 1))
}

// Position returns where the list v was read.
func (v Value) Position() Position {
	if !v.IsCons() {
		return 0
	}
	return Position(v.bits >> positionShift)
}

// Located returns the cons v with the position p.
func (v Value) Located(p Position) Value {
	return Value{v.ptr, v.bits&(1<<positionShift-1) | uint64(p)<<positionShift}
}

// Shape returns v without the identity of a cons: it keeps only the kind and the position.
func (v Value) Shape() Value {
	if v.IsCons() {
		v.ptr = nil
	}
	return v
}

// Hash returns a number that is the same for values that are ==.
func (v Value) Hash() uint64 { return v.bits ^ uint64(v.address()) }

// indexed is the position of a list that stands for a Go slice. It has no source, and so is no place.
const indexed Position = 1

// Indexed returns the list v marked as one whose keys are indexes, even if its items are pairs.
func (v Value) Indexed() Value {
	if !v.IsCons() {
		return v
	}
	return v.Located(indexed)
}

// IsIndexed reports whether Indexed has marked v.
func (v Value) IsIndexed() bool { return v.Position() == indexed }
