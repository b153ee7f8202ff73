package ttf

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/lbm-go/lbm/lisp/ext/display/internal/raster"
)

const (
	// MaxSize is the greatest size of a font, in pixels to the em.
	MaxSize = 2048
	// maxGlyphSide allows for characters that are wider than an em.
	maxGlyphSide = 4 * MaxSize
)

// A Budget hears of the work that [Prepare] does. Its methods may panic to end it.
type Budget interface {
	// Poll is called often.
	Poll()
	// Reserve is called before memory is allocated.
	Reserve(bytes int64)
}

type preparer struct {
	Budget
	source  *source
	font    *sfnt.Font
	scratch sfnt.Buffer
	em      fixed.Int26_6 // the size at which sfnt gives the font's own units
	size    float32
	format  raster.Format
	out     []byte
}

// Prepare renders the characters of text from a TrueType file, at a size from 0 to MaxSize.
// The format gives the number of shades; one that is not indexed leaves the glyphs blank.
func Prepare(file []byte, size float32, format raster.Format, text []byte, budget Budget) ([]byte, error) {
	p := &preparer{Budget: budget, size: size, format: format}
	if err := p.open(file); err != nil {
		return nil, fmt.Errorf("cannot read the font: %w", err)
	}
	chars := p.distinct(text)
	glyphs := make([]sfnt.GlyphIndex, len(chars))
	for i, char := range chars {
		var err error
		if glyphs[i], err = p.font.GlyphIndex(&p.scratch, char); err != nil {
			return nil, fmt.Errorf("cannot find the character %q: %w", char, err)
		}
	}
	p.out = []byte(preamble)
	for _, table := range []struct {
		name  string
		write func([]rune, []sfnt.GlyphIndex) error
	}{{metricsTable, p.writeMetrics}, {kerningTable, p.writeKerning}, {glyphTable, p.writeGlyphs}} {
		p.out = append(append(p.out, table.name...), 0)
		sizeAt := p.leaveRoom()
		if err := table.write(chars, glyphs); err != nil {
			return nil, err
		}
		p.fillIn(sizeAt, len(p.out)-sizeAt-4)
	}
	return p.out, nil
}

func (p *preparer) open(file []byte) (err error) {
	if p.source, err = newSource(file); err != nil {
		return err
	}
	p.Reserve(3*p.source.tables["loca"].length + 2*p.source.tables["cmap"].length) // sfnt decodes these two
	if p.font, err = sfnt.ParseReaderAt(p.source); err != nil {
		return err
	}
	p.em = fixed.Int26_6(p.font.UnitsPerEm())
	return nil
}

// distinct returns the characters of text in order, each once.
func (p *preparer) distinct(text []byte) (chars []rune) {
	for char := range runes(text) {
		p.Poll()
		if i, found := slices.BinarySearch(chars, char); !found {
			p.Reserve(16)
			chars = slices.Insert(chars, i, char)
		}
	}
	return chars
}

// extend adds n zeros to the output, and returns them.
func (p *preparer) extend(n int) []byte {
	p.Reserve(2 * int64(n))
	p.out = append(p.out, make([]byte, n)...)
	return p.out[len(p.out)-n:]
}

func (p *preparer) writeInts(numbers ...int) {
	for _, n := range numbers {
		binary.BigEndian.PutUint32(p.extend(4), uint32(n))
	}
}

// writeLengths writes lengths in pixels that are given in the font's units.
func (p *preparer) writeLengths(lengths ...fixed.Int26_6) {
	for _, n := range lengths {
		binary.BigEndian.PutUint32(p.extend(4), math.Float32bits(float32(float64(n)*float64(p.scale()))))
	}
}

func (p *preparer) scale() float32 { return p.size / float32(p.em) }

// leaveRoom skips a number that fillIn writes later, and returns its place.
func (p *preparer) leaveRoom() int {
	p.extend(4)
	return len(p.out) - 4
}

func (p *preparer) fillIn(at, n int) { binary.BigEndian.PutUint32(p.out[at:], uint32(n)) }

func (p *preparer) writeMetrics([]rune, []sfnt.GlyphIndex) error {
	m, err := p.font.Metrics(&p.scratch, p.em, font.HintingNone)
	p.writeLengths(m.Ascent, -m.Descent, m.Height-m.Ascent-m.Descent)
	return err
}

func (p *preparer) writeKerning(chars []rune, glyphs []sfnt.GlyphIndex) error {
	rowsAt, rows := p.leaveRoom(), 0
	kerning := p.source.kerning()
	if kerning == nil {
		return nil
	}
	for i, left := range glyphs {
		start, pairs := len(p.out), 0
		p.writeInts(int(chars[i]))
		pairsAt := p.leaveRoom()
		for j, right := range glyphs {
			p.Poll()
			if shift := kerning(left, right); shift != 0 {
				p.writeInts(int(chars[j]), int(math.Float32bits(float32(float64(shift)*float64(p.size)/float64(p.em)))), 0)
				pairs++
			}
		}
		if p.fillIn(pairsAt, pairs); pairs == 0 {
			p.out = p.out[:start]
		} else {
			rows++
		}
	}
	p.fillIn(rowsAt, rows)
	return nil
}

func (p *preparer) writeGlyphs(chars []rune, glyphs []sfnt.GlyphIndex) error {
	p.writeInts(len(chars), int(p.format))
	for i, char := range chars {
		p.writeInts(int(char))
		if err := p.writeGlyph(glyphs[i]); err != nil {
			return fmt.Errorf("cannot render the character %q: %w", char, err)
		}
	}
	return nil
}

func (p *preparer) writeGlyph(index sfnt.GlyphIndex) error {
	p.source.points = 0
	advance, err := p.font.GlyphAdvance(&p.scratch, index, p.em, font.HintingNone)
	if err != nil {
		return err
	}
	outline, err := p.font.LoadGlyph(&p.scratch, index, p.em, nil)
	if err != nil {
		return err
	}
	bounds := outline.Bounds()
	p.writeLengths(advance, bounds.Min.X)
	if len(outline) == 0 {
		p.writeInts(0, 0, 0)
		return nil
	}
	pixels := func(n fixed.Int26_6) float64 { return float64(n) * float64(p.scale()) }
	corner := point{math.Floor(pixels(bounds.Min.X)), math.Floor(pixels(bounds.Min.Y))}
	width, height := math.Ceil(pixels(bounds.Max.X))-corner.x+1, math.Ceil(pixels(bounds.Max.Y))-corner.y+1
	if width > maxGlyphSide || height > maxGlyphSide {
		return fmt.Errorf("it is more than %d pixels across", maxGlyphSide)
	}
	picture := raster.Image{Format: p.format, Width: int(width), Height: int(height)}
	p.writeInts(int(corner.y), picture.Width, picture.Height)
	picture.Pix = p.extend(int(p.format.Bytes(picture.Width, picture.Height)))
	if p.format.Indexed() {
		p.render(&picture, outline, corner)
	}
	return nil
}

// render draws an outline into a picture whose top left is at corner.
func (p *preparer) render(picture *raster.Image, outline sfnt.Segments, corner point) {
	cells := picture.Width*picture.Height + 1
	p.Reserve(8 * int64(cells))
	c := coverage{picture.Width, picture.Height, make([]float64, cells), p.Poll}
	place := func(q fixed.Point26_6) point {
		return point{float64(q.X)*float64(p.scale()) - corner.x, float64(q.Y)*float64(p.scale()) - corner.y}
	}
	var pen point
	for i, segment := range outline {
		next := place(segment.Args[0])
		switch segment.Op {
		case sfnt.SegmentOpLineTo:
			c.line(pen, next)
		case sfnt.SegmentOpQuadTo:
			control := next
			if next = place(segment.Args[1]); endIsImplied(outline[i:]) {
				next = control.halfwayTo(place(outline[i+1].Args[0]))
			}
			c.curve(pen, control, next)
		}
		pen = next
	}
	c.each(1<<picture.Format, picture.Set)
}

// endIsImplied reports whether the first curve ends halfway between its control point and that of the next.
// A file leaves such a point out, and sfnt supplies it rounded to a whole unit.
func endIsImplied(outline sfnt.Segments) bool {
	if len(outline) < 2 || outline[1].Op != sfnt.SegmentOpQuadTo {
		return false
	}
	sum := outline[0].Args[0].Add(outline[1].Args[0])
	return outline[0].Args[1] == fixed.Point26_6{X: sum.X / 2, Y: sum.Y / 2}
}
