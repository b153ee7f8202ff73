package value

// Keys holds read-only copies of short strings that were keys lately, so that records with the same keys share them.
// It is no part of the live data: it holds a few kilobytes at most. The zero Keys is ready.
type Keys struct{ recent *[128]Value }

const longestSharedKey = 24

// Of returns a read-only byte array with the given content. The caller reserves memory as for a new one,
// since the last census may not have counted one that is shared.
func (k *Keys) Of(data []byte) Value {
	if len(data) > longestSharedKey {
		return NewBytes(data).Const()
	} else if k.recent == nil {
		k.recent = new([128]Value)
	}
	// Each key has two places, so that two which collide do not push each other out.
	i := hashBytes(data) % uint32(len(k.recent)) &^ 1
	for _, known := range k.recent[i : i+2] {
		if known.IsBuffer() && sameBytes(known.AsBuffer().Data, data) {
			return known
		}
	}
	k.recent[i], k.recent[i+1] = NewBytes(data).Const(), k.recent[i]
	return k.recent[i]
}

// A KeySharer is a Budget that has Keys.
type KeySharer interface{ SharedKeys() *Keys }

// freezeKey is Freeze for a new key of a table that has so many.
func freezeKey(key Value, entries int, b Budget) Value {
	const mostInRecord = 32
	if key.IsConst() {
		return key
	} else if entries < mostInRecord && key.bits == uint64(KindBuffer) && key.Buffer() != nil && len(key.AsBuffer().Data) <= longestSharedKey {
		if sharer, ok := b.(KeySharer); ok {
			b.Reserve(BufferSize + int64(len(key.AsBuffer().Data)))
			return sharer.SharedKeys().Of(key.AsBuffer().Data)
		}
	}
	return Freeze(key, b)
}
