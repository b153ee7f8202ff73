package main

import (
	"fmt"

	"github.com/lbm-go/lbm/compression/lbmz/internal/codec"
)

// A recipe is what sets one table apart from another, besides its weights.
type recipe struct {
	name       string // as users know it
	id         int    // in the header of a blob
	layOut     func(*codec.Table) layout
	slotBytes  float64 // about what a symbol of a code takes in that layout
	budget     int     // in bytes of that layout
	firstPrice float64 // near the one that training ends at, which spares it some rounds
}

var recipes = []recipe{
	// The budget leaves the C decoder's own constants room within 16 KiB.
	{name: "1", id: 1, layOut: plainLayout, slotBytes: 2, budget: 16_080, firstPrice: 3},
	// The budget leaves the C decoder's code room within 4.5 KiB, and some to spare for another compiler.
	{name: "small", id: 2, layOut: packedLayout, slotBytes: 11.0 / 8, budget: 2900, firstPrice: 20},
}

func recipeNamed(name string) (recipe, error) {
	for _, r := range recipes {
		if r.name == name {
			return r, nil
		}
	}
	return recipe{}, fmt.Errorf("there is no table %q", name)
}

// A cost says how many bits each part of a table must save in the corpus to be worth its flash.
type cost struct{ code, slot, keyByte float64 }

// costAt returns the cost at a price, which is in bits for each byte.
func (r recipe) costAt(price float64) cost {
	const codeBytes = codec.MaxCodeLength + 2 // its counts and its start
	return cost{code: price * codeBytes, slot: price * r.slotBytes, keyByte: price}
}
