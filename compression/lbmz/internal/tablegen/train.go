package main

import (
	"io/fs"
	"maps"
	"math"
	"slices"

	"github.com/lbm-go/lbm/compression/lbmz/internal/codec"
)

const (
	trainingWindow = 2048
	growingRounds  = 24
	settlingRounds = 5
	// surplus is how far a table outgrows its budget before it settles.
	surplus = 0.03
	// countScale keeps some precision when a weighted count is rounded.
	countScale = 8
)

// learn makes weights from the .lisp and .lbm files in scripts, passing over
// those that do not tokenize. Each entry at the top of scripts is a family of
// related files, and a key must serve more than one family. The weights hold
// counts and keys only; a key is at most one name with the punctuation around
// it, and never comes from a string or a comment.
func (r recipe) learn(scripts fs.FS) ([]byte, error) {
	samples, err := readCorpus(scripts)
	if err != nil {
		return nil, err
	}
	return r.train(samples).format(), nil
}

// train parses the corpus with its table, and revises the table by that parse, in turns.
// What stays in the table must save more bits than its bytes cost at a price,
// which moves until the table fills its budget.
func (r recipe) train(samples []sample) weights {
	w, price := firstWeights(), r.firstPrice
	for n := range growingRounds {
		if n > 2 {
			price = max(price*r.fill(w)/(1+surplus), lowestPrice)
		}
		cost := r.costAt(price)
		w = survey(samples, w, true).revise(cost)
		if n > 2 {
			w = w.mergeContexts(cost)
		}
	}
	for left := settlingRounds - 1; left >= 0; left-- {
		w = r.shrink(survey(samples, w, false), 1+surplus*float64(max(left-1, 0))/float64(settlingRounds))
	}
	return w
}

// The bounds of the price, in bits saved for each byte of the table.
const lowestPrice, highestPrice = 0.1, 10_000.0

// shrink revises a table at the lowest price that keeps it within the given share of its budget.
func (r recipe) shrink(surveyed *round, share float64) weights {
	low, high := lowestPrice, highestPrice
	for high > low*1.001 {
		if middle := math.Sqrt(low * high); r.fill(surveyed.revise(r.costAt(middle))) > share {
			low = middle
		} else {
			high = middle
		}
	}
	return surveyed.revise(r.costAt(high))
}

// fill returns the share of the budget that the table of w takes.
func (r recipe) fill(w weights) float64 {
	return float64(r.layOut(w.table()).size()) / float64(r.budget)
}

// firstScopes lists the codes that training starts with. Bytes that no scope names lead to the fallback.
func firstScopes() []scope {
	list := make([]scope, codec.FirstContext)
	for _, bytes := range []string{
		"a", "b", "c", "d", "e", "f", "g", "h", "i", "k", "l", "m", "n", "o", "p", "r", "s", "t", "u", "v", "w", "x", "y", "jqz",
		"ABCDEF", "GHIJKLMNOPQRSTUVWXYZ", "0", "1", "23456789", ".", "-_", "!#$%&*+/:;<=>?@\\^|~",
		"(", ")", "{", "}]", "'`,[", `"`, " ", "\n",
	} {
		list = append(list, scope{"012", bytes})
	}
	return append(list, scope{"0", ")}"}, scope{"1", ")}"}, scope{"1", " "})
}

// firstWeights lets the first parse try every kind of match.
func firstWeights() weights {
	counts := map[slot]float64{}
	for s := codec.FirstMatch; s < codec.FirstKey; s++ {
		if s.IsValid() {
			counts[slot{codec.Fallback, item{symbol: s}}] = 400 / float64(1+s%codec.LengthBuckets)
		}
	}
	for c := codec.Symbol(' '); c <= '~'; c++ {
		counts[slot{codec.Fallback, item{symbol: c}}] = 8000
	}
	return newWeights(firstScopes(), counts)
}

// newWeights adds the symbols that each code must have to counts.
func newWeights(scopes []scope, counts map[slot]float64) weights {
	var w weights
	for i, s := range scopes {
		w = append(w, weightedCode{s, map[item]int{}})
		for it, count := range priorCounts(uint8(i)) {
			counts[slot{uint8(i), it}] += count
		}
	}
	for at, count := range counts {
		w[at.code].counts[at.item] = int(math.Ceil(count * countScale))
	}
	return w
}

// inOrder returns the slots of m sorted, so that sums of floats come out alike in every run.
func inOrder[V any](m map[slot]V) []slot { return slices.SortedFunc(maps.Keys(m), slot.compare) }
