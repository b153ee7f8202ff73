package builtin

import (
	"encoding/binary"
	"math"
	mathbits "math/bits"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A layout is how a number lies in a byte array.
type layout struct {
	name string
	size int
	kind value.Kind // of what is read
	// example is a number, its bytes, and what is read from those.
	example [3]string
}

var layouts = [...]layout{
	{"u8", 1, value.KindI, [...]string{"200", "[200]", "200"}},
	{"i8", 1, value.KindI, [...]string{"-2", "[254]", "-2"}},
	{"u16", 2, value.KindI, [...]string{"258", "[1 2]", "258"}},
	{"i16", 2, value.KindI, [...]string{"-2", "[255 254]", "-2"}},
	{"u24", 3, value.KindI, [...]string{"66051", "[1 2 3]", "66051"}},
	{"u32", 4, value.KindU32, [...]string{"258", "[0 0 1 2]", "258u32"}},
	{"i32", 4, value.KindI, [...]string{"-2", "[255 255 255 254]", "-2"}},
	{"f32", 4, value.KindF32, [...]string{"1.0", "[63 128 0 0]", "1.000000f32"}},
}

func byteArrays() Family {
	entries := []Entry{
		{
			Form:    "(bufcreate [pool] n)",
			Doc:     "Makes `n` zero bytes. Also `array-create`.",
			Example: "(bufcreate 3) => [0 0 0]",
			fn:      createBuffer,
			traits:  contained | badIsEval,
		},
		{
			Form:    "(buflen bytes)",
			Doc:     "Counts the bytes.",
			Example: `(buflen "ab") => 3`,
			inline:  code.OpSize,
			traits:  pure | badIsEval,
			fn:      func(c vm.Call) Value { return value.Int(len(c.Buffer(0).Data)) },
		},
		{
			Form:    "(bufclear bytes [byte] [start] [n])",
			Doc:     "Fills `n` bytes from `start`, or all, with `byte`, or 0.",
			Example: "(def b (bufcreate 3)) (bufclear b 7 1) b => [0 7 7]",
			fn:      clearBuffer,
			traits:  contained,
		},
		{
			Form:    "(bufcpy to to-start from from-start n)",
			Doc:     "Copies `n` bytes, or as many as both arrays have.",
			Example: "(def b (bufcreate 3)) (bufcpy b 1 [7 8 9] 0 5) b => [0 7 8]",
			fn:      copyBuffer,
			traits:  contained,
		},
		{
			Form:    "(bufset-bit bytes i bit)",
			Doc:     "Sets bit `i`, counting from the lowest of the first byte, unless `bit` is 0.",
			Example: "(def b (bufcreate 2)) (bufset-bit b 9 1) b => [0 2]",
			fn:      setBit,
			traits:  contained,
		},
		{
			Form:    "(free bytes)",
			Doc:     "Gives the memory up at once. The array cannot be used after.",
			Example: "(free (bufcreate 100)) => t",
			fn:      freeBuffer,
			traits:  contained,
		},
		{
			Form:    "(dm-create n)",
			Doc:     "Makes a pool of `n` bytes, which bounds the byte arrays made in it.",
			Example: "(type-of (dm-create 100)) => type-dm",
			fn:      createPool,
			traits:  contained | countIsType,
		},
		{
			Form:    "(dm-alloc pool n)",
			Doc:     "Makes `n` zero bytes in a pool. They take 12 more of it, until they are unreachable.",
			Example: "(dm-alloc (dm-create 100) 2) => [0 0]",
			fn:      createBuffer,
			traits:  contained | countIsType,
		},
	}
	for _, l := range layouts {
		number, bytes, read := l.example[0], l.example[1], l.example[2]
		get := Entry{
			Form:    "(bufget-" + l.name + " bytes offset [order])",
			Doc:     "Reads a number of type " + l.name + ".",
			Example: "(bufget-" + l.name + " " + bytes + " 0) => " + read,
			fn:      l.get,
			quick:   quick{2, l.getQuickly},
			traits:  pure,
		}
		set := Entry{
			Form:    "(bufset-" + l.name + " bytes offset x [order])",
			Doc:     "Writes `x` as " + l.name + ".",
			Example: "(def b " + bytes + ") (bufclear b) (bufset-" + l.name + " b 0 " + number + ") b => " + bytes,
			fn:      l.set,
			quick:   quick{3, l.setQuickly},
			traits:  contained,
		}
		if l.name == "u8" {
			get.inline, set.inline = code.OpByte, code.OpSetByte
		} else if l.name == "u32" {
			get.inline = code.OpWord
		}
		entries = append(entries, get, set)
	}
	const intro = "A byte array is written `[1 2 3]`. Numbers in it are big-endian unless `order` is `'little-endian`."
	return Family{"Byte arrays", intro, entries}
}

func writable(c vm.Call, i int) []byte {
	if c.Buffer(i); c.Args[i].IsConst() {
		c.Reject(i, "a byte array that is not read-only")
	}
	return c.Args[i].AsBuffer().Data
}

// place returns the bytes of data at the offset in argument 1, and whether argument order asks for the lowest first.
func (l *layout) place(c vm.Call, data []byte, order int) (field []byte, little bool) {
	offset := c.Int(1)
	if offset < 0 || offset > len(data)-l.size {
		c.Fail(value.EvalError, "argument 2: %d bytes at offset %d are not within the array's %d", l.size, offset, len(data))
	}
	return data[offset:][:l.size], c.Has(order) && c.Args[order].IsSymbol() && c.Args[order].Symbol().Name == "little-endian"
}

func (l *layout) get(c vm.Call) Value {
	field, little := l.place(c, c.Buffer(0).Data, 2)
	return l.read(c.Mode, field, little)
}

func (l *layout) read(mode value.Mode, field []byte, little bool) Value {
	var bits uint32
	switch len(field) {
	case 4:
		bits = binary.BigEndian.Uint32(field)
	case 2:
		bits = uint32(binary.BigEndian.Uint16(field))
	default:
		for _, b := range field {
			bits = bits<<8 | uint32(b)
		}
	}
	unused := (32 - 8*len(field)) & 31
	if little {
		bits = mathbits.ReverseBytes32(bits) >> unused
	}
	switch {
	case l.kind == value.KindU32:
		return value.U32(bits)
	case l.kind == value.KindF32:
		return mode.Float(float64(math.Float32frombits(bits)))
	case l.name[0] == 'i':
		return mode.Fit(int64(int32(bits<<unused) >> unused))
	}
	return value.Int(int(bits))
}

func (l *layout) set(c vm.Call) Value {
	data, v := writable(c, 0), c.Number(2)
	field, little := l.place(c, data, 3)
	l.write(field, v, little)
	return value.T
}

func (l *layout) write(field []byte, v Value, little bool) {
	bits := v.ToU32()
	if l.kind == value.KindF32 {
		bits = math.Float32bits(v.Float32())
	} else if !v.IsImmediate() {
		bits = uint32(v.Int64())
	}
	if !little {
		bits = mathbits.ReverseBytes32(bits) >> ((32 - 8*len(field)) & 31)
	}
	for i := range field {
		field[i], bits = byte(bits), bits>>8
	}
}

// field returns the bytes of a buffer at an offset, or nil.
func (l *layout) field(buffer, offset *Value) []byte {
	if start := offset.Offset(); buffer.IsBuffer() && start+uint64(l.size) <= uint64(len(buffer.AsBuffer().Data)) {
		return buffer.AsBuffer().Data[start:][:l.size]
	}
	return nil
}

func (l *layout) getQuickly(mode value.Mode, result, buffer, offset *Value) bool {
	field := l.field(buffer, offset)
	if field != nil {
		result.Set(l.read(mode, field, false))
	}
	return field != nil
}

func (l *layout) setQuickly(_ value.Mode, v, buffer, offset *Value) bool {
	field := l.field(buffer, offset)
	if field == nil || buffer.IsConst() || !v.IsNumber() {
		return false
	}
	l.write(field, *v, false)
	v.Set(value.T)
	return true
}

func createBuffer(c vm.Call) Value {
	if !c.Has(1) {
		return c.NewBuffer(int64(c.Int(0)))
	}
	return AllocateIn(c, 0, int64(c.Int(1)))
}

// optionalAmount is amount for an argument that may be missing.
func optionalAmount(c vm.Call, i, missing int) int {
	if c.Has(i) {
		return amount(c, i)
	}
	return missing
}

func clearBuffer(c vm.Call) Value {
	data, b := writable(c, 0), byte(0)
	if c.Has(1) {
		b = byte(word(c, 1))
	}
	start := optionalAmount(c, 2, 0)
	if c.Has(2) && start >= len(data) {
		c.Reject(2, "an offset within the array")
	}
	fill(data[start:][:min(len(data)-start, optionalAmount(c, 3, code.Many))], b)
	return value.T
}

func fill(data []byte, b byte) {
	for filled := copy(data, []byte{b}); filled < len(data); {
		filled += copy(data[filled:], data[:filled])
	}
}

func copyBuffer(c vm.Call) Value {
	to, from := writable(c, 0), c.Buffer(2).Data
	to, from = to[min(amount(c, 1), len(to)):], from[min(amount(c, 3), len(from)):]
	copy(to, from[:min(amount(c, 4), len(from))])
	return value.T
}

func setBit(c vm.Call) Value {
	data, i, set := writable(c, 0), amount(c, 1), word(c, 2) != 0
	if i/8 < len(data) {
		if data[i/8] &^= 1 << (i % 8); set {
			data[i/8] |= 1 << (i % 8)
		}
	}
	return value.T
}

func freeBuffer(c vm.Call) Value {
	writable(c, 0)
	c.Args[0].AsBuffer().Data = nil
	return value.T
}
