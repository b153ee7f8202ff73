package json

import (
	"bytes"
	"encoding"
	"encoding/json"
	"fmt"
	"iter"
	"math"
	"math/bits"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp"
)

// An encoder writes one document. Its methods raise their errors through the call.
type encoder struct {
	call     lisp.Call
	out      []byte
	nextPoll int
	path     []step // to the value that is being written
	// yield is the method entry, made once.
	yield func(key, item lisp.Value) bool
}

// A step leads from a container to one of its values.
type step struct {
	container, key      lisp.Value
	indexed, hasEntries bool
}

func newEncoder() *encoder {
	e := new(encoder)
	e.yield = e.entry
	return e
}

func encode(c lisp.Call) lisp.Value {
	e := encoders.Get().(*encoder)
	e.call, e.nextPoll = c, pollInterval
	e.value(c.Arg(0))
	result, data := c.NewBytes(len(e.out) + 1)
	copy(data, e.out)
	if e.call, e.out = (lisp.Call{}), e.out[:0]; cap(e.out) <= mostKeptBytes && cap(e.path) <= mostKeptItems {
		encoders.Put(e)
	}
	return result
}

// fail says what cannot be encoded, and by which keys get would reach it.
func (e *encoder) fail(format string, values ...any) {
	const keysShown, keyLength = 10, 40
	var place strings.Builder
	for i, s := range e.path[:min(len(e.path), keysShown)] {
		if i == 0 {
			place.WriteString(", at")
		}
		place.WriteString(" " + s.key.Abbreviate(keyLength))
	}
	if len(e.path) > keysShown {
		place.WriteString(" ...")
	}
	e.call.Fail("type_error", "cannot encode %s%s", fmt.Sprintf(format, values...), &place)
}

func brief(v lisp.Value) string { return v.Abbreviate(60) }

func (e *encoder) makeRoom(n int) {
	if len(e.out)+n > min(cap(e.out), e.nextPoll) {
		e.pollAndGrow(n)
	}
}

func (e *encoder) pollAndGrow(n int) {
	e.call.Poll()
	e.out, e.nextPoll = grow(e.call, e.out, n, 1), len(e.out)+pollInterval
}

func (e *encoder) write(text string) {
	e.makeRoom(len(text))
	e.out = append(e.out, text...)
}

func (e *encoder) writeByte(b byte) {
	e.makeRoom(1)
	e.out = append(e.out, b)
}

func (e *encoder) value(v lisp.Value) {
	if data, ok := e.call.View(v); ok {
		e.byteArray(v, data)
	} else if f, ok := v.Number(); ok {
		e.number(v, f)
	} else if b, ok := v.Bool(); ok {
		e.write(strconv.FormatBool(b))
	} else if text, ok := hostScalar(v); ok {
		e.write(text)
	} else if entries, indexed := e.call.Entries(v); entries != nil {
		e.container(v, entries, indexed)
	} else if v.IsNil() {
		e.write("null")
	} else if name, ok := v.Symbol(); ok {
		e.string([]byte(name))
	} else {
		e.list(v)
	}
}

// hostScalar returns the JSON of an object that stands for a time, or for a number that no type holds.
func hostScalar(v lisp.Value) (string, bool) {
	if v.IsTable() || v.Type() != "type-custom" {
		return "", false
	}
	var content any
	if v.Decode(&content) != nil {
		return "", false
	}
	switch x := content.(type) {
	case literal:
		return string(x), true
	case json.Number:
		text, err := json.Marshal(x) // which checks that it is one
		return string(text), err == nil
	case time.Time:
		return strconv.Quote(x.Format(time.RFC3339Nano)), true
	case *time.Time:
		if x != nil {
			return strconv.Quote(x.Format(time.RFC3339Nano)), true
		}
	case json.Marshaler, encoding.TextMarshaler:
		if hasNoFields(reflect.TypeOf(x)) {
			text, err := json.Marshal(x)
			return string(text), err == nil
		}
	}
	return "", false
}

// hasNoFields reports whether t is a struct such as big.Int, or points to one, of which only its own marshaler can tell.
// That of any other struct might show what the host has not exposed.
func hasNoFields(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.Kind() == reflect.Struct && !slices.ContainsFunc(reflect.VisibleFields(t), reflect.StructField.IsExported)
}

func (e *encoder) list(v lisp.Value) {
	first, _, isPair := v.Pair()
	if head, _ := first.Symbol(); !isPair || head == "closure" || head == "macro" { // functions are lists
		e.fail("%s", brief(v))
	}
	items, ok := e.call.Items(v)
	if !ok {
		e.fail("the dotted or cyclic list %s (a JSON object is made from a table)", brief(v))
	}
	e.container(v, numbered(len(items), func(i int) lisp.Value { return items[i] }), true)
}

func (e *encoder) byteArray(v lisp.Value, data []byte) {
	if last := len(data) - 1; last >= 0 && data[last] == 0 {
		e.string(data[:last])
	} else {
		e.container(v, numbered(len(data), func(i int) lisp.Value { return lisp.Int(int64(data[i])) }), true)
	}
}

// numbered yields n items with their indexes.
func numbered(n int, item func(i int) lisp.Value) iter.Seq2[lisp.Value, lisp.Value] {
	return func(yield func(index, item lisp.Value) bool) {
		for i := 0; i < n && yield(lisp.Int(int64(i)), item(i)); i++ {
		}
	}
}

func (e *encoder) container(v lisp.Value, entries iter.Seq2[lisp.Value, lisp.Value], indexed bool) {
	depth, brackets := len(e.path), "{}"
	if indexed {
		brackets = "[]"
	}
	// As in Brent's method, a cycle soon meets the container at the last depth that was a power of two.
	if depth > 0 && e.path[1<<(bits.Len(uint(depth))-1)-1].container == v {
		e.fail("a value that contains itself")
	} else if depth == maxDepth {
		e.fail("a value that nests more than %d deep, or contains itself", maxDepth)
	}
	e.writeByte(brackets[0])
	e.path = append(e.path, step{container: v, indexed: indexed})
	entries(e.yield)
	e.path[depth], e.path = step{}, e.path[:depth]
	e.writeByte(brackets[1])
}

// entry writes one of the innermost container.
func (e *encoder) entry(key, item lisp.Value) bool {
	depth := len(e.path) - 1
	if e.path[depth].hasEntries {
		e.writeByte(',')
	}
	if e.path[depth].key, e.path[depth].hasEntries = key, true; !e.path[depth].indexed {
		e.path = e.path[:depth] // a fault in a key is one of its container
		e.key(key)
		e.path = e.path[:depth+1]
	}
	e.value(item)
	return true
}

func (e *encoder) key(key lisp.Value) {
	if data, ok := e.call.View(key); ok {
		if last := len(data) - 1; last >= 0 && data[last] == 0 {
			data = data[:last]
		}
		e.string(data)
	} else if name, ok := key.Symbol(); ok {
		e.string([]byte(name))
	} else if _, ok := key.Number(); ok && floatBits(key) == 0 {
		e.write(`"`)
		e.integer(key)
		e.write(`"`)
	} else {
		e.fail("the key %s, which is not a string, a symbol or an integer", brief(key))
	}
	e.writeByte(':')
}

// longestNumber is room for any integer or float.
const longestNumber = 32

// floatBits returns the width of a float, and zero for an integer.
func floatBits(number lisp.Value) int {
	switch number.Type() {
	case "type-float":
		return 32
	case "type-double":
		return 64
	}
	return 0
}

func (e *encoder) integer(v lisp.Value) {
	e.makeRoom(longestNumber)
	if n, ok := v.Int(); ok {
		e.out = strconv.AppendInt(e.out, n, 10)
	} else {
		e.write(strings.TrimSuffix(v.String(), "u64"))
	}
}

func (e *encoder) number(v lisp.Value, f float64) {
	width := floatBits(v)
	if width == 0 {
		e.integer(v)
		return
	} else if math.IsNaN(f) || math.IsInf(f, 0) {
		e.fail("the number %v", f)
	}
	e.makeRoom(longestNumber)
	start := len(e.out)
	e.out = appendFloat(e.out, f, width)
	// A whole float keeps its point, so that it decodes as a float. But a Go map may hold any number of JSON as a float64.
	if !bytes.ContainsAny(e.out[start:], ".e") && !e.inGoObject() {
		e.write(".0")
	}
}

// inGoObject reports whether the value that is being written belongs to the host.
func (e *encoder) inGoObject() bool {
	return len(e.path) > 0 && e.path[len(e.path)-1].container.Type() == "type-custom"
}
