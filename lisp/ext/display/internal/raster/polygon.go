package raster

import (
	"image"
	"slices"
)

// Rectangle draws a rectangle. As in LispBM, an outline with square corners takes in
// the column at x+width and the row at y+height, and other rectangles do not.
func (c *Canvas) Rectangle(x, y, width, height int, s Style) {
	switch {
	case s.Dash > 0 && !s.Filled:
		c.dashedRectangle(x, y, width, height, s)
	case s.Rounded:
		c.roundedRectangle(x, y, width, height, s)
	case s.Filled:
		c.fill(box(x, y, width, height), s.Ink)
	default:
		t := max(s.Thickness, 1)
		across, down := min(t, height+1), min(t, width+1)
		c.fill(box(x, y, width+1, across), s.Ink)
		c.fill(box(x, y+height+1-across, width+1, across), s.Ink)
		c.fill(box(x, y, down, height+1), s.Ink)
		c.fill(box(x+width+1-down, y, down, height+1), s.Ink)
	}
}

func (c *Canvas) roundedRectangle(x, y, width, height int, s Style) {
	r := min(s.Corner, width/2, height/2)
	core := box(x+r, y+r, width-2*r, height-2*r) // its corners are the centres of the arcs
	corner := ring{radius: r, thickness: s.Thickness}
	if s.Filled {
		corner.thickness = r
		c.fill(box(core.Min.X, y, core.Dx(), height), s.Ink)
		c.fill(box(x, core.Min.Y, r, core.Dy()), s.Ink)
		c.fill(box(core.Max.X, core.Min.Y, r, core.Dy()), s.Ink)
	} else {
		t := max(s.Thickness, 1)
		if t == 1 {
			corner.thickness = 0
		}
		c.fill(box(core.Min.X, y, core.Dx()+1, t), s.Ink)
		c.fill(box(core.Min.X, y+height-t, core.Dx()+1, t), s.Ink)
		c.fill(box(x, core.Min.Y, t, core.Dy()+1), s.Ink)
		c.fill(box(x+width-t, core.Min.Y, t, core.Dy()+1), s.Ink)
	}
	quarter := func(x, y int, columns interval, lower bool) {
		corner.centre = image.Pt(x, y)
		c.ring(corner, func(dy int) (parts [2]interval) {
			if lower == (dy >= 0) {
				parts[0] = columns
			}
			return parts
		}, s.Ink)
	}
	left, right := interval{-r, 0}, interval{0, r}
	quarter(core.Min.X, core.Min.Y, left, false)
	quarter(core.Max.X, core.Min.Y, right, false)
	quarter(core.Min.X, core.Max.Y, left, true)
	quarter(core.Max.X, core.Max.Y, right, true)
}

func (c *Canvas) dashedRectangle(x, y, width, height int, s Style) {
	side := s
	side.Thickness /= 2
	inset := side.Thickness
	left, top, right, bottom := x+inset, y+inset, x+width-inset, y+height-inset
	if !s.Rounded {
		c.Line(image.Pt(left, top), image.Pt(right, top), side)
		c.Line(image.Pt(left, bottom), image.Pt(right, bottom), side)
		c.Line(image.Pt(left, top), image.Pt(left, bottom), side)
		c.Line(image.Pt(right, top), image.Pt(right, bottom), side)
		return
	}
	r := min(s.Corner, width/2, height/2)
	core := box(x+r, y+r, width-2*r, height-2*r)
	corner := func(x, y int, from float32) {
		c.dashedArc(Arc{Centre: image.Pt(x, y), Radius: r, From: from, To: from + 90}, s)
	}
	c.Line(image.Pt(core.Min.X, top), image.Pt(core.Max.X, top), side)
	corner(core.Max.X, core.Min.Y, 270)
	c.Line(image.Pt(right, core.Min.Y), image.Pt(right, core.Max.Y), side)
	corner(core.Max.X, core.Max.Y, 0)
	c.Line(image.Pt(core.Max.X, bottom), image.Pt(core.Min.X, bottom), side)
	corner(core.Min.X, core.Max.Y, 90)
	c.Line(image.Pt(left, core.Max.Y), image.Pt(left, core.Min.Y), side)
	corner(core.Min.X, core.Min.Y, 180)
}

// Triangle draws a triangle.
func (c *Canvas) Triangle(corners [3]image.Point, s Style) {
	if !s.Filled {
		for i, p := range corners {
			c.Line(p, corners[(i+1)%3], s)
		}
		return
	}
	slices.SortStableFunc(corners[:], func(a, b image.Point) int { return a.Y - b.Y })
	top, middle, bottom := corners[0], corners[1], corners[2]
	if top.Y == bottom.Y {
		return
	}
	for y, end := c.rows(top.Y, bottom.Y+1); y < end; y++ {
		long, short := edgeAt(top, bottom, y), middle.X
		if y < middle.Y {
			short = edgeAt(top, middle, y)
		} else if y > middle.Y {
			short = edgeAt(middle, bottom, y)
		}
		c.span(min(long, short), max(long, short)+1, y, s.Ink)
	}
}

// edgeAt returns the column in which the edge from a down to b crosses row y.
func edgeAt(a, b image.Point, y int) int {
	return int(float64(a.X) + float64(b.X-a.X)*float64(y-a.Y)/float64(b.Y-a.Y))
}
