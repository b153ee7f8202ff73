package codec

import (
	"github.com/lbm-go/lbm/compression/internal/bitio"
	"github.com/lbm-go/lbm/compression/internal/huffman"
)

// An Encoder is a Table arranged for packing. It is safe for concurrent use.
type Encoder struct {
	table   *Table
	lengths [][]uint8  // by code and symbol; zero where the code lacks the symbol
	words   [][]uint32 // the code words, likewise
	costs   [][]uint8  // like lengths, but counting an Escape where one is needed; zero if none helps
	keys    trie
}

// NewEncoder returns an Encoder for t.
func NewEncoder(t *Table) *Encoder {
	e := &Encoder{table: t, keys: newTrie(t.Keys)}
	for _, code := range t.Codes {
		lengths := make([]uint8, int(FirstKey)+len(t.Keys))
		for i, symbols := range code {
			for _, s := range symbols {
				lengths[s] = uint8(i + 1)
			}
		}
		e.lengths, e.words = append(e.lengths, lengths), append(e.words, huffman.Codes(lengths))
	}
	for _, lengths := range e.lengths {
		costs := append([]uint8(nil), lengths...)
		for s, fallback := range e.lengths[Fallback] {
			if costs[s] == 0 && fallback > 0 {
				costs[s] = lengths[Escape] + fallback
			}
		}
		e.costs = append(e.costs, costs)
	}
	return e
}

// Cost returns how many bits s takes in a context, or 0 if it cannot be coded there.
func (e *Encoder) Cost(context uint8, s Symbol) int { return int(e.costs[context][s]) }

// Pack returns the stream that decodes to text. No match needs more than window bytes of history.
func (e *Encoder) Pack(text []byte, window int, mode Mode) []byte {
	var w bitio.Writer
	put := func(code uint8, s Symbol) { w.WriteBits(e.words[code][s], uint(e.lengths[code][s])) }
	for step := range e.Parse(text, window, mode) {
		code := step.Context
		if e.lengths[code][step.Symbol] == 0 {
			put(code, Escape)
			code = Fallback
		}
		put(code, step.Symbol)
		if step.Symbol.IsMatch() {
			_, extra, extraBits := bucketOf(step.units)
			w.WriteBits(extra, extraBits)
		}
		if step.back > 0 {
			bucket, extra, extraBits := bucketOf(step.back)
			put(uint8(step.Symbol.source()), Symbol(bucket))
			w.WriteBits(extra, extraBits)
		}
	}
	w.Align()
	return w.Bytes()
}

// A trie finds the keys that a text starts with. Its first 256 nodes stand for a first byte.
type trie []trieNode

type trieNode struct {
	label          byte
	key            Symbol // zero if none ends here
	child, sibling int32  // zero for none
}

func newTrie(keys []string) trie {
	t := make(trie, 256)
	for i, key := range keys {
		node := int32(key[0])
		for _, c := range []byte(key[1:]) {
			next := t.follow(node, c)
			if next == 0 {
				next = int32(len(t))
				t = append(t, trieNode{label: c, sibling: t[node].child})
				t[node].child = next
			}
			node = next
		}
		t[node].key = FirstKey + Symbol(i)
	}
	return t
}

// follow returns the child of node that has the label c, or zero.
func (t trie) follow(node int32, c byte) int32 {
	node = t[node].child
	for node != 0 && t[node].label != c {
		node = t[node].sibling
	}
	return node
}
