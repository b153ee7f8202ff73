package wordhuff

import (
	"math/bits"
	"slices"

	"github.com/lbm-go/lbm/compression/internal/bitio"
	"github.com/lbm-go/lbm/compression/internal/huffman"
)

// An encoder handles a block's fragments of one kind, in two passes: count sees
// them all, then writeCodes and writeFragment write them.
type encoder struct {
	entries []entry // in order of first occurrence
	long    map[string]int32
	short   [256]int32 // index+1 of each one-byte fragment, as most links are

	main, spelling, lengths code
}

// An entry is a distinct fragment.
type entry struct {
	text    string
	count   int32
	symbol  int32 // in the main code, if count > 1
	spelled bool
}

// A code is a Huffman code ready for writing.
type code struct {
	lengths []uint8
	bits    []uint32
}

func newCode(lengths []uint8) code { return code{lengths, huffman.Codes(lengths)} }

func (c *code) write(out *bitio.Writer, symbol int) {
	out.WriteBits(c.bits[symbol], uint(c.lengths[symbol]))
}

func (e *encoder) reset() {
	if e.long == nil {
		e.long = map[string]int32{}
	}
	clear(e.long)
	clear(e.short[:])
	clear(e.entries) // their text would keep earlier blocks alive
	e.entries = e.entries[:0]
}

// count records an occurrence of text, and returns the index of its entry.
func (e *encoder) count(text string) int32 {
	var number int32
	if len(text) == 1 {
		number = e.short[text[0]]
	} else {
		number = e.long[text]
	}
	if number == 0 {
		e.entries = append(e.entries, entry{text: text})
		number = int32(len(e.entries))
		if len(text) == 1 {
			e.short[text[0]] = number
		} else {
			e.long[text] = number
		}
	}
	e.entries[number-1].count++
	return number - 1
}

// writeCodes makes the three codes and writes their descriptions.
func (e *encoder) writeCodes(out *bitio.Writer) {
	weights := make([]int, firstQuote)
	var spellingWeights [spellingSymbols]int
	for _, f := range e.entries {
		for i := range len(f.text) {
			spellingWeights[f.text[i]]++
		}
		spellingWeights[endOfFragment]++
		if f.count == 1 {
			weights[singleFlag]++
		} else {
			weights[multiFlag]++
			weights = append(weights, int(f.count-1))
		}
	}
	lengths := huffman.Lengths(weights, maxCodeLength)
	flagLengths, quoteLengths := lengths[:firstQuote], lengths[firstQuote:]

	var quotes perLength
	for _, length := range quoteLengths {
		quotes[length]++
	}
	lengths, next := appendQuotes(slices.Clone(flagLengths), &quotes)
	for i := range e.entries {
		if f := &e.entries[i]; f.count > 1 {
			f.symbol = int32(next[quoteLengths[0]])
			next[quoteLengths[0]]++
			quoteLengths = quoteLengths[1:]
		}
	}
	e.main = newCode(lengths)
	e.spelling = newCode(huffman.Lengths(spellingWeights[:], maxCodeLength))
	e.lengths = newCode(huffman.Lengths(quotes[:], maxCodeLength))

	writeLengths(out, e.spelling.lengths)
	writeLengths(out, e.lengths.lengths)
	writeLengths(out, flagLengths)
	for _, count := range quotes {
		if count > 0 {
			width := uint(bits.Len(uint(count)))
			out.WriteBits(uint32(width), countBits)
			out.WriteBits(uint32(count), width)
		}
	}
}

// writeLengths writes a zero bit for a symbol without a code, and otherwise a
// one bit and the length.
func writeLengths(out *bitio.Writer, lengths []uint8) {
	for _, length := range lengths {
		if length == 0 {
			out.WriteBits(0, 1)
		} else {
			out.WriteBits(uint32(length)<<1|1, 1+lengthBits)
		}
	}
}

func (e *encoder) writeFragment(out *bitio.Writer, index int32) {
	switch f := &e.entries[index]; {
	case f.spelled:
		e.main.write(out, int(f.symbol))
	case f.count == 1:
		e.main.write(out, singleFlag)
		e.spell(out, f.text)
	default:
		e.main.write(out, multiFlag)
		e.spell(out, f.text)
		e.lengths.write(out, int(e.main.lengths[f.symbol]))
		f.spelled = true
	}
}

func (e *encoder) spell(out *bitio.Writer, text string) {
	for i := range len(text) {
		e.spelling.write(out, int(text[i]))
	}
	e.spelling.write(out, endOfFragment)
}
