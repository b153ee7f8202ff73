package lisp_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"runtime"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

func TestRegisterTakesEveryShapeOfFunction(t *testing.T) {
	type named func(context.Context, []lisp.Value) (lisp.Value, error)
	count := func(_ context.Context, args []lisp.Value) (lisp.Value, error) { return lisp.Int(int64(len(args))), nil }
	for _, c := range []struct {
		fn         any
		call, want string
	}{
		{func() {}, "(host)", "t"},
		{func() error { return nil }, "(host)", "t"},
		{func(a, b int) int { return a + b }, "(host 1 2)", "3"},
		{func(a, b int) (int, int) { return a / b, a % b }, "(host 7 2)", "(3 1)"},
		{func(a int) (string, bool, error) { return "x", a > 0, nil }, "(host 0)", `("x" nil)`},
		{func(context.Context, int) (any, error) { return nil, nil }, "(host 0)", "nil"},
		{func(xs ...int) int { return len(xs) }, "(list (host) (host 1 2 3))", "(0 3)"},
		{func(_ context.Context, sep string, xs ...string) string { return strings.Join(xs, sep) }, `(host "-" "a" "b")`, `"a-b"`},
		{fmt.Sprintf, `(host "%v %v %v %v" 1 2.5 'a '("s" t))`, `"1 2.5 a [s true]"`},
		{strings.NewReplacer("a", "b").Replace, `(host "apa")`, `"bpb"`},
		{func(v lisp.Value) lisp.Value { return v }, "(let ((x (list 1))) { (setcar (host x) 2) x })", "(2)"},
		{func(x int) int { return 2 * x }, "(list (map host '(1 2)) (apply host '(3)) (let ((f host)) (f 4)))", "((2 4) 6 8)"},
		{count, "(list (host) (host 1 'a))", "(0 2)"},
		{named(count), "(host 1 2 3)", "3"},
	} {
		t.Run(fmt.Sprintf("%T", c.fn), func(t *testing.T) {
			r := newRig(t, lisp.Options{})
			r.register("host", c.fn)
			r.gives(c.call, c.want)

			r = newRig(t, lisp.Options{})
			r.must(r.RegisterBlocking("host", c.fn))
			r.gives(c.call, c.want)
		})
	}
}

// Functions over one type of number may be called without reflection, but a variadic one never is.
func checkNumericShapes[N int | int64 | float32 | float64](t *testing.T) {
	var got []N
	all := func(xs ...N) N { got = xs; return xs[0] }
	for _, c := range []struct {
		fn    any
		shape string
	}{
		{func(a N) N { return all(a) }, "(host %s)"},
		{func(a, b N) N { return all(a, b) }, "(host %s 2)"},
		{func(a, b, c N) N { return all(a, b, c) }, "(host 1 2 %s)"},
	} {
		for _, arg := range []string{"7", "-2.0", "2.5", "0.1f64", "16777217", "9007199254740993i64", "18446744073709551615u64", "(sqrt -1)", "nil"} {
			outcome := func(fn any) string {
				r := newRig(t, lisp.Options{})
				r.register("host", fn)
				got = nil
				v, err := r.Eval(r.ctx, fmt.Sprintf(c.shape, arg))
				return fmt.Sprint(v, err, got)
			}
			wantSame(t, outcome(c.fn), outcome(all))
		}
	}
}

func TestEveryShapeConvertsNumbersAlike(t *testing.T) {
	checkNumericShapes[int](t)
	checkNumericShapes[int64](t)
	checkNumericShapes[float32](t)
	checkNumericShapes[float64](t)
}

func TestRegisterFoldsCase(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("Get-ADC", func() int { return 7 })
	r.gives("(list (get-adc) (GET-ADC))", "(7 7)")
	r.prints("7")(r.Call(r.ctx, "gEt-aDc"))
}

func TestRegisterRefusesNames(t *testing.T) {
	r := newRig(t, lisp.Options{})
	for _, name := range []string{"", " a", "a ", "a b", "a.b", "a;", "1a", "-1", "(a)", "'a", `"a"`, "å", "_a", "?a", "a\n", "#!a"} {
		wantText(t, r.Register(name, func() {}), "cannot read", fmt.Sprintf("%q", name))
		wantText(t, r.Set(name, 1), "cannot read")
	}
	for _, name := range []string{"car", "CAR", "first", "if", "nil", "t", "false", "+", "_", "?", "type_error", "print"} {
		wantText(t, r.Register(name, func() {}), "reserved")
		wantText(t, r.RegisterBlocking(name, func() {}), "reserved")
		wantText(t, r.Set(name, 1), "reserved")
	}
	r.Reset()
	r.gives("(car '(1))", "1")
}

func TestRegisterRefusesFunctions(t *testing.T) {
	r := newRig(t, lisp.Options{})
	for _, fn := range []any{nil, 1, "f", (func())(nil), lisp.Func(nil)} {
		wantText(t, r.Register("f", fn), "cannot register f", "expected a function")
	}
	wantText(t, r.Register("f", func() (error, error) { return nil, nil }), "must be the last result")
	r.raises("(f)", "variable_not_bound")
}

func TestScriptsCannotRebindHostFunctions(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("host", func() int { return 1 })
	r.raises("(define host 2)", "eval_error")
	r.raises("(defun host () 2)", "eval_error")
	r.gives("(trap (undefine 'host)) (host)", "1")
	wantText(t, r.Set("host", 2), "reserved")
}

func TestRegisterReplacesWhatCompiledCodeCalls(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.gives("(defun host (x) 'script) (defun use () (list (host 1) (abs -1))) (use)", "(script 1)")
	r.register("host", func(int) string { return "first" })
	r.register("abs", func(int) string { return "mine" })
	r.gives("(use)", `("first" "mine")`)

	r.gives("(defun use () (list (host 1))) (use)", `("first")`)
	r.register("host", func(int) string { return "second" })
	r.gives("(use)", `("second")`)
	r.register("host", func() {})
	r.raises("(use)", "eval_error", "host: expected 0 arguments, got 1")
	r.register("host", func(a, b int) {})
	r.raises("(use)", "eval_error", "host: expected 2 arguments, got 1")

	r.must(r.RegisterBlocking("host", func(n int) int { return -n }))
	r.gives("(use)", "(-1)")
	r.must(r.RegisterBlocking("slow", func() int { return 1 }))
	r.gives("(defun use () (list (slow))) (use)", "(1)")
	r.register("slow", func() int { return 2 })
	r.gives("(use)", "(2)")
}

func TestWrongArgumentsOfHostFunctions(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("pwm", func(pin uint8, duty float64, labels ...string) { t.Error("pwm was called") })
	r.raises(`(pwm 1 "x")`, "type_error", `<eval>:1:1: type_error: pwm: argument 2: expected a number that fits float64, got "x"`)
	r.raises(`(pwm 256 0)`, "type_error", "argument 1: expected an integer that fits uint8, got 256")
	r.raises(`(pwm 1 2 "a" 'b)`, "type_error", "argument 4: expected a string, got b")
	r.raises(`(pwm 1)`, "eval_error", "pwm: expected at least 2 arguments, got 1")
	r.gives(`(trap (pwm 1.5 0))`, "(exit-error type_error)")
}

func TestErrorsOfHostFunctions(t *testing.T) {
	var none *lisp.Error
	for name, c := range map[string]struct {
		fn           func() error
		symbol, text string
		cause        error
	}{
		"returned":    {func() error { return fmt.Errorf("disk 2: %w", io.ErrShortWrite) }, "eval_error", "eval_error: host: disk 2: short write", io.ErrShortWrite},
		"cancelled":   {func() error { return context.Canceled }, "eval_error", "host: context canceled", context.Canceled},
		"own symbol":  {func() error { return &lisp.Error{Symbol: "No-Disk", Message: "gone", Err: fs.ErrNotExist} }, "no-disk", "1:1: no-disk: host: gone", fs.ErrNotExist},
		"no message":  {func() error { return &lisp.Error{Symbol: "no-disk", Err: fs.ErrNotExist} }, "no-disk", "host: file does not exist", fs.ErrNotExist},
		"no symbol":   {func() error { return &lisp.Error{Message: "gone"} }, "eval_error", "host: gone", nil},
		"wrapped":     {func() error { return fmt.Errorf("disk 2: %w", &lisp.Error{Symbol: "type_error", Message: "odd"}) }, "type_error", "disk 2", nil},
		"typed nil":   {func() error { return none }, "eval_error", "host", nil},
		"panic":       {func() error { panic("boom") }, "eval_error", "host: panic: boom", nil},
		"panic error": {func() error { panic(io.EOF) }, "eval_error", "panic: EOF", io.EOF},
		"fault":       {func() error { return none.Err }, "eval_error", "nil pointer dereference", nil},
	} {
		for _, register := range []func(*lisp.Interp, string, any) error{(*lisp.Interp).Register, (*lisp.Interp).RegisterBlocking} {
			t.Run(name, func(t *testing.T) {
				r := newRig(t, lisp.Options{})
				r.must(register(r.Interp, "host", c.fn))
				if e := r.raises("(host)", c.symbol, c.text); c.cause != nil {
					wantIs(t, e, c.cause)
				}
				r.gives("(trap (host))", "(exit-error "+c.symbol+")")
			})
		}
	}
}

// A failing test, or a server's handler, may end its goroutine inside a host function.
func TestHostFunctionEndsItsGoroutine(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("quit", runtime.Goexit)
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		r.Eval(r.ctx, "(quit)")
	}()
	await(t, ended)
	r.usable()

	r.must(r.RegisterBlocking("slow-quit", runtime.Goexit))
	r.raises("(slow-quit)", "eval_error", "slow-quit: its goroutine exited")
}

func TestHostFunctionsGetTheContext(t *testing.T) {
	type user struct{}
	who := func(ctx context.Context) any { return ctx.Value(user{}) }
	r := newRig(t, lisp.Options{})
	r.register("who", who)
	r.must(r.RegisterBlocking("slow-who", who))
	r.register("fast-who", func(ctx context.Context, _ []lisp.Value) (lisp.Value, error) { return r.ValueOf(who(ctx)) })
	r.prints(`("ada" "ada" "ada")`)(r.Eval(context.WithValue(r.ctx, user{}, "ada"), "(list (who) (slow-who) (fast-who))"))
	r.gives("(who)", "nil")
}

func TestHostFunctionFillsABuffer(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("fill", func(v lisp.Value) error {
		data, ok := v.Bytes()
		if !ok {
			return errors.New("no buffer")
		}
		copy(data, "\x01\x02\x03")
		return nil
	})
	r.register("scribble", func(data []byte) { clear(data) })
	r.gives("(def b (bufcreate 2)) (fill b) (scribble b) b", "[1 2]")
	r.gives("@const-start (def c [9 9]) @const-end (fill c) c", "[9 9]")
	r.raises("(free b) (fill b)", "eval_error", "no buffer")
}

func TestFuncAllocatesNothing(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("next", func(_ context.Context, args []lisp.Value) (lisp.Value, error) {
		n, _ := args[0].Int()
		return lisp.Int(n + 1), nil
	})
	r.eval("(defun repeat (n) (looprange i 0 n (next i)))")
	if allocs := testing.AllocsPerRun(5, func() { r.Call(r.ctx, "repeat", 1000) }); allocs > 10 {
		t.Errorf("1000 calls made %v allocations", allocs)
	}
}
