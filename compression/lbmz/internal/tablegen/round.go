package main

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/compression/lbmz/internal/codec"
)

// A slot is the place of a symbol in a code. In the C table it takes slotBytes.
type slot struct {
	code uint8
	item item
}

const slotBytes = 2

func (a slot) compare(b slot) int { return cmp.Or(cmp.Compare(a.code, b.code), a.item.compare(b.item)) }

// A tally adds up uses, which must come family by family.
type tally struct {
	total, bits      float64
	family           string
	current, largest float64 // the shares of that family, and of the keenest
}

func (t tally) plus(family string, weight float64, bits int) tally {
	if family != t.family {
		t.family, t.current = family, 0
	}
	t.total, t.bits, t.current = t.total+weight, t.bits+weight*float64(bits), t.current+weight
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

// A round is one pass of training.
type round struct {
	table   *codec.Table
	encoder *codec.Encoder
	price   float64 // of a byte of table, in bits saved
	growing bool

	uses     map[slot]float64
	codeUses []float64
	keyUses  map[string]tally
	// proposals has the runs of steps that one key could replace.
	proposals map[slot]tally
}

func newRound(table *codec.Table, price float64, growing bool) *round {
	return &round{
		table: table, encoder: codec.NewEncoder(table), price: price, growing: growing,
		uses: map[slot]float64{}, codeUses: make([]float64, len(table.Codes)),
		keyUses: map[string]tally{}, proposals: map[slot]tally{},
	}
}

func (r *round) survey(s sample) {
	steps := slices.Collect(r.encoder.Parse([]byte(s.text), trainingWindow, codec.Text))
	for i, step := range steps {
		it, weight := itemOf(r.table, step.Symbol), s.weight[step.Pos]
		r.uses[slot{step.Context, it}] += weight
		r.codeUses[step.Context] += weight
		if code, bucket, ok := step.Distance(); ok {
			r.uses[slot{code, item{symbol: bucket}}] += weight
		}
		if it.key != "" {
			r.keyUses[it.key] = r.keyUses[it.key].plus(s.family, weight, step.Bits)
		}
		if r.growing {
			r.propose(s, steps[i:len(steps)-1])
		}
	}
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
			r.proposals[at] = r.proposals[at].plus(s.family, s.weight[start], bits)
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

// profit returns the bits that a slot saves beyond its price, if each of its uses would else take otherwise bits.
func (r *round) profit(code uint8, uses, otherwise float64) float64 {
	if uses == 0 {
		return 0
	}
	return uses*(otherwise-math.Log2(max(r.codeUses[code]/uses, 2))) - slotBytes*r.price
}

// revise returns the counts of the next table.
func (r *round) revise() map[slot]float64 {
	counts, keyProfits := map[slot]float64{}, map[string]float64{}
	for _, at := range inOrder(r.uses) {
		uses, key := r.uses[at], at.item.key
		const escapeBits = 18
		switch {
		case key != "":
			uses *= r.keyUses[key].expected() / r.keyUses[key].total
			if profit := r.profit(at.code, uses, r.spell(at.code, key)); profit > 0 {
				counts[at] = uses
				keyProfits[key] += profit
			}
		case at.code <= codec.Fallback || r.profit(at.code, uses, escapeBits) > 0:
			counts[at] += uses
		default:
			// Scripts that the corpus lacks will escape more often than those it has.
			counts[slot{at.code, item{symbol: codec.Escape}}] += 1.5 * uses
			counts[slot{codec.Fallback, at.item}] += uses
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
			return r.price * float64(len(key)) / 2 // free, but only while the longer key stays
		}
		return r.price * float64(len(key))
	}
	maps.DeleteFunc(counts, func(at slot, uses float64) bool {
		if at.code == codec.Fallback && at.item.symbol.IsMatch() {
			return uses < r.price/2
		}
		return keyProfits[at.item.key] < textPrice(at.item.key)
	})
	r.adopt(counts, textPrice)
	return counts
}

// spell returns how many bits key would take in a context if the table lacked it.
func (r *round) spell(code uint8, key string) float64 {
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
	return float64(best[len(key)])
}

// adopt adds the proposals that pay to counts.
func (r *round) adopt(counts map[slot]float64, textPrice func(string) float64) {
	profits, slots := map[string]float64{}, map[string][]slot{}
	maps.DeleteFunc(r.proposals, func(at slot, t tally) bool { return t.expected() == 0 || counts[at] > 0 })
	for _, at := range inOrder(r.proposals) {
		t, key := r.proposals[at], at.item.key
		if profit := r.profit(at.code, t.expected(), t.bits/t.total); profit > 0 {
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
