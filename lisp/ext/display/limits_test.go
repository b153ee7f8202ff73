package display_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/internal/exttest"
)

func TestBadInputAndLimits(t *testing.T) {
	newRig(t, lisp.Options{}).Transcript(`
		(def m (img-buffer 'indexed2 16 16))
		(img-dims (img-buffer 'indexed2 31999 1)) => (31999 1)
		(img-buffer 'indexed2 32000 1) !! type_error 31999
		(img-buffer 'indexed2 1 0) !! type_error
		(img-buffer 'grey 1 1) !! type_error rgb888
		(img-buffer 'rgb888 31999 31999) !! out_of_memory
		(map img-buffer? '([0 1 0 2 8 0 0] [0 1 0 2 8 0] [0 1 0 1 3 0] [255 255 255 255 24 0] 1)) => (t nil nil nil nil)
		(img-clear [0 9 0 9 8 0]) !! type_error image buffer
		@const-start (def fixed [0 1 0 1 8 0]) @const-end
		(img-clear fixed) !! type_error read-only
		(img-blit m fixed 0 0 -1) => t
		(img-circle m 0 0 32767 1 '(filled)) => t
		(img-circle m 0 0 32768 1) !! eval_error radius
		(img-arc m 0 0 1000000000u32 0 90 1) !! eval_error radius
		(img-line m -1000000 0 1000000 9 1) => t
		(img-line m 0 0 1000001 0 1) !! eval_error coordinate
		(img-line m 0 0 1 1 1 '(thickness 32767)) => t
		(img-line m 0 0 1 1 1 '(thickness 32768)) !! eval_error thickness
		(img-setpix m 1.0e30 0 1) => t
		(img-line m 0 0 1 1) !! type_error
		(img-line m 0 0 1 1 '(filled)) !! type_error 5 numbers
		(img-line m 0 0 1 1 1 '(thickness)) !! type_error attribute
		(img-line m 0 0 1 1 1 '(wavy)) !! type_error attribute
		(img-line m 0 0 1 1 (img-color 'gradient_x 1 2 3)) !! type_error regular colour
		(img-text m 0 0 1 0 [8 8 95 1 0 0] "a") !! type_error font
		(img-text m 0 0 1 0 "a" 'sideways) !! type_error
		(img-text m 0 0 1 0 "a" '(magnify 32767)) => t
		(img-text m 0 0 1 0 "a" '(magnify 32768)) !! eval_error magnification
		(disp-render m 0 0 '(red)) !! type_error`)
}

func TestMemoryIsCounted(t *testing.T) {
	r := newRig(t, lisp.Options{MaxMemory: 2 << 20})
	r.set("photo", photo(t, 1000, 400))
	r.Transcript(`
		(img-buffer 'rgb888 1000 1000) !! out_of_memory
		(disp-render (img-buffer 'indexed2 1 1) 4000 4000) !! out_of_memory
		(disp-render-jpg photo 0 0) !! out_of_memory
		(ttf-prepare go-regular 2000 'indexed2 "W") !! out_of_memory
		(disp-render (img-buffer 'indexed2 1 1) 400 400) => t`)
}

func TestLongDrawingsAreCancelled(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.Must(`(def m (img-buffer 'indexed2 16000 16000)) (def text (bufcreate 2000000)) (bufclear text 87)
		(def font (ttf-prepare go-regular 300 'indexed2 "W"))
		(def many (bufcreate 60000))
		(looprange i 0 20000 (bufset-u24 many (* 3 i) (+ 0xE48080 (shl (/ i 4096) 16) (shl (mod (/ i 64) 64) 8) (mod i 64))))`)
	for _, source := range []string{
		`(img-line m -1000000 0 1000000 9 1 '(thickness 32767) '(dotted 1 2))`,
		`(img-circle m 0 0 30000 1 '(dotted 1 2) '(thickness 30000) '(resolution 32767))`,
		`(img-blit m m 1 1 -1 '(tile))`,
		`(img-blit m m 1 1 -1 '(rotate 0 0 1))`,
		`(img-text m 0 0 1 0 text '(magnify 100) '(spacing -500))`,
		`(ttf-text m 0 0 '(0 1) font text)`,
		`(ttf-prepare go-regular 500 'indexed2 many)`,
	} {
		r.Cancels(source)
	}
}

// survives runs source, which may raise any error that no panic caused.
func (r rig) survives(source string) {
	r.t.Helper()
	if _, err := r.Eval(r.t.Context(), source); exttest.Panicked(err) || err != nil && !errors.As(err, new(*lisp.Error)) {
		r.t.Fatalf("%s: %v", source, err)
	}
}

// Each call starts out right, and then some of its parts are swapped for odd values.
func TestOddArguments(t *testing.T) {
	r := newRig(t, lisp.Options{MaxMemory: 4 << 20})
	r.Must(`(def font (ttf-prepare go-regular 9 'indexed4 "ab")) (def pre (img-color 'gradient_x_pre 1 2 3)) (def ring (list 1 2))
		(setcdr (cdr ring) ring) (def nan (sqrt -1)) (def bits (bufcreate 200)) (bufset-u32 bits 0 0x03025F01u32)`)
	odd := strings.Fields(`0 1 -1 7 -300 0.4 1.0e30 nan 4294967295u32 20000 nil 'up "a" font pre ring bits m`)
	odd = append(odd, "[0 0 0 9 8 0]", "(bufcreate 0)", "'(1 . 2)", "(img-color 'regular 1 9)", "(img-color 'gradient_y 1 2)")
	const style = " (list 'thickness 3 ) (list 'rounded 4 ) (list 'dotted 0 2 )"
	calls := []string{
		"img-setpix m 1 1 1", "img-getpix m 1 1", "img-clear m 1", "img-line m 1 1 9 5 1" + style, "img-rectangle m 1 1 9 9 1" + style,
		"img-rectangle m 1 1 9 9 1 '(filled)" + style, "img-triangle m 1 1 9 2 4 8 1 '(filled)",
		"img-circle m 5 5 4 1 (list 'thickness 0 )",
		"img-arc m 5 5 9 10 200 1" + style, "img-circle-sector m 5 5 9 10 200 1" + style,
		"img-circle-segment m 5 5 9 10 200 1 '(filled)",
		"img-blit m m 1 1 -1 (list 'scale 1 ) (list 'rotate 1 1 0 ) (list 'clip 0 0 9 9 )", "img-blit m m 1 1 -1 '(tile) (list 'scale 1 )",
		`img-text m 1 1 1 0 bits "ab" (list 'magnify 2 ) (list 'spacing 1 ) (list 'rotate 90 ) (list 'align 1 )`,
		`ttf-text m 1 9 (list 0 1 ) font "a\nb" 1`, `ttf-text-dims font "ab" 1`, `ttf-glyph-dims font "a"`,
		"disp-render m 1 1 (list 0 pre )", "img-color 'gradient_x_pre 1 2 3 4 'repeat 5",
		"img-color-set pre 'offset 1", "img-color-setpre pre 1 1",
	}
	formats := strings.Fields("indexed2 indexed4 indexed16 rgb332 rgb565 rgb888")
	random := rand.New(rand.NewPCG(1, 2))
	for range 4000 {
		words := strings.Fields(calls[random.IntN(len(calls))])
		for i, word := range words[1:] {
			if !strings.ContainsAny(word, "'()") && random.IntN(6) == 0 {
				words[1+i] = odd[random.IntN(len(odd))]
			}
		}
		r.survives("(def m (img-buffer '" + formats[random.IntN(len(formats))] + " 33 9)) (" + strings.Join(words, " ") + ")")
	}
	r.screen.Image()
}

// FuzzBytes gives the same bytes to every function that reads a header of its own.
func FuzzBytes(f *testing.F) {
	for _, source := range []string{
		"(img-buffer 'indexed4 5 3)", "(img-color 'gradient_x 1 2 3)", "(img-color 'gradient_y_pre 1 2 3 0 'mirrored)",
		"[3 2 10 1 11 18 62 0 0 0 0 0 0 0]", `(ttf-prepare go-regular 7 'indexed4 "01")`,
	} {
		seed, _ := newRig(f, lisp.Options{}).Must(source).Bytes()
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r := newRig(t, lisp.Options{MaxMemory: 16 << 20})
		r.set("data", data)
		r.Must("(def m (img-buffer 'indexed2 16 16))")
		for _, source := range []string{
			"(img-blit m data 1 1 -1 '(tile))", "(disp-render data 1 1)", "(disp-render m 0 0 (list data))", "(img-color-getpre data 511)",
			`(img-text m 0 0 1 0 data "01 ~")`, `(ttf-text m 0 9 '(0 1) data "01\n0")`, `(ttf-glyph-dims data "1")`,
			"(img-circle data 2 2 2 1)",
		} {
			r.survives(source)
			r.screen.Image()
		}
	})
}
