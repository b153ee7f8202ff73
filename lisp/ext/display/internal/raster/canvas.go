package raster

import "image"

// Opaque is the alpha of an ink that hides what it is drawn over.
const Opaque = 255

// An Ink is an index or a 0xRRGGBB colour to draw with. An alpha of 0 draws nothing.
// Any other blends with an RGB image, and is opaque in an indexed one.
type Ink struct {
	Color uint32
	Alpha uint8
}

// A Style says how a shape is drawn. The zero Style is a thin outline that leaves no mark.
type Style struct {
	Ink
	Filled bool
	// Thickness is the width of an outline, which grows inwards. A line grows by as much to each side.
	Thickness int
	// Dash, if above zero, breaks an outline into dashes that start every Dash+Gap pixels.
	Dash, Gap int
	// Rounded gives an arc round ends, and a rectangle corners of the radius Corner.
	Rounded bool
	Corner  int
	// Resolution is the number of straight pieces in a whole dashed circle.
	Resolution int
}

// A Canvas is an image to draw on.
type Canvas struct {
	Image
	// Poll is called about once a millisecond. It may panic to end the drawing.
	Poll func()
	*Carry
}

// A Carry is what passes from one drawing to the next, on any image. It starts as the zero Carry.
type Carry struct {
	dashes dashes
	work   int // pixels since the last Poll
}

// spend counts the work of about n pixels.
func (c *Canvas) spend(n int) {
	const pixelsPerPoll = 1 << 16
	if c.work += n; c.work >= pixelsPerPoll {
		c.work = 0
		c.Poll()
	}
}

func (c *Canvas) blends(ink Ink) bool { return ink.Alpha != Opaque && !c.Format.Indexed() }

// Clear gives every pixel one colour. Of an index it takes the bits that fit.
func (c *Canvas) Clear(color uint32) {
	if len(c.Pix) == 0 {
		return
	}
	filled := 1
	if c.Format.Indexed() {
		mask := byte(1)<<c.Format - 1
		c.Pix[0] = byte(color) & mask * (0xff / mask)
	} else {
		c.set(0, color)
		filled = int(c.Format) / 8
	}
	const piece = 3 << 20 // a whole number of pixels
	first := c.Pix[:min(piece, len(c.Pix))]
	repeat(first, filled)
	c.spend(len(first) / 64)
	for rest := c.Pix[len(first):]; len(rest) > 0; rest = rest[copy(rest, first):] {
		c.Poll()
	}
}

// Plot draws one pixel.
func (c *Canvas) Plot(x, y int, ink Ink) {
	if ink.Alpha == 0 || !c.contains(x, y) {
		return
	}
	i := c.index(x, y)
	if c.blends(ink) {
		ink.Color = mix(c.get(i), ink.Color, ink.Alpha, Opaque/2)
	}
	c.set(i, ink.Color)
}

// span draws the pixels of row y from left up to right.
func (c *Canvas) span(left, right, y int, ink Ink) {
	left, right = max(left, 0), min(right, c.Width)
	c.spend(1 + max(right-left, 0))
	if left >= right || ink.Alpha == 0 || !c.contains(left, y) {
		return
	}
	if !c.blends(ink) {
		c.setRun(c.index(left, y), c.index(right, y), ink.Color)
		return
	}
	for x := left; x < right; x++ {
		c.Plot(x, y, ink)
	}
}

// rows returns the part of the range from top up to bottom that lies in the image.
func (c *Canvas) rows(top, bottom int) (int, int) { return max(top, 0), min(bottom, c.Height) }

// box returns a rectangle, which is empty if its width or height is negative.
func box(x, y, width, height int) image.Rectangle {
	return image.Rectangle{image.Pt(x, y), image.Pt(x+width, y+height)}
}

func (c *Canvas) fill(r image.Rectangle, ink Ink) {
	for y, end := c.rows(r.Min.Y, r.Max.Y); y < end; y++ {
		c.span(r.Min.X, r.Max.X, y, ink)
	}
}

// mix returns the colour that lies share/255 of the way from a to b. The bias is added to each channel before it is divided.
func mix(a, b uint32, share uint8, bias uint32) (mixed uint32) {
	for shift := 0; shift < 24; shift += 8 {
		mixed |= (a>>shift&0xff*uint32(255-share) + b>>shift&0xff*uint32(share) + bias) / 255 << shift
	}
	return mixed
}
