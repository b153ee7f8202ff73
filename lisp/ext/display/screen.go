package display

import (
	"errors"
	"fmt"
	"image"
	"image/draw"
	"io"
	"sync"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/display/internal/animation"
)

const maxScreenSide = 4096

// A Screen is the display that scripts render to. Any goroutine may use it at any time, and it outlives a Reset.
//
// The zero Screen is one black pixel, and grows to hold what is rendered, up to 4,096 pixels a side.
type Screen struct {
	mu        sync.Mutex
	size      image.Point
	fixed     bool // the size is not to grow
	surface   surface
	recording *animation.Recording
}

// SetSize gives the screen a width and a height from 1 to 4,096, and stops it from growing.
// It keeps what fits of the picture.
func (s *Screen) SetSize(width, height int) error {
	if min(width, height) < 1 || max(width, height) > maxScreenSide {
		return fmt.Errorf("display: a screen of %d × %d pixels is not from 1 to %d a side", width, height, maxScreenSide)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.size, s.fixed = image.Pt(width, height), true
	s.picture() // cuts off what no longer fits
	return nil
}

// Image returns a copy of the picture.
func (s *Screen) Image() image.Image {
	s.mu.Lock()
	defer s.mu.Unlock()
	picture := *s.picture()
	picture.Pix = append([]uint8(nil), picture.Pix...)
	return &picture
}

// Record starts a new recording for [Screen.WriteGIF]. It runs from the next change of the picture, by the
// interpreter's clock. It holds up to 20 frames a second, and fewer once that would take over 1,200 frames or 16 MiB.
func (s *Screen) Record() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.recording = new(animation.Recording)
}

// WriteGIF writes what has been recorded as an animation. Its last frame lasts until end, by the interpreter's clock.
func (s *Screen) WriteGIF(w io.Writer, end time.Time) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.recording == nil {
		return errors.New("display: WriteGIF needs an earlier call of Record")
	}
	return s.recording.WriteGIF(w, s.picture(), end)
}

func (s *Screen) bounds() image.Rectangle {
	return image.Rect(0, 0, max(s.size.X, 1), max(s.size.Y, 1))
}

func (s *Screen) picture() *image.RGBA { return s.surface.settle(s.bounds()) }

// prepare comes before a script changes an area, with the lock held. It returns the part that is on the screen.
func (s *Screen) prepare(c lisp.Call, area image.Rectangle) image.Rectangle {
	c.Poll()
	if s.recording != nil {
		s.recording.Change(c.Now(), s.picture)
	}
	if area = area.Intersect(image.Rect(0, 0, maxScreenSide, maxScreenSide)); !s.fixed && !area.In(s.bounds()) {
		size := s.bounds().Union(area).Max
		c.Reserve(4 * int64(size.X) * int64(size.Y))
		s.size = size
	}
	return area.Intersect(s.bounds())
}

func (s *Screen) clear(c lisp.Call, color uint32) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.prepare(c, image.Rectangle{})
	s.surface.clear(color)
}

func (s *Screen) show(c lisp.Call, l *layer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if l.area = s.prepare(c, l.image.Bounds().Add(l.at)); !l.area.Empty() {
		s.surface.add(l, s.bounds(), c.Poll)
	}
}

func (s *Screen) paste(c lisp.Call, picture image.Image, at image.Point) {
	s.mu.Lock()
	defer s.mu.Unlock()
	area := s.prepare(c, picture.Bounds().Add(at))
	for y := area.Min.Y; y < area.Max.Y; y++ {
		c.Poll()
		row := image.Rect(area.Min.X, y, area.Max.X, y+1)
		draw.Draw(s.picture(), row, picture, row.Min.Sub(at), draw.Src)
	}
}
