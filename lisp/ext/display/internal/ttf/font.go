// Package ttf renders characters of a TrueType font ahead of time, and draws text with them. It knows no Lisp.
//
// [Prepare] writes a prepared font in LispBM's binary format, which docs/display.md describes. A [Font] is a view of one.
package ttf

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"iter"
	"math"
	"unicode/utf8"

	"github.com/lbm-go/lbm/lisp/ext/display/internal/raster"
)

const (
	preamble = "\x00\x00\x00\x00font\x00" // zero, the version, and the kind of file

	metricsTable, kerningTable, glyphTable = "lmtx", "kern", "glyphs"

	kerningPairSize = 12
)

var errDamaged = errors.New("the prepared font is cut short or damaged")

// A MissingError names a character that a font was not prepared with.
type MissingError rune

func (e MissingError) Error() string {
	return fmt.Sprintf("the font was not prepared with the character %q", rune(e))
}

// A Font is a prepared font. Its measures are in pixels.
type Font struct {
	// Ascender is the height above the baseline, and Descender the depth below it, which is negative.
	Ascender, Descender, LineGap float32

	kerning, glyphs cursor
	poll            func()
}

// A Glyph is the picture of a character.
type Glyph struct {
	raster.Image
	advance, bearing float32 // from the pen to the next character, and to the picture
	top              int     // of the picture, below the baseline
}

// A cursor reads big-endian fields. Past the end it gives zeros, and notes that.
type cursor struct {
	rest  []byte
	short bool
}

func (c *cursor) take(n int64) []byte {
	if n < 0 || n > int64(len(c.rest)) {
		c.rest, c.short = nil, true
		return nil
	}
	taken := c.rest[:n]
	c.rest = c.rest[n:]
	return taken
}

func (c *cursor) uint32() uint32 {
	if b := c.take(4); !c.short {
		return binary.BigEndian.Uint32(b)
	}
	return 0
}

func (c *cursor) int() int       { return int(int32(c.uint32())) }
func (c *cursor) float() float32 { return math.Float32frombits(c.uint32()) }

// View returns the font in what [Prepare] wrote. Long work calls poll, which may panic to end it.
func View(prepared []byte, poll func()) (*Font, error) {
	rest, ok := bytes.CutPrefix(prepared, []byte(preamble))
	if !ok {
		return nil, errors.New("not a font that ttf-prepare has made")
	}
	f, file, metrics := &Font{poll: poll}, cursor{rest: rest}, cursor{}
	for metrics.rest == nil || f.kerning.rest == nil || f.glyphs.rest == nil {
		poll()
		name := file.take(int64(bytes.IndexByte(file.rest, 0)))
		file.take(1)
		table := cursor{rest: file.take(int64(file.uint32()))}
		if file.short {
			return nil, errDamaged
		}
		switch string(name) {
		case metricsTable:
			metrics = table
		case kerningTable:
			f.kerning = table
		case glyphTable:
			f.glyphs = table
		}
	}
	if f.Ascender, f.Descender, f.LineGap = metrics.float(), metrics.float(), metrics.float(); metrics.short {
		return nil, errDamaged
	}
	return f, nil
}

// LineHeight returns the distance between two baselines.
func (f *Font) LineHeight() float32 { return f.Ascender - f.Descender + f.LineGap }

// Glyph returns the picture of a character, or a [MissingError].
func (f *Font) Glyph(char rune) (Glyph, error) {
	table := f.glyphs
	count, format := table.uint32(), table.uint32()
	if table.short || format > math.MaxUint8 || !raster.Format(format).Valid() {
		return Glyph{}, errDamaged
	}
	for range count {
		code := rune(table.uint32())
		g := Glyph{advance: table.float(), bearing: table.float(), top: table.int()}
		g.Format, g.Width, g.Height = raster.Format(format), table.int(), table.int()
		g.Pix = table.take(g.Format.Bytes(g.Width, g.Height))
		if table.short || uint(g.Width) > raster.MaxSide || uint(g.Height) > raster.MaxSide {
			return Glyph{}, errDamaged
		}
		if code == char {
			return g, nil
		}
	}
	return Glyph{}, MissingError(char)
}

// kern returns how far the character right moves when it follows left.
func (f *Font) kern(left, right rune) (dx, dy float32) {
	table := f.kerning
	for rows := table.uint32(); rows > 0 && !table.short; rows-- {
		code := rune(table.uint32())
		pairs := cursor{rest: table.take(int64(table.uint32()) * kerningPairSize)}
		for code == left && len(pairs.rest) > 0 {
			if code, dx, dy := rune(pairs.uint32()), pairs.float(), pairs.float(); code == right {
				return dx, dy
			}
		}
	}
	return 0, 0
}

// runes yields the characters of UTF-8 text without copying it.
func runes(text []byte) iter.Seq[rune] {
	return func(yield func(rune) bool) {
		for len(text) > 0 {
			char, size := utf8.DecodeRune(text)
			if text = text[size:]; !yield(char) {
				return
			}
		}
	}
}

// layOut calls place with each glyph of text and the position of the pen.
// It returns the length of the longest line, and the depth of the last baseline.
func (f *Font) layOut(text []byte, lineSpacing float32, place func(g *Glyph, x, y float32)) (width, depth float32, err error) {
	var x float32
	var previous rune
	for char := range runes(text) {
		f.poll()
		if char == '\n' {
			x = 0 // as in LispBM, kerning reaches across the break
			depth += float32(lineSpacing * f.LineHeight())
			continue
		}
		g, err := f.Glyph(char)
		if err != nil {
			return 0, 0, err
		}
		dx, dy := f.kern(previous, char)
		place(&g, x+dx, depth+dy)
		x, previous = x+dx+g.advance, char
		width = max(width, x)
	}
	return width, depth, nil
}

// Measure returns the size of text that runs rightwards.
func (f *Font) Measure(text []byte, lineSpacing float32) (width, height float32, err error) {
	width, depth, err := f.layOut(text, lineSpacing, func(*Glyph, float32, float32) {})
	return width, depth + float32(lineSpacing*f.LineHeight()), err
}

// Lettering says how text is drawn.
type Lettering struct {
	// Colors has the colour of each value that a glyph's pixels have. Those of value 0 are not drawn.
	Colors      [16]uint32
	Direction   raster.Direction
	LineSpacing float32
}

// Draw draws text whose first baseline starts at origin.
func (f *Font) Draw(target *raster.Image, origin image.Point, text []byte, l *Lettering) error {
	_, _, err := f.layOut(text, l.LineSpacing, func(g *Glyph, x, y float32) {
		left, top := int(x+g.bearing), int(y+float32(g.top))
		for row := range g.Height {
			if row%64 == 63 {
				f.poll()
			}
			for column := range g.Width {
				if level := g.At(column, row); level != 0 {
					p := origin.Add(l.Direction.Offset(left+column, top+row))
					target.Set(p.X, p.Y, l.Colors[level%uint32(len(l.Colors))])
				}
			}
		}
	})
	return err
}
