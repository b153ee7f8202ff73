// Package dashboard_test checks that dashboard.lisp draws dashboard.png.
package dashboard_test

import (
	"bytes"
	_ "embed"
	"flag"
	"image/png"
	"os"
	"testing"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/display"
)

var update = flag.Bool("update", false, "write dashboard.png")

var (
	//go:embed dashboard.lisp
	script string
	//go:embed dashboard.png
	golden []byte
)

// A hastyClock lets any time pass at once.
type hastyClock struct{ now time.Time }

func (c *hastyClock) Now() time.Time { return c.now }

func (c *hastyClock) After(d time.Duration) <-chan time.Time {
	c.now = c.now.Add(d)
	return time.After(0)
}

func TestLastFrame(t *testing.T) {
	screen := new(display.Screen)
	in := lisp.New(lisp.Options{Clock: new(hastyClock)})
	if err := in.Use(display.Extension(screen)); err != nil {
		t.Fatal(err)
	}
	if _, err := in.Eval(t.Context(), script); err != nil {
		t.Fatal(err)
	}
	got := screen.Image()
	if *update {
		var file bytes.Buffer
		if err := png.Encode(&file, got); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile("dashboard.png", file.Bytes(), 0o666); err != nil {
			t.Fatal(err)
		}
		return
	}
	want, err := png.Decode(bytes.NewReader(golden))
	if err != nil {
		t.Fatal(err)
	}
	if got.Bounds() != want.Bounds() {
		t.Fatalf("the screen covers %v, want %v", got.Bounds(), want.Bounds())
	}
	for y := range want.Bounds().Dy() {
		for x := range want.Bounds().Dx() {
			if got.At(x, y) != want.At(x, y) {
				t.Fatalf("pixel %d, %d is %v, want %v; if that is meant, run the test with -update", x, y, got.At(x, y), want.At(x, y))
			}
		}
	}
}
