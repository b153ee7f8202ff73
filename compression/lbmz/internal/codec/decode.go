package codec

import (
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
)

var (
	errCutShort = errors.New("its data ends early")
	errDistance = errors.New("a match reaches outside the window")
)

// chunkSize is about how many bytes a Decoder yields at once.
const chunkSize = 16384

// overrun is how far past its start decoding one symbol may touch the buffer.
const overrun = maxMatch + sketchSize

// MaxKeep is the most bytes that Decoder.Next carries over.
const MaxKeep = 32

// A Decoder unpacks one stream in fixed memory.
type Decoder struct {
	index  *Index
	in     []byte
	bit    uint64 // how many bits of in are consumed
	mode   Mode
	window int

	buf     []byte // history, then the chunk being decoded
	end     int    // how much of buf is filled
	context uint8  // of the next symbol
	depth   int
	repeat  int
	marks   markMap
}

// NewDecoder returns a Decoder of a stream that was packed with the table of index.
func NewDecoder(index *Index, stream []byte, window int, mode Mode) *Decoder {
	d := &Decoder{
		index: index, in: stream, mode: mode, window: window,
		buf: make([]byte, 2*window+chunkSize+overrun), // a second window pays for moving the first
	}
	d.marks.bitmaps = make([][4]uint64, len(d.buf)/64+1)
	d.buf[0], d.end = prelude, 1
	d.context = index.table.context(mode, prelude, prelude, 0)
	return d
}

// Next returns the last keep bytes that it returned before, and as many more as
// fit. They stay valid until the next call. After the last bytes the error is
// io.EOF, or what is wrong with the stream; Next must then not be called again.
func (d *Decoder) Next(keep int) ([]byte, error) {
	if spent := d.end - max(d.window, MaxKeep); spent > 0 {
		d.end = copy(d.buf, d.buf[spent:d.end])
		d.marks.mapped = 0
	}
	start := d.end - keep
	var err error
	for err == nil && d.end < len(d.buf)-overrun {
		err = d.step()
	}
	return d.buf[start:d.end], err
}

// peek returns the next 57 bits or more, with zeros for those past the end.
func (d *Decoder) peek() uint64 {
	rest := d.in[min(d.bit/8, uint64(len(d.in))):]
	if len(rest) < 8 {
		var padded [8]byte
		copy(padded[:], rest)
		rest = padded[:]
	}
	return binary.LittleEndian.Uint64(rest) >> (d.bit % 8)
}

// skip consumes n bits, and reports whether the stream had them.
func (d *Decoder) skip(n uint) bool {
	d.bit += uint64(n)
	return d.bit <= 8*uint64(len(d.in))
}

// step decodes one symbol.
func (d *Decoder) step() error {
	next := d.peek()
	found := d.index.find(d.context, next)
	if found.symbol() == Escape {
		d.skip(found.length())
		next = d.peek()
		found = d.index.find(Fallback, next)
	}
	s := found.symbol()
	switch {
	case !d.skip(found.length()):
		return errCutShort
	case s == End:
		return io.EOF
	case s.IsMatch():
		units, distance, err := d.readMatch(s, next>>found.length())
		if err != nil {
			return err
		}
		d.copyMatch(s.unit(), units, distance)
	default:
		p := &d.index.phrases[s]
		*(*[MaxKeyLength]byte)(d.buf[d.end:]) = p.text
		d.end, d.depth = d.end+int(p.length), p.deepen(d.depth)
	}
	d.context = d.index.table.context(d.mode, s, d.buf[d.end-1], d.depth)
	return nil
}

// readMatch reads what follows the symbol of a match, all of which is in next.
func (d *Decoder) readMatch(s Symbol, next uint64) (units, distance int, err error) {
	units, used := numberIn(s.lengthBucket(), next)
	reach := min(d.window, d.end)
	distance = d.repeat
	if source := s.source(); source != Repeat {
		bucket := d.index.find(uint8(source), next>>(used&63))
		used += bucket.length()
		var extraBits uint
		distance, extraBits = numberIn(int(bucket.symbol()), next>>(used&63))
		used += extraBits
		if source != Anywhere {
			distance = d.end - d.marks.find(d.buf, d.end-reach, d.end, source, distance)
		}
	}
	if !d.skip(used) {
		return 0, 0, errCutShort
	} else if distance <= 0 || distance >= reach {
		return 0, 0, errDistance
	}
	if units > 1 {
		d.repeat = distance
	}
	return units, distance, nil
}

// copyMatch appends a match to buf, a sketch at a time.
func (d *Decoder) copyMatch(unit Unit, units, distance int) {
	for limit := d.end + maxMatch; units > 0 && d.end < limit; {
		from, to := (*[sketchSize + 1]byte)(d.buf[d.end-distance:]), (*[sketchSize]byte)(d.buf[d.end:])
		to[0] = from[0] // which the last seam needs, if the source runs up to here
		before, after := sketchSeams(from)
		n := min(sketchSize, distance, limit-d.end)
		ends := unitEndsIn(before, after, unit) & uint16(1<<n-1)
		if count := bits.OnesCount16(ends); count >= units {
			for range units - 1 {
				ends &= ends - 1
			}
			n, units = bits.TrailingZeros16(ends)+1, 0
		} else if units -= count; n == distance {
			distance *= 2 // the text repeats itself, so longer steps will do
		}
		piece := [sketchSize]byte(from[:]) // the detour spares a call of memmove
		*to = piece
		copied := uint16(1<<(n&31) - 1)
		opens, closes := bits.OnesCount16(before.opens()&copied), bits.OnesCount16(before.closes()&copied)
		if closes <= d.depth && d.depth+opens <= maxDepth {
			d.depth += opens - closes // in any order they stay within its bounds
		} else {
			for _, c := range to[:n] {
				d.depth = deepen(d.depth, c)
			}
		}
		d.end += n
	}
}
