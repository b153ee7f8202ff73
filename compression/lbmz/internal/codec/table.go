// Package codec is the entropy coder of .lbmz: fixed Huffman codes over bytes,
// keys and matches, chosen by context. docs/formats/lbmz.md specifies it.
//
// A [Table] is the frozen set of codes. An [Encoder] packs a text with one, as
// the cheapest series of [Step]s. A [Decoder] unpacks it through the table's [Index].
package codec

import "math/bits"

// A Symbol is what one Huffman code stands for. Those below End are bytes.
type Symbol uint16

// The symbols above the bytes. [Match] makes those from FirstMatch up to
// FirstKey, and FirstKey+i stands for Table.Keys[i].
const (
	End        Symbol = 256
	Escape     Symbol = 257 // the symbol follows in the Fallback code
	FirstMatch Symbol = 512
	FirstKey   Symbol = 1024
)

// A Source says how a match finds the place that it copies from.
type Source uint8

// A match counts back over every byte, or over the marks of one kind alone,
// which takes fewer bits. The Source of a mark names that kind.
const (
	Anywhere Source = iota
	AtOpen          // an opening parenthesis
	AtHead          // the start of a word right after one
	AtWord          // the start of any other word
	AtPart          // within a word, after - or _
	Repeat          // no counting: the distance of an earlier match
)

// A Unit is what the length of a match is counted in.
type Unit uint8

// A match ends after so many bytes, at the end of so many words, or before so many marks.
const (
	Bytes Unit = iota
	Words
	Marks
)

// Lengths and distances are coded as a bucket and extra bits.
const (
	LengthBuckets   = 16
	DistanceBuckets = 30
)

// Limits of the format.
const (
	MaxCodeLength = 14
	MaxKeyLength  = 32
	maxMatch      = 256 // bytes
	maxDepth      = 255
)

// Match returns the symbol of a match whose length is in the given bucket.
func Match(source Source, unit Unit, lengthBucket int) Symbol {
	return FirstMatch | Symbol(source)<<6 | Symbol(unit)<<4 | Symbol(lengthBucket)
}

// IsMatch reports whether s is a match.
func (s Symbol) IsMatch() bool { return s >= FirstMatch && s < FirstKey }

// IsValid reports whether s is a symbol other than a key.
func (s Symbol) IsValid() bool {
	return s <= Escape || (s.IsMatch() && s.source() <= Repeat && s.unit() <= Marks)
}

func (s Symbol) source() Source    { return Source(s >> 6 & 7) }
func (s Symbol) unit() Unit        { return Unit(s >> 4 & 3) }
func (s Symbol) lengthBucket() int { return int(s & 15) }

// bucketOf splits a number from 1 up. Past the first four, two buckets share each power of two.
func bucketOf(n int) (bucket int, extra uint32, extraBits uint) {
	v := uint32(n - 1)
	extraBits = uint(bits.Len32(v|2) - 2)
	return int(2*uint32(extraBits) + v>>extraBits), v & (1<<extraBits - 1), extraBits
}

// numberIn undoes bucketOf, taking the extra bits from the low end of next.
func numberIn(bucket int, next uint64) (n int, extraBits uint) {
	extraBits = uint(max(bucket/2, 1)-1) & 15
	return (bucket-2*int(extraBits))<<extraBits + int(next&(1<<extraBits-1)) + 1, extraBits
}

// A Code is a canonical Huffman code. Element i lists, in ascending order,
// the symbols whose codes are i+1 bits long.
type Code [MaxCodeLength][]Symbol

// The codes with a fixed place in Table.Codes. Before them come the codes of
// the distance buckets, each at the index of its Source.
const (
	Fallback  = uint8(Repeat) + iota // has every byte, End and the matches in Bytes, but no Escape
	AfterWord                        // the context after a match counted in Words
	FirstContext
)

// A Table is the fixed knowledge that encoder and decoder share.
type Table struct {
	Keys  []string // of ASCII
	Codes []Code
	// Contexts picks the code of the next symbol by the depth of
	// parentheses and the last byte, each capped to fit.
	Contexts [3][128]uint8
}

// A Mode says what a stream holds.
type Mode uint8

const (
	Text Mode = iota
	Data      // every symbol is in the Fallback code
)

// context returns the code of the symbol that comes after previous, which ended with the byte last.
func (t *Table) context(mode Mode, previous Symbol, last byte, depth int) uint8 {
	switch {
	case mode == Data:
		return Fallback
	case previous.IsMatch() && previous.unit() == Words:
		return AfterWord
	}
	return t.Contexts[min(depth, 2)][min(last, 127)]
}
