package display

import (
	"bytes"
	"image/jpeg"
	"io"

	"github.com/lbm-go/lbm/lisp"
)

func (s *Screen) functions() []lisp.Function {
	return []lisp.Function{
		{
			Form: "(disp-render image x y [colors])",
			Doc: "Shows an image on the screen, with its top left corner at `x`, `y`. " +
				"For an indexed image the list has the colour or gradient of each index; one that it lacks is black.",
			Example: "(disp-render (img-buffer 'indexed2 8 8) 0 0 '(0x000000 0xFFFFFF)) => t",
			Run:     s.render,
		},
		{
			Form:    "(disp-render-jpg file x y)",
			Doc:     "Shows the picture in the bytes of a JPEG file on the screen.",
			Example: `(trap (disp-render-jpg "no picture" 0 0)) => (exit-error eval_error)`,
			Run:     s.renderJPEG,
		},
		{
			Form:    "(disp-clear [color])",
			Doc:     "Fills the screen with a colour, which is black by default.",
			Example: "(disp-clear 0x102030) => t",
			Run: func(c lisp.Call) lisp.Value {
				s.clear(c, optionalColor(c, 0))
				return done
			},
		},
		{
			Form:    "(disp-reset ignored...)",
			Doc:     "Starts the display of a device anew. Here it leaves the picture as it is.",
			Example: "(disp-reset) => t",
			Run:     func(lisp.Call) lisp.Value { return done },
		},
	}
}

func (s *Screen) render(c lisp.Call) lisp.Value {
	l := layer{image: imageArg(c, 0), at: pointArg(c, 1, 2)}
	eachColor(c.Arg(3), func(i int, item lisp.Value) {
		var ok bool
		if l.palette[i], ok = paintOf(c, item); !ok {
			c.Reject(3, "a list of numbers, or of colours from img-color")
		}
	})
	s.show(c, &l)
	return done
}

func (s *Screen) renderJPEG(c lisp.Call) lisp.Value {
	file, at := c.Bytes(0), pointArg(c, 1, 2)
	fail := func(err error) { c.Fail("eval_error", "cannot read the JPEG file: %w", err) }
	size, err := jpeg.DecodeConfig(&pollingReader{bytes.NewReader(file), c})
	if err != nil {
		fail(err)
	}
	bounded(c, "the size of the picture", max(size.Width, size.Height), maxScreenSide)
	// The decoder has up to four channels, a copy in other colours, and for a progressive file an int32 for each sample.
	bytesPerPixel := int64(8)
	if bytes.Contains(file, []byte{0xff, 0xc2}) {
		bytesPerPixel += 16
	}
	const block = 32
	c.Reserve(int64(size.Width+block) * int64(size.Height+block) * bytesPerPixel)
	picture, err := jpeg.Decode(&pollingReader{bytes.NewReader(file), c})
	if err != nil {
		fail(err)
	}
	s.paste(c, picture, at)
	return done
}

// A pollingReader lets a decoder be cancelled. It gives little at a time, since a few bytes can stand for much work.
type pollingReader struct {
	source io.Reader
	call   lisp.Call
}

func (r *pollingReader) Read(p []byte) (int, error) {
	r.call.Poll()
	return r.source.Read(p[:min(len(p), 64)])
}
