package display

import (
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"
	"slices"

	"github.com/lbm-go/lbm/lisp/ext/display/internal/raster"
)

// A surface holds the pixels of a screen. A script may render thousands of frames for each that anyone looks at,
// so the last clearing and the last image are only noted, and are dropped if the next hides them.
type surface struct {
	pixels     *image.RGBA // nil at first
	background uint32      // of the last clearing, which also fills what the screen grows by
	cleared    bool        // the pixels are yet to be filled with it
	pending    layer       // is yet to be drawn, unless its area is empty
	copied     []byte      // the memory of the pending image
}

// A layer is an image as it was rendered.
type layer struct {
	image   raster.Image
	palette [maxPalette]raster.Paint
	at      image.Point
	area    image.Rectangle // the part of the screen that it covers
}

func (s *surface) clear(color uint32) { s.background, s.cleared, s.pending = color, true, layer{} }

func (s *surface) add(l *layer, bounds image.Rectangle, poll func()) {
	const maxDeferredPixels = 1 << 20 // they are drawn later, when nothing can cancel that
	if s.pending.area.In(l.area) {
		s.pending = layer{}
	}
	deferred := int64(l.image.Width)*int64(l.image.Height) <= maxDeferredPixels && l.area.Size() == l.image.Bounds().Size()
	if !deferred {
		l.draw(s.settle(bounds), poll)
		return
	}
	if !s.pending.area.Empty() {
		s.settle(bounds)
	}
	s.copied = append(s.copied[:0], l.image.Pix...)
	s.pending = *l
	s.pending.image.Pix = s.copied
	for i := range s.pending.palette {
		p := &s.pending.palette[i]
		p.Table = slices.Clone(p.Table)
	}
}

// settle does what was put off, and returns the pixels at the given size.
func (s *surface) settle(bounds image.Rectangle) *image.RGBA {
	if old := s.pixels; old == nil || old.Rect != bounds {
		s.pixels = image.NewRGBA(bounds)
		if s.fill(); old != nil && !s.cleared {
			draw.Draw(s.pixels, bounds, old, image.Point{}, draw.Src)
		}
	} else if s.cleared {
		s.fill()
	}
	if s.cleared = false; !s.pending.area.Empty() {
		s.pending.draw(s.pixels, func() {})
		s.pending = layer{}
	}
	return s.pixels
}

func (s *surface) fill() {
	background := color.RGBA{uint8(s.background >> 16), uint8(s.background >> 8), uint8(s.background), 0xff}
	draw.Draw(s.pixels, s.pixels.Rect, image.NewUniform(background), image.Point{}, draw.Src)
}

func (l *layer) draw(pixels *image.RGBA, poll func()) {
	area := l.area.Intersect(pixels.Rect)
	gradients := slices.ContainsFunc(l.palette[:], func(p raster.Paint) bool { return p.Kind != raster.Solid })
	colors := make([]uint32, area.Dx())
	for y := area.Min.Y; y < area.Max.Y; y++ {
		poll()
		from := image.Pt(area.Min.X, y).Sub(l.at)
		l.image.Row(from.X, from.Y, colors)
		switch {
		case !l.image.Format.Indexed():
		case gradients:
			for i, index := range colors {
				colors[i] = l.palette[index].At(from.X+i, from.Y)
			}
		default:
			for i, index := range colors {
				colors[i] = l.palette[index%maxPalette].First
			}
		}
		row := pixels.Pix[pixels.PixOffset(area.Min.X, y):]
		for i, color := range colors {
			binary.BigEndian.PutUint32(row[4*i:], color<<8|0xff)
		}
	}
}
