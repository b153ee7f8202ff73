package main

import (
	"crypto/subtle"
	"errors"

	"github.com/lbm-go/lbm/lisp"
)

// A field is the multiplication table of GF(256), with the polynomial x⁸+x⁴+x³+x²+1.
type field [256][256]byte

func newField() *field {
	var f field
	for x := range f {
		for y := 1; y < 256; y++ {
			half := f[x][y/2]
			f[x][y] = half<<1 ^ half>>7*0x1D ^ byte(y%2*x)
		}
	}
	return &f
}

// mulAdd adds factor times the count bytes at from to those at to.
// It is the one loop over bytes, and so the one part of the controller that is in Go.
func (f *field) mulAdd(memory lisp.Value, to, from, count int, factor byte) error {
	dst, dstOK := span(memory, to, count)
	src, srcOK := span(memory, from, count)
	if !dstOK || !srcOK {
		return errors.New("the bytes lie outside the memory")
	}
	if factor == 1 {
		subtle.XORBytes(dst, dst, src)
		return nil
	}
	product := &f[factor]
	for i, b := range src {
		dst[i] ^= product[b]
	}
	return nil
}
