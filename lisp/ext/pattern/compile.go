package pattern

import (
	"bytes"
	"errors"
	"fmt"
)

const (
	maxCaptures = 32
	// maxItems bounds a compiled pattern, and with it the depth of the matcher's recursion.
	maxItems = 10_000
)

// A program is a compiled pattern.
type program struct {
	items    []item
	captures int
	anchored bool // it began with ^
}

type itemKind uint8

const (
	one      itemKind = iota // one byte of set
	optional                 // ?
	longest                  // *; a + is a one and then a longest
	shortest                 // -
	opening                  // (
	closing                  // )
	position                 // ()
	backRef                  // %1 to %9
	balanced                 // %bxy
	frontier                 // %f[set]
	textEnd                  // $
	faulty                   // what could not be compiled, and all after it
)

// An item is one step of a pattern.
type item struct {
	kind        itemKind
	capture     uint8 // of opening, closing, position and backRef
	left, right byte  // of balanced
	set         byteSet
	err         error // of faulty
}

// itemSize is about the bytes that an item takes.
const itemSize = 56

// itemRoom is enough items for a pattern, each of which takes at least one of its bytes, and for a fault.
func itemRoom(pattern []byte) int { return min(len(pattern), maxItems+1) + 1 }

type compiler struct {
	program
	rest     []byte
	unclosed []uint8
}

// compile translates a pattern. As in Lua, a fault in it is an error only once a match gets that far,
// so it becomes the last item.
func compile(pattern []byte) program {
	var c compiler
	c.rest, c.anchored = bytes.CutPrefix(pattern, []byte("^"))
	c.items = make([]item, 0, itemRoom(pattern))
	for len(c.rest) > 0 {
		offset := len(pattern) - len(c.rest)
		err := c.next()
		if len(c.items) > maxItems {
			c.items, err = nil, fmt.Errorf("more than %d items", maxItems)
		}
		if err != nil {
			return c.fail(fmt.Errorf("%w, at offset %d of the pattern", err, offset))
		}
	}
	if len(c.unclosed) > 0 {
		return c.fail(errors.New("missing ')' at the end of the pattern"))
	}
	return c.program
}

func (c *compiler) fail(err error) program {
	c.items = append(c.items, item{kind: faulty, err: err})
	return c.program
}

// emit adds an item that took n bytes of the pattern.
func (c *compiler) emit(it item, n int) {
	c.items, c.rest = append(c.items, it), c.rest[n:]
}

// next compiles the item at the start of rest.
func (c *compiler) next() error {
	var escaped byte
	if len(c.rest) > 1 && c.rest[0] == '%' {
		escaped = c.rest[1]
	}
	switch {
	case c.rest[0] == '(':
		return c.openCapture()
	case c.rest[0] == ')':
		return c.closeCapture()
	case string(c.rest) == "$":
		c.emit(item{kind: textEnd}, 1)
	case escaped == 'b':
		if len(c.rest) < 4 {
			return errors.New("missing arguments to '%b'")
		}
		c.emit(item{kind: balanced, left: c.rest[2], right: c.rest[3]}, 4)
	case escaped == 'f':
		if len(c.rest) < 3 || c.rest[2] != '[' {
			return errors.New("missing '[' after '%f'")
		}
		set, n, err := parseBrackets(c.rest[2:])
		if err != nil {
			return err
		}
		c.emit(item{kind: frontier, set: set}, 2+n)
	case '0' <= escaped && escaped <= '9':
		capture := escaped - '1'
		if int(capture) >= c.captures || bytes.IndexByte(c.unclosed, capture) >= 0 {
			return fmt.Errorf("%%%c refers to no finished capture", escaped)
		}
		c.emit(item{kind: backRef, capture: capture}, 2)
	default:
		return c.repetition()
	}
	return nil
}

func (c *compiler) openCapture() error {
	if c.captures == maxCaptures {
		return fmt.Errorf("more than %d captures", maxCaptures)
	}
	capture := uint8(c.captures)
	c.captures++
	if bytes.HasPrefix(c.rest, []byte("()")) {
		c.emit(item{kind: position, capture: capture}, 2)
	} else {
		c.unclosed = append(c.unclosed, capture)
		c.emit(item{kind: opening, capture: capture}, 1)
	}
	return nil
}

func (c *compiler) closeCapture() error {
	last := len(c.unclosed) - 1
	if last < 0 {
		return errors.New("unmatched ')'")
	}
	c.emit(item{kind: closing, capture: c.unclosed[last]}, 1)
	c.unclosed = c.unclosed[:last]
	return nil
}

// repetition compiles a character, class or set, and the quantifier that may follow it.
func (c *compiler) repetition() error {
	set, n, err := parseSet(c.rest)
	if err != nil {
		return err
	}
	var quantifier byte
	if n < len(c.rest) {
		quantifier = c.rest[n]
	}
	switch quantifier {
	case '?':
		c.emit(item{kind: optional, set: set}, n+1)
	case '-':
		c.emit(item{kind: shortest, set: set}, n+1)
	case '+':
		c.emit(item{kind: one, set: set}, 0)
		fallthrough
	case '*':
		c.emit(item{kind: longest, set: set}, n+1)
	default:
		c.emit(item{kind: one, set: set}, n)
	}
	return nil
}
