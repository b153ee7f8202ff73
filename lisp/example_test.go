package lisp_test

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/tokpar"
)

func Example() {
	ctx := context.Background()
	in := lisp.New(lisp.Options{})
	if err := in.Register("add", func(a, b int) int { return a + b }); err != nil {
		log.Fatal(err)
	}
	if _, err := in.Eval(ctx, "(defun sum (numbers) (foldl add 0 numbers))"); err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Call(ctx, "sum", []int{1, 2, 3}))
	// Output: 6 <nil>
}

func ExampleInterp_Load() {
	blob, err := lbmz.Encode([]byte(`(print "6 * 7 = " (* 6 7))`), lbmz.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := lisp.New(lisp.Options{}).Load(context.Background(), "answer.lbmz", bytes.NewReader(blob)); err != nil {
		log.Fatal(err)
	}
	// Output: 6 * 7 = 42
}

func ExampleInterp_Register() {
	ctx := context.Background()
	in := lisp.New(lisp.Options{})
	in.Register("get-adc", func(channel uint8) (float32, error) {
		if channel > 1 {
			return 0, &lisp.Error{Symbol: "no-channel", Message: "there are two"}
		}
		return 3.25, nil
	})
	in.Eval(ctx, "(print (get-adc 0)) (print (trap (get-adc 2)))")
	_, err := in.Eval(ctx, "(get-adc -1)")
	fmt.Println(err)
	// Output:
	// 3.250000f32
	// (exit-error no-channel)
	// <eval>:1:1: type_error: get-adc: argument 1: expected an integer that fits uint8, got -1
}

func ExampleFunc() {
	in := lisp.New(lisp.Options{})
	in.Register("count-true", func(_ context.Context, args []lisp.Value) (lisp.Value, error) {
		var n int64
		for _, arg := range args {
			if !arg.IsNil() {
				n++
			}
		}
		return lisp.Int(n), nil
	})
	fmt.Println(in.Eval(context.Background(), "(count-true 1 nil 'a)"))
	// Output: 2 <nil>
}

func ExampleInterp_RegisterBlocking() {
	in := lisp.New(lisp.Options{})
	line := make(chan string, 1)
	in.Register("uart-write", func(text string) { line <- text })
	in.RegisterBlocking("uart-read", func(ctx context.Context) (string, error) {
		select {
		case text := <-line:
			return text, nil
		case <-ctx.Done():
			return "", ctx.Err()
		}
	})
	fmt.Println(in.Eval(context.Background(), `(spawn (fn () (uart-write "ping"))) (uart-read)`))
	// Output: "ping" <nil>
}

func ExampleInterp_Apply() {
	in := lisp.New(lisp.Options{})
	in.Register("each-word", func(ctx context.Context, text string, visit lisp.Value) error {
		for _, word := range strings.Fields(text) {
			if _, err := in.Apply(ctx, visit, word); err != nil {
				return err
			}
		}
		return nil
	})
	in.Eval(context.Background(), `(each-word "to be" (fn (word) (print (str-to-upper word))))`)
	// Output:
	// TO
	// BE
}

func ExampleValue_Decode() {
	type Motor struct {
		MaxSpeed int
		Gains    []float32 `lisp:"pid"`
	}
	in := lisp.New(lisp.Options{})
	in.Set("motor", Motor{MaxSpeed: 40, Gains: []float32{1, 0.5}})
	in.Eval(context.Background(), "(print motor) (setassoc motor 'max-speed 25)")

	var motor Motor
	v, _ := in.Get("motor")
	err := v.Decode(&motor)
	fmt.Println(motor, err)
	// Output:
	// ((max-speed . 40) (pid 1.000000f32 0.500000f32))
	// {25 [1 0.5]} <nil>
}

func ExampleOpaque() {
	in := lisp.New(lisp.Options{})
	in.Set("pins", lisp.Opaque(map[int]bool{}))
	in.Register("toggle", func(pins map[int]bool, pin int) bool {
		pins[pin] = !pins[pin]
		return pins[pin]
	})
	fmt.Println(in.Eval(context.Background(), "(list pins (toggle pins 4) (toggle pins 4))"))
	// Output: (<map[int]bool> t nil) <nil>
}

func ExampleInterp_Send() {
	ctx := context.Background()
	in := lisp.New(lisp.Options{AwaitEvents: true})
	in.Eval(ctx, `(event-register-handler (spawn (fn ()
		(loopwhile t (recv ((button (? n)) (print "button " n))
		                   (power-off (break)))))))`)
	go func() {
		in.Send(lisp.EventHandler, []any{lisp.Symbol("button"), 2})
		in.Send(lisp.EventHandler, lisp.Symbol("power-off"))
	}()
	fmt.Println(in.Run(ctx))
	// Output:
	// button 2
	// <nil>
}

func ExampleInterp_Reset() {
	ctx := context.Background()
	in := lisp.New(lisp.Options{MaxMemory: 1 << 20})
	in.Register("sensor", func() int { return 21 })
	const script = "(def history nil) (defun sample () (setq history (cons (sensor) history)))"
	in.Eval(ctx, script)
	if _, err := in.Eval(ctx, "(loopwhile t (sample))"); err != nil {
		in.Reset()
		in.Eval(ctx, script)
	}
	fmt.Println(in.Call(ctx, "sample"))
	// Output: (21) <nil>
}

func ExampleError() {
	const script = `(defun area (radius) (* 3.14 radius raduis))
(print (area 2))`
	_, err := lisp.New(lisp.Options{}).Load(context.Background(), "area.lisp", strings.NewReader(script))
	if e := new(lisp.Error); errors.As(err, &e) {
		fmt.Println(e.Symbol, "on line", e.Pos.Line)
		fmt.Print(e, "\n", e.Backtrace())
	}
	// Output:
	// variable_not_bound on line 1
	// area.lisp:1:37: variable_not_bound: raduis is not bound; did you mean radius?
	//   in area at area.lisp:1:37
	//   at area.lisp:2:8
}

func ExampleOptions_limits() {
	in := lisp.New(lisp.Options{MaxMemory: 16 << 20})
	fmt.Println(in.Eval(context.Background(), "(trap (range 100000000))"))

	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer cancel()
	_, err := in.Eval(ctx, "(loopwhile t (trap (loopwhile t 1)))")
	fmt.Println(errors.Is(err, context.DeadlineExceeded))
	// Output:
	// (exit-error out_of_memory) <nil>
	// true
}

//go:embed testdata/scripts
var scripts embed.FS

func ExampleOptions_files() {
	const name = "testdata/scripts/main.lisp" // which imports "lib/units.lisp"
	file, err := scripts.Open(name)
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	if _, err := lisp.New(lisp.Options{FS: scripts}).Load(context.Background(), name, file); err != nil {
		log.Fatal(err)
	}
	// Output: 36 km/h
}

// An instantClock jumps to the end of each wait.
type instantClock struct{ now time.Time }

func (c *instantClock) Now() time.Time { return c.now }

func (c *instantClock) After(d time.Duration) <-chan time.Time {
	c.now = c.now.Add(d)
	passed := make(chan time.Time, 1)
	passed <- c.now
	return passed
}

func ExampleClock() {
	in := lisp.New(lisp.Options{Clock: new(instantClock)})
	fmt.Println(in.Eval(context.Background(), "(def start (systime)) (sleep 3600) (secs-since start)"))
	// Output: 3600.000000f32 <nil>
}

func ExampleCheck() {
	warnings, _ := lisp.Check("blink.lisp", strings.NewReader("(defun blink () (led-on) (led-off))"))
	fmt.Println(warnings[0])
	_, err := lisp.Check("repl", strings.NewReader("(defun blink ()"))
	fmt.Println(err, errors.Is(err, tokpar.ErrIncomplete))
	// Output:
	// blink.lisp:1:26: warning: defun drops this form, which never runs: check the brackets, or group the forms with { }
	// repl:1:1: unclosed ( true
}

func ExampleInterp_Processes() {
	in := lisp.New(lisp.Options{})
	in.Eval(context.Background(), `(spawn "logger" (fn () (recv (line 1)))) (yield 0)`)
	processes, _ := in.Processes()
	for _, p := range processes {
		fmt.Println(p.ID, p.Name, "is", p.State)
	}
	// Output:
	// 1 main is idle
	// 2 logger is waiting for a message
}
