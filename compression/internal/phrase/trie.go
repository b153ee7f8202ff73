// Package phrase holds the dictionaries of the Lempel-Ziv 78 family, in which
// each phrase is an earlier phrase and one more byte, and has a 16-bit code.
package phrase

import "math/rand/v2"

const (
	codes    = 1 << 16
	slotBits = 18 // at most a quarter of the slots are ever in use
)

// A Trie is an encoder's dictionary with a cursor on one phrase. The zero value
// is empty.
//
// Its edges are in a hash table. The hash is that of the phrase's text, not of
// its prefix's code, so the processor can start on the next look-up before this
// one has come back from memory.
type Trie struct {
	slots [1 << slotBits]uint16 // a code, or zero if free
	edges [codes]uint32         // by code: prefix<<8 | last byte
	code  uint16                // the cursor
	hash  uint64                // of the cursor's phrase
	seed  uint64                // unpredictable, so that no input is made to crowd the slots
	free  uint32                // the slot for the edge that Walk missed
}

func extend(hash uint64, b byte) uint64 { return (hash + uint64(b) + 1) * 0x9e3779b97f4a7c15 }

// Clear forgets every phrase that was added.
func (t *Trie) Clear() {
	clear(t.slots[:])
	t.seed = rand.Uint64()
}

// Start puts the cursor on a root: a phrase that the format defines.
func (t *Trie) Start(root uint16) { t.code, t.hash = root, t.seed+uint64(root)<<8 }

// Code returns the code of the phrase under the cursor.
func (t *Trie) Code() uint16 { return t.code }

// Last splits the phrase under the cursor, which must not be a root.
func (t *Trie) Last() (prefix uint16, b byte) {
	edge := t.edges[t.code]
	return uint16(edge >> 8), byte(edge)
}

// Walk moves the cursor along p as far as the trie goes, and returns the number
// of bytes passed.
func (t *Trie) Walk(p []byte) int {
	code, hash := t.code, t.hash
	for i, b := range p {
		hash = extend(hash, b)
		edge := uint32(code)<<8 | uint32(b)
		for slot := uint32(hash >> (64 - slotBits)); ; slot++ {
			slot %= 1 << slotBits
			child := t.slots[slot]
			if child == 0 {
				t.code, t.free = code, slot
				return i
			}
			if t.edges[child] == edge {
				code = child
				break
			}
		}
	}
	t.code, t.hash = code, hash
	return len(p)
}

// Add gives code, which is not zero, to the cursor's phrase followed by b, the
// byte at which Walk has just stopped. After such a stop, with or without Add,
// the next Walk needs a Start.
func (t *Trie) Add(b byte, code uint16) {
	t.slots[t.free] = code
	t.edges[code] = uint32(t.code)<<8 | uint32(b)
}
