package main

import (
	"maps"
	"math"
	"slices"

	"github.com/lbm-go/lbm/compression/lbmz/internal/codec"
)

const (
	// mergesPerRound is low so that the next parse can correct the estimates.
	mergesPerRound = 4
	// sharingBonus allows for each of two codes gaining the other's symbols. Held-out scripts chose its value.
	sharingBonus = 3
)

// mergeContexts joins the codes that gain the most by it, if any do. It reuses w.
func (w weights) mergeContexts(c cost) weights {
	for range mergesPerRound {
		var best float64
		var kept, dropped int
		for j := int(codec.FirstContext); j < len(w); j++ {
			for i := int(codec.FirstContext); i < j; i++ {
				if gain := mergeGain(w[i], w[j], c); gain > best {
					best, kept, dropped = gain, i, j
				}
			}
		}
		if best == 0 {
			break
		}
		w[kept].scope.bytes += w[dropped].scope.bytes
		for it, count := range w[dropped].counts {
			w[kept].counts[it] += count
		}
		w = slices.Delete(w, dropped, dropped+1)
	}
	return w
}

// mergeGain returns what one code in place of a and b saves in the table, less the bits that it adds to the corpus.
func mergeGain(a, b weightedCode, c cost) float64 {
	if a.scope.depths != b.scope.depths {
		return 0
	}
	saved, added := c.code, mixingBits(a.total(), b.total())
	for _, it := range slices.SortedFunc(maps.Keys(a.counts), item.compare) {
		if b.counts[it] > 0 {
			saved, added = saved+c.slot, added-mixingBits(a.counts[it], b.counts[it])
		}
	}
	return saved*sharingBonus - added
}

// mixingBits returns the bits that it takes to tell apart the members of two groups, of the given counts.
func mixingBits(a, b int) float64 {
	x, y := float64(a)/countScale, float64(b)/countScale
	return x*math.Log2((x+y)/x) + y*math.Log2((x+y)/y)
}

func (c weightedCode) total() (sum int) {
	for _, count := range c.counts {
		sum += count
	}
	return sum
}
