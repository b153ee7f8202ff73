package display

import (
	"image"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/display/internal/raster"
)

var shapeFunctions = []lisp.Function{
	{
		Form:    "(img-setpix image x y color attributes...)",
		Doc:     "Draws one pixel.",
		Example: "(let ((m (img-buffer 'indexed2 8 1))) (progn (img-setpix m 7 0 1) m)) => [0 8 0 1 1 1]",
		Run: shape(3, func(d *drawing) {
			p := d.position(0)
			d.Plot(p.X, p.Y, d.style.Ink)
		}),
	},
	{
		Form:    "(img-line image x1 y1 x2 y2 color attributes...)",
		Doc:     "Draws a line. It takes `(thickness n)`, which adds `n` pixels to each side, and `(dotted dash gap)`.",
		Example: "(let ((m (img-buffer 'indexed2 8 1))) (progn (img-line m 4 0 7 0 1) m)) => [0 8 0 1 1 15]",
		Run:     shape(5, func(d *drawing) { d.Line(d.point(0), d.point(2), d.style) }),
	},
	{
		Form:    "(img-rectangle image x y width height color attributes...)",
		Doc:     "Draws a rectangle. It takes `(filled)`, `(thickness n)`, `(dotted dash gap)` and `(rounded radius)`.",
		Example: "(let ((m (img-buffer 'indexed2 8 2))) (progn (img-rectangle m 6 0 2 2 1 '(filled)) m)) => [0 8 0 2 1 3 3]",
		Run: shape(5, func(d *drawing) {
			corner, size := d.point(0), d.point(2)
			d.Rectangle(corner.X, corner.Y, size.X, size.Y, d.style)
		}),
	},
	{
		Form:    "(img-triangle image x1 y1 x2 y2 x3 y3 color attributes...)",
		Doc:     "Draws a triangle. It takes `(filled)`, `(thickness n)` and `(dotted dash gap)`.",
		Example: "(let ((m (img-buffer 'indexed2 8 3))) (progn (img-triangle m 7 0 7 2 5 2 1 '(filled)) m)) => [0 8 0 3 1 1 3 7]",
		Run:     shape(7, func(d *drawing) { d.Triangle([3]image.Point{d.point(0), d.point(2), d.point(4)}, d.style) }),
	},
	{
		Form: "(img-circle image x y radius color attributes...)",
		Doc: "Draws a circle. It takes `(filled)`, `(thickness n)`, `(dotted dash gap)`, " +
			"and `(resolution n)` for the number of straight pieces in a dotted one.",
		Example: "(let ((m (img-buffer 'indexed2 8 4))) (progn (img-circle m 6 2 2 1 '(filled)) m)) => [0 8 0 4 1 6 15 15 6]",
		Run:     shape(4, func(d *drawing) { d.Circle(d.point(0), d.radius(2), d.style) }),
	},
	{
		Form: "(img-arc image x y radius from to color attributes...)",
		Doc: "Draws the part of a circle that runs clockwise between two angles, in degrees from three o'clock. " +
			"It takes the attributes of `img-circle`, and `(rounded)` for round ends.",
		Example: "(let ((m (img-buffer 'indexed2 8 4))) (progn (img-arc m 4 0 4 0 90 1) m)) => [0 8 0 4 1 1 1 2 12]",
		Run:     arc(raster.Open),
	},
	{
		Form:    "(img-circle-sector image x y radius from to color attributes...)",
		Doc:     "Draws an arc whose ends are joined to its centre, like a slice of a pie.",
		Example: "(let ((m (img-buffer 'indexed2 8 4))) (progn (img-circle-sector m 4 0 4 0 90 1) m)) => [0 8 0 4 1 15 9 10 12]",
		Run:     arc(raster.Sector),
	},
	{
		Form:    "(img-circle-segment image x y radius from to color attributes...)",
		Doc:     "Draws an arc whose ends are joined by a straight line.",
		Example: "(let ((m (img-buffer 'indexed2 8 2))) (progn (img-circle-segment m 6 0 2 0 180 1 '(filled)) m)) => [0 8 0 2 1 15 6]",
		Run:     arc(raster.Segment),
	},
}

// shape returns a function that takes an image, a number of operands, and attributes.
func shape(operands int, draw func(*drawing)) func(lisp.Call) lisp.Value {
	return func(c lisp.Call) lisp.Value {
		draw(readDrawing(c, 1, operands))
		return done
	}
}

func arc(closure raster.Closure) func(lisp.Call) lisp.Value {
	return shape(6, func(d *drawing) {
		d.Arc(raster.Arc{Centre: d.point(0), Radius: d.radius(2), From: d.angle(3), To: d.angle(4), Closure: closure}, d.style)
	})
}
