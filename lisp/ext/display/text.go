package display

import (
	"errors"
	"unicode/utf8"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/display/internal/raster"
	"github.com/lbm-go/lbm/lisp/ext/display/internal/ttf"
	"github.com/lbm-go/lbm/lisp/ext/internal/args"
)

const exampleFont = `(ttf-prepare go-regular 16 'indexed4 "hi")`

var textFunctions = []lisp.Function{
	{
		Form: "(img-text image x y foreground background [font] text options...)",
		Doc: "Draws text in a bitmap font, or in a built-in one of 5 × 7 pixels. A background of -1 is left out. " +
			"With a font, a list of up to four colours may stand for the two. " +
			"The options are `up`, `down`, `(rotate degrees)` by quarter turns, " +
			"`(magnify factor)`, `(spacing pixels)`, and `(align left)`, `center` or `right`.",
		Example: `(let ((m (img-buffer 'indexed2 8 3))) (progn (img-text m 3 0 1 0 "T") m)) => [0 8 0 3 1 31 4 4]`,
		Run:     bitmapText,
	},
	{
		Form: "(ttf-prepare file size format characters)",
		Doc: "Renders some characters from the bytes of a TrueType file, and returns a font for the other `ttf-…` functions. " +
			"The size is in pixels, and the format `indexed2`, `indexed4` or `indexed16` gives the number of shades.",
		Example: "(buflen " + exampleFont + ") => 148",
		Run:     prepareFont,
	},
	{
		Form: "(ttf-text image x y colors font text [direction] [line-spacing])",
		Doc: "Draws text whose baseline starts at `x`, `y`. The list of colours has one for each shade, and the first is not drawn. " +
			"The direction is `up` or `down`, and the line spacing is a factor.",
		Example: "(ttf-text (img-buffer 'indexed4 32 20) 0 15 '(0 1 2 3) " + exampleFont + ` "hi") => t`,
		Run:     preparedText,
	},
	{
		Form:    "(ttf-text-dims font text [direction] [line-spacing])",
		Doc:     "Returns the width and the height that `ttf-text` would give a text.",
		Example: `(ttf-text-dims ` + exampleFont + ` "hi") => (12u 18u)`,
		Run:     measureText,
	},
	{
		Form:    "(ttf-glyph-dims font text)",
		Doc:     "Returns the width and the height of the picture of the first character.",
		Example: `(ttf-glyph-dims ` + exampleFont + ` "i") => (3u 13u)`,
		Run:     measureGlyph,
	},
	{
		Form:    "(ttf-line-height font)",
		Doc:     "Returns the distance between two baselines.",
		Example: "(ttf-line-height " + exampleFont + ") => 18.492188f32",
		Run:     metric((*ttf.Font).LineHeight),
	},
	{
		Form:    "(ttf-ascender font)",
		Doc:     "Returns how far a line reaches above its baseline.",
		Example: "(ttf-ascender " + exampleFont + ") => 15.117188f32",
		Run:     metric(func(f *ttf.Font) float32 { return f.Ascender }),
	},
	{
		Form:    "(ttf-descender font)",
		Doc:     "Returns how far a line reaches below its baseline, as a negative number.",
		Example: "(ttf-descender " + exampleFont + ") => -3.375000f32",
		Run:     metric(func(f *ttf.Font) float32 { return f.Descender }),
	},
	{
		Form:    "(ttf-line-gap font)",
		Doc:     "Returns the space between two lines.",
		Example: "(ttf-line-gap " + exampleFont + ") => 0.000000f32",
		Run:     metric(func(f *ttf.Font) float32 { return f.LineGap }),
	},
}

var (
	directions = map[string]raster.Direction{"up": raster.Upwards, "down": raster.Downwards}
	alignments = map[string]raster.Alignment{"left": raster.AlignLeft, "center": raster.AlignCenter, "right": raster.AlignRight}
)

func bitmapText(c lisp.Call) lisp.Value {
	canvas, origin := canvasArg(c), pointArg(c, 1, 2)
	l := raster.Lettering{Font: raster.SmallFont(), Colors: [4]int32{-1, -1, -1, -1}, Magnify: 1}
	next := 4
	if isPair(c.Arg(3)) {
		eachColor(c.Arg(3), func(i int, item lisp.Value) {
			if i >= len(l.Colors) {
				return
			}
			color, ok := item.Number()
			if !ok {
				c.Reject(3, "a list of numbers")
			}
			l.Colors[i] = int32(int64(color))
		})
	} else {
		l.Colors[0], l.Colors[1] = int32(c.Int(3)), int32(c.Int(4))
		next++
	}
	if _, hasFont := c.View(c.Arg(next + 1)); hasFont {
		var ok bool
		if l.Font, ok = raster.ViewFont(c.Bytes(next)); !ok {
			c.Reject(next, "a bitmap font")
		}
		next++
	}
	text := args.Text(c, next)
	for i := next + 1; i < c.Len(); i++ {
		if !applyTextOption(c, &l, c.Arg(i)) {
			c.Reject(i, "up, down, or an attribute such as (magnify 2) or (align center)")
		}
	}
	canvas.Text(origin, text, l)
	return done
}

// applyTextOption reports whether it knows the option.
func applyTextOption(c lisp.Call, l *raster.Lettering, option lisp.Value) (ok bool) {
	if name, isSymbol := option.Symbol(); isSymbol {
		l.Direction, ok = directions[name]
		return ok
	}
	a, numeric := attributeOf(option)
	switch {
	case !numeric && a.name == "align":
		_, rest, _ := option.Pair()
		side, _, _ := rest.Pair()
		name, _ := side.Symbol()
		l.Alignment, ok = alignments[name]
		return ok
	case !numeric:
		return false
	case a.is("align", 1) && a.int(0) >= 0 && a.int(0) <= int(raster.AlignRight):
		l.Alignment = raster.Alignment(a.int(0))
	case a.is("magnify", 1), a.is("scale", 1):
		bounded(c, "the magnification", a.int(0), raster.MaxLength)
		l.Magnify = float32(a.numbers[0])
	case a.is("spacing", 1):
		l.Spacing = a.int(0)
	case a.is("rotate", 1):
		if l.Direction = raster.Rightwards; a.int(0)%90 == 0 {
			l.Direction = raster.Direction(a.int(0) / 90 & 3)
		}
	default:
		return false
	}
	return true
}

// check raises an eval_error for an error.
func check(c lisp.Call, err error) {
	if err != nil {
		c.Fail("eval_error", "%w", err)
	}
}

func prepareFont(c lisp.Call) lisp.Value {
	file, size, characters := c.Bytes(0), max(c.Float(1), 0), args.Text(c, 3)
	format, known := formats[c.Symbol(2)]
	switch {
	case !known:
		c.Fail("eval_error", "the format is not %s", aFormat)
	case !(size <= ttf.MaxSize):
		c.Fail("eval_error", "the size is beyond the limit of %d", ttf.MaxSize)
	case len(characters) == 0:
		c.Fail("eval_error", "there are no characters to prepare")
	}
	prepared, err := ttf.Prepare(file, float32(size), format, characters, c)
	check(c, err)
	v, data := c.NewBytes(len(prepared))
	copy(data, prepared)
	return v
}

func fontArg(c lisp.Call, i int) *ttf.Font {
	f, err := ttf.View(c.Bytes(i), c.Poll)
	check(c, err)
	return f
}

// letteringArgs reads a direction and a line spacing, in either order, from argument first on. It ignores anything else.
func letteringArgs(c lisp.Call, first int) *ttf.Lettering {
	l := &ttf.Lettering{LineSpacing: 1}
	for i := first; i < c.Len(); i++ {
		if name, _ := c.Arg(i).Symbol(); directions[name] != raster.Rightwards {
			l.Direction = directions[name]
		} else if factor, ok := c.Arg(i).Number(); ok {
			l.LineSpacing = float32(factor)
		}
	}
	return l
}

func preparedText(c lisp.Call) lisp.Value {
	canvas, origin, text, l := canvasArg(c), pointArg(c, 1, 2), args.Text(c, 5), letteringArgs(c, 6)
	if !isPair(c.Arg(3)) {
		c.Reject(3, "a list of colours")
	}
	eachColor(c.Arg(3), func(i int, item lisp.Value) {
		p, _ := paintOf(c, item)
		l.Colors[i] = p.First
	})
	check(c, fontArg(c, 4).Draw(&canvas.Image, origin, text, l))
	return done
}

func dimensions(c lisp.Call, width, height int) lisp.Value {
	return c.NewList(c.NewInt(lisp.TypeU, int64(width)), c.NewInt(lisp.TypeU, int64(height)))
}

func measureText(c lisp.Call) lisp.Value {
	text, l := args.Text(c, 1), letteringArgs(c, 2)
	width, height, err := fontArg(c, 0).Measure(text, l.LineSpacing)
	if check(c, err); l.Direction != raster.Rightwards {
		width, height = height, width
	}
	return dimensions(c, whole(float64(width)), whole(float64(height)))
}

func measureGlyph(c lisp.Call) lisp.Value {
	char, _ := utf8.DecodeRune(c.Bytes(1))
	g, err := fontArg(c, 0).Glyph(char)
	if errors.Is(err, ttf.MissingError(char)) {
		c.Fail("type_error", "%w", err)
	}
	check(c, err)
	return dimensions(c, g.Width, g.Height)
}

func metric(of func(*ttf.Font) float32) func(lisp.Call) lisp.Value {
	return func(c lisp.Call) lisp.Value { return c.NewFloat(float64(of(fontArg(c, 0)))) }
}
