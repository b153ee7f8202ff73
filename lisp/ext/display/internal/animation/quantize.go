package animation

import (
	"cmp"
	"encoding/binary"
	"image"
	"image/color"
	"slices"
)

const paletteSize = 256

// A quantizer reduces pictures to the colours that a GIF can hold. It keeps its memory from one to the next.
type quantizer struct {
	indices []uint8
	bins    []bin
}

// A bin counts the pixels whose channels agree in their top five bits.
type bin struct {
	count   int
	r, g, b int64 // sums
	index   uint8 // of the nearest colour in the palette
}

func binOf(pixel []uint8) int { return int(pixel[0]>>3)<<10 | int(pixel[1]>>3)<<5 | int(pixel[2]>>3) }

func (b *bin) mean() color.RGBA {
	n := int64(b.count)
	return color.RGBA{uint8(b.r / n), uint8(b.g / n), uint8(b.b / n), 0xff}
}

// reduce returns a picture that is valid until the next call. It is exact if there are few enough colours.
func (q *quantizer) reduce(picture *image.RGBA) *image.Paletted {
	pixels := len(picture.Pix) / 4
	q.indices = slices.Grow(q.indices[:0], pixels)[:pixels]
	palette := q.exact(picture.Pix)
	if palette == nil {
		palette = q.approximate(picture.Pix)
	}
	return &image.Paletted{Pix: q.indices, Stride: picture.Rect.Dx(), Rect: picture.Rect, Palette: palette}
}

func (q *quantizer) exact(pix []uint8) (palette color.Palette) {
	known := map[uint32]uint8{}
	var previous uint32
	var index uint8
	for i := range q.indices {
		if pixel := binary.LittleEndian.Uint32(pix[4*i:]); i == 0 || pixel != previous {
			var ok bool
			if index, ok = known[pixel]; !ok {
				if len(palette) == paletteSize {
					return nil
				}
				index = uint8(len(palette))
				known[pixel], palette = index, append(palette, color.RGBA{pix[4*i], pix[4*i+1], pix[4*i+2], 0xff})
			}
			previous = pixel
		}
		q.indices[i] = index
	}
	return palette
}

// approximate picks the commonest bin, and then again and again the one whose pixels are worst served.
func (q *quantizer) approximate(pix []uint8) (palette color.Palette) {
	q.bins = append(q.bins[:0], make([]bin, 1<<15)...)
	for p := pix; len(p) > 0; p = p[4:] {
		b := &q.bins[binOf(p)]
		b.count, b.r, b.g, b.b = b.count+1, b.r+int64(p[0]), b.g+int64(p[1]), b.b+int64(p[2])
	}
	type candidate struct {
		*bin
		color color.RGBA
		harm  int64 // the count times the squared distance to the nearest colour in the palette
	}
	var used []candidate
	for i := range q.bins {
		if b := &q.bins[i]; b.count > 0 {
			used = append(used, candidate{b, b.mean(), int64(b.count) << 18})
		}
	}
	for len(palette) < min(paletteSize, len(used)) {
		chosen := slices.MaxFunc(used, func(a, b candidate) int { return cmp.Compare(a.harm, b.harm) }).color
		for i := range used {
			c := &used[i]
			r, g, b := int64(c.color.R)-int64(chosen.R), int64(c.color.G)-int64(chosen.G), int64(c.color.B)-int64(chosen.B)
			if harm := int64(c.count) * (r*r + g*g + b*b); harm < c.harm {
				c.harm, c.index = harm, uint8(len(palette))
			}
		}
		palette = append(palette, chosen)
	}
	for i := range q.indices {
		q.indices[i] = q.bins[binOf(pix[4*i:])].index
	}
	return palette
}
