package raster

import (
	_ "embed"
	"strings"
	"sync"
)

// smallFontSheet draws the characters from space to tilde, 16 to a band, with a blank between characters and between bands.
//
//go:embed smallfont.txt
var smallFontSheet string

// SmallFont returns the font of 5 × 7 pixels that text has when it names no other.
var SmallFont = sync.OnceValue(func() Font {
	const perBand = 16
	f := Font{width: 5, height: 7, count: '~' - ' ' + 1, depth: 1}
	f.glyphs = make([]byte, f.count*f.glyphSize())
	lines := strings.Split(smallFontSheet, "\n")
	for i := range f.count {
		glyph := f.glyph(byte(' ' + i))
		left, top := i%perBand*(f.width+1), i/perBand*(f.height+1)
		for bit := range f.width * f.height {
			if lines[top+bit/f.width][left+bit%f.width] == '#' {
				glyph[bit/8] |= 1 << (bit % 8)
			}
		}
	}
	return f
})
