package codec

import "math/bits"

// shortBits is the longest code that one look-up decodes. It is small because
// there are dozens of codes, which must share the cache and be quick to build.
const shortBits = 9

// An Index is a Table arranged for unpacking. It is safe for concurrent use.
type Index struct {
	table   *Table
	short   [][1 << shortBits]entry // by code and next bits; zero for a longer code
	phrases []phrase                // by symbol
}

// A phrase is what a byte or a key yields.
type phrase struct {
	text   [MaxKeyLength]byte // of a fixed size, which is quick to copy
	length uint8
	// The text moves the depth by change, but to no less than lowest and no more than highest.
	change          int8
	lowest, highest uint8
}

func newPhrase(text string) (p phrase) {
	lowest, highest := 0, maxDepth
	for _, c := range []byte(text) {
		p.change += depthChange[c]
		lowest, highest = deepen(lowest, c), deepen(highest, c)
	}
	p.length, p.lowest, p.highest = uint8(copy(p.text[:], text)), uint8(lowest), uint8(highest)
	return p
}

func (p *phrase) deepen(depth int) int {
	return min(max(depth+int(p.change), int(p.lowest)), int(p.highest))
}

// An entry is a symbol and the length of its code.
type entry uint16

func newEntry(s Symbol, length int) entry { return entry(s)<<4 | entry(length) }
func (e entry) symbol() Symbol            { return Symbol(e >> 4) }
func (e entry) length() uint              { return uint(e & 15) }

// MaxKeys is the most keys that a Table may have, so that a symbol fits an entry.
const MaxKeys = 1<<12 - int(FirstKey)

// NewIndex returns an Index for t, whose codes must leave no bit pattern unused.
func NewIndex(t *Table) *Index {
	x := &Index{table: t, short: make([][1 << shortBits]entry, len(t.Codes))}
	x.phrases = make([]phrase, FirstKey, int(FirstKey)+len(t.Keys))
	for c := range End {
		x.phrases[c] = newPhrase(string([]byte{byte(c)}))
	}
	for _, key := range t.Keys {
		x.phrases = append(x.phrases, newPhrase(key))
	}
	for i := range t.Codes {
		var word uint16
		for length := 1; length <= shortBits; length++ {
			word <<= 1
			for _, s := range t.Codes[i][length-1] {
				for next := bits.Reverse16(word) >> (16 - length); next < 1<<shortBits; next += 1 << length {
					x.short[i][next] = newEntry(s, length)
				}
				word++
			}
		}
	}
	return x
}

// find returns the symbol of a code that the next bits start with.
func (x *Index) find(code uint8, next uint64) entry {
	if found := x.short[code][next%(1<<shortBits)]; found != 0 {
		return found
	}
	return x.long(code, next)
}

// long decodes the next bits one at a time.
func (x *Index) long(code uint8, next uint64) entry {
	rank := 0
	for i, symbols := range &x.table.Codes[code] {
		rank = rank<<1 | int(next>>i&1)
		if rank < len(symbols) {
			return newEntry(symbols[rank], i+1)
		}
		rank -= len(symbols)
	}
	panic("codec: the table has an incomplete code")
}
