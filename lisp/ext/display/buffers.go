package display

import (
	"fmt"
	"math"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/display/internal/raster"
)

var bufferFunctions = []lisp.Function{
	{
		Form: "(img-buffer [pool] format width height)",
		Doc: "Makes an image whose pixels are all 0, in a pool from `dm-create` if one is given. The format is " +
			"`indexed2`, `indexed4`, `indexed16`, `rgb332`, `rgb565` or `rgb888`.",
		Example: "(img-buffer 'indexed2 8 2) => [0 8 0 2 1 0 0]",
		Run:     newBuffer,
	},
	{
		Form:    "(img-buffer? x)",
		Doc:     "Tells whether `x` is a byte array that holds an image.",
		Example: "(img-buffer? [0 8 0 1 1 255]) => t",
		Run: func(c lisp.Call) lisp.Value {
			buffer, _ := c.View(c.Arg(0))
			_, ok := raster.View(buffer)
			return lisp.Bool(ok)
		},
	},
	{
		Form:    "(img-dims image)",
		Doc:     "Returns the width and the height of an image.",
		Example: "(img-dims (img-buffer 'rgb565 32 20)) => (32 20)",
		Run: func(c lisp.Call) lisp.Value {
			m := imageArg(c, 0)
			return c.NewList(lisp.Int(int64(m.Width)), lisp.Int(int64(m.Height)))
		},
	},
	{
		Form:    "(img-clear image [color])",
		Doc:     "Gives every pixel one colour, which is 0 by default.",
		Example: "(let ((m (img-buffer 'indexed2 8 1))) (progn (img-clear m 1) m)) => [0 8 0 1 1 255]",
		Run: func(c lisp.Call) lisp.Value {
			canvas := canvasArg(c)
			canvas.Clear(optionalColor(c, 1))
			return done
		},
	},
	{
		Form:    "(img-getpix image x y)",
		Doc:     "Returns the colour of a pixel, or 0 if it lies outside the image.",
		Example: "(img-getpix [0 2 0 1 4 0x5A] 1 0) => 10u32",
		Run: func(c lisp.Call) lisp.Value {
			m, p := imageArg(c, 0), pointArg(c, 1, 2)
			return c.NewInt(lisp.TypeU32, int64(m.At(p.X, p.Y)))
		},
	},
	{
		Form: "(img-blit image source x y transparent attributes...)",
		Doc: "Copies `source` into `image` at `x`, `y`, except for pixels of the colour `transparent`, which is -1 for none. " +
			"It takes `(scale factor)`, `(rotate x y degrees)`, `(tile)` and `(clip x y width height)`.",
		Example: "(let ((m (img-buffer 'indexed2 8 1))) (progn (img-blit m [0 2 0 1 1 128] 0 0 -1 '(tile)) m)) => [0 8 0 1 1 170]",
		Run:     blit,
	},
}

var formats = map[string]raster.Format{
	"indexed2": raster.Indexed2, "indexed4": raster.Indexed4, "indexed16": raster.Indexed16,
	"rgb332": raster.RGB332, "rgb565": raster.RGB565, "rgb888": raster.RGB888,
}

const aFormat = "indexed2, indexed4, indexed16, rgb332, rgb565 or rgb888"

func newBuffer(c lisp.Call) lisp.Value {
	first := c.Len() - 3
	side := func(i int) int {
		n := whole(c.Float(i))
		if n < 1 || n > raster.MaxSide {
			c.Reject(i, fmt.Sprintf("a size from 1 to %d", raster.MaxSide))
		}
		return n
	}
	format, width, height := choice(c, first, formats, aFormat), side(first+1), side(first+2)
	size := raster.BufferSize(format, width, height)
	if size > math.MaxInt32 {
		c.Fail("out_of_memory", "an image of %d bytes is too large", size)
	}
	var v lisp.Value
	var buffer []byte
	if first > 0 {
		v, buffer = c.NewBytesIn(0, int(size))
	} else {
		v, buffer = c.NewBytes(int(size))
	}
	raster.WriteHeader(buffer, format, width, height)
	return v
}

func optionalColor(c lisp.Call, i int) uint32 {
	if i >= c.Len() {
		return 0
	}
	return uint32(c.Int(i))
}

func blit(c lisp.Call) lisp.Value {
	d := readDrawing(c, 2, 3)
	d.placement.At, d.placement.Transparent = d.position(0), d.style.Color
	d.Blit(imageArg(c, 1), d.placement)
	return done
}
