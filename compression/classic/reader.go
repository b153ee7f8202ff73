package classic

import (
	"io"
	"io/fs"

	"github.com/lbm-go/lbm/compression/internal/stream"
	"github.com/lbm-go/lbm/tokpar"
)

// A Reader decodes a blob a key at a time, in fixed memory. It is a
// tokpar.CharStream and an io.Reader, and the two may be mixed.
type Reader struct {
	in       stream.Source
	bitsLeft uint32
	quoting  quoting
	err      error // what follows the text in ahead, io.EOF included

	// The text that is decoded but not consumed is ahead[head:tail], modulo its size.
	ahead      [2 * tokpar.MaxPeek]byte
	head, tail uint

	entries []entry
	byBits  [1 << maxCodeLength]uint8 // the entry whose code starts these bits
}

var _ tokpar.CharStream = (*Reader)(nil)

// NewReader reads the header from src and returns a Reader of the text.
func NewReader(src io.Reader, table Table) (*Reader, error) {
	r := new(Reader)
	if err := r.Reset(src, table); err != nil {
		return nil, err
	}
	return r, nil
}

// Reset discards r's state and does what NewReader does, reusing r's memory.
func (r *Reader) Reset(src io.Reader, table Table) error {
	*r = Reader{in: r.in}
	if r.entries, r.err = table.entries(); r.err != nil {
		return r.err
	}
	// Both codes are complete, so this fills all of byBits.
	for i := range r.entries {
		for v, n := r.entries[i].bits(); v < 1<<maxCodeLength; v += 1 << n {
			r.byBits[v] = uint8(i)
		}
	}
	r.err = r.in.Reset(table.String(), src, func() error {
		var ok bool
		if r.bitsLeft, ok = r.in.Bits.ReadBits(32); !ok {
			return r.in.Short()
		}
		return nil
	})
	return r.err
}

// More reports whether a character is left.
func (r *Reader) More() bool { return r.Peek(0) >= 0 }

// Get consumes and returns the next character, or -1 at the end.
func (r *Reader) Get() int {
	c := r.Peek(0)
	if c >= 0 {
		r.head++
	}
	return c
}

// Peek returns the character n places ahead without consuming it. It returns -1
// past the end, and for an n outside 0 to tokpar.MaxPeek-1.
func (r *Reader) Peek(n int) int {
	if uint(n) >= tokpar.MaxPeek {
		return -1
	}
	for r.tail-r.head <= uint(n) {
		if r.err != nil {
			return -1
		}
		r.err = r.decodeKey()
	}
	return int(r.ahead[(r.head+uint(n))%uint(len(r.ahead))])
}

// Drop consumes n characters, or as many as are left.
func (r *Reader) Drop(n int) {
	for ; n > 0 && r.Get() >= 0; n-- {
	}
}

// Err returns the failure that ended the stream, or nil.
func (r *Reader) Err() error {
	if r.err == io.EOF {
		return nil
	}
	return r.err
}

// Read reads text. Once it has some, it does not wait for more input.
func (r *Reader) Read(p []byte) (int, error) {
	for n := range p {
		if n > 0 && r.head == r.tail && (r.bitsLeft == 0 || !r.in.Bits.Buffered(r.lookAhead())) {
			return n, nil
		}
		c := r.Get()
		if c < 0 {
			return n, r.err
		}
		p[n] = byte(c)
	}
	return len(p), nil
}

// Close returns the error that decoding met, if any. It does not close the source.
func (r *Reader) Close() error {
	r.head = r.tail
	if err := r.Err(); err != nil && err != fs.ErrClosed {
		return err
	}
	r.err = fs.ErrClosed
	return nil
}

func (r *Reader) lookAhead() uint { return uint(min(maxCodeLength, r.bitsLeft)) }

// decodeKey adds a key, or a byte of a string, to r.ahead.
func (r *Reader) decodeKey() error {
	if r.bitsLeft == 0 {
		return r.in.ExpectEnd()
	}
	bits := &r.in.Bits
	cut := !bits.Need(r.lookAhead())
	e := &r.entries[r.byBits[bits.Peek(maxCodeLength)]]
	length := uint(len(e.code))
	if r.quoting.inside {
		length = 8
	}
	if cut && length > bits.Available() {
		return r.in.Short()
	}
	if uint32(length) > r.bitsLeft {
		return r.in.Fault(ErrCorrupt, "the stated length ends within a code")
	}
	if r.quoting.inside {
		r.put(byte(bits.Peek(8)))
	} else {
		for i := range len(e.key) {
			r.put(e.key[i])
		}
	}
	bits.Skip(length)
	r.bitsLeft -= uint32(length)
	return nil
}

func (r *Reader) put(c byte) {
	r.ahead[r.tail%uint(len(r.ahead))] = c
	r.tail++
	r.quoting.pass(c)
}
