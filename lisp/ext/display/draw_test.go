package display_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/display"
	"github.com/lbm-go/lbm/lisp/ext/internal/exttest"
)

// A rig is an interpreter that has a screen, and the bytes of a TrueType file as go-regular.
type rig struct {
	exttest.Rig
	screen *display.Screen
	t      testing.TB
}

func newRig(t testing.TB, opts lisp.Options) rig {
	screen := new(display.Screen)
	r := rig{exttest.New(t, display.Extension(screen), opts), screen, t}
	r.set("go-regular", goregular.TTF)
	return r
}

func (r rig) set(name string, x any) {
	r.t.Helper()
	if err := r.Set(name, x); err != nil {
		r.t.Fatal(err)
	}
}

func TestPicturesAreLispBMs(t *testing.T) {
	const width, height = 20, 13
	file, err := os.ReadFile("testdata/pictures.txt")
	if err != nil {
		t.Fatal(err)
	}
	cases := strings.Split(strings.TrimSpace(string(file)), "\n\n")
	for _, c := range cases[1:] {
		lines := strings.Split(c, "\n")
		source, want := strings.Join(lines[:len(lines)-height], " "), lines[len(lines)-height:]
		r := newRig(t, lisp.Options{})
		buffer, _ := r.Must(fmt.Sprintf("%s (def m (img-buffer 'indexed16 %d %d)) %s m", cases[0], width, height, source)).Bytes()
		var got []string
		for pixels := strings.ReplaceAll(fmt.Sprintf("%x", buffer[5:]), "0", "."); pixels != ""; pixels = pixels[width:] {
			got = append(got, pixels[:width])
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", source, diff)
		}
	}
}

func TestByteLayouts(t *testing.T) {
	newRig(t, lisp.Options{}).Transcript(`
		(defun dot (format color) (let ((m (img-buffer format 3 1))) {(img-setpix m 1 0 color) (list m (img-getpix m 1 0))}))
		(dot 'indexed2 2) => ([0 3 0 1 1 64] 1u32)
		(dot 'indexed4 2) => ([0 3 0 1 2 32] 2u32)
		(dot 'indexed16 9) => ([0 3 0 1 4 9 0] 9u32)
		(dot 'rgb332 0xABCDEF) => ([0 3 0 1 8 0 187 0] 11852031u32)
		(dot 'rgb565 0xABCDEF) => ([0 3 0 1 16 0 0 174 125 0 0] 11062504u32)
		(dot 'rgb888 0xABCDEF) => ([0 3 0 1 24 0 0 0 171 205 239 0 0 0] 11259375u32)
		(defun cleared (format color) (let ((m (img-buffer format 3 1))) {(img-clear m color) m}))
		(cleared 'indexed2 2) => [0 3 0 1 1 0]
		(cleared 'indexed4 2) => [0 3 0 1 2 170]
		(cleared 'indexed16 -1) => [0 3 0 1 4 255 255]
		(cleared 'rgb565 0xABCDEF) => [0 3 0 1 16 174 125 174 125 174 125]
		(let ((m (img-buffer 'rgb888 1500 1000))) {(img-clear m 0x010203) (img-getpix m 1499 999)}) => 66051u32
		(let ((m (cleared 'rgb888 0x10C807))) {(img-setpix m 0 0 (img-color 'regular 0xFF03FA 128)) (img-getpix m 0 0)}) => 8938881u32
		(let ((m (cleared 'rgb888 0))) {(img-blit m (cleared 'rgb565 0xABCDEF) 2 0 -1) m}) => [0 3 0 1 24 0 0 0 0 0 0 168 204 232]
		(let ((m (cleared 'indexed2 0))) {(img-line m (- 1u32 3) 0 1 0 1) m}) => [0 3 0 1 1 192]
		(img-getpix (cleared 'rgb888 1) 3 0) => 0u32
		(img-buffer (dm-create 100) 'rgb332 1 1) => [0 1 0 1 8 0]
		(img-buffer (dm-create 100) 'rgb332 100 100) !! out_of_memory pool`)
}

// Long spans are copied a block at a time, which must give what single pixels give.
func TestFillsAgreeWithPixels(t *testing.T) {
	newRig(t, lisp.Options{}).Transcript(`
		(defun by-pixels (m x n color) {(looprange i x (+ x n) (img-setpix m i 1 color)) m})
		(defun by-fill (m x n color) {(img-rectangle m x 1 n 1 color '(filled)) m})
		(defun agree (f x n color) (eq (by-pixels (img-buffer f 75 3) x n color) (by-fill (img-buffer f 75 3) x n color)))
		(defun differ (f) (filter (fn (i) (not (and (agree f (mod i 9) (/ i 9) 1) (agree f (mod i 9) (/ i 9) 0x123456)))) (range 630)))
		(map differ '(indexed2 indexed4 indexed16 rgb332 rgb565 rgb888)) => (nil nil nil nil nil nil)`)
}

func TestColors(t *testing.T) {
	newRig(t, lisp.Options{}).Transcript(`
		(img-color 'regular 0xAABB11 128) => [0 67 79 76 17 187 170 0 128 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 128 0 0 0]
		(img-color 'gradient_y 1 2 3 -4 'mirrored 7) => [0 67 79 76 1 0 0 0 2 0 0 0 3 0 252 255 1 0 0 0 2 0 0 0 0 0 0 0 7 0 0 0]
		(img-color-get (img-color 'gradient_y 1 2 3 4 5) 'alpha) => 5u32
		(def c (img-color 'gradient_x 0 0))
		(def properties '(color-0 color-1 width offset repeat-type alpha))
		(zipwith (fn (p v) (img-color-set c p v)) properties '(1 2 3 -4 mirrored 300)) => (t t t t t t)
		(map (fn (p) (img-color-get c p)) properties) => (1u32 2u32 3i32 -4i32 mirrored 255u32)
		(def pre (img-color 'gradient_y_pre 0 255 6))
		(map (fn (i) (to-i (img-color-getpre pre i))) '(0 1 2 3 4 5 6 511)) => (0 17 62 128 190 237 0 0)
		(img-color-get (img-color 'gradient_x_pre 0 255 600) 'width) => 512i32
		(img-color-getpre pre 512) !! eval_error 511
		(img-color-setpre pre -1 0) !! eval_error 511
		(img-color-getpre c 0) !! eval_error precomputed
		(img-color-set pre 'width 9) !! type_error precomputed
		(img-color-get (img-color 'regular 1) 'width) !! type_error regular
		(img-color-get c 'hue) !! type_error
		(img-color-get [0 67 79 76] 'alpha) !! type_error
		(img-color 'plaid 1) !! type_error gradient_x`)
}
