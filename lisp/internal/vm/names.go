package vm

import (
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Lookup returns the value of the global called name, in any case.
func (m *Machine) Lookup(name string) (Value, *Error) {
	s := m.lookedUp
	if s == nil || s.Name != name {
		s = m.Intern(strings.ToLower(name)).Symbol()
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
		if !m.Bound(s).IsUnbound() {
			own = append(own, s.Name)
		}
	}
	return Nearest(name, own, m.Names())
}

// Nearest returns the candidate that name may be a misspelling of, or "". Of those that are equally near it is the first.
func Nearest(name string, candidates ...[]string) (nearest string) {
	const shortest, longest = 3, 80
	if len(name) < shortest || len(name) > longest {
		return ""
	}
	best := 2 + len(name)/5
	for _, group := range candidates {
		for _, candidate := range group {
			if candidate != name && max(len(candidate)-len(name), len(name)-len(candidate)) < best {
				if d := editDistance(name, candidate); d < best {
					nearest, best = candidate, d
				}
			}
		}
	}
	return nearest
}

// editDistance counts the insertions, deletions, changes and swaps that turn a into b.
func editDistance(a, b string) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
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
