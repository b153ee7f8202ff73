package main

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/compression/lbmz/internal/codec"
)

// A slot is the place of a symbol in a code.
type slot struct {
	code uint8
	item item
}

func (a slot) compare(b slot) int { return cmp.Or(cmp.Compare(a.code, b.code), a.item.compare(b.item)) }

// A tally adds up uses, which must come family by family.
type tally struct {
	total, bits      float64
	family           string
	current, largest float64 // the shares of that family, and of the keenest
}

func (t tally) plus(family string, weight, bits float64) tally {
	if family != t.family {
		t.family, t.current = family, 0
	}
	t.total, t.bits, t.current = t.total+weight, t.bits+weight*bits, t.current+weight
	t.largest = max(t.largest, t.current)
	return t
}

// expected estimates the uses in scripts that the corpus lacks, by mostly leaving out the keenest family.
func (t tally) expected() float64 {
	if t.total == t.largest {
		return 0
	}
	return t.total - 0.8*t.largest
}

// A round is one pass of training: how the corpus used a table.
type round struct {
	scopes  []scope
	table   *codec.Table
	encoder *codec.Encoder

	// uses has the bits that each slot's uses would take if the table lacked it.
	uses     map[slot]tally
	codeUses []float64
	keyUses  map[string]tally
	// proposals has the runs of steps that one key could replace.
	proposals map[slot]tally
	spellings map[slot]float64 // what spell has found
}

// survey parses samples with the table of w. Only a growing table gets proposals for new keys.
func survey(samples []sample, w weights, growing bool) *round {
	table := w.table()
	r := &round{
		table: table, encoder: codec.NewEncoder(table),
		uses: map[slot]tally{}, codeUses: make([]float64, len(w)),
		keyUses: map[string]tally{}, proposals: map[slot]tally{}, spellings: map[slot]float64{},
	}
	for _, code := range w {
		r.scopes = append(r.scopes, code.scope)
	}
	for _, s := range samples {
		steps := slices.Collect(r.encoder.Parse([]byte(s.text), trainingWindow, codec.Text))
		for i, step := range steps {
			r.count(s, step)
			if growing {
				r.propose(s, steps[i:len(steps)-1])
			}
		}
	}
	return r
}

func (r *round) count(s sample, step codec.Step) {
	at, weight := slot{step.Context, itemOf(r.table, step.Symbol)}, s.weight[step.Pos]
	r.uses[at] = r.uses[at].plus(s.family, weight, r.bitsWithout(at))
	r.codeUses[at.code] += weight
	if key := at.item.key; key != "" {
		r.keyUses[key] = r.keyUses[key].plus(s.family, weight, 0)
	}
	if code, bucket, ok := step.Distance(); ok {
		at := slot{code, item{symbol: bucket}}
		r.uses[at] = r.uses[at].plus(s.family, weight, 0)
	}
}

// bitsWithout estimates the bits that would stand in for a slot if the table lacked it.
func (r *round) bitsWithout(at slot) float64 {
	if at.item.key != "" {
		return r.spell(at)
	}
	const otherMatchBits = 2 // about how many more the next best kind of match takes
	s := at.item.symbol
	otherMatch := float64(r.encoder.Cost(at.code, s)) + otherMatchBits
	fallback := r.encoder.Cost(codec.Fallback, s)
	escaped := float64(r.encoder.Cost(at.code, codec.Escape) + fallback)
	if s.IsMatch() && (fallback == 0 || otherMatch < escaped) {
		return otherMatch
	}
	return escaped
}

// propose notes each key that could replace the first two or more of steps.
func (r *round) propose(s sample, steps []codec.Step) {
	bits := 0
	for i, step := range steps {
		start, end := steps[0].Pos, step.Pos+step.Length
		if step.Symbol.IsMatch() || !mayBeKey(s.text[start:end]) {
			return
		}
		bits += step.Bits
		at := slot{steps[0].Context, item{key: s.text[start:end]}}
		if i > 0 && (!slices.Contains(s.inString[start:end], true) || r.has(at.item.key)) {
			r.proposals[at] = r.proposals[at].plus(s.family, s.weight[start], float64(bits))
		}
	}
}

// mayBeKey reports whether text is at most one name or number, with punctuation.
func mayBeKey(text string) bool {
	names, inName := 0, false
	for _, c := range text {
		if c < ' ' || c > '~' {
			return false
		}
		wasInName := inName
		if inName = !strings.ContainsRune(" (){}[]'`,\"", c); inName && !wasInName {
			names++
		}
	}
	return names <= 1 && len(text) <= codec.MaxKeyLength
}

func (r *round) has(key string) bool {
	_, found := symbolOf(r.table, item{key: key})
	return found
}

// saving returns the bits that a slot saves, if it has that many uses of the kind that t has added up.
func (r *round) saving(code uint8, uses float64, t tally) float64 {
	if uses == 0 {
		return 0
	}
	return uses * (t.bits/t.total - math.Log2(max(r.codeUses[code]/uses, 2)))
}

// revise returns the next table, with what is worth its cost.
func (r *round) revise(c cost) weights {
	counts, keyProfits := map[slot]float64{}, map[string]float64{}
	for _, at := range inOrder(r.uses) {
		t, key := r.uses[at], at.item.key
		switch {
		case key != "":
			uses := t.total * r.keyUses[key].expected() / r.keyUses[key].total
			if profit := r.saving(at.code, uses, t) - c.slot; profit > 0 {
				counts[at] = uses
				keyProfits[key] += profit
			}
		case at.code <= codec.Fallback || r.saving(at.code, t.total, t) > c.slot:
			counts[at] += t.total
		default:
			// Scripts that the corpus lacks will escape more often than those it has.
			counts[slot{at.code, item{symbol: codec.Escape}}] += 1.5 * t.total
			counts[slot{codec.Fallback, at.item}] += t.total
		}
	}
	tails := map[string]bool{}
	for key := range keyProfits {
		for i := 1; i < len(key); i++ {
			tails[key[i:]] = true
		}
	}
	textPrice := func(key string) float64 {
		if tails[key] {
			return c.keyByte * float64(len(key)) / 2 // free, but only while the longer key stays
		}
		return c.keyByte * float64(len(key))
	}
	maps.DeleteFunc(counts, func(at slot, uses float64) bool {
		if at.code == codec.Fallback && at.item.symbol.IsMatch() {
			return uses < c.slot/4
		}
		return keyProfits[at.item.key] < textPrice(at.item.key)
	})
	r.adopt(counts, c.slot, textPrice)
	return newWeights(r.scopes, counts)
}

// spell returns how many bits the key of a slot would take in bytes and shorter keys.
func (r *round) spell(at slot) float64 {
	if bits, known := r.spellings[at]; known {
		return bits
	}
	code, key := at.code, at.item.key
	best := make([]int, len(key)+1)
	for end := 1; end <= len(key); end++ {
		best[end] = math.MaxInt32
		for start := range end {
			s, ok, context := codec.Symbol(key[start]), true, code
			if end-start > 1 {
				s, ok = symbolOf(r.table, item{key: key[start:end]})
			}
			if start > 0 {
				context = r.table.Contexts[2][key[start-1]]
			}
			if ok && end-start < len(key) && r.encoder.Cost(context, s) > 0 {
				best[end] = min(best[end], best[start]+r.encoder.Cost(context, s))
			}
		}
	}
	r.spellings[at] = float64(best[len(key)])
	return r.spellings[at]
}

// keenness lets a proposal in on trial, since a parse shows only some of the uses that it would get.
const keenness = 1.5

// adopt adds the proposals that pay to counts.
func (r *round) adopt(counts map[slot]float64, slotPrice float64, textPrice func(string) float64) {
	profits, slots := map[string]float64{}, map[string][]slot{}
	maps.DeleteFunc(r.proposals, func(at slot, t tally) bool { return t.expected() == 0 || counts[at] > 0 })
	for _, at := range inOrder(r.proposals) {
		t, key := r.proposals[at], at.item.key
		if profit := keenness*r.saving(at.code, t.expected(), t) - slotPrice; profit > 0 {
			if slots[key] == nil && !r.has(key) {
				profit -= textPrice(key)
			}
			profits[key] += profit
			slots[key] = append(slots[key], at)
		}
	}
	var adopted []string
	bestFirst := func(a, b string) int { return cmp.Or(cmp.Compare(profits[b], profits[a]), cmp.Compare(a, b)) }
	for _, key := range slices.SortedFunc(maps.Keys(profits), bestFirst) {
		if profits[key] <= 0 {
			return
		}
		if !r.has(key) {
			if slices.ContainsFunc(adopted, func(other string) bool { return compete(key, other) }) {
				continue
			}
			adopted = append(adopted, key)
		}
		for _, at := range slots[key] {
			counts[at] = r.proposals[at].expected()
		}
	}
}

// compete reports whether two keys are so alike that their profits are mostly the same bits.
func compete(a, b string) bool {
	if len(a) < len(b) {
		a, b = b, a
	}
	most := (3*len(b) + 3) / 4
	return 2*len(b) >= len(a) && (strings.Contains(a, b[:most]) || strings.Contains(a, b[len(b)-most:]))
}
