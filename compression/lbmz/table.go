package lbmz

import (
	"cmp"
	"fmt"
	"strconv"
	"sync"

	"github.com/lbm-go/lbm/compression/lbmz/internal/codec"
)

// A Table is one of the frozen code tables, which the encoder and a decoder must
// share. The Go decoder has them all, and a C decoder has one. As text, for
// [flag.TextVar] among others, a Table is its name: "1" or "small".
type Table uint8

// The value of a Table is the number that a blob's header holds.
const (
	Table1     Table = 1 // makes the smallest blobs, and every release reads them
	TableSmall Table = 2 // makes larger blobs, for a C decoder that takes a quarter of the flash

	lastTable    = TableSmall
	tableChoices = "1 or small"
)

var tables = [lastTable + 1]tableEntry{
	Table1:     newTableEntry("1", codec.Table1()),
	TableSmall: newTableEntry("small", codec.Table2()),
}

// A tableEntry arranges a table for packing or for unpacking when that is first needed.
type tableEntry struct {
	name    string
	encoder func() *codec.Encoder
	index   func() *codec.Index
}

func newTableEntry(name string, t *codec.Table) tableEntry {
	return tableEntry{
		name:    name,
		encoder: sync.OnceValue(func() *codec.Encoder { return codec.NewEncoder(t) }),
		index:   sync.OnceValue(func() *codec.Index { return codec.NewIndex(t) }),
	}
}

// resolve returns the table that a caller means by t, where zero is the default.
func (t Table) resolve() (Table, error) {
	if t > lastTable {
		return 0, fmt.Errorf("lbmz: there is no table %v; want %s", t, tableChoices)
	}
	return cmp.Or(t, Table1), nil
}

// String returns the name of t, or its number if it has none.
func (t Table) String() string {
	if t == 0 || t > lastTable {
		return strconv.Itoa(int(t))
	}
	return tables[t].name
}

// MarshalText returns the name of t. That of zero is the name of the default.
func (t Table) MarshalText() ([]byte, error) {
	t, err := t.resolve()
	return []byte(tables[t].name), err
}

// UnmarshalText sets t to the table of that name.
func (t *Table) UnmarshalText(name []byte) error {
	for known := Table1; known <= lastTable; known++ {
		if known.String() == string(name) {
			*t = known
			return nil
		}
	}
	return fmt.Errorf("there is no table %q; want %s", name, tableChoices)
}
