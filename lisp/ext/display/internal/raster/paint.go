package raster

import (
	"encoding/binary"
	"math"
)

// A PaintKind says how a paint's colour varies over an image.
type PaintKind uint8

// The kinds. A precomputed gradient looks its colours up in a table, which a script can change.
const (
	Solid PaintKind = iota
	GradientX
	GradientY
	PrecomputedX
	PrecomputedY
)

// Precomputed reports whether a paint of this kind has a table.
func (k PaintKind) Precomputed() bool { return k >= PrecomputedX }

// TableLength is the number of colours in the table of a precomputed gradient.
const TableLength = 512

// A Paint is a colour or a gradient: what an index stands for when its image is shown.
type Paint struct {
	Kind PaintKind
	// A gradient passes from First to Second in Width pixels, starting at Offset.
	// Then it starts again, or goes back if it is Mirrored.
	First, Second uint32
	Width         uint16
	Offset        int16
	Mirrored      bool
	Alpha         uint8
	// Table holds TableLength little-endian colours, if the kind is precomputed.
	Table []byte
}

// A paint's record is laid out as in 32-bit LispBM, with little-endian numbers. Its table follows it.
const (
	paintMagic = "\x00COL"
	paintSize  = 32

	firstAt, secondAt, widthAt, offsetAt, mirroredAt, kindAt, alphaAt = 4, 8, 12, 14, 16, 20, 28
)

// RecordSize returns the length of the record of a paint of this kind.
func (k PaintKind) RecordSize() int {
	if k.Precomputed() {
		return paintSize + 4*TableLength
	}
	return paintSize
}

// ViewPaint returns the paint in a record, and false if there is none. Its table is the record's memory.
func ViewPaint(record []byte) (Paint, bool) {
	if len(record) < paintSize || string(record[:len(paintMagic)]) != paintMagic {
		return Paint{}, false
	}
	p := Paint{
		Kind:     PaintKind(record[kindAt]),
		First:    binary.LittleEndian.Uint32(record[firstAt:]),
		Second:   binary.LittleEndian.Uint32(record[secondAt:]),
		Width:    binary.LittleEndian.Uint16(record[widthAt:]),
		Offset:   int16(binary.LittleEndian.Uint16(record[offsetAt:])),
		Mirrored: record[mirroredAt] != 0,
		Alpha:    record[alphaAt],
		Table:    record[paintSize:],
	}
	return p, p.Kind <= PrecomputedY && len(record) == p.Kind.RecordSize()
}

// Store writes all of p but its table into a record.
func (p *Paint) Store(record []byte) {
	copy(record, paintMagic)
	binary.LittleEndian.PutUint32(record[firstAt:], p.First)
	binary.LittleEndian.PutUint32(record[secondAt:], p.Second)
	binary.LittleEndian.PutUint16(record[widthAt:], p.Width)
	binary.LittleEndian.PutUint16(record[offsetAt:], uint16(p.Offset))
	record[mirroredAt], record[kindAt], record[alphaAt] = 0, byte(p.Kind), p.Alpha
	if p.Mirrored {
		record[mirroredAt] = 1
	}
}

// Entry returns colour i of the table.
func (p *Paint) Entry(i int) uint32 { return binary.LittleEndian.Uint32(p.Table[4*i:]) }

// SetEntry changes colour i of the table.
func (p *Paint) SetEntry(i int, color uint32) { binary.LittleEndian.PutUint32(p.Table[4*i:], color) }

// Precompute fills the first Width entries of the table with the gradient.
func (p *Paint) Precompute() {
	for i := range min(int(p.Width), TableLength) {
		p.SetEntry(i, p.blend(i))
	}
}

// At returns the colour at a point of an image. A gradient with no width has its first colour everywhere.
func (p *Paint) At(x, y int) uint32 {
	if p.Kind == Solid || p.Width == 0 {
		return p.First
	}
	position, width := x-int(p.Offset), int(p.Width)
	if p.Kind == GradientY || p.Kind == PrecomputedY {
		position = y - int(p.Offset)
	}
	if !p.Kind.Precomputed() {
		return p.blend(position)
	}
	width = min(width, TableLength)
	if !p.Mirrored {
		return p.Entry(wrap(position, width))
	}
	position = wrap(position, 2*width)
	return p.Entry(min(position, 2*width-1-position))
}

// easing is the share of the second colour at each step of a gradient: half a period of a cosine.
var easing = func() (shares [128]uint8) {
	for i := range shares {
		shares[i] = uint8(128.001 - 127.5*math.Cos(math.Pi*float64(i)/float64(len(shares))))
	}
	return shares
}()

func (p *Paint) blend(position int) uint32 {
	period := len(easing)
	if p.Mirrored {
		period *= 2
	}
	step := wrap(position*len(easing)/int(p.Width), period)
	return mix(p.First, p.Second, easing[min(step, 2*len(easing)-1-step)], 0)
}
