package ttf

import (
	"encoding/binary"
	"sort"

	"golang.org/x/image/font/sfnt"
)

// A table is a part of a TrueType file. What lies past its end reads as zeros, so damaged kerning is no kerning.
type table []byte

func (t table) word(at int) int {
	if at+2 > len(t) {
		return 0
	}
	return int(binary.BigEndian.Uint16(t[at:]))
}

func (t table) from(at int) table { return t[min(at, len(t)):] }

// follow returns the table whose offset stands at the given place.
func (t table) follow(at int) table { return t.from(t.word(at)) }

// find searches count sorted records of a size for the one whose first words are key. It returns the number of that.
func (t table) find(count, size int, key ...sfnt.GlyphIndex) (int, bool) {
	return sort.Find(count, func(i int) int {
		for j, word := range key {
			if order := int(word) - t.word(i*size+2*j); order != 0 {
				return order
			}
		}
		return 0
	})
}

// A kerning returns how far the glyph right moves when it follows left, in the font's units.
type kerning func(left, right sfnt.GlyphIndex) int16

// kerning returns what LispBM reads of a font's kerning, or nil for none. Package sfnt finds
// more in the GPOS table, with which text would not have the width that it has on a device.
func (s *source) kerning() kerning {
	if kern := s.table("kern"); len(kern) > 0 {
		return kernPairs(kern)
	}
	return firstLookupPairs(s.table("GPOS"))
}

// kernPairs reads the horizontal lists of pairs in a kern table.
func kernPairs(kern table) kerning {
	const maxLists, horizontalPairs, headerSize, pairSize = 16, 1, 14, 6
	var lists []table
	for list, left := kern.from(4), min(kern.word(2), maxLists); left > 0; list, left = list.follow(2), left-1 {
		if list.word(4) == horizontalPairs {
			lists = append(lists, list)
		}
	}
	return func(left, right sfnt.GlyphIndex) (shift int16) {
		for _, list := range lists {
			if i, ok := list.from(headerSize).find(list.word(6), pairSize, left, right); ok {
				shift += int16(list.word(headerSize + i*pairSize + 4))
			}
		}
		return shift
	}
}

// firstLookupPairs reads the first lookup of a GPOS table, if that is a plain list of glyphs and of the advances of their pairs.
func firstLookupPairs(gpos table) kerning {
	const pairAdjustment, listed, advanceOnly, pairSize = 2, 1, 4, 4
	lookup := gpos.follow(8).follow(2)
	pairs := lookup.follow(6)
	firsts := pairs.follow(2)
	if lookup.word(0) != pairAdjustment || pairs.word(0) != listed || firsts.word(0) != listed ||
		pairs.word(4) != advanceOnly || pairs.word(6) != 0 {
		return nil
	}
	return func(left, right sfnt.GlyphIndex) int16 {
		if i, ok := firsts.from(4).find(firsts.word(2), 2, left); ok {
			seconds := pairs.follow(10 + 2*i)
			if j, ok := seconds.from(2).find(seconds.word(0), pairSize, right); ok {
				return int16(seconds.word(2 + j*pairSize + 2))
			}
		}
		return 0
	}
}
