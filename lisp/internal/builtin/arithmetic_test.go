package builtin_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

// A numberType is one of the language's under Wide.
type numberType struct {
	suffix        string
	bits          uint
	signed, float bool
}

// numberTypes is in order of promotion.
var numberTypes = []numberType{
	{"b", 8, false, false}, {"", 64, true, false}, {"u", 28, false, false}, {"i32", 32, true, false}, {"u32", 32, false, false},
	{"i64", 64, true, false}, {"u64", 64, false, false}, {"f32", 32, true, true}, {"", 64, true, true},
}

func (t numberType) isPlain() bool { return t.suffix == "" }

func (t numberType) wrap(n *big.Int) *big.Int {
	size := new(big.Int).Lsh(big.NewInt(1), t.bits)
	n = new(big.Int).Mod(n, size)
	if t.signed && n.Bit(int(t.bits)-1) == 1 {
		n.Sub(n, size)
	}
	return n
}

// round returns the float of type t that is nearest to r.
func (t numberType) round(r *big.Rat) float64 {
	if t.bits == 32 {
		f, _ := r.Float32()
		return float64(f)
	}
	f, _ := r.Float64()
	return f
}

type number struct {
	numberType
	exact *big.Rat
}

func (n number) whole() *big.Int { return new(big.Int).Quo(n.exact.Num(), n.exact.Denom()) }

func (n number) String() string {
	if n.float {
		return strconv.FormatFloat(n.round(n.exact), 'e', 20, 64) + n.suffix
	}
	return n.whole().String() + n.suffix
}

// as returns the value with which n takes part in an operation of type t.
func (n number) as(t numberType) *big.Rat {
	switch whole := n.whole(); {
	case t.float:
		return new(big.Rat).SetFloat64(t.round(n.exact))
	case t.suffix == "u64":
		return new(big.Rat).SetInt(t.wrap(whole))
	case !t.signed && whole.Sign() < 0 && whole.Int64() >= math.MinInt32:
		return new(big.Rat).SetInt64(whole.Int64() + 1<<32)
	}
	return n.exact
}

// edges returns the numbers at which a type, or the way in which a number is stored, ends.
func edges() (all []number) {
	add := func(t numberType, texts string) {
		for text := range strings.FieldsSeq(texts) {
			r, _ := new(big.Rat).SetString(text)
			all = append(all, number{t, r})
		}
	}
	for i, texts := range []string{
		"0 3 255",
		`0 1 -1 7 -7 31 32 63 64 0x7ffffff 0x8000000 -0x8000000 -0x8000001 0x10000000 0x7fffffff 0x80000000 -0x80000000 -0x80000001
			0xffffffff 0x100000000 0x100000001 -0x100000000 10000000000 0x20000000000001 0x3fffffffffffff 0x40000000000000
			-0x40000000000000 -0x40000000000001 0x4000004000000001 0x7fffffffffffffff -0x8000000000000000`,
		"0 5 0xfffffff",
		"0 -1 5 0x7fffffff -0x80000000",
		"0 5 0x80000000 0xffffffff",
		"0 -1 5 0x100000000 0x7fffffffffffffff -0x8000000000000000",
		"0 5 0x8000000000000000 0x8000008000000001 0xffffffffffffffff",
		"0 1.5 -2 16777216",
		"0 2.5 -1 0x20000000000000 0x8000000000000000 -0x8000000000000000 0x10000000000000000000",
	} {
		add(numberTypes[i], texts)
	}
	return all
}

func promotion(x, y number) numberType {
	return numberTypes[max(slices.Index(numberTypes, x.numberType), slices.Index(numberTypes, y.numberType))]
}

// integerResult returns how n prints as a result of type t.
func integerResult(t numberType, n *big.Int) string {
	if t.isPlain() && !n.IsInt64() {
		return "overflow"
	}
	return t.wrap(n).String() + t.suffix
}

func calculated(op string, x, y number) string {
	t := promotion(x, y)
	a, b, r := x.as(t), y.as(t), new(big.Rat)
	switch {
	case op == "+":
		r.Add(a, b)
	case op == "-":
		r.Sub(a, b)
	case op == "*":
		r.Mul(a, b)
	case b.Sign() == 0:
		return "division_by_zero"
	case op == "mod":
		r.SetInt(number{exact: r.Quo(a, b)}.whole())
		r.Sub(a, r.Mul(r, b))
	default:
		r.Quo(a, b)
	}
	if !t.float {
		return integerResult(t, number{exact: r}.whole())
	} else if op == "//" {
		return integerResult(numberTypes[1], number{exact: r.SetFloat64(t.round(r))}.whole())
	}
	return fmt.Sprint(t.round(r)+0, t.suffix)
}

func combined(op string, x, y number) string {
	a, b, r := x.whole(), y.whole(), new(big.Int)
	switch {
	case x.float:
		return "type_error"
	case y.float && b.BitLen() > 64 && !x.isPlain():
		return "" // as in LispBM, where C leaves it open
	case op == "shl" || op == "shr":
		return shifted(op, x, b)
	case b.BitLen() > 64:
		return "overflow"
	case op == "bitwise-and":
		r.And(a, b)
	case op == "bitwise-or":
		r.Or(a, b)
	default:
		r.Xor(a, b)
	}
	return integerResult(x.numberType, x.wrap(r))
}

func shifted(op string, x number, count *big.Int) string {
	const beyondAnyWidth = 100
	n := uint(beyondAnyWidth)
	if !x.isPlain() {
		n = uint(new(big.Int).Mod(count, big.NewInt(int64(max(x.bits, 32)))).Uint64())
	} else if count.Sign() < 0 {
		return "type_error"
	} else if count.IsInt64() {
		n = uint(min(count.Int64(), beyondAnyWidth))
	}
	if op == "shl" {
		return integerResult(x.numberType, new(big.Int).Lsh(x.whole(), n))
	}
	return integerResult(x.numberType, new(big.Int).Rsh(x.whole(), n))
}

func compared(op string, x, y number) string {
	t := promotion(x, y)
	order := x.as(t).Cmp(y.as(t))
	if t.suffix != "f32" && (x.numberType == numberTypes[1] || y.numberType == numberTypes[1]) {
		order = x.exact.Cmp(y.exact)
	}
	if strings.Contains(strings.Replace(op, "!=", "<>", 1), "<=>"[order+1:order+2]) {
		return "t"
	}
	return "nil"
}

// outcome spells a result as the functions above do.
func outcome(v lisp.Value, err error) string {
	f, _ := v.Number()
	switch e := new(lisp.Error); {
	case errors.As(err, &e):
		return e.Symbol
	case v.Type() == "type-float":
		return fmt.Sprint(f+0, "f32")
	case v.Type() == "type-double":
		return fmt.Sprint(f + 0)
	}
	return v.String()
}

func TestWideArithmeticAgainstBig(t *testing.T) {
	numbers := edges()
	for operators, want := range map[string]func(op string, x, y number) string{
		"+ - * / // mod": calculated, "bitwise-and bitwise-or bitwise-xor shl shr": combined, "= != < > <= >=": compared,
	} {
		for op := range strings.FieldsSeq(operators) {
			t.Run(op, func(t *testing.T) { checkOperator(t, op, numbers, want) })
		}
	}
}

// checkOperator tries each pair in each way that compiles to different code.
func checkOperator(t *testing.T, op string, numbers []number, want func(op string, x, y number) string) {
	in := lisp.New(lisp.Options{Wide: true})
	eval := func(format string, args ...any) lisp.Value {
		v, err := in.Eval(t.Context(), fmt.Sprintf(format, args...))
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
	var values, constantX, constantY []lisp.Value
	for _, n := range numbers {
		values = append(values, eval("%v", n))
		constantX = append(constantX, eval("(fn (x y) (%s %v y))", op, n))
		constantY = append(constantY, eval("(fn (x y) (%s x %v))", op, n))
	}
	ways := map[string]lisp.Value{
		"registers": eval("(fn (x y) (%s x y))", op),
		"globals":   eval("(def a 0) (def b 0) (fn (x y) {(setq a x) (setq b y) (%s a b)})", op),
		"apply":     eval("(fn (x y) (apply %s (list x y)))", op),
	}
	faults := 0
	for i, x := range numbers {
		for j, y := range numbers {
			ways["a constant first"], ways["a constant second"] = constantX[i], constantY[j]
			right := want(op, x, y)
			for way, fn := range ways {
				if got := outcome(in.Apply(t.Context(), fn, values[i], values[j])); got != right && right != "" {
					t.Errorf("(%s %v %v) with %s is %s, want %s", op, x, y, way, got, right)
					faults++
				}
			}
			if faults > 10 {
				t.FailNow()
			}
		}
	}
}
