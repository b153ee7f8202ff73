package raster

import (
	"image"
	"math"
)

// reach returns how many pixels of a disc lie to each side of its centre, in the row dy below that.
// The centre is the top left corner of a pixel, and a pixel belongs to the disc if its middle does.
func reach(radius, dy int) int {
	if dy < -radius || dy >= radius {
		return 0
	}
	r, y := float64(radius), float64(dy)+0.5
	return int(math.Sqrt(r*r-y*y) + 0.5)
}

// A ring is a disc with a hole.
type ring struct {
	centre image.Point
	radius int
	// thickness is the width of the ring. Zero stands for just the pixels at the disc's edge.
	thickness int
}

// row returns how far the hole and the ring reach to each side, in the row dy below the centre.
func (r ring) row(dy int) (inner, outer int) {
	outer = reach(r.radius, dy)
	if r.thickness > 0 {
		return reach(r.radius-r.thickness, dy), outer
	}
	return min(outer-1, reach(r.radius, dy-1), reach(r.radius, dy+1)), outer
}

// A cut returns the parts of a row of a ring that are drawn. Both the row and the parts count from the centre.
type cut func(dy int) [2]interval

var everywhere = interval{-2 * MaxLength, 2 * MaxLength}

func uncut(int) [2]interval { return [2]interval{everywhere} }

func (c *Canvas) ring(r ring, keep cut, ink Ink) {
	for y, end := c.rows(r.centre.Y-r.radius, r.centre.Y+r.radius); y < end; y++ {
		inner, outer := r.row(y - r.centre.Y)
		for _, part := range keep(y - r.centre.Y) {
			c.span(r.centre.X+max(part.low, -outer), r.centre.X+min(part.high, -inner), y, ink)
			c.span(r.centre.X+max(part.low, inner), r.centre.X+min(part.high, outer), y, ink)
		}
	}
}

func (c *Canvas) disc(centre image.Point, radius int, ink Ink) {
	c.ring(ring{centre, radius, radius}, uncut, ink)
}

// Circle draws a circle.
func (c *Canvas) Circle(centre image.Point, radius int, s Style) {
	switch {
	case s.Filled:
		c.disc(centre, radius, s.Ink)
	case s.Dash > 0:
		c.dashedArc(Arc{Centre: centre, Radius: radius, To: 359.9}, s)
	case s.Thickness > 0:
		c.ring(ring{centre, radius, s.Thickness}, uncut, s.Ink)
	default:
		c.thinCircle(centre, radius, s.Ink)
	}
}

// thinCircle draws the pixels nearest to a circle around the middle of a pixel, each once.
func (c *Canvas) thinCircle(centre image.Point, radius int, ink Ink) {
	mirrored := func(x, y int) {
		c.Plot(centre.X+x, centre.Y+y, ink)
		if x != 0 {
			c.Plot(centre.X-x, centre.Y+y, ink)
		}
	}
	quartered := func(x, y int) {
		if mirrored(x, y); y != 0 {
			mirrored(x, -y)
		}
	}
	for x := 0; x <= radius; x++ {
		y := int(math.Sqrt(float64(radius*radius-x*x)) + 0.5)
		if x > y {
			break
		}
		if quartered(x, y); x != y {
			quartered(y, x)
		}
	}
	c.spend(max(radius, 0))
}
