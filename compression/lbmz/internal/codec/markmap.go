package codec

import "math/bits"

// A markMap finds the marks in a decoder's buffer. It reads the text only when
// asked, which keeps that work out of the loop over symbols.
type markMap struct {
	// Bit i of bitmaps[n][kind-1] is set for a mark of that kind after byte 64*n+i.
	bitmaps [][4]uint64
	mapped  int // the bits below it are final, as far back as a window; a multiple of sketchSize
}

// find returns the place of the byte after the mark that is back marks of a kind
// before end. If there is no such mark from the place lowest on, the result is below that.
// It looks at sketchSize bytes past end, but they do not count.
func (m *markMap) find(text []byte, lowest, end int, kind Source, back int) int {
	seams := uint(end - 1)
	for at := uint(max(m.mapped, lowest&^63)); at < seams; at += sketchSize {
		before, after := sketchSeams((*[sketchSize + 1]byte)(text[at:]))
		words, shift := &m.bitmaps[at/64], at%64
		kept := uint64(1)<<shift - 1
		words[AtOpen-1] = words[AtOpen-1]&kept | uint64(after.opens())<<shift
		words[AtHead-1] = words[AtHead-1]&kept | uint64(before.opens()&after.inWords())<<shift
		words[AtWord-1] = words[AtWord-1]&kept | uint64(before.gaps()&after.inWords())<<shift
		words[AtPart-1] = words[AtPart-1]&kept | uint64(before.joiners()&after.inWords())<<shift
	}
	m.mapped = int(seams &^ (sketchSize - 1))

	counted := uint64(1)<<(seams%64) - 1
	for n := int(seams / 64); n >= lowest>>6; n-- {
		word := m.bitmaps[n][(kind-1)&3] & counted
		if back -= bits.OnesCount64(word); back <= 0 {
			return 64*n + nthBit(word, -back) + 1
		}
		counted = 1<<64 - 1
	}
	return -1
}

// nthBit returns the place of the set bit that has n set bits below it, of which word must have more.
// A loop would be simpler, but its end is mispredicted.
func nthBit(word uint64, n int) int {
	const ones = 0x01010101_01010101
	counts := word - word>>1&(0x55*ones)
	counts = counts&(0x33*ones) + counts>>2&(0x33*ones)
	sums := (counts + counts>>4) & (0x0F * ones) * ones // each byte counts its own bits and those below
	place := bits.TrailingZeros64((sums+uint64(0x7F-n)*ones)&(0x80*ones)) & 56
	n -= int(uint8(sums << 8 >> place))
	return place + int(bitPlaces[uint8(word>>place)][n&7])
}

// bitPlaces lists the set bits of each byte.
var bitPlaces = func() (table [256][8]uint8) {
	for b := range table {
		for n, rest := 0, uint8(b); rest != 0; n, rest = n+1, rest&(rest-1) {
			table[b][n] = uint8(bits.TrailingZeros8(rest))
		}
	}
	return table
}()
