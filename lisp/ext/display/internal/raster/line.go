package raster

import (
	"image"
	"iter"
)

// dashes is a place in a pattern of dashes. Each dashed line starts where the last one stopped.
type dashes struct {
	count int
	last  image.Point
}

// step reports whether p is part of a dash. The point where two lines join counts once.
func (d *dashes) step(p image.Point, s Style) bool {
	inked := d.count <= s.Dash
	if p != d.last {
		d.count++
	}
	if d.last = p; d.count >= s.Dash+s.Gap {
		d.count = 0
	}
	return inked
}

// trace yields the points of a line. It is Bresenham's, except that a step along x counts at once toward the step
// along y, as in LispBM. So a shallow line leans toward its end's row, and may stop short of its end.
func trace(from, to image.Point) iter.Seq[image.Point] {
	return func(yield func(image.Point) bool) {
		dx, stepX := magnitude(to.X - from.X)
		dy, stepY := magnitude(to.Y - from.Y)
		for p, drift := from, dx-dy; yield(p) && p != to; {
			if 2*drift >= -dy {
				if p.X == to.X {
					return
				}
				drift -= dy
				p.X += stepX
			}
			if 2*drift <= dx {
				if p.Y == to.Y {
					return
				}
				drift += dx
				p.Y += stepY
			}
		}
	}
}

func magnitude(n int) (size, sign int) {
	if n > 0 {
		return n, 1
	}
	return -n, -1
}

// Line draws a line. A thick one is the trail of a disc whose radius is the thickness.
func (c *Canvas) Line(from, to image.Point, s Style) {
	var thick trail
	if s.Thickness > 1 {
		thick = c.newTrail(from, to, s)
	}
	for p := range trace(from, to) {
		c.spend(1)
		switch {
		case s.Dash > 0 && !c.dashes.step(p, s):
			thick.draw(c)
		case s.Thickness > 1:
			thick.add(c, p)
		default:
			c.Plot(p.X, p.Y, s.Ink)
		}
	}
	thick.draw(c)
}

// A trail gathers the discs along a line into one span for each row, so that each pixel is drawn once.
type trail struct {
	ink   Ink
	reach []int // of the disc, for each of its rows from the top

	top      int        // the row of spans[0]
	spans    []interval // for the rows of the image that the line can touch
	gathered interval   // the rows that are yet to be drawn
}

// An interval holds the numbers from low up to high.
type interval struct{ low, high int }

func (a interval) empty() bool { return a.low >= a.high }

func (a interval) hull(b interval) interval {
	if a.empty() {
		return b
	}
	return interval{min(a.low, b.low), max(a.high, b.high)}
}

func (c *Canvas) newTrail(from, to image.Point, s Style) trail {
	radius := s.Thickness
	top, bottom := c.rows(min(from.Y, to.Y)-radius, max(from.Y, to.Y)+radius)
	t := trail{ink: s.Ink, reach: make([]int, 2*radius), top: top, spans: make([]interval, max(bottom-top, 0))}
	for i := range t.reach {
		t.reach[i] = reach(radius, i-radius)
	}
	c.spend(len(t.reach) + len(t.spans))
	return t
}

func (t *trail) add(c *Canvas, p image.Point) {
	radius := len(t.reach) / 2
	top, bottom := c.rows(p.Y-radius, p.Y+radius)
	if top >= bottom || p.X+radius <= 0 || p.X-radius >= c.Width {
		return
	}
	c.spend(bottom - top)
	for y := top; y < bottom; y++ {
		half, span := t.reach[y-p.Y+radius], &t.spans[y-t.top]
		*span = span.hull(interval{p.X - half, p.X + half})
	}
	t.gathered = t.gathered.hull(interval{top, bottom})
	if c.blends(t.ink) { // translucent discs build up where they overlap
		t.draw(c)
	}
}

func (t *trail) draw(c *Canvas) {
	for y := t.gathered.low; y < t.gathered.high; y++ {
		span := &t.spans[y-t.top]
		c.span(span.low, span.high, y, t.ink)
		*span = interval{}
	}
	t.gathered = interval{}
}
