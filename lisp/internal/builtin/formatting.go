package builtin

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// Where LispBM cuts these strings off.
const maxNumberText, maxValueText = 99, 300

func formatting() Family {
	return Family{"Text of values", "", []Entry{
		{
			Form:    "(to-str x...)",
			Doc:     "The values as `print` shows them, with spaces between; at most 300 bytes.",
			Example: `(to-str "n" 1 '(a)) => "n 1 (a)"`,
			traits:  pure,
			fn:      func(c vm.Call) Value { return joinPrinted(c, []byte(" "), c.Args) },
		},
		{
			Form:    "(to-str-delim separator x...)",
			Doc:     "As `to-str`, with another separator.",
			Example: `(to-str-delim "-" 1 2) => "1-2"`,
			traits:  pure,
			fn:      func(c vm.Call) Value { return joinPrinted(c, filledText(c, 0), c.Args[1:]) },
		},
		{
			Form:    "(str-from-n x [format])",
			Doc:     "Formats a number with one conversion of C's printf: `%d` or `%g` by default; at most 99 bytes.",
			Example: `(str-from-n 3.14159 "%.2f V") => "3.14 V"`,
			fn:      formatNumber,
			traits:  pure,
		},
		{
			Form:    "(str-to-i string [base])",
			Doc:     "The i32 that the string starts with, or 0. With no base, `0x` means 16 and `0` means 8.",
			Example: `(str-to-i "0x1F!") => 31i32`,
			fn:      parseInteger,
			traits:  pure,
		},
		{
			Form:    "(str-to-f string)",
			Doc:     "The f32 that the string starts with, or 0.",
			Example: `(str-to-f "1.5 V") => 1.500000f32`,
			fn:      parseFloat,
			traits:  pure,
		},
	}}
}

func joinPrinted(c vm.Call, separator []byte, values []Value) Value {
	p := value.Printer{Limit: maxValueText, Mode: c.Mode, Poll: c.Poll, Out: make([]byte, 0, 64)}
	if c.Mode == value.Wide { // only the memory limit holds, and NewString refuses what has come to that
		p.Limit, p.Unicode, p.AnyText = int(min(c.MaxMemory, value.MaxLength)), true, true
	}
	for i := 0; i < len(values) && !p.Full(); i++ {
		if i > 0 {
			p.Out = append(p.Out, separator[:min(len(separator), p.Limit)]...)
		}
		p.Display(values[i])
	}
	return c.NewString(p.Out[:min(len(p.Out), p.Limit)])
}

func formatNumber(c vm.Call) Value {
	n, format := c.Number(0), []byte("%g")
	if c.Has(1) && (len(c.Text(1)) > 0 || len(c.Buffer(1).Data) > 0) {
		format = c.Text(1)
	} else if n.IsInt() {
		return c.NewString(strconv.AppendInt(make([]byte, 0, 24), n.AsInt64(), 10))
	} else if n.IsInteger() {
		format[1] = 'd'
	} else if c.Mode == value.Wide {
		return c.NewString(shortest(n))
	}
	if c.Mode == value.Wide && n.IsPlainInt() {
		n = value.Integer(value.KindI64, n.Int64())
	}
	out := make([]byte, 0, 32)
	longest := maxNumberText
	if c.Mode == value.Wide {
		longest = value.MaxLength
	}
	for used := false; len(format) > 0 && len(out) < longest; {
		if format[0] != '%' || bytes.HasPrefix(format, []byte("%%")) {
			if out = append(out, format[0]); format[0] == '%' {
				format = format[1:]
			}
			format = format[1:]
			continue
		}
		var conv conversion
		if format = conv.parse(format[1:]); used || !strings.Contains("diuoxXcfFeEgG", string(conv.verb)) {
			c.RejectAs(value.EvalError, 1, "a format with one conversion of a number")
		}
		out, used = conv.appendTo(out, n), true
	}
	return c.NewString(out[:min(len(out), longest)])
}

// shortest returns the shortest text that reads as the float n. Like %g, it gives a whole number no fraction.
func shortest(n Value) []byte {
	bits := 64
	if n.Kind() == value.KindF32 {
		bits = 32
	}
	return bytes.TrimSuffix(value.AppendShortest(nil, n.Float64(), bits), []byte(".0"))
}

// A conversion is a part of a printf format, such as %-8.3lf.
type conversion struct {
	flags            string
	width, precision int // -1 if not given
	verb             rune
}

// parse reads the conversion that format starts with, after its %, and returns what follows.
func (conv *conversion) parse(format []byte) []byte {
	number := func() (n int) {
		for ; len(format) > 0 && format[0]-'0' < 10; format = format[1:] {
			n = min(n*10+int(format[0]-'0'), 4*maxNumberText)
		}
		return n
	}
	rest := bytes.TrimLeft(format, "-+ #0")
	conv.flags, format = string(format[:len(format)-len(rest)]), rest
	if conv.width, conv.precision = number(), -1; len(format) > 0 && format[0] == '.' {
		format = format[1:]
		conv.precision = number()
	}
	if format = bytes.TrimLeft(format, "hl"); len(format) == 0 {
		return nil
	}
	conv.verb = rune(format[0])
	return format[1:]
}

func (conv conversion) appendTo(out []byte, n Value) []byte {
	unsigned := uint64(n.Int64())
	if n.Kind() < value.KindI64 {
		unsigned = uint64(uint32(unsigned))
	}
	word, special := value.NonFinite(n.Float64())
	switch verb := conv.verb; {
	case verb == 'c':
		return conv.padded(out, string([]byte{byte(unsigned)}))
	case special && verb < 'a':
		return conv.padded(out, strings.ToUpper(word))
	case special:
		return conv.padded(out, word)
	case (verb == 'd' || verb == 'i') && n.Kind() != value.KindU64:
		if conv.flags == "" && conv.width == 0 && conv.precision < 0 {
			return strconv.AppendInt(out, n.Int64(), 10)
		}
		return fmt.Appendf(out, conv.inGo('d'), n.Int64())
	case verb == 'd' || verb == 'i' || verb == 'u':
		return fmt.Appendf(out, conv.inGo('d'), unsigned)
	case verb == 'o' || verb == 'x' || verb == 'X':
		if verb != 'o' && strings.Contains(conv.flags, "#") && strings.Contains(conv.flags, "0") {
			conv.width -= len("0x") // which Go adds after padding with zeros
		}
		return fmt.Appendf(out, conv.inGo(verb), unsigned)
	case conv.precision < 0:
		conv.precision = 6
	}
	return fmt.Appendf(out, conv.inGo(conv.verb), n.Float64())
}

func (conv conversion) padded(out []byte, text string) []byte {
	padding := strings.Repeat(" ", max(0, conv.width-len(text)))
	if strings.Contains(conv.flags, "-") {
		return append(out, text+padding...)
	}
	return append(out, padding+text...)
}

// inGo returns the conversion as package fmt spells it.
func (conv conversion) inGo(verb rune) string {
	format := "%" + conv.flags
	if conv.width > 0 {
		format += strconv.Itoa(conv.width)
	}
	if conv.precision >= 0 {
		format += "." + strconv.Itoa(conv.precision)
	}
	return format + string(verb)
}

// numberText returns argument 0 without leading space and sign, in lower case, cut to more than a number can use.
func numberText(c vm.Call) (text string, sign int64) {
	const longest = 1 << 10
	trimmed := filledText(c, 0)
	if len(trimmed) > 0 && trimmed[0] <= ' ' {
		trimmed = bytes.TrimLeft(trimmed, " \t\n\v\f\r")
	}
	text = strings.ToLower(string(trimmed[:min(len(trimmed), longest)]))
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		return rest, -1
	}
	return strings.TrimPrefix(text, "+"), 1
}

const digits = "0123456789abcdefghijklmnopqrstuvwxyz"

func leadingDigits(text string, base int) string {
	for i, c := range []byte(text) {
		if c > digits[base-1] || (c-'0' > 9 && c < 'a') {
			return text[:i]
		}
	}
	return text
}

func parseInteger(c vm.Call) Value {
	text, sign := numberText(c)
	base := 0
	if c.Has(1) {
		base = c.Int(1)
	}
	if rest, hex := strings.CutPrefix(text, "0x"); hex && (base == 0 || base == 16) {
		text, base = rest, 16
	} else if base == 0 && strings.HasPrefix(text, "0") {
		base = 8
	} else if base == 0 {
		base = 10
	}
	var n int64
	var err error
	if base >= 2 && base <= len(digits) {
		if text = leadingDigits(text, base); sign < 0 {
			text = "-" + text
		}
		// On overflow ParseInt returns the nearest int64, and for no digits 0.
		n, err = strconv.ParseInt(text, base, 64)
	}
	if c.Mode == value.Narrow {
		return value.Integer(value.KindI32, max(math.MinInt32, min(n, math.MaxInt32)))
	} else if errors.Is(err, strconv.ErrRange) {
		c.Overflow()
	}
	return c.Mode.Int(n)
}

func parseFloat(c vm.Call) Value {
	text, sign := numberText(c)
	if strings.HasPrefix(text, "inf") || strings.HasPrefix(text, "nan") {
		text = text[:3]
	} else if strings.HasPrefix(text, "-") || strings.HasPrefix(text, "+") {
		text = ""
	} else if strings.HasPrefix(text, "0x") {
		text = text[:len(text)-len(strings.TrimLeft(text[2:], digits[:16]+"."))] + "p0"
	} else {
		text = text[:len(text)-len(strings.TrimLeft(text, digits[:10]+".e+-"))]
	}
	bits := 32
	if c.Mode == value.Wide {
		bits = 64
	}
	// The longest start that is a number counts.
	for ; text != ""; text = text[:len(text)-1] {
		if f, err := strconv.ParseFloat(text, bits); err == nil || math.IsInf(f, 0) {
			return c.Mode.Float(math.Copysign(f, float64(sign)))
		}
	}
	return c.Mode.Float(0)
}
