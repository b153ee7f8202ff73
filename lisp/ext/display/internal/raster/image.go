// Package raster draws into image buffers that have LispBM's byte layout. It knows no Lisp.
//
// An [Image] is a view of a buffer's bytes, and a [Canvas] draws shapes, text and other images on one.
// Everything is clipped to the image. Callers keep coordinates within [MaxCoordinate] and lengths
// within [MaxLength], so that no sum overflows.
package raster

import (
	"encoding/binary"
	"image"
)

const (
	// MaxSide is the greatest width or height of a new image.
	MaxSide = 31999
	// MaxCoordinate is how far from the origin a point of a shape may lie.
	MaxCoordinate = 1_000_000
	// MaxLength is the greatest radius or thickness.
	MaxLength = 32767

	// headerSize covers the width and the height, as big-endian 16-bit numbers, and the format.
	headerSize = 5
)

// A Format is a kind of pixel. Its value is the number of bits in one.
type Format uint8

// The pixel formats.
const (
	Indexed2  Format = 1
	Indexed4  Format = 2
	Indexed16 Format = 4
	RGB332    Format = 8
	RGB565    Format = 16
	RGB888    Format = 24
)

// Valid reports whether f is one of the formats.
func (f Format) Valid() bool {
	switch f {
	case Indexed2, Indexed4, Indexed16, RGB332, RGB565, RGB888:
		return true
	}
	return false
}

// Indexed reports whether a pixel is an index into a palette, and not a colour.
func (f Format) Indexed() bool { return f < RGB332 }

// Bytes returns the size of width × height pixels.
func (f Format) Bytes(width, height int) int64 { return (int64(width)*int64(height)*int64(f) + 7) / 8 }

// An Image is a grid of pixels. They follow each other row by row with no padding, highest bits first.
type Image struct {
	Format        Format
	Width, Height int
	Pix           []byte
}

// BufferSize returns the length of a buffer that holds an image and its header.
func BufferSize(f Format, width, height int) int64 { return headerSize + f.Bytes(width, height) }

// WriteHeader makes an image of a buffer of BufferSize bytes.
func WriteHeader(buffer []byte, f Format, width, height int) {
	binary.BigEndian.PutUint16(buffer, uint16(width))
	binary.BigEndian.PutUint16(buffer[2:], uint16(height))
	buffer[4] = byte(f)
}

// View returns the image in a buffer, and false if the buffer is not what its header says.
func View(buffer []byte) (Image, bool) {
	if len(buffer) <= headerSize {
		return Image{}, false
	}
	m := Image{Format: Format(buffer[4]), Width: int(binary.BigEndian.Uint16(buffer)), Height: int(binary.BigEndian.Uint16(buffer[2:]))}
	size := BufferSize(m.Format, m.Width, m.Height)
	if !m.Format.Valid() || size > int64(len(buffer)) {
		return Image{}, false
	}
	m.Pix = buffer[headerSize:size]
	return m, true
}

// Bounds returns the rectangle that m covers.
func (m *Image) Bounds() image.Rectangle { return image.Rect(0, 0, m.Width, m.Height) }

func (m *Image) contains(x, y int) bool { return uint(x) < uint(m.Width) && uint(y) < uint(m.Height) }

// index numbers the pixels. There may be more than an int32 holds.
func (m *Image) index(x, y int) uint { return uint(y)*uint(m.Width) + uint(x) }

// locate returns the byte that holds pixel i of an indexed image, and how far up in it the pixel lies.
func (m *Image) locate(i uint) (at, shift uint) {
	bit := uint64(i) * uint64(m.Format)
	return uint(bit / 8), 8 - uint(m.Format) - uint(bit%8)
}

// At returns the index or the 0xRRGGBB colour of a pixel, and 0 outside the image.
func (m *Image) At(x, y int) uint32 {
	if !m.contains(x, y) {
		return 0
	}
	return m.get(m.index(x, y))
}

// Row fills colors with what At gives for the pixels from (x, y) to the right. They must lie in the image.
func (m *Image) Row(x, y int, colors []uint32) {
	first := m.index(x, y)
	switch m.Format {
	case RGB565:
		pix := m.Pix[2*first:]
		for i := range colors {
			colors[i] = fromRGB565(binary.BigEndian.Uint16(pix[2*i:]))
		}
	case Indexed2, Indexed4, Indexed16:
		bits := uint(m.Format)
		bit, mask := uint64(first)*uint64(bits), byte(1)<<bits-1
		for i := range colors {
			colors[i] = uint32(m.Pix[bit/8] >> ((8 - bits - uint(bit)) % 8) & mask)
			bit += uint64(bits)
		}
	default:
		for i := range colors {
			colors[i] = m.get(first + uint(i))
		}
	}
}

func (m *Image) get(i uint) uint32 {
	switch m.Format {
	case RGB888:
		p := m.Pix[3*i : 3*i+3]
		return uint32(p[0])<<16 | uint32(p[1])<<8 | uint32(p[2])
	case RGB565:
		return fromRGB565(binary.BigEndian.Uint16(m.Pix[2*i:]))
	case RGB332:
		return fromRGB332(m.Pix[i])
	}
	at, shift := m.locate(i)
	return uint32(m.Pix[at]>>shift) & (1<<m.Format - 1)
}

// Set stores an index or a colour in a pixel, unless that lies outside the image.
func (m *Image) Set(x, y int, color uint32) {
	if m.contains(x, y) {
		m.set(m.index(x, y), color)
	}
}

func (m *Image) set(i uint, color uint32) {
	switch m.Format {
	case RGB888:
		p := m.Pix[3*i : 3*i+3]
		p[0], p[1], p[2] = byte(color>>16), byte(color>>8), byte(color)
	case RGB565:
		binary.BigEndian.PutUint16(m.Pix[2*i:], uint16(color>>8&0xf800|color>>5&0x07e0|color>>3&0x1f))
	case RGB332:
		m.Pix[i] = byte(color>>16&0xe0 | color>>11&0x1c | color>>6&3)
	case Indexed2:
		color = min(color, 1)
		fallthrough
	default:
		// As on a device, an index that is too large spills into the pixels before it in the byte.
		at, shift := m.locate(i)
		m.Pix[at] = m.Pix[at]&^((1<<m.Format-1)<<shift) | byte(color<<shift)
	}
}

// setRun is set for the pixels from first up to end.
func (m *Image) setRun(first, end uint, color uint32) {
	const worthCopying = 24
	if end-first >= worthCopying {
		// Eight pixels are a whole number of bytes in any format, so the first such group is copied over the others.
		from, to := (first+7)/8, end/8
		for ; first < 8*from+8; first++ {
			m.set(first, color)
		}
		repeat(m.Pix[from*uint(m.Format):to*uint(m.Format)], int(m.Format))
		first = 8 * to
	}
	for ; first < end; first++ {
		m.set(first, color)
	}
}

// repeat fills b with copies of its first n bytes.
func repeat(b []byte, n int) {
	for n < len(b) {
		n += copy(b[n:], b[:n])
	}
}

func fromRGB565(p uint16) uint32 {
	return uint32(p&0xf800)<<8 | uint32(p&0x07e0)<<5 | uint32(p&0x1f)<<3
}

func fromRGB332(p byte) uint32 {
	levels := [8]uint32{0, 36, 72, 108, 144, 180, 216, 255}
	blues := [4]uint32{0, 108, 180, 255}
	return levels[p>>5]<<16 | levels[p>>2&7]<<8 | blues[p&3]
}
