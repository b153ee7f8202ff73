package value

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// MaxLength is the most bytes in a buffer and items in an array: a length must fit in an i.
const MaxLength = MaxInt

// A Buffer is a byte array. A string is a buffer that ends with a zero byte.
type Buffer struct {
	// Data is nil once the buffer is freed.
	Data []byte
}

// BufferSize is about what a buffer takes beside its bytes.
const BufferSize = 32

// Freed reports whether a script has given the buffer up.
func (b *Buffer) Freed() bool { return b.Data == nil }

// Text returns the bytes before the first zero.
func (b *Buffer) Text() []byte {
	if len(b.Data) <= 8 && cap(b.Data) >= 8 { // as NewBuffer makes a short one: its zero is found in one word
		word := binary.LittleEndian.Uint64(b.Data[:8])
		zeros := (word - 0x0101010101010101) &^ word & 0x8080808080808080
		return b.Data[:min(len(b.Data), bits.TrailingZeros64(zeros)/8)]
	}
	if end := bytes.IndexByte(b.Data, 0); end >= 0 {
		return b.Data[:end]
	}
	return b.Data
}

type withRoom[Room any] struct {
	Buffer
	room Room
}

// NewBuffer returns a buffer of n zero bytes. A short one takes a single allocation.
func NewBuffer(n int) Value {
	var b *Buffer
	switch {
	case n <= 8:
		both := new(withRoom[[8]byte])
		b, both.Data = &both.Buffer, both.room[:n]
	case n <= 24:
		both := new(withRoom[[24]byte])
		b, both.Data = &both.Buffer, both.room[:n]
	case n <= 40:
		both := new(withRoom[[40]byte])
		b, both.Data = &both.Buffer, both.room[:n]
	case n <= 56:
		both := new(withRoom[[56]byte])
		b, both.Data = &both.Buffer, both.room[:n]
	case n <= 72:
		both := new(withRoom[[72]byte])
		b, both.Data = &both.Buffer, both.room[:n]
	case n <= 136:
		both := new(withRoom[[136]byte])
		b, both.Data = &both.Buffer, both.room[:n]
	default:
		return BufferOf(make([]byte, n))
	}
	return refer(b, uint64(KindBuffer))
}

// BufferOf returns a buffer that shares the memory of data, which is not nil.
func BufferOf(data []byte) Value { return refer(&Buffer{data}, uint64(KindBuffer)) }

// NewBytes returns a buffer that holds a copy of data.
func NewBytes(data []byte) Value {
	v := NewBuffer(len(data))
	copy(v.AsBuffer().Data, data)
	return v
}

// NewString returns a buffer that holds text and a zero byte.
func NewString[Text string | []byte](text Text) Value {
	v := NewBuffer(len(text) + 1)
	copy(v.AsBuffer().Data, text)
	return v
}

// Buffer returns the buffer that v is, or nil if it is none or was freed.
func (v Value) Buffer() *Buffer {
	if v.IsBuffer() && !v.AsBuffer().Freed() {
		return v.AsBuffer()
	}
	return nil
}
