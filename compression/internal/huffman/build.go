// Package huffman builds and decodes length-limited canonical prefix codes.
//
// A code is defined by its lengths alone, as in DEFLATE: shorter codes come
// before longer ones, and codes of one length follow the order of their symbols.
// A code's most significant bit is the first in the stream.
package huffman

import (
	"cmp"
	"math/bits"
	"slices"
)

// MaxLength is the longest code that this package handles, in bits.
const MaxLength = 24

// Lengths returns the code lengths, none above limit, that minimise the sum of
// weight times length. A symbol of weight zero gets length zero and no code; a
// lone symbol gets length one. Equal input gives equal output: of two symbols
// of one weight, the earlier never has the longer code.
//
// It panics if more than 1<<limit symbols have a weight.
func Lengths[W ~int | ~int64 | ~uint32 | ~uint64](weights []W, limit int) []uint8 {
	type leaf struct {
		symbol int
		weight uint64
	}
	var leaves []leaf
	for symbol, w := range weights {
		if w > 0 {
			leaves = append(leaves, leaf{symbol, uint64(w)})
		}
	}
	if limit < 1 || limit > MaxLength || len(leaves) > 1<<limit {
		panic("huffman: the length limit does not fit the alphabet")
	}
	slices.SortFunc(leaves, func(a, b leaf) int {
		return cmp.Or(cmp.Compare(a.weight, b.weight), b.symbol-a.symbol)
	})
	ascending := make([]uint64, len(leaves))
	for i, l := range leaves {
		ascending[i] = l.weight
	}
	lengths := make([]uint8, len(weights))
	for i, length := range packageMerge(ascending, limit) {
		lengths[leaves[i].symbol] = length
	}
	return lengths
}

// packageMerge is the algorithm of Larmore and Hirschberg. Each level's list
// merges the leaves with the pairs of the level below. The lightest 2n-2 items
// of the top level are chosen, a chosen pair chooses both its members, and a
// leaf's length is the number of levels on which it is chosen.
func packageMerge(ascending []uint64, limit int) []uint8 {
	n := len(ascending)
	if n == 1 {
		return []uint8{1}
	}
	isLeaf := make([][]bool, limit)
	below, list := make([]uint64, 0, 2*n), make([]uint64, 0, 2*n)
	for level := range isLeaf {
		leaves, pairs := ascending, below
		kinds := make([]bool, n+len(pairs)/2)
		for i := range kinds {
			if len(pairs) < 2 || len(leaves) > 0 && leaves[0] <= pairs[0]+pairs[1] {
				list, leaves, kinds[i] = append(list, leaves[0]), leaves[1:], true
			} else {
				list, pairs = append(list, pairs[0]+pairs[1]), pairs[2:]
			}
		}
		isLeaf[level], below, list = kinds, list, below[:0]
	}

	lengths := make([]uint8, n)
	chosen := max(2*n-2, 0)
	for _, kinds := range slices.Backward(isLeaf) {
		leaves := 0
		for _, leaf := range kinds[:chosen] {
			if leaf {
				lengths[leaves]++
				leaves++
			}
		}
		chosen = 2 * (chosen - leaves)
	}
	return lengths
}

// Codes returns each symbol's canonical code with its bits reversed, ready for
// bitio's WriteBits(codes[s], uint(lengths[s])).
func Codes(lengths []uint8) []uint32 {
	next := firstCodes(countLengths(lengths))
	codes := make([]uint32, len(lengths))
	for symbol, length := range lengths {
		if length > 0 {
			codes[symbol] = bits.Reverse32(next[length]) >> (32 - length)
			next[length]++
		}
	}
	return codes
}

// perLength holds a number for each code length.
type perLength [MaxLength + 1]uint32

func countLengths(lengths []uint8) (count perLength) {
	for _, length := range lengths {
		count[length]++
	}
	count[0] = 0
	return count
}

func firstCodes(count perLength) (first perLength) {
	for length := 1; length <= MaxLength; length++ {
		first[length] = (first[length-1] + count[length-1]) << 1
	}
	return first
}
