package display_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/lbm-go/lbm/lisp"
)

// blues returns the blue of each pixel, with a slash between rows.
func blues(m image.Image) string {
	var rows []string
	for y := range m.Bounds().Dy() {
		var row []string
		for x := range m.Bounds().Dx() {
			_, _, blue, _ := m.At(x, y).RGBA()
			row = append(row, fmt.Sprint(blue>>8))
		}
		rows = append(rows, strings.Join(row, " "))
	}
	return strings.Join(rows, " / ")
}

func TestRendering(t *testing.T) {
	const setup = `(def pair [0 2 0 1 1 0x40]) (defun bar (w h) (img-buffer 'indexed2 w h))
		(defun shade (kind offset repeat) (list (img-color kind 0 255 4 offset repeat)))`
	for source, want := range map[string]string{
		"":                              "0",
		"(disp-render pair 0 0 '(1 2))": "1 2",
		"(disp-render pair 0 0 '(1))":   "1 0",
		"(disp-render [0 2 0 1 16 0 1 0 2] 0 0) (disp-render [0 1 0 1 8 1] 2 0)": "8 16 108",
		"(disp-clear 7) (disp-render pair 1 1 '(1 2))":                           "7 7 7 / 7 1 2",
		"(disp-render pair 0 0 '(1 2)) (disp-render pair 1 0 '(3 4))":            "1 3 4",
		"(disp-render pair 0 0 '(1 2)) (disp-render pair -1 0 '(3 4))":           "4 2",
		"(disp-render pair 0 0 '(1 2)) (disp-clear 9) (disp-reset)":              "9 9",
		"(disp-render pair 0 0 '(1 2)) (img-clear pair 1)":                       "1 2",
		"(disp-render pair 4096 0 '(1 2)) (disp-render pair 0 -1 '(1 2))":        "0",
		"(disp-render (bar 6 1) 1 0 (shade 'gradient_x 0 'repeat))":              "0 0 37 128 218 0 37",
		"(disp-render (bar 1 7) 0 0 (shade 'gradient_y -1 'mirrored))":           "37 / 128 / 218 / 255 / 215 / 124 / 35",
		"(disp-render (bar 7 1) 0 0 (shade 'gradient_x_pre 1 'mirrored))":        "0 0 37 128 218 218 128",
		"(disp-render (bar 2 1) 0 0 (list (img-color 'gradient_x 5 9)))":         "5 5",

		"(def p (shade 'gradient_x_pre 0 'repeat)) (disp-render pair 0 0 p) (img-color-setpre (car p) 0 9)": "0 0",
	} {
		r := newRig(t, lisp.Options{})
		if r.Must(setup + source); blues(r.screen.Image()) != want {
			t.Errorf("%s\n got %s\nwant %s", source, blues(r.screen.Image()), want)
		}
	}
}

func TestSetSize(t *testing.T) {
	r := newRig(t, lisp.Options{})
	for _, size := range []image.Point{{0, 1}, {1, -1}, {4097, 1}} {
		if r.screen.SetSize(size.X, size.Y) == nil {
			t.Errorf("%v is accepted", size)
		}
	}
	resize := func(width, height int) {
		if err := r.screen.SetSize(width, height); err != nil {
			t.Fatal(err)
		}
	}
	resize(4096, 1)
	resize(3, 1)
	r.Must("(disp-clear 7) (disp-render (img-buffer 'indexed2 9 9) 1 0 '(1))")
	before := r.screen.Image()
	resize(2, 1)
	resize(3, 2)
	if got, want := blues(before)+", "+blues(r.screen.Image()), "7 1 1, 7 1 7 / 7 7 7"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// photo returns a JPEG file of one grey.
func photo(t testing.TB, width, height int) []byte {
	m := image.NewGray(image.Rect(0, 0, width, height))
	draw.Draw(m, m.Rect, image.NewUniform(color.Gray{128}), image.Point{}, draw.Src)
	var file bytes.Buffer
	if err := jpeg.Encode(&file, m, nil); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestJPEG(t *testing.T) {
	r := newRig(t, lisp.Options{})
	file := photo(t, 2, 2)
	r.set("photo", file)
	r.set("cut", file[:len(file)-4])
	r.set("widest", photo(t, 4096, 1))
	r.set("too-wide", photo(t, 4097, 1))
	r.Transcript(`
		(disp-render-jpg photo 1 -1) => t
		(disp-render-jpg cut 0 0) !! eval_error JPEG
		(disp-render-jpg "text" 0 0) !! eval_error JPEG
		(disp-render-jpg widest 0 -1) => t
		(disp-render-jpg too-wide 0 0) !! eval_error 4096`)
	if got, want := blues(r.screen.Image()), "0 128 128"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// A hastyClock lets any time pass at once.
type hastyClock struct{ now time.Time }

func (c *hastyClock) Now() time.Time { return c.now }

func (c *hastyClock) After(d time.Duration) <-chan time.Time {
	c.now = c.now.Add(d)
	return time.After(0)
}

// record returns the animation of source.
func record(t *testing.T, source string) *gif.GIF {
	clock := new(hastyClock)
	r := newRig(t, lisp.Options{Clock: clock})
	r.screen.Record()
	r.Must(source)
	var file bytes.Buffer
	if err := r.screen.WriteGIF(&file, clock.now); err != nil {
		t.Fatal(err)
	}
	animation, err := gif.DecodeAll(&file)
	if err != nil {
		t.Fatal(err)
	}
	return animation
}

func TestRecording(t *testing.T) {
	for source, want := range map[string][]string{
		"": {"0 for 5"},
		"(disp-clear 1) (disp-clear 2) (sleep 1) (disp-clear 3) (sleep 0.5) (disp-clear 3) (sleep 2)": {"2 for 100", "3 for 250"},
		"(disp-clear 1) (sleep 0.25) (disp-render [0 1 0 1 1 0] 1 0 '(2))":                            {"1 for 25", "1 2 for 5"},
	} {
		animation := record(t, source)
		var got []string
		for i, frame := range animation.Image {
			got = append(got, fmt.Sprint(blues(frame), " for ", animation.Delay[i]))
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", source, diff)
		}
	}
	if err := newRig(t, lisp.Options{}).screen.WriteGIF(io.Discard, time.Time{}); err == nil {
		t.Error("a screen that does not record writes an animation")
	}
}

func TestLongRecordingIsThinnedOut(t *testing.T) {
	for frames, want := range map[int]int{1200: 1200, 1202: 601, 4000: 1000} {
		animation := record(t, fmt.Sprintf("(looprange i 0 %d {(disp-clear i) (sleep 0.05f64)})", frames))
		total := 0
		for _, delay := range animation.Delay {
			total += delay
		}
		if len(animation.Image) != want || total != 5*frames {
			t.Errorf("of %d frames, %d are kept and last %d; want %d that last %d", frames, len(animation.Image), total, want, 5*frames)
		}
	}
}

func TestRecordingOfManyColors(t *testing.T) {
	frame := record(t, `(def m (img-buffer 'rgb888 64 64))
		(looprange i 0 4096 (img-setpix m (mod i 64) (/ i 64) (+ (shl (mod i 64) 18) (shl (/ i 64) 2))))
		(disp-render m 0 0)`).Image[0]
	for i := range 64 * 64 {
		x, y := i%64, i/64
		got := frame.At(x, y).(color.RGBA)
		if red, blue := int(got.R)-4*x, int(got.B)-4*y; red*red+blue*blue > 20*20 || got.G != 0 {
			t.Fatalf("pixel %d, %d is %v, which is far from red %d and blue %d", x, y, got, 4*x, 4*y)
		}
	}
}
