package raster

import (
	"image"
	"math"
)

// A Font is a bitmap font, as VESC Tool writes them. Its file starts with four bytes: the width and the height of
// a character, the number of characters, and the bits in a pixel, which is 1 or 2. Each character then starts
// on a new byte, with its pixels row by row, lowest bits first. The first is a space, or '0' if there are just ten.
type Font struct {
	width, height, count, depth int
	glyphs                      []byte
}

// ViewFont returns the font in a file, and false if the file is not what its header says.
func ViewFont(file []byte) (Font, bool) {
	const fontHeaderSize = 4
	if len(file) <= fontHeaderSize {
		return Font{}, false
	}
	f := Font{int(file[0]), int(file[1]), int(file[2]), int(file[3]), file[fontHeaderSize:]}
	return f, (f.depth == 1 || f.depth == 2) && len(f.glyphs) >= f.count*f.glyphSize()
}

func (f *Font) glyphSize() int { return (f.width*f.height*f.depth + 7) / 8 }

// glyph returns the pixels of a character, or nil if the font lacks it.
func (f *Font) glyph(char byte) []byte {
	i := int(char) - ' '
	if f.count == 10 {
		i = int(char) - '0'
	}
	if i < 0 || i >= f.count {
		return nil
	}
	return f.glyphs[i*f.glyphSize():][:f.glyphSize()]
}

// A Direction is the way that text runs, in quarter turns anticlockwise.
type Direction uint8

// The directions.
const (
	Rightwards Direction = iota
	Upwards
	Leftwards
	Downwards
)

// Offset returns where a pixel of text lies, relative to the text's origin.
func (d Direction) Offset(along, below int) image.Point {
	switch d {
	case Upwards:
		return image.Pt(below, -along)
	case Leftwards:
		return image.Pt(-along, -below)
	case Downwards:
		return image.Pt(-below, along)
	}
	return image.Pt(along, below)
}

// An Alignment says which part of a text is at its origin. Its value is the halves of the text that come before that.
type Alignment uint8

// The alignments.
const (
	AlignLeft Alignment = iota
	AlignCenter
	AlignRight
)

// Lettering says how text is drawn.
type Lettering struct {
	Font Font
	// Colors has, for a font of one bit, the foreground and then the background, which is left out if it is negative.
	// For a font of two bits it has the colour of each value.
	Colors    [4]int32
	Direction Direction
	Alignment Alignment
	// Magnify scales the characters, and Spacing is the pixels between them.
	Magnify float32
	Spacing int
}

// Text draws a row of characters, one for each byte. One that the font lacks leaves a gap.
func (c *Canvas) Text(origin image.Point, text []byte, l Lettering) {
	width, spacing, count := float64(l.Font.width)*float64(l.Magnify), int64(l.Spacing), int64(len(text))
	advance := int64(math.Round(single(width))) + spacing
	along := -(int64(math.Round(single(width*float64(count)))) + spacing*(count-1)) * int64(l.Alignment) / 2
	for i := range len(text) {
		c.spend(1)
		const farOutside = 1 << 28
		if glyph := l.Font.glyph(text[i]); glyph != nil && -farOutside < along && along < farOutside {
			c.character(origin.Add(l.Direction.Offset(int(along), 0)), glyph, &l)
		}
		along += advance
	}
}

// edge returns where the magnified pixel n of a character starts.
func (l *Lettering) edge(n int) int { return int(float32(n) * l.Magnify) }

// cell returns the pixels that a part of a character covers once it is turned.
func (l *Lettering) cell(origin image.Point, part image.Rectangle) image.Rectangle {
	first := l.Direction.Offset(l.edge(part.Min.X), l.edge(part.Min.Y))
	last := l.Direction.Offset(max(l.edge(part.Max.X)-1, l.edge(part.Min.X)), max(l.edge(part.Max.Y)-1, l.edge(part.Min.Y)))
	r := image.Rectangle{first, last}.Canon().Add(origin)
	r.Max = r.Max.Add(image.Pt(1, 1))
	return r
}

func (c *Canvas) character(origin image.Point, glyph []byte, l *Lettering) {
	f := &l.Font
	if !l.cell(origin, box(0, 0, f.width+1, f.height+1)).Overlaps(c.Bounds()) {
		return
	}
	c.spend(f.width * f.height)
	for y := range f.height {
		for x := range f.width {
			bit := (y*f.width + x) * f.depth
			level := glyph[bit/8] >> (bit % 8) & (1<<f.depth - 1)
			if f.depth == 1 {
				if level ^= 1; level == 1 && l.Colors[1] < 0 {
					continue
				}
			}
			if color := uint32(l.Colors[level]); l.Magnify == 1 {
				p := origin.Add(l.Direction.Offset(x, y))
				c.Set(p.X, p.Y, color)
			} else {
				c.fill(l.cell(origin, box(x, y, 1, 1)), Ink{color, Opaque})
			}
		}
	}
}
