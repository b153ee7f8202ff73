package codec

// prelude is the byte that counts as having come before the first.
const prelude = ')'

// A class groups the bytes that marks and word ends treat alike.
type class uint8

const (
	letter class = iota
	joiner
	gap
	open
)

var classOf = [256]class{
	'-': joiner, '_': joiner, '(': open,
	' ': gap, '\n': gap, ')': gap, '{': gap, '}': gap, '[': gap, ']': gap, '\'': gap, '`': gap, ',': gap, '"': gap,
}

// ClassNumber returns the class of c as the C decoder numbers it, from 0 to 3.
func ClassNumber(c byte) uint8 { return uint8(classOf[c]) }

// depthChange says how each byte moves the depth of parentheses.
var depthChange = [256]int8{'(': 1, ')': -1}

func deepen(depth int, c byte) int { return min(max(depth+int(depthChange[c]), 0), maxDepth) }

// A seam is the place between two bytes, told by their classes.
type seam uint8

func seamOf(before, after byte) seam { return seam(classOf[before]<<2 | classOf[after]) }

// marks holds the kind of mark at each seam, or Anywhere for none.
// The class before the seam picks the row.
var marks = [16]Source{
	Anywhere, Anywhere, Anywhere, AtOpen,
	AtPart, AtPart, Anywhere, AtOpen,
	AtWord, AtWord, Anywhere, AtOpen,
	AtHead, AtHead, Anywhere, AtOpen,
}

// unitEnds tells at which seams each Unit ends.
var unitEnds = [4][16]uint8{
	Bytes: {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1},
	Words: {0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0},
	Marks: {0, 0, 0, 1, 1, 1, 0, 1, 1, 1, 0, 1, 1, 1, 0, 1},
}

func (s seam) mark() Source { return marks[s&15] }

// ends returns 1 if a unit ends at s, or else 0.
func (s seam) ends(unit Unit) int { return int(unitEnds[unit&3][s&15]) }
