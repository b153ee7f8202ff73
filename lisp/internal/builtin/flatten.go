package builtin

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A flat value is a tag and what it announces. Numbers and counts are big-endian.
const (
	flatCons       = 0x01 // the car, then the cdr
	flatSymbolID   = 0x02 // 4 bytes
	flatSymbolName = 0x03 // the name, then a zero byte
	flatBytes      = 0x0D // a count in 4 bytes, then the bytes
	flatWideInt    = 0x0E // the i of 64-bit LispBM, in 8 bytes
	flatArray      = 0x1F // a count in 4 bytes, then the items
)

type flatNumber struct {
	tag  byte
	kind value.Kind
	size int
}

// flatNumbers lists the kinds, then the u of 64-bit LispBM, which is only read.
var flatNumbers = [...]flatNumber{
	{0x04, value.KindByte, 1}, {0x05, value.KindI, 4}, {0x06, value.KindU, 4}, {0x07, value.KindI32, 4}, {0x08, value.KindU32, 4},
	{0x0A, value.KindI64, 8}, {0x0B, value.KindU64, 8}, {0x09, value.KindF32, 4}, {0x0C, value.KindF64, 8},
	{0x0F, value.KindU64, 8},
}

func flatten(c vm.Call) Value {
	var out []byte
	for step, v := range value.Traverse(c.Args[0]) {
		const longestTag = 16
		before := len(out)
		out = value.Grow(out, longestTag, c.Poll)
		switch isArray := v.Kind() == value.KindArray; {
		case step == value.Atom || v.IsTable():
			out = appendFlatAtom(c, out, v)
		case step == value.Open && isArray:
			out = binary.BigEndian.AppendUint32(append(out, flatArray), uint32(len(v.Elements())))
		case step == value.NextItem && !isArray:
			out = append(out, flatCons)
		case step == value.Close && !isArray:
			out = appendFlatAtom(c, out, value.Nil)
		case step == value.Cycle:
			c.Reject(0, "data that is not cyclic")
		}
		c.Reserve(int64(len(out) - before))
	}
	return c.NewBytes(out)
}

func appendFlatAtom(c vm.Call, out []byte, v Value) []byte {
	switch {
	case v.IsSymbol():
		return append(append(append(out, flatSymbolName), v.Symbol().Name...), 0)
	case v.Buffer() != nil:
		data := v.AsBuffer().Data
		out = binary.BigEndian.AppendUint32(append(out, flatBytes), uint32(len(data)))
		return append(value.Grow(out, len(data), c.Poll), data...)
	case !v.IsNumber():
		c.Fail(value.EvalError, "%s cannot be flattened", v.Brief())
	}
	if v.IsPlainInt() && !value.Fit(v.Int64()).IsInt() {
		return binary.BigEndian.AppendUint64(append(out, flatWideInt), uint64(v.Int64()))
	}
	number := flatNumbers[slices.IndexFunc(flatNumbers[:], func(n flatNumber) bool { return n.kind == v.Kind() })]
	bits := uint64(v.Int64())
	if v.Kind() == value.KindF32 {
		bits = uint64(math.Float32bits(v.AsF32()))
	} else if v.Kind() == value.KindF64 {
		bits = math.Float64bits(v.Float64())
	}
	var word [8]byte
	binary.BigEndian.PutUint64(word[:], bits)
	return append(append(out, number.tag), word[8-number.size:]...)
}

func unflatten(c vm.Call) (whole Value) {
	r := flatReader{Call: c, rest: c.Buffer(0).Data, unfilled: []*Value{&whole}}
	for len(r.unfilled) > 0 && !r.malformed {
		last := len(r.unfilled) - 1
		place := r.unfilled[last]
		r.unfilled = r.unfilled[:last]
		c.Reserve(value.ConsSize)
		*place = r.next()
	}
	if r.malformed {
		return value.Nil
	}
	return whole
}

type flatReader struct {
	vm.Call
	rest      []byte
	unfilled  []*Value // the place of the next value is last
	malformed bool
}

func (r *flatReader) take(n uint64) (data []byte) {
	if r.malformed = r.malformed || n > uint64(len(r.rest)); !r.malformed {
		data, r.rest = r.rest[:n], r.rest[n:]
	}
	return data
}

func (r *flatReader) number(size int) (n uint64) {
	for _, b := range r.take(uint64(size)) {
		n = n<<8 | uint64(b)
	}
	return n
}

// next reads one value, and leaves its parts unfilled.
func (r *flatReader) next() Value {
	tag := byte(r.number(1))
	switch tag {
	case flatCons:
		cell := new(value.Cons)
		r.unfilled = append(r.unfilled, &cell.Cdr, &cell.Car)
		return cell.Value()
	case flatSymbolID:
		symbol, known := r.Symbols.ByID(int64(r.number(4)))
		r.malformed = r.malformed || !known
		return symbol
	case flatSymbolName:
		name, rest, ends := bytes.Cut(r.rest, []byte{0})
		if r.rest, r.malformed = rest, !ends || len(name) == 0; r.malformed {
			return value.Nil
		}
		return r.Intern(string(name))
	case flatWideInt:
		return integer(r.Call, value.KindI64, int64(r.number(8)))
	case flatBytes:
		return r.NewBytes(r.take(r.number(4)))
	case flatArray:
		return r.array(r.number(4))
	}
	for _, number := range flatNumbers {
		if number.tag == tag {
			return number.decode(r.number(number.size))
		}
	}
	r.malformed = true
	return value.Nil
}

func (r *flatReader) array(n uint64) Value {
	// Each value takes a byte at least, which bounds what a false count can ask for.
	if r.malformed = r.malformed || n+uint64(len(r.unfilled)) > uint64(len(r.rest)); r.malformed {
		return value.Nil
	}
	r.ReserveItems(int64(n), int64(value.Size))
	items := value.Make[Value](int(n), r.Poll)
	for i := range items {
		r.unfilled = append(r.unfilled, &items[len(items)-1-i])
	}
	return value.NewArray(items)
}

func (n flatNumber) decode(bits uint64) Value {
	switch n.kind {
	case value.KindF32:
		return value.F32(math.Float32frombits(uint32(bits)))
	case value.KindF64:
		return value.F64(math.Float64frombits(bits))
	}
	return value.Integer(n.kind, int64(bits))
}
