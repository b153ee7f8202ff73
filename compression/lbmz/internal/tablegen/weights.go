package main

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/lbm-go/lbm/compression/internal/huffman"
	"github.com/lbm-go/lbm/compression/lbmz/internal/codec"
)

// An item is a symbol, named so that it outlasts a change in the set of keys.
type item struct {
	symbol codec.Symbol // unless it is a key
	key    string
}

func (a item) compare(b item) int {
	return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.symbol, b.symbol))
}

// A scope says when a code is the context: after one of these bytes, at one of these depths.
type scope struct{ depths, bytes string }

// A weightedCode holds how often each symbol of a code occurs.
type weightedCode struct {
	scope  scope // it overrides those of earlier codes
	counts map[item]int
}

// weights is all that training learns, with an element for each code of the table.
type weights []weightedCode

const weightsHeader = `# Weights of an .lbmz code table, made by gencodes -train.
# "code DEPTHS BYTES" starts a code, the context after those bytes at those depths.
# Each line below it has a count, and the number of a symbol or the text of a key.
`

func (w weights) format() []byte {
	text := bytes.NewBufferString(weightsHeader)
	for _, code := range w {
		fmt.Fprintf(text, "\ncode %q %+q\n", code.scope.depths, code.scope.bytes)
		for _, it := range slices.SortedFunc(maps.Keys(code.counts), item.compare) {
			if it.key != "" {
				fmt.Fprintf(text, "%d %q\n", code.counts[it], it.key)
			} else {
				fmt.Fprintf(text, "%d %d\n", code.counts[it], it.symbol)
			}
		}
	}
	return text.Bytes()
}

func parseWeights(text []byte) (weights, error) {
	var w weights
	for i, line := range strings.Split(string(text), "\n") {
		line = strings.TrimSpace(line)
		var s scope
		if line == "" || line[0] == '#' {
			continue
		} else if _, err := fmt.Sscanf(line, "code %q %q", &s.depths, &s.bytes); err == nil &&
			strings.Trim(s.depths, "012") == "" && isASCII(s.bytes) {
			w = append(w, weightedCode{s, map[item]int{}})
		} else if it, count, ok := parseCount(line); ok && len(w) > 0 {
			w[len(w)-1].counts[it] = count
		} else {
			return nil, fmt.Errorf("line %d: %q neither starts a code nor counts one of its symbols", i+1, line)
		}
	}
	return w, w.check()
}

func parseCount(line string) (it item, count int, ok bool) {
	number, name, _ := strings.Cut(line, " ")
	count, err := strconv.Atoi(number)
	if err != nil || count < 1 {
		return item{}, 0, false
	}
	if key, err := strconv.Unquote(name); err == nil {
		return item{key: key}, count, len(key) > 1 && len(key) <= codec.MaxKeyLength && isASCII(key)
	}
	symbol, err := strconv.ParseUint(name, 10, 16)
	it.symbol = codec.Symbol(symbol)
	return it, count, err == nil && it.symbol.IsValid()
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(c rune) bool { return c >= utf8.RuneSelf })
}

// check makes sure of what the encoder and the decoders take for granted.
func (w weights) check() error {
	if len(w) < int(codec.FirstContext) || len(w) > 256 {
		return fmt.Errorf("there are %d codes, not %d to 256", len(w), codec.FirstContext)
	}
	for i, code := range w {
		needed := priorCounts(uint8(i))
		for it := range needed {
			if code.counts[it] == 0 {
				return fmt.Errorf("code %d lacks symbol %d", i, it.symbol)
			}
		}
		isDistance := i < int(codec.Fallback)
		if isDistance && (len(code.counts) > len(needed) || code.scope != scope{}) {
			return fmt.Errorf("code %d is for distances alone", i)
		} else if i == int(codec.Fallback) && code.counts[item{symbol: codec.Escape}] > 0 {
			return fmt.Errorf("code %d is the fallback, and cannot escape", i)
		}
	}
	if n := len(w.keys()); n > codec.MaxKeys {
		return fmt.Errorf("%d keys are more than the limit of %d", n, codec.MaxKeys)
	}
	return nil
}

// priorCounts returns the symbols that a code must have, each with the count that training starts from.
func priorCounts(code uint8) map[item]float64 {
	counts := map[item]float64{}
	switch {
	case code < codec.Fallback:
		for bucket := range codec.Symbol(codec.DistanceBuckets) {
			counts[item{symbol: bucket}] = 1
		}
	case code == codec.Fallback:
		// This code also packs imported fonts and images, whose bytes are near to even.
		for s := range codec.End + 1 {
			counts[item{symbol: s}] = 20
		}
		counts[item{symbol: 0x00}], counts[item{symbol: 0xFF}] = 400, 200
		for bucket := range codec.LengthBuckets {
			counts[item{symbol: codec.Match(codec.Anywhere, codec.Bytes, bucket)}] = float64(800 / (2 + bucket))
		}
	default:
		// A code with a single symbol would leave a bit pattern unused.
		counts[item{symbol: codec.Escape}], counts[item{symbol: '('}] = 1, 0.1
	}
	return counts
}

func (w weights) keys() []string {
	var keys []string
	for _, code := range w {
		for it := range code.counts {
			if it.key != "" {
				keys = append(keys, it.key)
			}
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// table builds the Huffman codes.
func (w weights) table() *codec.Table {
	t := &codec.Table{Keys: w.keys(), Codes: make([]codec.Code, len(w))}
	for depth := range t.Contexts {
		for c := range t.Contexts[depth] {
			t.Contexts[depth][c] = codec.Fallback
		}
	}
	for i, code := range w {
		for _, depth := range code.scope.depths {
			for _, c := range code.scope.bytes {
				t.Contexts[depth-'0'][c] = uint8(i)
			}
		}
		counts := make([]int, int(codec.FirstKey)+len(t.Keys))
		for it, count := range code.counts {
			s, _ := symbolOf(t, it)
			counts[s] = count
		}
		for s, length := range huffman.Lengths(counts, codec.MaxCodeLength) {
			if length > 0 {
				t.Codes[i][length-1] = append(t.Codes[i][length-1], codec.Symbol(s))
			}
		}
	}
	return t
}

// symbolOf returns the symbol that it has in t, or false for a key that t lacks.
func symbolOf(t *codec.Table, it item) (codec.Symbol, bool) {
	if it.key == "" {
		return it.symbol, true
	}
	i, found := slices.BinarySearch(t.Keys, it.key)
	return codec.FirstKey + codec.Symbol(i), found
}

func itemOf(t *codec.Table, s codec.Symbol) item {
	if s >= codec.FirstKey {
		return item{key: t.Keys[s-codec.FirstKey]}
	}
	return item{symbol: s}
}
