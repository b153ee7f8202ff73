package animation

import (
	"bytes"
	"image"
	"image/gif"
	"math/rand/v2"
	"testing"
	"time"
)

func TestLargeFramesAreThinnedOut(t *testing.T) {
	const frames = 50 // of about 350 KB each
	noise := image.NewRGBA(image.Rect(0, 0, 512, 512))
	for i := range noise.Pix {
		noise.Pix[i] = 0xff
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i := 0; i < len(noise.Pix); i += 4 {
		noise.Pix[i] = uint8(random.Uint32())
	}
	var r Recording
	var now time.Time
	for range frames {
		r.Change(now, func() *image.RGBA { return noise })
		noise.Pix[0]++
		now = now.Add(firstInterval)
	}
	var file bytes.Buffer
	if err := r.WriteGIF(&file, noise, now); err != nil {
		t.Fatal(err)
	}
	if file.Len() > maxBytes {
		t.Errorf("the file has %d bytes", file.Len())
	}
	if animation, err := gif.DecodeAll(&file); err != nil {
		t.Error(err)
	} else if len(animation.Image) != frames/2 {
		t.Errorf("%d frames are kept, want %d", len(animation.Image), frames/2)
	}
}
