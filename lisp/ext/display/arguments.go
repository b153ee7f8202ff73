package display

import (
	"image"
	"math"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/display/internal/raster"
)

// choice returns what the symbol that is argument i stands for.
func choice[T any](c lisp.Call, i int, choices map[string]T, expected string) T {
	name, _ := c.Arg(i).Symbol()
	chosen, ok := choices[name]
	if !ok {
		c.Reject(i, expected)
	}
	return chosen
}

func isNumber(v lisp.Value) bool {
	_, ok := v.Number()
	return ok
}

func imageArg(c lisp.Call, i int) raster.Image {
	buffer, _ := c.View(c.Arg(i))
	m, ok := raster.View(buffer)
	if !ok {
		c.Reject(i, "an image buffer")
	}
	return m
}

// canvasArg returns the first argument, to draw on.
func canvasArg(c lisp.Call) raster.Canvas {
	m := imageArg(c, 0)
	c.WritableBytes(0)
	return raster.Canvas{Image: m, Poll: c.Poll, Carry: lisp.State[raster.Carry](c)}
}

// whole returns n without its fraction, or a number that is further out than any image reaches.
func whole(n float64) int {
	const far = 1 << 28
	if math.IsNaN(n) {
		return 0
	}
	return int(min(max(n, -far), far))
}

// coordinateArg wraps an integer to 32 bits, as a device does, so that a u32 that fell below zero is negative.
func coordinateArg(c lisp.Call, i int) int {
	if n := c.Float(i); n > math.MaxUint32 || n < math.MinInt32 {
		return whole(n)
	}
	return whole(float64(int32(c.Int(i))))
}

func pointArg(c lisp.Call, x, y int) image.Point {
	return image.Pt(coordinateArg(c, x), coordinateArg(c, y))
}

// bounded returns n, which is the thing named, and fails if it is further from zero than limit.
func bounded(c lisp.Call, what string, n, limit int) int {
	if n < -limit || n > limit {
		c.Fail("eval_error", "%s is beyond the limit of %d", what, limit)
	}
	return n
}

func inkArg(c lisp.Call, i int) raster.Ink {
	if isNumber(c.Arg(i)) {
		return raster.Ink{Color: uint32(c.Int(i)), Alpha: raster.Opaque}
	}
	p, ok := paintOf(c, c.Arg(i))
	if !ok || p.Kind != raster.Solid {
		c.Reject(i, "a number or a regular colour")
	}
	return raster.Ink{Color: p.First, Alpha: p.Alpha}
}

// paintOf returns the paint that a number or a result of img-color stands for.
func paintOf(c lisp.Call, v lisp.Value) (raster.Paint, bool) {
	if n, ok := v.Number(); ok {
		return raster.Paint{First: uint32(int64(n)), Alpha: raster.Opaque}, true
	}
	record, _ := c.View(v)
	return raster.ViewPaint(record)
}

// maxPalette is the number of colours in the largest indexed format.
const maxPalette = 16

// eachColor calls f with the first maxPalette items of a list.
func eachColor(list lisp.Value, f func(i int, item lisp.Value)) {
	for i := range maxPalette {
		item, rest, ok := list.Pair()
		if !ok {
			return
		}
		f(i, item)
		list = rest
	}
}

func isPair(v lisp.Value) bool {
	_, _, ok := v.Pair()
	return ok
}

// An attribute is a list of a name and some numbers, such as (dotted 4 2).
type attribute struct {
	name    string
	count   int
	numbers [4]float64
}

// attributeOf reports false for what does not have the shape of an attribute.
func attributeOf(v lisp.Value) (a attribute, ok bool) {
	head, rest, _ := v.Pair()
	if a.name, ok = head.Symbol(); !ok {
		return a, false
	}
	for ; !rest.IsNil(); a.count++ {
		if head, rest, ok = rest.Pair(); !ok || a.count == len(a.numbers) {
			return a, false
		}
		if a.numbers[a.count], ok = head.Number(); !ok {
			return a, false
		}
	}
	return a, true
}

func (a *attribute) is(name string, count int) bool { return a.count == count && a.name == name }
func (a *attribute) int(i int) int                  { return whole(a.numbers[i]) }

// A drawing is a call that draws. After its images come its operands, with attributes anywhere among them.
// Each function takes every attribute, and ignores those that mean nothing to it.
type drawing struct {
	lisp.Call
	raster.Canvas
	operands  [7]int // their positions among the arguments
	style     raster.Style
	placement raster.Placement
}

// readDrawing takes a call that has the given numbers of images and operands. The last operand is the colour.
func readDrawing(c lisp.Call, images, operands int) *drawing {
	d := &drawing{Call: c, Canvas: canvasArg(c)}
	d.placement = raster.Placement{Scale: 1, Clip: d.Bounds()}
	found := 0
	for i := images; i < c.Len(); i++ {
		if found < operands && !isPair(c.Arg(i)) {
			d.operands[found] = i
			found++
		} else if a, ok := attributeOf(c.Arg(i)); !ok || !d.apply(&a) {
			c.Reject(i, "an attribute, such as (filled), (thickness 2) or (dotted 4 2)")
		}
	}
	if found < operands {
		c.Fail("type_error", "expected %d numbers beside the attributes, got %d", operands, found)
	}
	d.style.Ink = inkArg(c, d.operands[operands-1])
	return d
}

// apply reports whether it knows the attribute.
func (d *drawing) apply(a *attribute) bool {
	s, p := &d.style, &d.placement
	switch {
	case a.is("filled", 0):
		s.Filled = true
	case a.is("thickness", 1):
		s.Thickness = bounded(d.Call, "the thickness", max(a.int(0), 0), raster.MaxLength)
	case a.is("dotted", 2):
		s.Dash, s.Gap = a.int(0), a.int(1)
	case a.is("rounded", 0), a.is("rounded", 1):
		s.Rounded, s.Corner = true, bounded(d.Call, "the radius", a.int(0), raster.MaxLength)
	case a.is("resolution", 1):
		s.Resolution = bounded(d.Call, "the resolution", a.int(0), raster.MaxLength)
	case a.is("scale", 1):
		p.Scale = float32(a.numbers[0])
	case a.is("rotate", 3):
		p.PivotX, p.PivotY, p.Degrees = float32(a.numbers[0]), float32(a.numbers[1]), float32(a.numbers[2])
	case a.is("tile", 0):
		p.Tile = true
	case a.is("clip", 4):
		p.Clip.Min = image.Pt(a.int(0), a.int(1))
		p.Clip.Max = p.Clip.Min.Add(image.Pt(a.int(2), a.int(3)))
	default:
		return false
	}
	return true
}

// position returns operands i and i+1, which may lie anywhere.
func (d *drawing) position(i int) image.Point {
	return pointArg(d.Call, d.operands[i], d.operands[i+1])
}

// point returns operands i and i+1 as a point of a shape.
func (d *drawing) point(i int) image.Point {
	p := d.position(i)
	return image.Pt(bounded(d.Call, "a coordinate", p.X, raster.MaxCoordinate), bounded(d.Call, "a coordinate", p.Y, raster.MaxCoordinate))
}

func (d *drawing) radius(i int) int {
	return bounded(d.Call, "the radius", coordinateArg(d.Call, d.operands[i]), raster.MaxLength)
}

// angle returns 0 for what is not finite.
func (d *drawing) angle(i int) float32 {
	if degrees := float32(d.Float(d.operands[i])); math.Abs(float64(degrees)) <= math.MaxFloat32 {
		return degrees
	}
	return 0
}
