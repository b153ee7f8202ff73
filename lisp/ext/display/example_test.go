package display_test

import (
	"context"
	"fmt"
	"log"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/display"
)

func Example() {
	screen := new(display.Screen)
	in := lisp.New(lisp.Options{})
	if err := in.Use(display.Extension(screen)); err != nil {
		log.Fatal(err)
	}
	if _, err := in.Eval(context.Background(), `
		(def face (img-buffer 'indexed2 64 64))
		(img-circle face 32 32 30 1 '(filled))
		(disp-render face 0 0 '(0x000000 0xFFCC00))`); err != nil {
		log.Fatal(err)
	}
	picture := screen.Image()
	fmt.Println(picture.Bounds(), picture.At(32, 32))
	// Output: (0,0)-(64,64) {255 204 0 255}
}

// BenchmarkFrame clears 320 × 240 pixels, draws twelve thick lines and a text, and renders them.
func BenchmarkFrame(b *testing.B) {
	for _, format := range []string{"indexed2", "rgb565"} {
		b.Run(format, func(b *testing.B) {
			r := newRig(b, lisp.Options{})
			r.Must(`(def m (img-buffer '` + format + ` 320 240))
				(defun frame () {
					(img-clear m)
					(looprange i 0 12 (img-line m (* i 20) 20 160 (+ 60 (* i 10)) 1 '(thickness 2)))
					(img-text m 10 220 1 0 "FPS 60.0" '(magnify 2))
					(disp-render m 0 0 '(0 0xFF0000))})`)
			for b.Loop() {
				if _, err := r.Call(b.Context(), "frame"); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
