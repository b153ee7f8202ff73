package json

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/internal/args"
)

// A decoder reads one document. Its methods raise their errors through the call.
type decoder struct {
	call     lisp.Call
	text     []byte
	at       int
	nextPoll int
	depth    int
	items    []lisp.Value // of the arrays that are open, outermost first
	scratch  []byte       // for a string with escapes
}

func decode(c lisp.Call) lisp.Value {
	const byteOrderMark = "\ufeff"
	d := decoder{call: c, text: bytes.TrimPrefix(args.Text(c, 0), []byte(byteOrderMark)), nextPoll: pollInterval}
	v := d.value()
	if d.skipSpace() != 0 {
		d.expected("the end of the text")
	}
	return v
}

// grow returns s with room for n more items of a size, and counts the memory for them.
func grow[T any](c lisp.Call, s []T, n, size int) []T {
	if n <= cap(s)-len(s) {
		return s
	}
	n = max(n, len(s)/2, 16)
	c.Reserve(int64(n) * int64(size))
	return slices.Grow(s, n)
}

func (d *decoder) fail(format string, values ...any) {
	before := d.text[:d.at]
	line, column := 1+bytes.Count(before, []byte("\n")), 1+utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
	d.call.Fail("read_error", "line %d, column %d: %s", line, column, fmt.Sprintf(format, values...))
}

func (d *decoder) expected(what string) {
	found := "the end of the text"
	if r, size := utf8.DecodeRune(d.text[d.at:]); r == utf8.RuneError && size == 1 {
		found = fmt.Sprintf("the byte 0x%02X", d.text[d.at])
	} else if size > 0 {
		found = strconv.QuoteRune(r)
	}
	d.fail("expected %s, got %s", what, found)
}

// peek returns the next byte, and zero at the end.
func (d *decoder) peek() byte {
	if d.at >= d.nextPoll {
		d.poll()
	}
	if d.at == len(d.text) {
		return 0
	}
	return d.text[d.at]
}

func (d *decoder) poll() {
	d.nextPoll = d.at + pollInterval
	d.call.Poll()
}

// accept steps over the next byte if it is b.
func (d *decoder) accept(b byte) bool {
	if d.peek() != b {
		return false
	}
	d.at++
	return true
}

// skipSpace returns the byte that follows any spaces.
func (d *decoder) skipSpace() byte {
	for ; ; d.at++ {
		if b := d.peek(); b != ' ' && b != '\n' && b != '\t' && b != '\r' {
			return b
		}
	}
}

func (d *decoder) value() lisp.Value {
	switch b := d.skipSpace(); {
	case b == '{':
		return d.object()
	case b == '[':
		return d.array()
	case b == '"':
		return d.string()
	case b == '-' || isDigit(b):
		return d.number()
	case d.word("true"):
		return lisp.Bool(true)
	case d.word("false"):
		return lisp.Bool(false)
	case !d.word("null"):
		d.expected("a value")
	}
	return lisp.Value{}
}

// word steps over a word if that is next.
func (d *decoder) word(word string) bool {
	if !bytes.HasPrefix(d.text[d.at:], []byte(word)) {
		return false
	}
	d.at += len(word)
	return true
}

// sequence reads from an opening bracket to its closer, and calls item to read what stands between the commas.
func (d *decoder) sequence(closer byte, item func()) {
	if d.depth++; d.depth > maxDepth {
		d.fail("arrays and objects nest more than %d deep", maxDepth)
	}
	d.at++
	for more := d.skipSpace() != closer; more; more = d.accept(',') {
		item()
		d.skipSpace()
	}
	if !d.accept(closer) {
		d.expected(fmt.Sprintf("',' or %q", closer))
	}
	d.depth--
}

func (d *decoder) array() lisp.Value {
	const valueSize = 24
	first := len(d.items)
	d.sequence(']', func() {
		item := d.value()
		d.items = append(grow(d.call, d.items, 1, valueSize), item)
	})
	array := d.call.NewArray(d.items[first:]...)
	d.items = d.items[:first]
	return array
}

func (d *decoder) object() lisp.Value {
	table := d.call.NewTable()
	d.sequence('}', func() {
		if d.skipSpace() != '"' {
			d.expected("a key in double quotes")
		}
		key := d.string()
		if d.skipSpace(); !d.accept(':') {
			d.expected("':'")
		}
		d.call.Put(table, key, d.value())
	})
	return table
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func (d *decoder) digits() {
	if !isDigit(d.peek()) {
		d.expected("a digit")
	}
	for isDigit(d.peek()) {
		d.at++
	}
}

func (d *decoder) number() lisp.Value {
	start := d.at
	if d.accept('-'); !d.accept('0') {
		d.digits()
	}
	wholeEnd := d.at
	if d.accept('.') {
		d.digits()
	}
	if d.accept('e') || d.accept('E') {
		if !d.accept('+') {
			d.accept('-')
		}
		d.digits()
	}
	return numberOf(d.call, d.text[start:d.at], d.at == wholeEnd)
}
