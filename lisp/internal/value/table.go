package value

import (
	"encoding/binary"
	"iter"
	"math/bits"
)

// A Table is a hash table that keeps its entries in order of insertion. Keys compare as by Equal.
type Table struct {
	entries []Entry // one that was deleted has an unbound key
	deleted int32
	// embedded is how many entries were allocated with the table itself.
	embedded int32
	// index finds the entries by open addressing. It is nil while a search needs none:
	// while they are few, or while their keys count up by one.
	index []indexSlot
	// Spellings has how the host spells the keys that are symbols, by their names. It may be nil, and never changes.
	Spellings map[string]string
}

// An Entry is a key with its value.
type Entry struct{ Key, Value Value }

// An indexSlot holds the place of an entry, counting from 1, and the hash of its key.
type indexSlot struct{ hash, place uint32 }

const (
	// TableSize is what a table takes beside its entries and its index.
	TableSize = 64
	// EntrySize is the size of an Entry.
	EntrySize = 2 * int64(Size)

	fewEntries    = 8
	indexSlotSize = 8
)

// A Budget hears of memory before it is allocated, and of long work. Both may panic.
type Budget interface {
	Reserve(bytes int64)
	Poll()
}

// Unlimited is the Budget that refuses nothing.
type Unlimited struct{}

func (Unlimited) Reserve(int64) {}
func (Unlimited) Poll()         {}

// NewTable returns a table with room for n entries.
func NewTable(n int, b Budget) *Table {
	const few, fewer = fewEntries, fewEntries / 2
	if n > few {
		b.Reserve(TableSize + int64(n)*EntrySize)
		return &Table{entries: Make[Entry](n, b.Poll)[:0]}
	} else if n > fewer {
		b.Reserve(TableSize + few*EntrySize)
		both := new(struct {
			Table
			room [few]Entry
		})
		both.entries, both.embedded = both.room[:0], few
		return &both.Table
	}
	b.Reserve(TableSize + fewer*EntrySize)
	both := new(struct {
		Table
		room [fewer]Entry
	})
	both.entries, both.embedded = both.room[:0], fewer
	return &both.Table
}

// Value returns t as a Lisp value.
func (t *Table) Value() Value { return refer(t, uint64(KindTable)) }

// IsTable reports whether v is of KindTable.
func (v Value) IsTable() bool { return Kind(v.bits) == KindTable }

// AsTable returns the table v, which must be of KindTable.
func (v Value) AsTable() *Table { return Pointer[Table](v) }

// Len returns the number of entries.
func (t *Table) Len() int { return len(t.entries) - int(t.deleted) }

// Bytes returns the memory that t itself takes.
func (t *Table) Bytes() int64 {
	entries := int64(cap(t.entries))
	if entries != int64(t.embedded) {
		entries += int64(t.embedded)
	}
	return TableSize + entries*EntrySize + int64(len(t.index))*indexSlotSize
}

// All yields the entries, oldest first. A value may be replaced meanwhile, but no key added or deleted.
func (t *Table) All() iter.Seq[*Entry] {
	return func(yield func(*Entry) bool) {
		for i := range t.entries {
			if e := &t.entries[i]; !e.Key.IsUnbound() && !yield(e) {
				return
			}
		}
	}
}

// Place returns where the value of key is kept, or nil. That is valid until a key is added or deleted.
func (t *Table) Place(key Value, b Budget) *Value {
	if key.IsImmediate() {
		return t.PlaceOfImmediate(key)
	}
	if key.IsBuffer() && len(key.AsBuffer().Data) <= PollInterval {
		return t.PlaceOfText(key.AsBuffer().Data)
	}
	if t.index == nil {
		for i := range min(len(t.entries), fewEntries) {
			if e := &t.entries[i]; equalKeys(key, e.Key, b) {
				return &e.Value
			}
		}
		return nil
	}
	hash, mask := hashOf(key, b), uint32(len(t.index)-1)
	for i := hash & mask; t.index[i].place != 0; i = (i + 1) & mask {
		if slot := t.index[i]; slot.hash == hash && equalKeys(key, t.entries[slot.place-1].Key, b) {
			return &t.entries[slot.place-1].Value
		}
	}
	return nil
}

// PlaceOfText is Place for a short byte array with the given content.
func (t *Table) PlaceOfText(data []byte) *Value {
	if t.index == nil {
		for i := range min(len(t.entries), fewEntries) {
			if e := &t.entries[i]; e.hasText(data) {
				return &e.Value
			}
		}
		return nil
	}
	hash, mask := hashBytes(data), uint32(len(t.index)-1)
	for i := hash & mask; t.index[i].place != 0; i = (i + 1) & mask {
		if slot := t.index[i]; slot.hash == hash && t.entries[slot.place-1].hasText(data) {
			return &t.entries[slot.place-1].Value
		}
	}
	return nil
}

func (e *Entry) hasText(data []byte) bool {
	return e.Key.IsBuffer() && len(data) == len(e.Key.AsBuffer().Data) && sameBytes(data, e.Key.AsBuffer().Data)
}

// sameBytes is bytes.Equal, which compares a usual key in two words that may overlap.
func sameBytes(a, b []byte) bool {
	switch n, words := len(a), binary.LittleEndian; {
	case n != len(b):
		return false
	case n >= 4 && n <= 8:
		return words.Uint32(a) == words.Uint32(b) && words.Uint32(a[n-4:]) == words.Uint32(b[n-4:])
	case n > 8 && n <= 16:
		return words.Uint64(a) == words.Uint64(b) && words.Uint64(a[n-8:]) == words.Uint64(b[n-8:])
	}
	return string(a) == string(b)
}

// PlaceOfImmediate is Place for a key that IsImmediate.
func (t *Table) PlaceOfImmediate(key Value) *Value {
	entries := t.entries
	if t.index != nil {
		hash, mask := scramble(key.bits), uint32(len(t.index)-1)
		for i := hash & mask; t.index[i].place != 0; i = (i + 1) & mask {
			if slot := t.index[i]; slot.hash == hash && entries[slot.place-1].Key.Is(key) {
				return &entries[slot.place-1].Value
			}
		}
	} else if len(entries) <= fewEntries {
		return t.PlaceAmongFew(&key)
	} else if i := uint64(key.AsInt64() - entries[0].Key.AsInt64()); key.IsInt() && i < uint64(len(entries)) {
		return &entries[i].Value
	}
	return nil
}

// PlaceAmongFew returns the place of the immediate key in a table of a few entries. It returns nil for any other table.
func (t *Table) PlaceAmongFew(key *Value) *Value {
	for i := 0; i < len(t.entries) && len(t.entries) <= fewEntries; i++ {
		if e := &t.entries[i]; e.Key.bits == key.bits {
			return &e.Value
		}
	}
	return nil
}

// AddQuickly adds an immediate key that t lacks, and reports false if that would take memory.
func (t *Table) AddQuickly(key, v Value) bool {
	n := len(t.entries)
	if n == cap(t.entries) || (t.index == nil && n >= fewEntries && !t.countsUpTo(key)) {
		return false
	} else if t.index != nil {
		t.enter(indexSlot{scramble(key.bits), uint32(n + 1)})
	}
	t.entries = t.entries[:n+1]
	t.entries[n] = Entry{key, v}
	return true
}

// Put gives key the value v. A new key that a script could change is kept as a read-only copy.
func (t *Table) Put(key, v Value, b Budget) {
	if n := len(t.entries); n < min(fewEntries, cap(t.entries)) && t.index == nil && t.lacksPlainKey(key) {
		t.entries = t.entries[:n+1]
		t.entries[n] = Entry{key, v}
		return
	} else if place := t.Place(key, b); place != nil {
		*place = v
		return
	} else if key.IsImmediate() && t.AddQuickly(key, v) {
		return
	}
	key = freezeKey(key, len(t.entries), b)
	if len(t.entries) == cap(t.entries) {
		t.resize(max(fewEntries, 2*t.Len()), b)
	}
	if t.index == nil && len(t.entries) >= fewEntries && !t.countsUpTo(key) {
		t.reindex(b)
	}
	if t.index != nil {
		t.enter(indexSlot{hashOf(key, b), uint32(len(t.entries) + 1)})
	}
	t.entries = append(t.entries, Entry{key, v})
}

// lacksPlainKey reports whether key needs no copy and is quick to compare, and is not among the few entries of t.
func (t *Table) lacksPlainKey(key Value) bool {
	if key.IsImmediate() {
		return t.PlaceAmongFew(&key) == nil
	}
	return key.IsBuffer() && key.IsConst() && len(key.AsBuffer().Data) <= longestSharedKey && t.PlaceOfText(key.AsBuffer().Data) == nil
}

// countsUpTo reports whether the keys of a table with no index, followed by next, are integers in a row.
func (t *Table) countsUpTo(next Value) bool {
	unchecked := t.entries
	if len(unchecked) > fewEntries {
		unchecked = unchecked[len(unchecked)-1:]
	}
	for i, e := range unchecked {
		if !BothInt(&e.Key, &next) || e.Key.AsInt64()+int64(len(unchecked)-i) != next.AsInt64() {
			return false
		}
	}
	return true
}

// Delete removes key, and reports whether it was there.
func (t *Table) Delete(key Value, b Budget) bool {
	place := t.Place(key, b)
	if place == nil {
		return false
	}
	if t.index == nil && len(t.entries) > fewEntries {
		t.reindex(b)
	}
	if t.index != nil {
		t.vacate(hashOf(*place.At(-Size), b), place)
	}
	*place.At(-Size), *place = Unbound, Nil
	if t.deleted++; t.deleted > fewEntries && t.Len() < cap(t.entries)/8 {
		t.resize(2*t.Len(), b)
	}
	return true
}

// resize moves the living entries to a block with room for n. If that fails, t stays as it was.
func (t *Table) resize(n int, b Budget) {
	b.Reserve(int64(n) * EntrySize)
	resized := Table{entries: Make[Entry](n, b.Poll)[:0], embedded: t.embedded, Spellings: t.Spellings}
	var places []uint32 // the new one of each entry, if any has moved
	if t.deleted == 0 {
		resized.entries = append(resized.entries, t.entries...)
	} else {
		places = make([]uint32, len(t.entries)+1)
		for i, e := range t.entries {
			if !e.Key.IsUnbound() {
				resized.entries = append(resized.entries, e)
				places[i+1] = uint32(len(resized.entries))
			}
		}
	}
	if t.index != nil {
		resized.makeIndex(b)
	}
	for i, slot := range t.index {
		if places != nil {
			slot.place = places[slot.place]
		}
		if slot.place != 0 {
			resized.enter(slot)
		}
		if i%Large == Large-1 {
			b.Poll()
		}
	}
	if cap(t.entries) == int(t.embedded) {
		clear(t.entries) // which stay in memory
	}
	*t = resized
}

// reindex gives t its first index. If that fails, t stays as it was.
func (t *Table) reindex(b Budget) {
	indexed := *t
	indexed.makeIndex(b)
	for i, e := range t.entries {
		if !e.Key.IsUnbound() {
			indexed.enter(indexSlot{hashOf(e.Key, b), uint32(i + 1)})
		}
		if i%PollInterval == PollInterval-1 {
			b.Poll()
		}
	}
	*t = indexed
}

// makeIndex gives t an empty index, which is at most half full when the entries are.
func (t *Table) makeIndex(b Budget) {
	slots := 2 << bits.Len(uint(max(cap(t.entries), fewEntries)-1))
	b.Reserve(int64(slots) * indexSlotSize)
	t.index = Make[indexSlot](slots, b.Poll)
}

func (t *Table) enter(slot indexSlot) {
	mask := uint32(len(t.index) - 1)
	i := slot.hash & mask
	for t.index[i].place != 0 {
		i = (i + 1) & mask
	}
	t.index[i] = slot
}

// vacate takes the slot of an entry out of the index, and closes the gap, so that no search passes over deleted keys.
func (t *Table) vacate(hash uint32, place *Value) {
	mask := uint32(len(t.index) - 1)
	gap := hash & mask
	for t.index[gap].place != 0 && &t.entries[t.index[gap].place-1].Value != place {
		gap = (gap + 1) & mask
	}
	for i := (gap + 1) & mask; t.index[gap].place != 0 && t.index[i].place != 0; i = (i + 1) & mask {
		if (i-t.index[i].hash)&mask >= (i-gap)&mask {
			t.index[gap], gap = t.index[i], i
		}
	}
	t.index[gap] = indexSlot{}
}

// clone returns a table with the same keys and values.
func (t *Table) clone(b Budget) *Table {
	clone := NewTable(len(t.entries), b)
	clone.entries, clone.deleted = append(clone.entries, t.entries...), t.deleted
	clone.Spellings = t.Spellings
	if t.index != nil {
		b.Reserve(int64(len(t.index)) * indexSlotSize)
		clone.index = Clone(t.index, b.Poll)
	}
	return clone
}
