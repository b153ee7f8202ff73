package device

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/display"
)

// usualPixelRate is the pixels that reach a screen in a second until a driver says otherwise: 16 bits each, at 40 MHz.
const usualPixelRate = 2_500_000

// pixelTime is a guess at what drawing a pixel takes: 16 cycles at 160 MHz.
const pixelTime = 100 * time.Nanosecond

// A panel is a device's screen, and the wire to it.
type panel struct {
	screen *display.Screen
	// pixels is the area of the screen, once a driver has set it.
	pixels    float64
	pixelRate float64
	// hasDriver says that a driver has set the width and the height since the device started.
	hasDriver     bool
	width, height int64
}

// setSize is the primitive screen-size.
func (p *panel) setSize(c lisp.Call) lisp.Value {
	if p.screen == nil {
		refuse(c, "the profile has no display library")
	}
	width, height := int32(c.Int(0)), int32(c.Int(1))
	if err := p.screen.SetSize(int(width), int(height)); err != nil {
		refuse(c, "%v", err)
	}
	p.hasDriver, p.width, p.height = true, int64(width), int64(height)
	if p.pixels = float64(width) * float64(height); c.Len() > 2 && c.Float(2) >= 1 {
		p.pixelRate = c.Float(2)
	}
	return yes
}

// check refuses what a driver would not render: anything before one is loaded, and an image that passes an edge.
func (p *panel) check(c lisp.Call, name string) {
	if name != "disp-render" || area(c, 0) == 0 {
		return
	} else if !p.hasDriver {
		c.Fail("eval_error", "the image cannot be rendered, since the driver of no display is loaded")
	}
	header, _ := c.View(c.Arg(0))
	width, height := int64(binary.BigEndian.Uint16(header)), int64(binary.BigEndian.Uint16(header[2:]))
	if x, y := int64(uint16(c.Int(1))), int64(uint16(c.Int(2))); uint16(x+width-1) >= uint16(p.width) || uint16(y+height-1) >= uint16(p.height) {
		c.Fail("eval_error", "an image of %d by %d at (%d %d) passes the edge of the screen, which is %d by %d", width, height, x, y, p.width, p.height)
	}
}

// displayLibrary returns the display library for the device's screen. Drawing takes time by the pixel.
// The functions that reach the screen count as the device's own, and so are reported.
func (d *Device) displayLibrary() *lisp.Extension {
	d.panel = panel{screen: cmp.Or(d.opts.Screen, new(display.Screen)), pixelRate: usualPixelRate}
	library := display.Extension(d.panel.screen)
	library.Functions = slices.Clone(library.Functions)
	for i, f := range library.Functions {
		name := f.Name()
		if pixels := pixelsSent[name]; pixels != nil {
			library.Functions[i].Run = func(c lisp.Call) lisp.Value {
				call := d.begin(name, c)
				if d.profile.quirks[needsDisplayDriver] {
					d.panel.check(c, name)
				}
				call.Result = f.Run(c)
				d.report(call)
				d.sim.Spend(time.Duration(pixels(&d.panel, c) / d.panel.pixelRate * float64(time.Second)))
				return call.Result
			}
		} else if pixels := pixelsDrawn[name]; pixels != nil {
			library.Functions[i].Run = func(c lisp.Call) lisp.Value {
				result := f.Run(c)
				d.sim.Spend(time.Duration(min(pixels(c), area(c, 0))) * pixelTime)
				return result
			}
		}
	}
	return library
}

// pixelsSent gives the pixels that a call which has succeeded has sent to the screen.
var pixelsSent = map[string]func(*panel, lisp.Call) float64{
	"disp-render":     func(_ *panel, c lisp.Call) float64 { return area(c, 0) },
	"disp-render-jpg": func(p *panel, _ lisp.Call) float64 { return p.pixels },
	"disp-clear":      func(p *panel, _ lisp.Call) float64 { return p.pixels },
	"disp-reset":      func(*panel, lisp.Call) float64 { return 0 },
}

// pixelsDrawn estimates the pixels that a call which has succeeded has drawn in an image.
var pixelsDrawn = map[string]func(lisp.Call) float64{
	"img-clear": func(c lisp.Call) float64 { return area(c, 0) / 8 }, // it fills whole words
	"img-blit":  func(c lisp.Call) float64 { return area(c, 1) },
	"img-line":  func(c lisp.Call) float64 { return max(distance(c, 1, 3), distance(c, 2, 4)) },
	"img-rectangle": func(c lisp.Call) float64 {
		return shape(c, size(c, 3), size(c, 4))
	},
	"img-triangle": func(c lisp.Call) float64 {
		return shape(c, max(distance(c, 1, 3), distance(c, 1, 5)), max(distance(c, 2, 4), distance(c, 2, 6))) / 2
	},
	"img-circle": roundShape, "img-arc": roundShape, "img-circle-sector": roundShape, "img-circle-segment": roundShape,
}

// area returns the pixels of the image buffer that is argument i. Its header starts with its width and height.
func area(c lisp.Call, i int) float64 {
	header, _ := c.View(c.Arg(i))
	if len(header) < 4 {
		return 0
	}
	return float64(binary.BigEndian.Uint16(header)) * float64(binary.BigEndian.Uint16(header[2:]))
}

func size(c lisp.Call, i int) float64 { return math.Abs(float64(int32(c.Int(i)))) }

func distance(c lisp.Call, i, j int) float64 { return math.Abs(float64(int32(c.Int(i) - c.Int(j)))) }

func roundShape(c lisp.Call) float64 { return shape(c, 2*size(c, 3), 2*size(c, 3)) * math.Pi / 4 }

// shape returns the pixels inside a box if the call fills its shape, and else those along its edge.
func shape(c lisp.Call, width, height float64) float64 {
	for i := range c.Len() {
		attribute, _, _ := c.Arg(i).Pair()
		if name, _ := attribute.Symbol(); name == "filled" {
			return width * height
		}
	}
	return 2 * (width + height)
}
