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

// radians returns an angle from 0 up to a whole turn.
func radians(degrees float32) float64 {
	if degrees < 0 || degrees > 360 {
		degrees = float32(math.Mod(math.Mod(float64(degrees), 360)+360, 360))
	}
	return float64(degrees * float32(math.Pi/180))
}

// angles returns where a starts and ends, and how far it turns.
func (a Arc) angles() (from, to, sweep float64) {
	from, to = radians(a.From), radians(a.To)
	if sweep = to - from; sweep < 0 {
		sweep += 2 * math.Pi
	}
	return from, to, sweep
}

// polar returns the offset of a point from a centre, without its fractions.
func polar(angle, distance float64) image.Point {
	sin, cos := math.Sincos(angle)
	return image.Pt(int(float32(cos)*float32(distance)), int(float32(sin)*float32(distance)))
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
	band := ring{a.Centre, a.Radius, s.Thickness}
	if s.Filled {
		band.thickness = a.Radius
	} else if s.Thickness <= 1 {
		band.thickness = 0
	}
	keep := wedge(from, to, sweep)
	if s.Filled && a.Closure == Segment && sweep < wholeTurn {
		keep = beyondChord(polar(from, float64(a.Radius)), polar(to, float64(a.Radius)))
	}
	c.ring(band, keep, s.Ink)
	if s.Filled {
		return
	}
	middle := float64(a.Radius) - float64(band.thickness)/2
	start, end := a.Centre.Add(polar(from, middle)), a.Centre.Add(polar(to, middle))
	if s.Rounded && a.Closure == Open {
		c.disc(start, band.thickness/2, s.Ink)
		c.disc(end, band.thickness/2, s.Ink)
	}
	s.Thickness /= 2
	c.join(a, start, end, s)
}

func (c *Canvas) join(a Arc, start, end image.Point, s Style) {
	switch a.Closure {
	case Sector:
		c.Line(a.Centre, start, s)
		c.Line(a.Centre, end, s)
	case Segment:
		c.Line(start, end, s)
	}
}

// wholeTurn allows for the rounding of angles.
const wholeTurn = 2*math.Pi - 1e-5

// wedge keeps what lies between two angles.
func wedge(from, to, sweep float64) cut {
	if sweep >= wholeTurn {
		return uncut
	}
	fromY, fromX := math.Sincos(from)
	toY, toX := math.Sincos(to)
	return func(dy int) [2]interval {
		after, before := clockwiseOf(fromX, fromY, 0, float64(dy)), clockwiseOf(-toX, -toY, 0, float64(dy))
		both := interval{max(after.low, before.low), min(after.high, before.high)}
		switch {
		case sweep <= math.Pi:
			return [2]interval{both}
		case both.empty():
			return [2]interval{after, before}
		}
		return [2]interval{after.hull(before)}
	}
}

// beyondChord keeps the side of a chord on which the arc from start to end lies.
func beyondChord(start, end image.Point) cut {
	along := start.Sub(end)
	return func(dy int) [2]interval {
		return [2]interval{clockwiseOf(float64(along.X), float64(along.Y), float64(end.X), float64(dy-end.Y))}
	}
}

// clockwiseOf returns the part of a row that lies on, or to the right of, a line that passes
// through the column x in the direction (dx, dy). The row is depth below that point.
func clockwiseOf(dx, dy, x, depth float64) interval {
	if math.Abs(dy) < 1e-6 {
		if dx*depth >= 0 {
			return everywhere
		}
		return interval{}
	}
	crossing := min(max(x+dx*depth/dy, float64(everywhere.low)), float64(everywhere.high))
	if dy > 0 {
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
	radius := float64(a.Radius - s.Thickness)
	pieces := int(math.Ceil(float64(s.Resolution) * sweep / (2 * math.Pi)))
	start := a.Centre.Add(polar(from, radius))
	end := start
	for i := 1; i <= pieces; i++ {
		next := a.Centre.Add(polar(from+sweep*float64(i)/float64(pieces), radius))
		c.Line(end, next, s)
		end = next
	}
	c.join(a, start, end, s)
}
