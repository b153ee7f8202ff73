package ttf

import "math"

type point struct{ x, y float64 }

func (p point) halfwayTo(q point) point { return point{(p.x + q.x) / 2, (p.y + q.y) / 2} }

// A coverage finds how much of each pixel an outline covers. Package vector does that too,
// but rounds and flattens curves in its own way, so its pixels would not be LispBM's.
type coverage struct {
	width, height int
	// changes holds, row by row, how much more of each pixel is covered than of the one before.
	changes []float64
	poll    func()
}

// curve adds a quadratic Bézier curve, as lines that each cut off no more than a square pixel of its frame.
func (c *coverage) curve(from, control, to point) {
	if area := math.Abs((control.x-from.x)*(to.y-from.y)-(control.y-from.y)*(to.x-from.x)) / 2; area <= 1 {
		c.line(from, to)
		return
	}
	first, second := from.halfwayTo(control), control.halfwayTo(to)
	middle := first.halfwayTo(second)
	c.curve(from, first, middle)
	c.curve(middle, second, to)
}

func (c *coverage) line(from, to point) {
	c.poll()
	winding := 1.0
	if from.y > to.y {
		from, to, winding = to, from, -1
	}
	slope := (to.x - from.x) / (to.y - from.y)
	for top := max(from.y, 0); top < min(to.y, float64(c.height)); top = math.Floor(top) + 1 {
		bottom := min(math.Floor(top)+1, to.y)
		a, b := from.x+(top-from.y)*slope, from.x+(bottom-from.y)*slope
		c.cross(int(top), min(a, b), max(a, b), winding*(bottom-top))
	}
}

// cross adds the piece of a line that lies in one row, between left and right, and has the given signed height.
func (c *coverage) cross(row int, left, right, height float64) {
	last := float64(c.width - 1)
	left, right = min(max(left, 0), last), min(max(right, 0), last)
	for column := int(left); column <= int(right); column++ {
		a, b := max(left, float64(column)), min(right, float64(column+1))
		share := height
		if right > left {
			share *= (b - a) / (right - left)
		}
		// All that lies to the right of the line is covered: a part of this pixel, and the whole of the next.
		missed := share * ((a+b)/2 - float64(column))
		at := row*c.width + column
		c.changes[at] += share - missed
		c.changes[at+1] += missed
	}
}

// each calls set with the coverage of every pixel, as one of so many shades.
func (c *coverage) each(shades uint32, set func(x, y int, shade uint32)) {
	const nudge = 1e-6 // a pixel that lies just between two shades gets the same one on any processor
	sum := 0.0
	for y := range c.height {
		c.poll()
		for x, change := range c.changes[y*c.width:][:c.width] {
			sum += change
			set(x, y, min(uint32(math.Abs(sum)*(float64(shades)-nudge)), shades-1))
		}
	}
}
