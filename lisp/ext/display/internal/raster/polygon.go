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
		across, down := border(s.Thickness, height+1), border(s.Thickness, width+1)
		c.fill(box(x, y, width+1, across), s.Ink)
		c.fill(box(x, y+height+1-across, width+1, across), s.Ink)
		c.fill(box(x, y, down, height+1), s.Ink)
		c.fill(box(x+width+1-down, y, down, height+1), s.Ink)
	}
}

// border returns the width of a side of a rectangle that has so much room.
func border(thickness, room int) int { return max(min(thickness, room), 1) }

func (c *Canvas) roundedRectangle(x, y, width, height int, s Style) {
	r := min(s.Corner, width/2, height/2)
	core := box(x+r, y+r, width-2*r, height-2*r) // its corners are the centres of the arcs
	if s.Filled {
		for row, end := c.rows(y, y+height); row < end; row++ {
			half := r
			if row < core.Min.Y {
				half = reach(r, row-core.Min.Y)
			} else if row >= core.Max.Y {
				half = reach(r, row-core.Max.Y)
			}
			c.span(core.Min.X-half, core.Max.X+half, row, s.Ink)
		}
		return
	}
	t := border(s.Thickness, min(width, height))
	c.fill(box(core.Min.X, y, core.Dx()+1, t), s.Ink)
	c.fill(box(core.Min.X, y+height-t, core.Dx()+1, t), s.Ink)
	c.fill(box(x, core.Min.Y, t, core.Dy()+1), s.Ink)
	c.fill(box(x+width-t, core.Min.Y, t, core.Dy()+1), s.Ink)
	c.corners(core, r, s)
}

// corners draws a quarter of a circle around each corner of core.
func (c *Canvas) corners(core image.Rectangle, radius int, s Style) {
	s.Rounded = false
	corner := func(x, y int, from float32) {
		c.Arc(Arc{Centre: image.Pt(x, y), Radius: radius, From: from, To: from + 90}, s)
	}
	corner(core.Min.X, core.Min.Y, 180)
	corner(core.Max.X, core.Min.Y, 270)
	corner(core.Min.X, core.Max.Y, 90)
	corner(core.Max.X, core.Max.Y, 0)
}

func (c *Canvas) dashedRectangle(x, y, width, height int, s Style) {
	side := s
	side.Thickness /= 2
	edges := box(x+side.Thickness, y+side.Thickness, width-2*side.Thickness, height-2*side.Thickness)
	r, core := min(s.Corner, width/2, height/2), edges
	if s.Rounded {
		core = box(x+r, y+r, width-2*r, height-2*r)
	}
	for _, y := range [...]int{edges.Min.Y, edges.Max.Y} {
		c.Line(image.Pt(core.Min.X, y), image.Pt(core.Max.X, y), side)
	}
	for _, x := range [...]int{edges.Min.X, edges.Max.X} {
		c.Line(image.Pt(x, core.Min.Y), image.Pt(x, core.Max.Y), side)
	}
	if s.Rounded {
		c.corners(core, r, s)
	}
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
	long, short := newEdge(top, bottom), newEdge(top, middle)
	for y := top.Y; y <= min(bottom.Y, c.Height); y++ {
		if y == middle.Y {
			short = newEdge(middle, bottom)
		}
		a, b := long.next(), short.next()
		c.span(min(a, b), max(a, b)+1, y, s.Ink)
	}
}

// An edge is followed a row at a time. Its rounding errors add up as they do on a device.
type edge struct{ x, slope float32 }

func newEdge(top, bottom image.Point) edge {
	return edge{float32(top.X), float32(bottom.X-top.X) / float32(max(bottom.Y-top.Y, 1))}
}

func (e *edge) next() (column int) {
	column = int(e.x)
	e.x += e.slope
	return column
}
