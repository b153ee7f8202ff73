package raster

import (
	"image"
	"math"
)

// A Placement says where and how one image is copied into another.
type Placement struct {
	// At is where the source's top left corner goes, before it is turned.
	At image.Point
	// Clip bounds the pixels that change.
	Clip image.Rectangle
	// Transparent is the index or colour that is not copied. A value that no pixel has copies all.
	Transparent uint32
	// Scale magnifies the source, which is then turned anticlockwise by Degrees around its point Pivot.
	Scale, Degrees float32
	PivotX, PivotY float32
	// Tile repeats the source.
	Tile bool
}

// Blit copies source into the image.
func (c *Canvas) Blit(source Image, p Placement) {
	area := p.Clip.Intersect(c.Bounds())
	switch {
	case source.Bounds().Empty():
	case p.Scale != 1 || p.Degrees != 0:
		c.blitTransformed(&source, area, p)
	case p.Tile:
		c.blitPlain(&source, area.Intersect(image.Rectangle{p.At, area.Max}), p)
	default:
		c.blitPlain(&source, area.Intersect(source.Bounds().Add(p.At)), p)
	}
}

func (c *Canvas) blitPlain(source *Image, area image.Rectangle, p Placement) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		c.spend(area.Dx())
		u, v := (area.Min.X-p.At.X)%source.Width, (y-p.At.Y)%source.Height
		for x := area.Min.X; x < area.Max.X; x++ {
			if color := source.get(source.index(u, v)); color != p.Transparent {
				c.set(c.index(x, y), color)
			}
			if u++; u == source.Width {
				u = 0
			}
		}
	}
}

// blitTransformed finds for each pixel of area the nearest one of source. Like LispBM, it counts in thousandths.
func (c *Canvas) blitTransformed(source *Image, area image.Rectangle, p Placement) {
	const one = 1000
	scale := int64(float64(p.Scale) * one)
	if scale == 0 {
		return
	}
	sine, cosine := math.Sincos(float64(float32(float64(p.Degrees) * -math.Pi / 180)))
	sin, cos := int64(float64(float32(sine))*one), int64(float64(float32(cosine))*one)
	pivotX, pivotY := int64(p.PivotX*p.Scale), int64(p.PivotY*p.Scale)
	width, height := int64(source.Width), int64(source.Height)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		c.spend(area.Dx())
		dy := int64(y-p.At.Y) - pivotY
		for x := area.Min.X; x < area.Max.X; x++ {
			dx := int64(x-p.At.X) - pivotX
			u, v := (dx*cos+dy*sin+pivotX*one)/scale, (dy*cos-dx*sin+pivotY*one)/scale
			if p.Tile {
				u, v = wrap(u, width), wrap(v, height)
			} else if u < 0 || u >= width || v < 0 || v >= height {
				continue
			}
			if color := source.get(source.index(int(u), int(v))); color != p.Transparent {
				c.set(c.index(x, y), color)
			}
		}
	}
}

// wrap returns n modulo period, which is never negative.
func wrap[T int | int64](n, period T) T {
	if n %= period; n < 0 {
		n += period
	}
	return n
}
