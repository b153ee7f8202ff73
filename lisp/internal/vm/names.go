package vm

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Lookup returns the value of the global called name, in any case.
func (m *Machine) Lookup(name string) (Value, *Error) {
	s := m.lookedUp
	if s == nil || s.Name != name {
		s = m.internRead(strings.ToLower(name)).Symbol()
		m.lookedUp = s
	}
	if v := m.Global(s); !v.IsUnbound() {
		return v, nil
	}
	e := unbound(s)
	m.suggest(e, nil)
	return value.Nil, e
}

// nearestName returns the local or global that name may be a misspelling of, or "".
func (m *Machine) nearestName(name string, locals []*value.Symbol) string {
	// Of names that are equally near, the script's own are the likeliest.
	var own []string
	for _, s := range slices.Backward(locals) {
		own = append(own, s.Name)
	}
	for _, s := range m.Symbols.Symbols() {
		if m.isBound(s.Value().Slot()) {
			own = append(own, s.Name)
		}
	}
	return Nearest(name, own, m.Names())
}

// Nearest returns the candidate that name may be a misspelling of, or "". Of those that are equally near it is the first.
func Nearest(name string, candidates ...[]string) (nearest string) {
	if len(name) < shortestMisspelt || len(name) > longestMisspelt {
		return ""
	}
	best, letters := 2+len(name)/5, lettersOf(name)
	for _, group := range candidates {
		for _, candidate := range group {
			if candidate == name || max(len(candidate)-len(name), len(name)-len(candidate)) >= best {
				continue
			} else if bits.OnesCount64(letters&^lettersOf(candidate)) >= best { // each that it lacks takes an edit
				continue
			} else if d := editDistance(candidate, name); d < best {
				nearest, best = candidate, d
			}
		}
	}
	return nearest
}

// The lengths of the names that get a suggestion.
const shortestMisspelt, longestMisspelt = 3, 80

// lettersOf returns a set of the bytes of name, in which some share a bit.
func lettersOf(name string) (set uint64) {
	for i := range len(name) {
		set |= 1 << (name[i] % 64)
	}
	return set
}

// editDistance counts the insertions, deletions, changes and swaps that turn a into b, which is at most longestMisspelt long.
func editDistance(a, b string) int {
	var rows [3][longestMisspelt + 1]int
	older, last, row := &rows[0], &rows[1], &rows[2]
	for j := range len(b) + 1 {
		row[j] = j
	}
	for i := range len(a) {
		older, last, row = last, row, older
		row[0] = i + 1
		for j := range len(b) {
			row[j+1] = min(last[j], last[j+1], row[j]) + 1
			if a[i] == b[j] {
				row[j+1] = min(row[j+1], last[j])
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
