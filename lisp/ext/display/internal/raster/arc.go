package raster

import (
	"image"
	"math"
)

// A Closure says how the ends of an arc are joined.
type Closure uint8

// The ways to join them.
const (
	Open    Closure = iota // not at all; filled, it is a sector
	Sector                 // through the centre
	Segment                // by a straight line
)

// An Arc is a part of a circle. It runs clockwise between two angles, in degrees from three o'clock.
type Arc struct {
	Centre   image.Point
	Radius   int
	From, To float32
	Closure  Closure
}

// pi is rounded as on a device, as are the angles below. That decides the pixels on an arc's edge, and where its dashes fall.
const pi = float64(float32(math.Pi))

func single(n float64) float64 { return float64(float32(n)) }

// radians returns an angle from 0 up to a whole turn.
func radians(degrees float32) float64 {
	angle := math.Mod(single(float64(degrees)*pi/180), 2*pi)
	if angle < 0 {
		angle += 2 * pi
	}
	return single(angle)
}

// angles returns where a starts and ends, and how far it turns. Angles that differ by whole turns give a circle.
func (a Arc) angles() (from, to, sweep float64) {
	from, to = radians(a.From), radians(a.To)
	if a.From != a.To && math.Mod(float64(a.To)-float64(a.From), 360) == 0 {
		return from, to, 2 * pi
	}
	if sweep = single(to - from); sweep < 0 {
		sweep += 2 * pi
	}
	return from, to, single(sweep)
}

// A vector is an offset from a centre.
type vector struct{ x, y float64 }

func polar(angle, distance float64) vector {
	sin, cos := math.Sincos(angle)
	return vector{float64(float32(cos) * float32(distance)), float64(float32(sin) * float32(distance))}
}

// inner returns the pixel at v from centre, rounded toward the centre.
func (v vector) inner(centre image.Point) image.Point {
	return centre.Add(image.Pt(int(v.x), int(v.y)))
}

// pixel returns the pixel in which v from centre lies.
func (v vector) pixel(centre image.Point) image.Point {
	return image.Pt(int(float64(centre.X)+v.x), int(float64(centre.Y)+v.y))
}

// Arc draws an arc, a sector or a segment.
func (c *Canvas) Arc(a Arc, s Style) {
	if s.Dash > 0 && !s.Filled {
		c.dashedArc(a, s)
		return
	}
	from, to, sweep := a.angles()
	if sweep == 0 || a.Radius <= 0 {
		return
	}
	radius, keep := float64(a.Radius), wedge(from, to, sweep)
	switch {
	case s.Filled || s.Thickness > 1 && s.Thickness >= a.Radius:
		if a.Closure == Segment && sweep < 2*pi {
			keep = beyondChord(polar(from, radius), polar(to, radius))
		}
		c.ring(ring{a.Centre, a.Radius, a.Radius}, keep, s.Ink)
	case s.Thickness <= 1:
		c.ring(ring{a.Centre, a.Radius, 0}, keep, s.Ink)
		start, end := polar(from, radius).inner(a.Centre), polar(to, radius).inner(a.Centre)
		c.join(a, [2]image.Point{a.Centre, start}, [2]image.Point{a.Centre, end}, [2]image.Point{start, end}, s)
	default:
		c.ring(ring{a.Centre, a.Radius, s.Thickness}, keep, s.Ink)
		middle := radius - float64(s.Thickness)/2
		start, end := polar(from, middle).pixel(a.Centre), polar(to, middle).pixel(a.Centre)
		if s.Thickness /= 2; s.Rounded && a.Closure == Open {
			c.disc(start, s.Thickness, s.Ink)
			c.disc(end, s.Thickness, s.Ink)
		}
		c.join(a, [2]image.Point{start, a.Centre}, [2]image.Point{end, a.Centre}, [2]image.Point{start, end}, s)
	}
}

// join draws the two radii of a sector, or the chord of a segment. A line's pixels depend on the end that it starts from.
func (c *Canvas) join(a Arc, first, second, chord [2]image.Point, s Style) {
	switch a.Closure {
	case Sector:
		c.Line(first[0], first[1], s)
		c.Line(second[0], second[1], s)
	case Segment:
		c.Line(chord[0], chord[1], s)
	}
}

// wedge keeps what lies between two angles.
func wedge(from, to, sweep float64) cut {
	if sweep >= 2*pi {
		return uncut
	}
	start, end := polar(from, 1), polar(to, -1)
	convex := start.y*end.x >= start.x*end.y // at most half a turn
	return func(dy int) [2]interval {
		after, before := clockwiseOf(vector{}, start, dy), clockwiseOf(vector{}, end, dy)
		both := interval{max(after.low, before.low), min(after.high, before.high)}
		switch {
		case convex:
			return [2]interval{both}
		case both.empty():
			return [2]interval{after, before}
		}
		return [2]interval{after.hull(before)}
	}
}

// beyondChord keeps the side of a chord on which the arc from start to end lies.
func beyondChord(start, end vector) cut {
	return func(dy int) [2]interval {
		return [2]interval{clockwiseOf(end, vector{start.x - end.x, start.y - end.y}, dy)}
	}
}

// clockwiseOf returns the part of a row that lies on a line, or to the right of one who walks along it.
func clockwiseOf(through, direction vector, row int) interval {
	side := direction.x * (float64(row) - through.y)
	if direction.y == 0 {
		if side >= 0 {
			return everywhere
		}
		return interval{}
	}
	crossing := min(max(through.x+side/direction.y, float64(everywhere.low)), float64(everywhere.high))
	if direction.y > 0 {
		return interval{everywhere.low, int(math.Floor(crossing)) + 1}
	}
	return interval{int(math.Ceil(crossing)), everywhere.high}
}

// dashedArc draws an arc as a chain of dashed lines.
func (c *Canvas) dashedArc(a Arc, s Style) {
	const defaultResolution = 80
	if s.Resolution <= 0 {
		s.Resolution = defaultResolution
	}
	s.Thickness /= 2
	from, _, sweep := a.angles()
	pieces := int(math.Ceil(single(float64(s.Resolution) * sweep / (2 * pi))))
	v, turn := polar(from, float64(a.Radius-s.Thickness)), polar(single(sweep/float64(max(pieces, 1))), 1)
	start := v.inner(a.Centre)
	end := start
	for range pieces {
		v = vector{single(v.x*turn.x - v.y*turn.y), single(v.y*turn.x + v.x*turn.y)}
		next := v.inner(a.Centre)
		c.Line(end, next, s)
		end = next
	}
	c.join(a, [2]image.Point{end, a.Centre}, [2]image.Point{a.Centre, start}, [2]image.Point{end, start}, s)
}
