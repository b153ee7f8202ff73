package watch

import "gonum.org/v1/plot/plotter"

// maxStretches is more than a plot has pixels across, also when it is halved.
const maxStretches = 4096

// A curve is the course of one value, in bounded memory. Of each stretch of samples it keeps
// the lowest and the highest, so that no spike is lost.
type curve struct {
	name      string
	stretches []stretch
	// halvings is how often neighbours were joined: a full stretch has 1<<halvings samples.
	halvings int
}

type stretch struct {
	samples   int
	found     bool // any of its samples had a value
	low, high plotter.XY
}

func (c *curve) add(seconds, v float64) {
	point := plotter.XY{X: seconds, Y: v}
	sample := stretch{samples: 1, found: isFinite(v), low: point, high: point}
	if last := len(c.stretches) - 1; last >= 0 && c.stretches[last].samples < 1<<c.halvings {
		c.stretches[last].join(sample)
		return
	} else if len(c.stretches) == maxStretches {
		c.halve()
	}
	c.stretches = append(c.stretches, sample)
}

func (c *curve) halve() {
	for i := range maxStretches / 2 {
		c.stretches[i] = c.stretches[2*i]
		c.stretches[i].join(c.stretches[2*i+1])
	}
	c.stretches = c.stretches[:maxStretches/2]
	c.halvings++
}

func (s *stretch) join(next stretch) {
	s.samples += next.samples
	if !next.found {
		return
	}
	if !s.found || next.low.Y < s.low.Y {
		s.low = next.low
	}
	if !s.found || next.high.Y >= s.high.Y {
		s.high = next.high
	}
	s.found = true
}

// lines returns the unbroken parts of the curve.
func (c *curve) lines() (lines []plotter.XYs) {
	broken := true
	for _, s := range c.stretches {
		if s.found {
			if broken {
				lines = append(lines, nil)
			}
			first, second := s.low, s.high
			if second.X < first.X {
				first, second = second, first
			}
			lines[len(lines)-1] = append(lines[len(lines)-1], first, second)
		}
		broken = !s.found
	}
	return lines
}
