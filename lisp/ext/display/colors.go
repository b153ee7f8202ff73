package display

import (
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/display/internal/raster"
)

var colorFunctions = []lisp.Function{
	{
		Form: "(img-color kind color [second] [width] [offset] [repeat-type] [alpha])",
		Doc: "Makes a colour. `(img-color 'regular color alpha)` is one to draw with, from transparent at 0 to opaque at 255. " +
			"The kinds `gradient_x` and `gradient_y` are for `disp-render`: they pass to `second` in `width` pixels, " +
			"and then `repeat` or are `mirrored`. With `_pre` at the end of the kind, the colours are kept in a table.",
		Example: "(img-color-get (img-color 'regular 0xFF0000 128) 'alpha) => 128u32",
		Run:     newColor,
	},
	{
		Form:    "(img-color-get color property)",
		Doc:     "Returns `color-0` or `alpha` of a colour, or `color-1`, `width`, `offset` or `repeat-type` of a gradient.",
		Example: "(img-color-get (img-color 'gradient_x 0 255 10 0 'mirrored) 'repeat-type) => mirrored",
		Run:     getProperty,
	},
	{
		Form:    "(img-color-set color property value)",
		Doc:     "Changes a property of a colour. The two colours and the width of a precomputed gradient are fixed.",
		Example: "(let ((c (img-color 'regular 1))) (progn (img-color-set c 'color-0 2) (img-color-get c 'color-0))) => 2u32",
		Run:     setProperty,
	},
	{
		Form:    "(img-color-getpre gradient position)",
		Doc:     "Returns one of the 512 colours in the table of a precomputed gradient.",
		Example: "(img-color-getpre (img-color 'gradient_x_pre 0 255 8) 4) => 128u32",
		Run: func(c lisp.Call) lisp.Value {
			p, position := tableArgs(c)
			return c.NewInt(lisp.TypeU32, int64(p.Entry(position)))
		},
	},
	{
		Form:    "(img-color-setpre gradient position color)",
		Doc:     "Changes a colour in the table of a precomputed gradient.",
		Example: "(let ((c (img-color 'gradient_x_pre 0 255 8))) (progn (img-color-setpre c 4 7) (img-color-getpre c 4))) => 7u32",
		Run: func(c lisp.Call) lisp.Value {
			color := uint32(c.Int(2))
			p, position := tableArgs(c)
			c.WritableBytes(0)
			p.SetEntry(position, color)
			return done
		},
	},
}

var paintKinds = map[string]raster.PaintKind{
	"regular": raster.Solid, "gradient_x": raster.GradientX, "gradient_y": raster.GradientY,
	"gradient_x_pre": raster.PrecomputedX, "gradient_y_pre": raster.PrecomputedY,
}

func newColor(c lisp.Call) lisp.Value {
	kind := choice(c, 0, paintKinds, "regular, gradient_x, gradient_y, gradient_x_pre or gradient_y_pre")
	p := raster.Paint{Kind: kind, Alpha: raster.Opaque}
	for i, property := range []string{"color-0", "color-1", "width", "offset", "repeat-type", "alpha"}[:c.Len()-1] {
		if property == "repeat-type" && c.Len() == 6 && isNumber(c.Arg(5)) {
			property = "alpha"
		}
		assign(c, &p, property, i+1)
	}
	if kind == raster.Solid && c.Len() == 3 {
		assign(c, &p, "alpha", 2)
	}
	v, record := c.NewBytes(kind.RecordSize())
	if kind.Precomputed() {
		p.Width = min(p.Width, raster.TableLength)
	}
	if p.Store(record); kind.Precomputed() {
		p, _ = raster.ViewPaint(record)
		p.Precompute()
	}
	return v
}

var isMirrored = map[string]bool{"repeat": false, "mirrored": true}

// assign gives a property the value of argument i.
func assign(c lisp.Call, p *raster.Paint, property string, i int) {
	switch property {
	case "color-0":
		p.First = uint32(c.Int(i))
	case "color-1":
		p.Second = uint32(c.Int(i))
	case "width":
		p.Width = uint16(c.Int(i))
	case "offset":
		p.Offset = int16(c.Int(i))
	case "repeat-type":
		p.Mirrored = choice(c, i, isMirrored, "repeat or mirrored")
	case "alpha":
		p.Alpha = uint8(min(max(c.Int(i), 0), raster.Opaque))
	}
}

func paintArg(c lisp.Call) raster.Paint {
	record, _ := c.View(c.Arg(0))
	p, ok := raster.ViewPaint(record)
	if !ok {
		c.Reject(0, "a colour from img-color")
	}
	return p
}

// propertyArgs returns a colour and the name of a property that it has.
func propertyArgs(c lisp.Call) (raster.Paint, string) {
	p, property := paintArg(c), c.Symbol(1)
	switch property {
	case "color-0", "alpha":
	case "color-1", "width", "offset", "repeat-type":
		if p.Kind == raster.Solid {
			c.Reject(1, "color-0 or alpha, for a regular colour")
		}
	default:
		c.Reject(1, "color-0, color-1, width, offset, repeat-type or alpha")
	}
	return p, property
}

func getProperty(c lisp.Call) lisp.Value {
	p, property := propertyArgs(c)
	switch property {
	case "color-0":
		return c.NewInt(lisp.TypeU32, int64(p.First))
	case "color-1":
		return c.NewInt(lisp.TypeU32, int64(p.Second))
	case "width":
		return c.NewInt(lisp.TypeI32, int64(p.Width))
	case "offset":
		return c.NewInt(lisp.TypeI32, int64(p.Offset))
	case "alpha":
		return c.NewInt(lisp.TypeU32, int64(p.Alpha))
	}
	if p.Mirrored {
		return c.NewSymbol("mirrored")
	}
	return c.NewSymbol("repeat")
}

func setProperty(c lisp.Call) lisp.Value {
	p, property := propertyArgs(c)
	if p.Kind.Precomputed() && (property == "color-0" || property == "color-1" || property == "width") {
		c.Reject(1, "offset, repeat-type or alpha, for a precomputed gradient")
	}
	assign(c, &p, property, 2)
	p.Store(c.WritableBytes(0))
	return done
}

// tableArgs returns a precomputed gradient and a position in its table.
func tableArgs(c lisp.Call) (raster.Paint, int) {
	p, position := paintArg(c), c.Int(1)
	if !p.Kind.Precomputed() {
		c.Fail("eval_error", "the colour is not a precomputed gradient")
	}
	if position < 0 || position >= raster.TableLength {
		c.Fail("eval_error", "position %d is not from 0 to %d", position, raster.TableLength-1)
	}
	return p, int(position)
}
