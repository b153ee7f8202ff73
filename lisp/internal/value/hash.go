package value

import (
	"encoding/binary"
	"hash/maphash"
	"math"
	"math/bits"
	"math/rand/v2"
)

// The seeds differ from run to run, so that input cannot be made to collide. No script can see a hash.
var (
	hashSeed   = maphash.MakeSeed()
	numberSeed = maphash.String(hashSeed, "number")
	textSeed   = maphash.String(hashSeed, "text")
)

func scramble(n uint64) uint32 {
	hi, lo := bits.Mul64(n^numberSeed, 0x9E3779B97F4A7C15)
	return uint32((hi ^ lo) * 0xD6E8FEB86659FD93 >> 32)
}

func hashBytes(data []byte) uint32 {
	n := len(data)
	if n < 4 || n > 16 {
		return uint32(maphash.Bytes(hashSeed, data))
	}
	// Four words, which may overlap, cover a usual key at a third of the cost.
	word := func(at int) uint64 { return uint64(binary.LittleEndian.Uint32(data[at:])) }
	inner := n >> 3 << 2
	hi, lo := bits.Mul64((word(0)<<32|word(inner))^textSeed, (word(n-4)<<32|word(n-4-inner))^numberSeed)
	return uint32((hi ^ lo + uint64(n)) * 0xD6E8FEB86659FD93 >> 32)
}

// A hash looks at no more parts and levels of a key than this, which ends a cycle.
const maxHashedParts, maxHashedDepth = 1 << 18, 10_000

// hashOf returns a number that is the same for values that are Equal.
func hashOf(v Value, b Budget) uint32 {
	if isNaN(v) {
		return rand.Uint32() // it equals nothing, so each is a key of its own
	}
	h := hasher{b, maxHashedParts}
	return h.of(v, maxHashedDepth)
}

func isNaN(v Value) bool {
	return (v.Kind() == KindF32 || v.Kind() == KindF64) && math.IsNaN(v.Float64())
}

type hasher struct {
	budget Budget
	left   int // parts
}

// mix returns hash with that of a part of holder mixed in.
func (h *hasher) mix(hash uint32, holder, part Value, depth int) uint32 {
	if isNaN(part) { // its holder equals only itself
		hash ^= scramble(uint64(holder.address()))
	}
	return scramble(uint64(hash)<<32 | uint64(h.of(part, depth-1)))
}

func (h *hasher) of(v Value, depth int) (hash uint32) {
	if h.left--; h.left%PollInterval == 0 {
		h.budget.Poll()
	}
	switch {
	case v.IsImmediate():
		return scramble(v.bits)
	case v.IsBuffer():
		if len(v.AsBuffer().Data) > PollInterval {
			h.budget.Poll()
		}
		return hashBytes(v.AsBuffer().Data)
	case v.IsPair():
		for v.IsPair() && h.left > 0 && depth > 0 {
			holder := v
			if hash, v = h.mix(hash, holder, v.Car(), depth), v.Cdr(); !v.IsPair() {
				hash = h.mix(hash, holder, v, depth)
			}
		}
	case v.IsArray():
		for i := 0; i < len(v.Elements()) && h.left > 0 && depth > 0; i++ {
			hash = h.mix(hash, v, v.Elements()[i], depth)
		}
	case v.IsTable():
		if h.left > 0 && depth > 0 {
			return h.ofEntries(v, depth)
		}
	case v.Kind() == KindObject:
		return uint32(maphash.Comparable(hashSeed, subjectOf(v)))
	case v.Kind() == KindF32 || v.Kind() == KindF64:
		return scramble(math.Float64bits(v.Float64() + 0)) // which makes -0 into 0
	default:
		return scramble(v.Hash())
	}
	return hash
}

// ofEntries hashes a table. Equal ones may differ in order, so this is a sum, and each entry has the same share of the parts.
func (h *hasher) ofEntries(table Value, depth int) (hash uint32) {
	h.budget.Poll()
	share := h.left / max(table.AsTable().Len(), 1)
	for e := range table.AsTable().All() {
		entry := hasher{h.budget, share}
		hash += entry.mix(entry.mix(0, table, e.Key, depth), table, e.Value, depth)
		h.left -= share - entry.left
	}
	return hash
}
