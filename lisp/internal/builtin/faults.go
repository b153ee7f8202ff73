package builtin

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// faultyBuiltins returns those whose result in LispBM 0.38 can be wrong. docs/compatibility.md lists them.
// It is no variable, so that only a program that simulates a device links them.
func faultyBuiltins() map[string]variant {
	return map[string]variant{
		"/":            wrongResult("divides only the low 32 bits of a 64-bit integer", divideLowHalves),
		"//":           wrongResult("divides only the low 32 bits of a 64-bit integer", divideLowHalves),
		"=":            faultyComparison(value.Same, true),
		"!=":           faultyComparison(value.Same, false),
		"<=":           faultyComparison(value.Below|value.Same, true),
		">":            faultyComparison(value.Below|value.Same, false),
		">=":           faultyComparison(value.Above|value.Same, true),
		"<":            faultyComparison(value.Above|value.Same, false),
		"bufget-i32":   wrongResult("keeps only 28 bits", wrapToI),
		"bits-dec-int": wrongResult("takes a field of 0 bits for one of 32", decodeEmptyField),
		"str-from-n":   wrongResult("formats every integer as an i32", formatAsI32),
		"to-str":       wrongResult(cutsText, func(c vm.Call, _ Value) Value { return joinCut(c, []byte(" "), c.Args) }),
		"to-str-delim": wrongResult(cutsText, func(c vm.Call, _ Value) Value { return joinCut(c, filledText(c, 0), c.Args[1:]) }),
		"sort":         leakParameters,
		"merge":        leakParameters,
	}
}

// wrongResult gives what onDevice makes of the right result, and warns if the two differ.
func wrongResult(why string, onDevice func(c vm.Call, right Value) Value) variant {
	return func(c vm.Call, usual func(vm.Call) Value) Value {
		right := usual(c)
		wrong := onDevice(c, right)
		if right.IsNumber() && wrong.IsNumber() && !right.IsInteger() || equal(c, right, wrong) {
			return right
		}
		c.WarnOnce(why, fmt.Sprintf("the device %s: this gives %s in place of %s", why, wrong.Brief(), right.Brief()))
		return wrong
	}
}

func divideLowHalves(c vm.Call, right Value) Value {
	if !slices.ContainsFunc(c.Args, func(v Value) bool { return v.Kind() == value.KindI64 || v.Kind() == value.KindU64 }) ||
		slices.ContainsFunc(c.Args, func(v Value) bool { return !v.IsInteger() }) {
		return right
	}
	quotient := c.Args[0]
	for i, divisor := range c.Args[1:] {
		kind, x, y := max(quotient.Kind(), divisor.Kind()), quotient.Int64(), divisor.Int64()
		switch {
		case kind < value.KindI64:
			quotient = c.Calculate(value.Div, quotient, divisor, 0, i+1)
		case int32(y) == 0:
			quotient = value.Integer(kind, 0) // as an ARM processor has it
		case kind == value.KindI64:
			quotient = value.Integer(kind, int64(int32(x)/int32(y)))
		default:
			quotient = value.Integer(kind, int64(uint32(x)/uint32(y)))
		}
	}
	return quotient
}

// faultyComparison tests whether it is as sense says that the first argument stands in the wanted order to all the others.
func faultyComparison(wanted value.Order, sense bool) variant {
	onDevice := func(c vm.Call, _ Value) Value {
		holds := true
		for i := 1; i < len(c.Args); i++ {
			order := c.Mode.Compare(c.Args[0], c.Number(i))
			holds = holds && (order == 0 || order&wanted != 0)
		}
		return value.Bool(holds == sense)
	}
	ofTwo := wrongResult("takes NaN to equal every number", onDevice)
	ofMore := wrongResult("asks only that one of several comparisons holds, or takes NaN to equal every number", onDevice)
	return func(c vm.Call, usual func(vm.Call) Value) Value {
		if c.Has(2) {
			return ofMore(c, usual)
		}
		return ofTwo(c, usual)
	}
}

func wrapToI(_ vm.Call, right Value) Value { return value.Integer(value.KindI, right.Int64()) }

func decodeEmptyField(c vm.Call, right Value) Value {
	if word(c, 2) == 0 {
		return field(c, pattern(c, 0)>>word(c, 1))
	}
	return right
}

func formatAsI32(c vm.Call, right Value) Value {
	n := c.Args[0]
	if c.Has(1) {
		_, format, found := bytes.Cut(bytes.ReplaceAll(c.Text(1), []byte("%%"), nil), []byte("%"))
		var conv conversion
		if conv.parse(format); found && strings.ContainsRune("fFeEgG", conv.verb) == n.IsInteger() {
			c.WarnOnce("format", fmt.Sprintf("the device prints unpredictable digits, since %%%c does not fit %s", conv.verb, n.Brief()))
			return right
		}
	}
	if !n.IsInteger() || n.Kind() <= value.KindI32 || n.IsPlainInt() {
		return right
	}
	c.Args = append([]Value{value.Integer(value.KindI32, n.Int64())}, c.Args[1:]...)
	return formatNumber(c)
}

const cutsText = "cuts a value's text at 256 bytes, and the whole at 298"

func joinCut(c vm.Call, separator []byte, values []Value) Value {
	const longestValue, longestWhole = 256, 298
	var out []byte
	for i := 0; i < len(values) && len(out) < longestWhole; i++ {
		if i > 0 {
			out = append(out, separator[:min(len(separator), longestWhole)]...)
		}
		text := joinPrinted(c, nil, values[i:i+1]).AsBuffer().Text()
		if _, isString := value.Printable(values[i], false, c.Poll); !isString {
			text = text[:min(len(text), longestValue)]
		}
		out = append(out, text...)
	}
	return c.NewString(out[:min(len(out), longestWhole)])
}

// leakParameters makes a sort assign the variables around its function that are named as that function's parameters.
func leakParameters(c vm.Call, usual func(vm.Call) Value) Value {
	if !c.Args[0].IsClosure() {
		return usual(c)
	}
	before := c.Args[0].AsClosure()
	params := []Value{c.Intern("[a]"), c.Intern("[b]")}
	body := []Value{value.Progn}
	for i, param := range params {
		name := before.Lambda.Params.Nth(i)
		for _, cell := range slices.Backward(before.Cells) {
			if cell.Car.Is(name) {
				c.WarnOnce("sort", fmt.Sprintf("the device overwrites the variable %s, since the ordering function "+
					"has a parameter of that name", name.Brief()))
				body = append(body, value.List(c.Intern("setcdr"), vm.Quote(cell.Value()), param))
				break
			}
		}
	}
	if len(body) > 1 {
		body = append(body, value.NewCons(vm.Quote(c.Args[0]), value.List(params...)))
		c.Args = append([]Value{vm.Lambda("", value.List(params...), value.List(body...))}, c.Args[1:]...)
	}
	return usual(c)
}

// beforeNil returns the part of a list that loopforeach visits on a device.
func beforeNil(c vm.Call) Value {
	n := 0
	for pair := range pairs(c, 0) {
		if pair.Car().IsNil() {
			c.WarnOnce("loopforeach", fmt.Sprintf("the device ends this loop early, at item %d of its list, which is nil", n))
			var b value.Builder
			copyTo(&b, c, 0, n)
			return b.List()
		}
		n++
	}
	return c.Args[0]
}
