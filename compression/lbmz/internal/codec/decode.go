package codec

import (
	"errors"
	"io"
	"math/bits"

	"github.com/lbm-go/lbm/compression/internal/bitio"
)

var (
	errCutShort = errors.New("its data ends early")
	errDistance = errors.New("a match reaches outside the window")
)

// chunkSize is about how many bytes a Decoder yields at once.
const chunkSize = 4096

// MaxKeep is the most bytes that Decoder.Next carries over.
const MaxKeep = 32

// A Decoder unpacks one stream in fixed memory.
type Decoder struct {
	index  *Index
	in     bitio.Reader
	mode   Mode
	window int

	buf      []byte // history, then the chunk being decoded
	end      int    // how much of buf is filled
	offset   uint32 // of buf[0] in the text; it wraps, as do the positions in marks
	previous Symbol
	depth    int
	repeat   int

	// marks has a ring for each kind of mark, interleaved, that holds their positions.
	marks     [][4]uint32
	markCount [4]uint
}

// NewDecoder returns a Decoder of a stream that was packed with the table of index.
func NewDecoder(index *Index, stream []byte, window int, mode Mode) *Decoder {
	d := &Decoder{
		index: index, mode: mode, window: window,
		buf:   make([]byte, 2*window+chunkSize+maxMatch),
		marks: make([][4]uint32, 1<<bits.Len(uint(max(window, 1)-1))),
	}
	d.in.ResetBytes(stream)
	d.buf[0], d.end = prelude, 1
	return d
}

// Next returns the last keep bytes that it returned before, and as many more as
// fit. They stay valid until the next call. After the last bytes the error is
// io.EOF, or what is wrong with the stream; Next must then not be called again.
func (d *Decoder) Next(keep int) ([]byte, error) {
	if spent := d.end - max(d.window, MaxKeep); spent > 0 {
		d.end = copy(d.buf, d.buf[spent:d.end])
		d.offset += uint32(spent)
	}
	start := d.end - keep
	var err error
	for err == nil && d.end < len(d.buf)-maxMatch {
		err = d.step()
	}
	return d.buf[start:d.end], err
}

// step decodes one symbol.
func (d *Decoder) step() error {
	table := d.index.table
	s, ok := d.symbol(table.context(d.mode, d.previous, d.buf[d.end-1], d.depth))
	if s == Escape {
		s, ok = d.symbol(Fallback)
	}
	length := 1
	switch {
	case !ok:
		return errCutShort
	case s < End:
		d.buf[d.end] = byte(s)
	case s >= FirstKey:
		length = copy(d.buf[d.end:], table.Keys[s-FirstKey])
	case s == End:
		return io.EOF
	default:
		units, distance, err := d.readMatch(s)
		if err != nil {
			return err
		}
		length = d.copyMatch(s.unit(), units, distance)
	}
	d.previous = s
	d.accept(length)
	return nil
}

func (d *Decoder) symbol(code uint8) (Symbol, bool) {
	d.in.Need(MaxCodeLength)
	found := d.index.short[code][d.in.Peek(shortBits)]
	if found == 0 {
		found = d.index.long(code, d.in.Peek(MaxCodeLength))
	}
	if found.length() > d.in.Available() {
		return 0, false
	}
	d.in.Skip(found.length())
	return found.symbol(), true
}

// number reads the extra bits of a bucket.
func (d *Decoder) number(bucket int) (int, bool) {
	start, extraBits := bucketStart(bucket)
	extra, ok := d.in.ReadBits(extraBits)
	return start + int(extra), ok
}

// readMatch reads what follows the symbol of a match.
func (d *Decoder) readMatch(s Symbol) (units, distance int, err error) {
	units, ok := d.number(s.lengthBucket())
	distance = d.repeat
	if source := s.source(); ok && source != Repeat {
		var bucket Symbol
		if bucket, ok = d.symbol(uint8(source)); ok {
			distance, ok = d.number(int(bucket))
		}
		if source != Anywhere {
			distance = d.markDistance(source, uint(distance))
		}
	}
	if !ok {
		return 0, 0, errCutShort
	} else if distance <= 0 || distance >= min(d.window, d.end) {
		return 0, 0, errDistance
	}
	if units > 1 {
		d.repeat = distance
	}
	return units, distance, nil
}

// markDistance returns how far it is to the mark that is back marks of a kind ago, or zero.
func (d *Decoder) markDistance(kind Source, back uint) int {
	count := d.markCount[(kind-1)&3]
	if back > min(count, uint(len(d.marks))) {
		return 0
	}
	return int(int32(d.offset + uint32(d.end) - d.marks[(count-back)&uint(len(d.marks)-1)][(kind-1)&3]))
}

// copyMatch copies to the end of buf, and returns how many bytes.
func (d *Decoder) copyMatch(unit Unit, units, distance int) int {
	to := (*[maxMatch]byte)(d.buf[d.end:])
	from := (*[maxMatch + 1]byte)(d.buf[d.end-distance:])
	for i := range maxMatch {
		c := from[i]
		to[i] = c
		if units -= seamOf(c, from[i+1]).ends(unit); units == 0 {
			return i + 1
		}
	}
	return maxMatch
}

// accept takes in the next length bytes of buf, noting their marks and their depth.
func (d *Decoder) accept(length int) {
	last, depth, pos := d.buf[d.end-1], d.depth, d.offset+uint32(d.end)
	for _, c := range d.buf[d.end:][:length] {
		if kind := seamOf(last, c).mark(); kind != Anywhere {
			count := &d.markCount[(kind-1)&3]
			d.marks[*count&uint(len(d.marks)-1)][(kind-1)&3] = pos
			*count++
		}
		last, depth = c, deepen(depth, c)
		pos++
	}
	d.end, d.depth = d.end+length, depth
}
