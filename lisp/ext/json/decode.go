package json

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"sync"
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
	items    []lisp.Value // of the arrays and objects that are open, outermost first
	scratch  []byte       // for a string with escapes
}

// decoders and encoders keep a little working memory between calls, but no values.
var (
	decoders = sync.Pool{New: func() any { return new(decoder) }}
	encoders = sync.Pool{New: func() any { return newEncoder() }}
)

const mostKeptItems, mostKeptBytes = 512, 16 << 10

func decode(c lisp.Call) lisp.Value {
	const byteOrderMark = "\ufeff"
	d := decoders.Get().(*decoder)
	*d = decoder{call: c, text: bytes.TrimPrefix(args.Text(c, 0), []byte(byteOrderMark)), nextPoll: pollInterval, items: d.items}
	v := d.value()
	if d.skipSpace(); d.at < len(d.text) {
		d.expected("the end of the text")
	}
	if *d = (decoder{items: d.items}); cap(d.items) <= mostKeptItems {
		decoders.Put(d)
	}
	return v
}

// grow returns s with room for n more items of a size, and counts the memory for them.
func grow[T any](c lisp.Call, s []T, n, size int) []T {
	if n <= cap(s)-len(s) {
		return s
	}
	return enlarge(c, s, n, size)
}

func enlarge[T any](c lisp.Call, s []T, n, size int) []T {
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
	if d.at < len(d.text) {
		return d.text[d.at]
	}
	return 0
}

// skip steps over the bytes that are in a class, and polls on the way.
func (d *decoder) skip(class *[256]bool) {
	for {
		text, at := d.text[:min(len(d.text), d.nextPoll)], d.at
		for at < len(text) && class[text[at]] {
			at++
		}
		if d.at = at; at < d.nextPoll {
			return
		}
		d.nextPoll = at + pollInterval
		d.call.Poll()
	}
}

func classOf(has func(b byte) bool) *[256]bool {
	var class [256]bool
	for b := range class {
		class[b] = has(byte(b))
	}
	return &class
}

var (
	spaces, decimalDigits = classOf(func(b byte) bool { return b == ' ' || b == '\n' || b == '\t' || b == '\r' }), classOf(isDigit)
	// plainASCII stands for itself in a string.
	plainASCII = classOf(func(b byte) bool { return b >= ' ' && b < utf8.RuneSelf && b != '"' && b != '\\' })
)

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
	if d.peek() <= ' ' || d.at >= d.nextPoll {
		d.skip(spaces)
	}
	return d.peek()
}

func (d *decoder) value() lisp.Value {
	switch b := d.skipSpace(); {
	case b == '{':
		return d.sequence('}', lisp.Call.NewTableOf)
	case b == '[':
		return d.sequence(']', lisp.Call.NewArray)
	case b == '"':
		return args.NewText(d.call, d.string())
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

// sequence reads from an opening bracket to its closer, and returns what build makes of the items, which are keys too in an object.
func (d *decoder) sequence(closer byte, build func(lisp.Call, ...lisp.Value) lisp.Value) lisp.Value {
	const valueSize = 24
	if d.depth++; d.depth > maxDepth {
		d.fail("arrays and objects nest more than %d deep", maxDepth)
	}
	d.at++
	first := len(d.items)
	for more := d.skipSpace() != closer; more; more = d.accept(',') {
		if closer == '}' {
			key := d.key()
			d.items = append(grow(d.call, d.items, 1, valueSize), key)
		}
		item := d.value()
		d.items = append(grow(d.call, d.items, 1, valueSize), item)
		d.skipSpace()
	}
	if !d.accept(closer) {
		d.expected(fmt.Sprintf("',' or %q", closer))
	}
	d.depth--
	v := build(d.call, d.items[first:]...)
	d.items = slices.Delete(d.items, first, len(d.items))
	return v
}

func (d *decoder) key() lisp.Value {
	if d.skipSpace() != '"' {
		d.expected("a key in double quotes")
	}
	key := d.call.NewKey(d.string())
	if d.skipSpace(); !d.accept(':') {
		d.expected("':'")
	}
	return key
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func (d *decoder) digits() {
	if !isDigit(d.peek()) {
		d.expected("a digit")
	}
	d.skip(decimalDigits)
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
