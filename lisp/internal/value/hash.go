package value

import (
	"encoding/binary"
	"hash/maphash"
	"math"
	"math/bits"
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

// hashOf returns a number that is the same for values that are Equal.
func hashOf(v Value, b Budget) uint32 {
	parts := 256
	return hashParts(v, &parts, b)
}

// hashParts looks at no more than *left parts of v, which ends a cycle.
func hashParts(v Value, left *int, b Budget) (hash uint32) {
	mix := func(part Value) { hash = scramble(uint64(hash)<<32 | uint64(hashParts(part, left, b))) }
	switch *left--; {
	case v.IsPair():
		for ; v.IsPair() && *left > 0; v = v.Cdr() {
			mix(v.Car())
		}
		if *left > 0 {
			mix(v)
		}
	case v.IsArray():
		for i := 0; i < len(v.Elements()) && *left > 0; i++ {
			mix(v.Elements()[i])
		}
	case v.IsTable():
		// Equal tables may differ in order, so this is a sum, over the entries that need no walk.
		b.Poll()
		for e := range v.AsTable().All() {
			if e.Key.IsImmediate() && e.Value.IsImmediate() {
				hash += scramble(e.Key.bits) * (scramble(e.Value.bits) | 1)
			}
		}
	case v.IsBuffer():
		if len(v.AsBuffer().Data) > PollInterval {
			b.Poll()
		}
		return hashBytes(v.AsBuffer().Data)
	case v.Kind() == KindObject:
		return uint32(maphash.Comparable(hashSeed, subjectOf(v)))
	case v.Kind() == KindF32 || v.Kind() == KindF64:
		return scramble(math.Float64bits(v.Float64() + 0)) // which makes -0 into 0
	case v.IsImmediate():
		return scramble(v.bits)
	default:
		return scramble(uint64(v.Int64()))
	}
	return hash
}
