package huffman

import (
	"math/bits"
	"slices"

	"github.com/lbm-go/lbm/compression/internal/bitio"
)

// tableBits is the longest code that one table look-up decodes.
const tableBits = 11

// A Decoder turns codes back into symbols. The zero value has no codes.
type Decoder struct {
	table   [1 << tableBits]uint32 // symbol<<8 | length; zero for a longer code
	count   perLength
	first   perLength // the lowest code of each length
	start   perLength // where that code's symbol is in symbols
	symbols []uint32  // in code order
}

// Reset makes d decode the code with these lengths, one for each of at most
// 1<<24 symbols. It reports false, leaving d as it was, if no prefix code has
// those lengths. A code with unused bit patterns is accepted.
func (d *Decoder) Reset(lengths []uint8) bool {
	var space uint64
	for _, length := range lengths {
		if length > MaxLength {
			return false
		} else if length > 0 {
			space += 1 << (MaxLength - length)
		}
	}
	if space > 1<<MaxLength {
		return false
	}
	d.count = countLengths(lengths)
	d.first = firstCodes(d.count)
	for length := 1; length <= MaxLength; length++ {
		d.start[length] = d.start[length-1] + d.count[length-1]
	}
	d.symbols = slices.Grow(d.symbols[:0], len(lengths))[:len(lengths)]
	clear(d.table[:])
	var rank perLength
	for symbol, length := range lengths {
		if length == 0 {
			continue
		}
		d.symbols[d.start[length]+rank[length]] = uint32(symbol)
		if length <= tableBits {
			code := bits.Reverse32(d.first[length]+rank[length]) >> (32 - length)
			for ; code < 1<<tableBits; code += 1 << length {
				d.table[code] = uint32(symbol)<<8 | uint32(length)
			}
		}
		rank[length]++
	}
	return true
}

// Decode consumes one code and returns its symbol. It returns -1 and consumes
// nothing if the next bits are no code or the input ends first. It looks up to
// MaxLength bits ahead.
func (d *Decoder) Decode(r *bitio.Reader) int {
	r.Need(MaxLength)
	entry := d.table[r.Peek(tableBits)]
	if entry == 0 {
		entry = d.longEntry(r.Peek(MaxLength))
	}
	length := uint(entry & 0xff)
	if length == 0 || length > r.Available() {
		return -1
	}
	r.Skip(length)
	return int(entry >> 8)
}

// longEntry stands in for the table when a code is too long for it.
func (d *Decoder) longEntry(next uint32) uint32 {
	next = bits.Reverse32(next)
	for length := uint32(tableBits + 1); length <= MaxLength; length++ {
		if rank := next>>(32-length) - d.first[length]; rank < d.count[length] {
			return d.symbols[d.start[length]+rank]<<8 | length
		}
	}
	return 0
}
