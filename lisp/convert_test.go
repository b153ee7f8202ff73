package lisp_test

import (
	"fmt"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/lbm-go/lbm/lisp"
)

type motor struct {
	MaxSpeed int
	Name     string `lisp:"Label"`
	Secret   string `lisp:"-"`
	Gains    []float32
}

type position struct{ X, Y int }

type Size struct{ W, H int }

type widget struct {
	position
	Size `lisp:"size"`
	time.Duration
}

func TestValuesGoThereAndBack(t *testing.T) {
	type level uint8
	for _, c := range []struct {
		x    any
		want string
	}{
		{true, "t"}, {false, "nil"},
		{1<<27 - 1, "134217727"}, {1 << 27, "134217728i32"}, {-1 << 27, "-134217728"}, {-1<<27 - 1, "-134217729i32"},
		{int32(math.MinInt32), "-2147483648i32"}, {uint32(1 << 31), "2147483648i64"},
		{int64(math.MinInt64), "-9223372036854775808i64"}, {int64(math.MaxInt64), "9223372036854775807i64"},
		{uint64(math.MaxUint64), "18446744073709551615u64"}, {int8(-128), "-128"}, {level(255), "255"},
		{time.Second, "1000000000i32"},
		{float32(0.1), "0.100000f32"}, {0.1, "0.100000f64"}, {math.Inf(-1), "-inff64"}, {math.SmallestNonzeroFloat64, "0.000000f64"},
		{"", "[0]"}, {"räv", `"räv"`}, {"a\x00b\x00", "[97 0 98 0 0]"}, {"\xff", "[255 0]"},
		{[]byte{}, "[]"}, {[]byte{1, 0}, "[1 0]"}, {[]level{1, 2}, "[1 2]"}, {[2]byte{1, 2}, "(1 2)"},
		{lisp.Symbol("apa"), "apa"}, {lisp.Symbol("nil"), "nil"},
		{[]int(nil), "nil"}, {[][]string{{"a"}, nil}, `(("a") nil)`},
		{[]any{int64(1), "a", nil, true, 1.5, lisp.Symbol("s"), []byte{1}, []any{""}}, `(1 "a" nil t 1.500000f64 s [1] ([0]))`},
		{map[string]int{"b": 2, "A": 1}, `(("A" . 1) ("b" . 2))`},
		{map[int64][]int{10: {1}, -1: nil, 1 << 40: {2}}, "((-1) (10 1) (1099511627776i64 2))"},
		{map[lisp.Symbol]bool{"z": true, "a": false}, "((a) (z . t))"},
		{map[position]int{{1, 2}: 3}, "((((x . 1) (y . 2)) . 3))"},
		{struct{}{}, "nil"},
		{motor{MaxSpeed: 9, Name: "m", Gains: []float32{1}}, `((max-speed . 9) (label . "m") (gains 1.000000f32))`},
		{widget{position{1, 2}, Size{3, 4}, 5}, "((x . 1) (y . 2) (size (w . 3) (h . 4)) (duration . 5))"},
		{struct{ position }{position{1, 2}}, "((x . 1) (y . 2))"},
		{struct{ HTTPPort, UserIDs, ID, Adc1Gain, IsUp int }{}, "((http-port . 0) (user-ids . 0) (id . 0) (adc1-gain . 0) (is-up . 0))"},
		{struct{ First, Rest int }{1, 2}, "((car . 1) (cdr . 2))"},
		{struct{ At time.Time }{time.Unix(5, 0)}, "((at . <time.Time 1970-01-01T00:00:05Z>))"},
		{(*motor)(nil), "nil"}, {&motor{Secret: "s"}, "<*lisp_test.motor>"}, {1 + 2i, "<complex128>"},
	} {
		t.Run(fmt.Sprintf("%T", c.x), func(t *testing.T) {
			r := newRig(t, lisp.Options{})
			r.must(r.Set("x", c.x))
			r.gives("x", c.want)
			back := reflect.New(reflect.TypeOf(c.x))
			r.must(r.eval("x").Decode(back.Interface()))
			wantSame(t, back.Elem().Interface(), c.x, cmp.Exporter(func(reflect.Type) bool { return true }))
		})
	}
}

func TestDecodeAccepts(t *testing.T) {
	three := 3
	for _, c := range []struct {
		src  string
		want any
	}{
		{"2.0", 2}, {"255b", uint8(255)}, {"4294967295u32", int64(math.MaxUint32)}, {"-0.0", uint(0)},
		{"9223372036854775808.0f64", uint64(1 << 63)}, {"16777216", float32(1 << 24)}, {"0.5f64", float32(0.5)},
		{"9007199254740992i64", float64(1 << 53)}, {"(sqrt -1)", math.NaN()},
		{"[104 105]", "hi"}, {`"hi"`, []byte("hi\x00")}, {"'(1 2)", []byte{1, 2}}, {"[|1 2|]", []int{1, 2}}, {"3", &three},
		{`'((a . 1) ("B" . 2) (a . 3))`, map[string]int{"a": 1, "B": 2}},
		{`'((y . 1) ("x" . 2) (y . 3))`, position{2, 1}}, {"'((y . 1))", &position{Y: 1}},
		{`'(1b 2u64 1.5 "" [1] [|t|] nil)`, []any{int64(1), uint64(2), 1.5, "", []byte{1}, []any{true}, nil}},
	} {
		r := newRig(t, lisp.Options{})
		got := reflect.New(reflect.TypeOf(c.want))
		if err := r.eval(c.src).Decode(got.Interface()); err != nil {
			t.Errorf("%s: %v", c.src, err)
		}
		wantSame(t, got.Elem().Interface(), c.want, cmpopts.EquateNaNs())
	}
}

func TestDecodeRefusesAnyLoss(t *testing.T) {
	type endless *endless
	const ring = "(let ((x (list 1 2))) { (setcdr (cdr x) x) x })"
	for _, c := range []struct {
		src    string
		target any
		text   string
	}{
		{"128", new(int8), "expected an integer that fits int8, got 128"}, {"-129", new(int8), "fits int8"},
		{"-1", new(uint64), "fits uint64"}, {"9223372036854775808u64", new(int64), "fits int64"},
		{"1.5", new(int), "fits int"}, {"(sqrt -1)", new(int), "fits int"}, {"1.0e30", new(uint64), "fits uint64"},
		{"9223372036854775808.0f64", new(int64), "fits int64"},
		{"0.1f64", new(float32), "fits float32"}, {"16777217", new(float32), "fits float32"}, {"1.0e300f64", new(float32), "fits float32"},
		{"9007199254740993i64", new(float64), "fits float64"}, {"18446744073709551615u64", new(float64), "fits float64"},
		{"nil", new(int), "got nil"}, {"0", new(bool), "expected t or nil"}, {"'a", new(string), "expected a string"},
		{"nil", new(string), "expected a string"}, {`"a"`, new(lisp.Symbol), "expected a symbol"}, {"1", new([]byte), "expected a byte array"},
		{"'(1 . 2)", new([]int), "expected a list"}, {ring, new([]int), "expected a list"}, {"(fn () 1)", new([]any), "expected a list"},
		{"'(1 2 3)", new([2]int), "a list of 2 items"}, {"'(1 a b)", new([]int), "item 2: expected an integer"},
		{"'(1)", new(map[int]int), "expected an association list"}, {"'(1)", new(position), "expected an association list"},
		{"'((z . 1))", new(position), "key z: lisp_test.position has no such field"}, {"'((secret . 1))", new(motor), "no such field"},
		{"'(((gains 1 x)))", new([]motor), "item 1: key gains: item 2: expected a number that fits float32, got x"},
		{"'((a . 2))", new(map[int]int), "key a: expected an integer"},
		{"'(((1) . 2))", new(map[any]int), "cannot have such a key"},
		{"1", new(io.Reader), "expected a io.Reader"}, {"1", new(*time.Time), "*time.Time"}, {"1", new(func()), "func()"},
		{"1", new(endless), "endless"},
		{"(let ((x (list 1))) { (setcar x x) x })", new(any), "cyclic"},
	} {
		t.Run(c.src, func(t *testing.T) {
			wantError(t, newRig(t, lisp.Options{}).eval(c.src).Decode(c.target), "type_error", c.text)
		})
	}
	for _, target := range []any{nil, 1, (*int)(nil)} {
		wantText(t, lisp.Int(1).Decode(target), "needs a pointer")
	}
}

func TestDecodeKeepsWhatGoHasNoTypeFor(t *testing.T) {
	r := newRig(t, lisp.Options{})
	var items []any
	r.must(r.eval("(list '(1 . 2) (fn (x) (+ x 1)))").Decode(&items))
	r.prints("(1 . 2)")(items[0].(lisp.Value), nil)
	r.prints("3")(r.Apply(r.ctx, items[1].(lisp.Value), 2))
}

func TestDecodeLeavesOtherFields(t *testing.T) {
	r, settings := newRig(t, lisp.Options{}), position{1, 2}
	r.must(r.eval("'((y . 5))").Decode(&settings))
	wantSame(t, settings, position{1, 5})
}

func TestFieldsWithTheSameKey(t *testing.T) {
	r := newRig(t, lisp.Options{})
	var clash struct {
		position
		X int
	}
	wantError(t, r.Set("x", clash), "type_error", "two fields", "the key x")
	wantError(t, r.eval("'((x . 1))").Decode(&clash), "type_error", "two fields")
}

func TestConversionCopies(t *testing.T) {
	r, data := newRig(t, lisp.Options{}), []byte{1}
	r.must(r.Set("b", data))
	r.eval("(bufset-u8 b 0 2)")
	wantSame(t, data, []byte{1})
	r.must(r.eval("b").Decode(&data))
	data[0] = 3
	r.gives("b", "[2]")
}

func TestConversionDepthLimit(t *testing.T) {
	type tree []tree
	r := newRig(t, lisp.Options{})
	deep := tree{}
	for range 999 {
		deep = tree{deep}
	}
	r.must(r.Set("deep", deep))
	wantError(t, r.Set("deeper", tree{deep}), "type_error", "limit of 1000")
	for _, target := range []any{new(tree), new(any)} {
		r.must(r.eval("(list deep)").Decode(target)) // the innermost list is nil
		wantError(t, r.eval("(list (list deep))").Decode(target), "type_error", "limit of 1000")
	}

	ring := map[string]any{}
	ring["a"], ring["b"] = ring, ring
	wantError(t, errorOf(r.ValueOf(ring)), "type_error", "cyclic")
	wantError(t, errorOf(r.Call(r.ctx, "list", 1, ring)), "type_error", "argument 2", "cyclic")
	wantError(t, r.Send(1, ring), "type_error", "the message")
	r.register("ring", func() any { return ring })
	r.raises("(ring)", "type_error", "ring: its result", "cyclic")
}

func TestConversionLengthLimit(t *testing.T) {
	r, data := newRig(t, lisp.Options{}), make([]byte, 1<<27)
	r.prints("134217727")(r.Call(r.ctx, "buflen", data[1:]))
	wantError(t, r.Set("x", data), "type_error", "limit of 134217727")
}

func TestDecodingSharedDataEndsAtTheMemoryLimit(t *testing.T) {
	r := newRig(t, lisp.Options{MaxMemory: 1 << 20})
	r.register("take-any", func(any) {})
	r.eval("(defun doubled (n x) (if (= n 0) x (doubled (- n 1) (list x x))))")
	r.gives("(take-any (doubled 10 1))", "t")
	r.raises("(take-any (doubled 100 1))", "type_error", "memory limit")
	r.raises("(take-any (doubled 5 (bufcreate 100000)))", "type_error", "memory limit")
}

func TestOpaqueObjects(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("open", func() *strings.Builder { return new(strings.Builder) })
	r.register("write", func(w io.Writer, text string) { io.WriteString(w, text) })
	r.register("text-of", (*strings.Builder).String)
	r.register("same", func(x any) any { return x })
	r.gives(`(def b (open)) (write b "hi") (list b (type-of b) (text-of b) (eq b (same b)) (eq b (open)))`,
		`(<*strings.Builder> type-custom "hi" t nil)`)

	numbers := []int{1}
	r.must(r.Set("numbers", lisp.Opaque(numbers)))
	r.gives("(list (eq numbers numbers) (eq numbers b))", "(t nil)")
	r.raises("(text-of numbers)", "type_error", "expected a *strings.Builder, got <[]int>")
	r.raises("(car numbers)", "type_error")
	var back []int
	if r.must(r.eval("numbers").Decode(&back)); &back[0] != &numbers[0] {
		t.Error("the opaque slice came back as a copy")
	}
	wantSame(t, lisp.Opaque(nil).IsNil(), true)
}

func TestValuesOfAnotherInterpreter(t *testing.T) {
	from, to := newRig(t, lisp.Options{}), newRig(t, lisp.Options{})
	from.must(from.Set("object", lisp.Opaque(1)))
	for _, src := range []string{"1", "1.5f64", `"text"`, "nil", "t", "object"} {
		v := from.eval(src)
		to.prints(v.String())(to.Call(to.ctx, "identity", v))
	}
	to.must(to.Set("b", from.eval("(def b [1])")))
	to.eval("(bufset-u8 b 0 2)")
	from.gives("b", "[1]")

	for _, src := range []string{"'own", "'(1)", "[|1|]", "(fn () 1)"} {
		v := from.eval(src)
		wantError(t, to.Set("x", []any{v}), "type_error", "another interpreter")
		wantError(t, errorOf(to.Apply(to.ctx, v)), "type_error", "another interpreter")
		to.register("smuggle", func() lisp.Value { return v })
		to.raises("(smuggle)", "type_error", "another interpreter")
	}
}
