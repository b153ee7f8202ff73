package main

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/lbm-go/lbm/compression/internal/bitio"
	"github.com/lbm-go/lbm/compression/lbmz/internal/codec"
)

// A layout is a table as the C decoder holds it.
type layout struct {
	definitions []definition
	arrays      []array
}

type definition struct {
	name    string
	value   int
	comment string
}

type array struct {
	name        string
	elementSize int // in bytes
	rowLength   int // zero if it has one dimension
	elements    []int
	comment     string
}

// size returns how many bytes of flash the arrays take.
func (l layout) size() (bytes int) {
	for _, a := range l.arrays {
		bytes += a.elementSize * len(a.elements)
	}
	return bytes
}

// plainLayout is the quickest to decode with.
func plainLayout(t *codec.Table) layout {
	var contexts []int
	for _, row := range t.Contexts {
		contexts = appendBytes(contexts, row[:])
	}
	symbols, shared := flatten(t)
	return layout{arrays: append([]array{
		{"contexts", 1, len(t.Contexts[0]), contexts, "The code of the next symbol, by depth and last byte."},
		{"code_symbols", 2, 0, symbols, "The symbols of each code, in the order of their code words."},
	}, shared...)}
}

// packedLayout takes the least flash.
func packedLayout(t *codec.Table) layout {
	symbols, shared := flatten(t)
	width := bits.Len(uint(slices.Max(symbols)))
	start, length := longestRun(symbols)
	var packed bitio.Writer
	for _, s := range slices.Concat(symbols[:start], symbols[start+length:]) {
		packed.WriteBits(uint32(s), uint(width))
	}
	packed.Align()
	traits, byDepth := packContexts(t)
	return layout{
		[]definition{
			{"SYMBOL_BITS", width, "the width of each symbol in packed_symbols"},
			{"RUN_START", start, "the place of a run of ascending symbols that packed_symbols leaves out"},
			{"RUN_LENGTH", length, "how many those are"},
			{"RUN_SYMBOL", symbols[start], "the first of them"},
			{"CODE_COUNT", len(t.Codes), "a context from here on is a row of contexts_by_depth"},
		},
		append([]array{
			{"byte_traits", 1, 0, traits, "For each byte, 4 times the context after it, plus its class."},
			{"contexts_by_depth", 1, len(t.Contexts), byDepth, "The code of the next symbol, where the depth matters."},
			{"packed_symbols", 1, 0, append(appendBytes(nil, packed.Bytes()), 0, 0), "The symbols of each code, and padding."},
		}, shared...),
	}
}

// flatten returns the symbols of all codes, in which a key is FirstKey plus the place
// of its text, and the arrays that every layout has.
func flatten(t *codec.Table) (symbols []int, shared []array) {
	keyText, places := joinKeys(t.Keys)
	var counts, starts []int
	longest := longestCodeWord(t)
	for _, code := range t.Codes {
		starts = append(starts, len(symbols))
		for _, ofOneLength := range code[:longest] {
			counts = append(counts, len(ofOneLength))
			for _, s := range ofOneLength {
				number := int(s)
				if s >= codec.FirstKey {
					number = int(codec.FirstKey) + places[t.Keys[s-codec.FirstKey]]
				}
				symbols = append(symbols, number)
			}
		}
	}
	return symbols, []array{
		{"code_starts", 2, 0, starts, "Where the symbols of each code start."},
		{"code_counts", 1, longest, counts, "How many code words of each length, from 1 bit up, each code has."},
		{"key_text", 1, 0, appendBytes(nil, keyText), "The keys. The last byte of each has its top bit set."},
	}
}

func longestCodeWord(t *codec.Table) (bits int) {
	for _, code := range t.Codes {
		for i, symbols := range code {
			if len(symbols) > 0 {
				bits = max(bits, i+1)
			}
		}
	}
	return bits
}

// joinKeys puts the longest keys first, so that one which is the tail of another takes no room.
func joinKeys(keys []string) (text []byte, places map[string]int) {
	places = map[string]int{}
	longestFirst := func(a, b string) int { return cmp.Compare(len(b), len(a)) }
	for _, key := range slices.SortedStableFunc(slices.Values(keys), longestFirst) {
		if _, placed := places[key]; !placed {
			for i := range key {
				places[key[i:]] = len(text) + i
			}
			text = append(text, key...)
			text[len(text)-1] |= 0x80
		}
	}
	return text, places
}

// longestRun finds the most symbols in a row that each are one more than the last.
// They are the bytes beyond ASCII in the fallback code.
func longestRun(symbols []int) (start, length int) {
	from := 0
	for i, s := range symbols {
		if s-symbols[from] != i-from {
			from = i
		}
		if i+1-from > length {
			start, length = from, i+1-from
		}
	}
	return start, length
}

// packContexts makes use of the depth mattering after only a few bytes.
func packContexts(t *codec.Table) (traits, byDepth []int) {
	var rows [][]int
	for c := range t.Contexts[0] {
		row := []int{int(t.Contexts[0][c]), int(t.Contexts[1][c]), int(t.Contexts[2][c])}
		context := row[0]
		if slices.Min(row) != slices.Max(row) {
			n := slices.IndexFunc(rows, func(other []int) bool { return slices.Equal(other, row) })
			if n < 0 {
				n, rows = len(rows), append(rows, row)
			}
			context = len(t.Codes) + n
		}
		traits = append(traits, context<<2|int(codec.ClassNumber(byte(c))))
	}
	return traits, slices.Concat(rows...)
}

func appendBytes(list []int, bytes []byte) []int {
	for _, b := range bytes {
		list = append(list, int(b))
	}
	return list
}

// check makes sure that each array is one that C can hold.
func (l layout) check() error {
	for _, a := range l.arrays {
		if len(a.elements) == 0 {
			return fmt.Errorf("%s would be empty, which the C decoder does not allow", a.name)
		} else if most := slices.Max(a.elements); most >= 1<<(8*a.elementSize) {
			return fmt.Errorf("%s would have to count %d, too many for the C decoder", a.name, most)
		}
	}
	if l.size() > math.MaxUint16-int(codec.FirstKey) {
		return fmt.Errorf("a table of %d bytes is too large for the C decoder", l.size())
	}
	return nil
}
