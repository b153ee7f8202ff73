// Package animation keeps a changing picture as the frames of a GIF, in bounded memory. A [Recording] holds them.
package animation

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"image"
	"image/gif"
	"io"
	"math"
	"time"
)

const (
	// firstInterval is the least time between frames, until the recording is thinned out.
	firstInterval = 50 * time.Millisecond
	maxFrames     = 1200
	maxBytes      = 16 << 20
)

// A Recording divides time into intervals, and keeps the last picture of each. When it outgrows maxFrames or
// maxBytes it doubles the interval and drops frames to suit, so it covers the whole of any run.
// The zero Recording is empty and ready for use.
type Recording struct {
	start    time.Time
	interval time.Duration // zero before the first change
	changed  time.Duration // when the picture last did
	frames   []frame
	bytes    int
	size     image.Point // enough for every frame
	palette  quantizer
}

// A frame is a whole picture, so that any other can be dropped.
type frame struct {
	at    time.Duration
	block []byte // an image of a GIF, with its own colour table
}

// Change is called when the picture is about to change. It calls picture if it wants the one that is going.
func (r *Recording) Change(now time.Time, picture func() *image.RGBA) {
	if r.interval == 0 {
		r.start, r.interval = now, firstInterval
	}
	at := max(now.Sub(r.start), r.changed)
	if at/r.interval > r.changed/r.interval {
		r.add(picture())
	}
	r.changed = at
}

func (r *Recording) add(picture *image.RGBA) {
	r.size = image.Pt(max(r.size.X, picture.Rect.Dx()), max(r.size.Y, picture.Rect.Dy()))
	f := frame{r.changed, r.encode(picture)}
	if n := len(r.frames); n > 0 && bytes.Equal(r.frames[n-1].block, f.block) {
		return
	}
	r.push(f)
	for len(r.frames) > maxFrames || r.bytes > maxBytes && len(r.frames) > 2 {
		all := r.frames
		r.frames, r.bytes, r.interval = nil, 0, 2*r.interval
		for _, f := range all {
			r.push(f)
		}
	}
}

// push adds a frame, in place of one in the same interval.
func (r *Recording) push(f frame) {
	if last := len(r.frames) - 1; last >= 0 && r.frames[last].at/r.interval == f.at/r.interval {
		r.bytes -= len(r.frames[last].block)
		r.frames = r.frames[:last]
	}
	r.frames = append(r.frames, f)
	r.bytes += len(f.block)
}

// encode returns a GIF of one picture without its header and trailer.
// Package gif can write an animation only from frames that are all in memory, uncompressed.
func (r *Recording) encode(picture *image.RGBA) []byte {
	const headerSize, trailerSize = 13, 1
	var file bytes.Buffer
	if err := gif.EncodeAll(&file, &gif.GIF{Image: []*image.Paletted{r.palette.reduce(picture)}, Delay: []int{0}}); err != nil {
		panic(err) // only for a picture that is empty, or over 65,535 pixels across
	}
	return bytes.Clone(file.Bytes()[headerSize : file.Len()-trailerSize])
}

// WriteGIF writes the animation, in which the current picture is shown until the time end.
func (r *Recording) WriteGIF(w io.Writer, picture *image.RGBA, end time.Time) error {
	if r.interval == 0 {
		r.Change(end, nil)
	}
	r.add(picture)
	out := bufio.NewWriter(w)
	header := binary.LittleEndian.AppendUint16([]byte("GIF89a"), uint16(r.size.X))
	out.Write(binary.LittleEndian.AppendUint16(header, uint16(r.size.Y)))
	out.WriteString("\x00\x00\x00")                                // no global colour table
	out.WriteString("\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00") // play for ever
	var shown time.Duration
	for i, f := range r.frames {
		until := end.Sub(r.start)
		if i+1 < len(r.frames) {
			until = r.frames[i+1].at.Truncate(r.interval)
		}
		const tick = 10 * time.Millisecond
		delay := min(max(until-shown, firstInterval)/tick, math.MaxUint16)
		shown = until
		// A frame is cleared away after its delay, since the next may be smaller.
		out.Write([]byte{0x21, 0xf9, 4, gif.DisposalBackground << 2, byte(delay), byte(delay >> 8), 0, 0})
		out.Write(f.block)
	}
	out.WriteByte(';')
	return out.Flush()
}
