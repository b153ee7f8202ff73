package codec

import (
	"encoding/binary"
	"math"
	"math/bits"
)

const (
	minMatch = 2
	hashBits = 12
	tooFar   = math.MaxUint16 // a distance beyond every window
)

// A history tells the parser where the text at a position has occurred before.
type history struct {
	text   []byte
	window int
	latest []int        // by hash of minMatch bytes: the last position that has it, plus one
	places []place      // by position, as a ring that spans the window
	marks  [Repeat]uint // how many of each kind have been passed
}

type place struct {
	gap         uint16 // back to the previous position with the same hash
	marksBefore uint16 // of its own kind, modulo 1<<16
}

func newHistory(text []byte, window int) history {
	return history{
		text: text, window: window,
		latest: make([]int, 1<<hashBits), places: make([]place, 1<<bits.Len(uint(window))),
	}
}

func (h *history) byteBefore(pos int) byte {
	if pos == 0 {
		return prelude
	}
	return h.text[pos-1]
}

func (h *history) seamAt(pos int) seam { return seamOf(h.byteBefore(pos), h.text[pos]) }

func (h *history) place(pos int) *place { return &h.places[pos&(len(h.places)-1)] }

func (h *history) hash(pos int) uint32 {
	return uint32(binary.LittleEndian.Uint16(h.text[pos:])) * 0x9E3779B1 >> (32 - hashBits)
}

// insert records pos, which must be the position after the last one recorded.
func (h *history) insert(pos int, at seam) {
	if pos+minMatch > len(h.text) {
		return
	}
	*h.place(pos) = place{uint16(h.nearest(pos)), uint16(h.marks[at.mark()])}
	h.latest[h.hash(pos)] = pos + 1
	h.marks[at.mark()]++
}

// nearest returns the distance from pos to the last recorded position that may match it.
func (h *history) nearest(pos int) int {
	if latest := h.latest[h.hash(pos)]; latest > 0 {
		return min(pos+1-latest, tooFar)
	}
	return tooFar
}

// further returns the next such distance after one that is within the window.
func (h *history) further(pos, distance int) int { return distance + int(h.place(pos-distance).gap) }

// marksSince counts the marks of a kind from pos, which has one, to the last recorded position.
func (h *history) marksSince(pos int, kind Source) int {
	return int(uint16(h.marks[kind]) - h.place(pos).marksBefore)
}

// common returns how many bytes at pos, up to limit, equal those distance before them.
func (h *history) common(pos, distance, limit int) int {
	later, earlier := h.text[pos:pos+limit], h.text[pos-distance:][:limit]
	n := 0
	for n < len(later) && later[n] == earlier[n] {
		n++
	}
	return n
}
