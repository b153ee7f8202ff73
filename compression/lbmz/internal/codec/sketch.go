package codec

// sketchSize is how many bytes a sketch shows.
const sketchSize = 16

// A sketch lets the decoder apply the rules of marks.go to many bytes at once.
// It has four planes of sketchSize bits, in which bit i tells of byte i.
type sketch uint64

const (
	joinerPlane sketch = 1 << (sketchSize * iota)
	gapPlane
	openPlane
	closePlane
)

var byteSketches = func() (table [256]sketch) {
	for c, class := range classOf {
		table[c] = [...]sketch{joiner: joinerPlane, gap: gapPlane, open: openPlane}[class]
	}
	table[')'] |= closePlane
	return table
}()

// sketchSeams sketches the bytes on either side of the seams within text.
func sketchSeams(text *[sketchSize + 1]byte) (before, after sketch) {
	t := &byteSketches
	before = t[text[0]] | t[text[1]]<<1 | t[text[2]]<<2 | t[text[3]]<<3 |
		t[text[4]]<<4 | t[text[5]]<<5 | t[text[6]]<<6 | t[text[7]]<<7 |
		t[text[8]]<<8 | t[text[9]]<<9 | t[text[10]]<<10 | t[text[11]]<<11 |
		t[text[12]]<<12 | t[text[13]]<<13 | t[text[14]]<<14 | t[text[15]]<<15
	const firsts = joinerPlane | gapPlane | openPlane | closePlane
	return before, before&^firsts>>1 | t[text[16]]<<15
}

func (s sketch) joiners() uint16 { return uint16(s / joinerPlane) }
func (s sketch) gaps() uint16    { return uint16(s / gapPlane) }
func (s sketch) opens() uint16   { return uint16(s / openPlane) }
func (s sketch) closes() uint16  { return uint16(s / closePlane) }
func (s sketch) inWords() uint16 { return ^(s.gaps() | s.opens()) }

// unitEndsIn returns the seams at which a Unit ends.
func unitEndsIn(before, after sketch, unit Unit) uint16 {
	switch inWord := before.inWords(); unit {
	case Words:
		return inWord &^ after.inWords()
	case Marks:
		return after.opens() | after.inWords()&(before.joiners()|^inWord)
	}
	return 1<<sketchSize - 1
}
