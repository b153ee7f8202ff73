package main

import (
	"io/fs"
	"maps"
	"math"
	"slices"

	"github.com/lbm-go/lbm/compression/lbmz/internal/codec"
)

const (
	// tableBudget leaves the C decoder's own constants room within 16 KiB.
	tableBudget    = 16_080
	trainingWindow = 2048
	growingRounds  = 16
	settlingRounds = 3
	// countScale keeps some precision when a weighted count is rounded.
	countScale = 8
)

// learn makes weights from the .lisp and .lbm files in scripts, passing over
// those that do not tokenize. Each entry at the top of scripts is a family of
// related files, and a key must serve more than one family. The weights hold
// counts and keys only; a key is at most one name with the punctuation around
// it, and never comes from a string or a comment.
func learn(scripts fs.FS) ([]byte, error) {
	samples, err := readCorpus(scripts)
	if err != nil {
		return nil, err
	}
	return train(samples).format(), nil
}

// train parses the corpus with its table, and revises the table by that parse, in turns.
// What stays in the table must save more bits than its bytes cost at a price,
// which moves until the table fills its budget.
func train(samples []sample) weights {
	const lowestPrice = 0.1
	w, price := firstWeights(), 3.0
	for n := 0; ; n++ {
		table := w.table()
		fill := float64(layOut(table).size()) / tableBudget
		switch {
		case n < growingRounds && n > 2:
			price = max(price*fill, lowestPrice)
		case n >= growingRounds && fill > 1:
			price *= fill * 1.01
		case n >= growingRounds+settlingRounds:
			return w
		}
		r := newRound(table, price, n < growingRounds)
		for _, s := range samples {
			r.survey(s)
		}
		w = newWeights(r.revise())
	}
}

// scopes lists the codes of a table. Bytes that no scope names lead to the fallback.
func scopes() []scope {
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
	return newWeights(counts)
}

// newWeights adds the symbols that each code must have to counts.
func newWeights(counts map[slot]float64) weights {
	var w weights
	for i, s := range scopes() {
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
