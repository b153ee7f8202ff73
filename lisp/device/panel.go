package device

import (
	"cmp"
	"encoding/binary"
	"slices"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/display"
)

// usualPixelRate is the pixels that reach a screen in a second until a driver says otherwise: 16 bits each, at 40 MHz.
const usualPixelRate = 2_500_000

// A panel is a device's screen, and the wire to it.
type panel struct {
	screen *display.Screen
	// pixels is the area of the screen, once a driver has set it.
	pixels    int64
	pixelRate float64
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
	if p.pixels = int64(width) * int64(height); c.Len() > 2 && c.Float(2) >= 1 {
		p.pixelRate = c.Float(2)
	}
	return yes
}

// displayLibrary returns the display library for the device's screen. The functions that reach the screen
// count as the device's own: they are reported, and take the time that their pixels need on the wire.
func (d *Device) displayLibrary() *lisp.Extension {
	d.panel = panel{screen: cmp.Or(d.opts.Screen, new(display.Screen)), pixelRate: usualPixelRate}
	library := display.Extension(d.panel.screen)
	library.Functions = slices.Clone(library.Functions)
	wholeScreen := func(lisp.Call) int64 { return d.panel.pixels }
	pixelsSent := map[string]func(lisp.Call) int64{
		"disp-render": imageArea, "disp-render-jpg": wholeScreen, "disp-clear": wholeScreen,
		"disp-reset": func(lisp.Call) int64 { return 0 },
	}
	for i, f := range library.Functions {
		name := f.Name()
		if pixels := pixelsSent[name]; pixels != nil {
			library.Functions[i].Run = func(c lisp.Call) lisp.Value {
				call := d.begin(name, c)
				call.Result = f.Run(c)
				d.report(call)
				d.sim.Spend(time.Duration(float64(pixels(c)) / d.panel.pixelRate * float64(time.Second)))
				return call.Result
			}
		}
	}
	return library
}

// imageArea returns the pixels of the image buffer that a call has just rendered. Its header starts with its width and height.
func imageArea(c lisp.Call) int64 {
	header := c.Bytes(0)
	return int64(binary.BigEndian.Uint16(header)) * int64(binary.BigEndian.Uint16(header[2:]))
}
