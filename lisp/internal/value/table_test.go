package value_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A table is held against a list of keys, through enough puts and deletes that it grows, shrinks and closes gaps.
func TestTableKeepsItsEntriesInOrder(t *testing.T) {
	var free value.Unlimited
	for name, keyOf := range map[string]func(int) value.Value{
		"integers": func(n int) value.Value { return value.Narrow.Int(int64(n)) },
		"text":     func(n int) value.Value { return value.NewBytes([]byte(strconv.Itoa(n))) },
		"lists":    func(n int) value.Value { return value.List(value.T, value.List(value.Narrow.Int(int64(n)))) },
	} {
		random, table := rand.New(rand.NewPCG(1, 1)), value.NewTable(0, free)
		var want []int
		for step := range 20_000 {
			n := random.IntN(300)
			at := slices.Index(want, n)
			if found := table.Place(keyOf(n), free) != nil; found != (at >= 0) {
				t.Fatalf("%s, step %d: key %d is found: %t", name, step, n, found)
			}
			if isShrinking := step/2000%2 == 1; !isShrinking && random.IntN(4) > 0 {
				table.Put(keyOf(n), value.Narrow.Int(int64(n)), free)
				if at < 0 {
					want = append(want, n)
				}
			} else if table.Delete(keyOf(n), free) {
				want = slices.Delete(want, at, at+1)
			}
			var got []int
			for e := range table.All() {
				got = append(got, e.Value.AsInt())
			}
			if !slices.Equal(got, want) {
				t.Fatalf("%s, step %d: got %v, want %v", name, step, got, want)
			}
		}
	}
}
