// Package display is LispBM's library for drawing: image buffers, shapes, colours, fonts and a screen.
//
// A [Screen] is what scripts render to, and [Extension] returns the functions that draw on one. A host reads the picture
// with [Screen.Image], or records an animation with [Screen.Record]. docs/display.md is the guide.
package display

import (
	"slices"

	"github.com/lbm-go/lbm/lisp"
)

// Extension returns the img-…, ttf-… and disp-… functions. The last of these draw on screen, which must not be nil.
func Extension(screen *Screen) *lisp.Extension {
	return &lisp.Extension{
		Name: "display",
		Doc: "Draws shapes, text and pictures into image buffers, and shows those on a screen. " +
			"A colour is a number such as `0xFF8000`, or in an indexed image the index of one. " +
			"An attribute is a list such as `'(thickness 3)`. In the examples, `go-regular` holds the bytes of a TrueType file. " +
			"[Drawing](display.md) is the guide.",
		ArityError: "type_error",
		Functions:  slices.Concat(bufferFunctions, shapeFunctions, colorFunctions, textFunctions, screen.functions()),
	}
}

var done = lisp.Bool(true)
