package classic

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"unicode/utf8"

	"github.com/lbm-go/lbm/compression/internal/bitio"
	"github.com/lbm-go/lbm/tokpar"
)

// Encode compresses source, which may be in any encoding that tokpar.NewTextStream
// takes. It drops comments, makes one space of each stretch of white space, and
// folds names to lower case. It does not check the syntax.
//
// A character that the table lacks gives a *tokpar.Error with its position, as
// does text that needs more than the 2^32-1 bits that a header can count.
func Encode(source io.Reader, table Table) ([]byte, error) {
	entries, err := table.entries()
	if err != nil {
		return nil, err
	}
	var p packer
	for i, e := range entries {
		p.byFirstByte[e.key[0]] = append(p.byFirstByte[e.key[0]], &entries[i])
	}
	const headerBits = 32
	p.out.WriteBits(0, headerBits)

	src, pos := tokpar.NewTextStream(source), tokpar.Pos{Line: 1, Column: 1}
	var s stripper
	for ; src.More(); src.Drop(1) {
		b := byte(src.Peek(0))
		if !s.pass(b, p.put) {
			return nil, &tokpar.Error{Pos: pos, Msg: fmt.Sprintf("%v has no code for %s", table, describeNext(src))}
		}
		if p.out.Len()+maxKeyLength*maxCodeLength-headerBits > math.MaxUint32 {
			return nil, &tokpar.Error{Pos: pos, Msg: fmt.Sprintf("a %v blob holds at most 512 MiB", table)}
		}
		if b == '\n' {
			pos = tokpar.Pos{Line: pos.Line + 1, Column: 1}
		} else if utf8.RuneStart(b) {
			pos.Column++
		}
	}
	if err := src.Err(); err != nil {
		return nil, err
	}
	p.flush()
	bits := p.out.Len() - headerBits
	p.out.Align()
	blob := p.out.Bytes()
	binary.LittleEndian.PutUint32(blob, uint32(bits))
	return blob, nil
}

// describeNext names the next character in a way that is safe to show on a terminal.
func describeNext(src tokpar.CharStream) string {
	var next []byte
	for !utf8.FullRune(next) && src.Peek(len(next)) >= 0 {
		next = append(next, byte(src.Peek(len(next))))
	}
	if c, size := utf8.DecodeRune(next); c != utf8.RuneError || size > 1 {
		return fmt.Sprintf("%q (%U)", c, c)
	}
	return fmt.Sprintf("the byte 0x%02X", next[0])
}

// A packer turns text into codes, always taking the longest key.
type packer struct {
	out         bitio.Writer
	byFirstByte [256][]*entry
	quoting     quoting
	pending     []byte // text that may start a longer key
}

// put reports whether c can be encoded. Each character of a key is itself a key,
// so that is known at once.
func (p *packer) put(c byte) bool {
	switch {
	case p.quoting.inside:
		p.flush()
		p.out.WriteBits(uint32(c), 8)
	case len(p.byFirstByte[c]) == 0:
		return false
	default:
		if p.pending = append(p.pending, c); len(p.pending) == maxKeyLength {
			p.writeKey()
		}
	}
	p.quoting.pass(c)
	return true
}

func (p *packer) flush() {
	for len(p.pending) > 0 {
		p.writeKey()
	}
}

func (p *packer) writeKey() {
	var longest *entry
	for _, e := range p.byFirstByte[p.pending[0]] {
		if (longest == nil || len(e.key) > len(longest.key)) && bytes.HasPrefix(p.pending, []byte(e.key)) {
			longest = e
		}
	}
	p.out.WriteBits(longest.bits())
	p.pending = append(p.pending[:0], p.pending[len(longest.key):]...)
}
