package debug_test

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/debug"
	"github.com/lbm-go/lbm/lisp/device"
)

const script = `(defun square (x)
    (* x x))
(defun total (n) {
        (var sum 0)
        (looprange i 0 n
            (setq sum (+ sum (square i))))
        (finish sum)
})
(defun finish (v) (+ v 0))
(def a (total 3))
(def b (total 2))
(list a b)`

// run debugs source, and returns a line for each stop and one for the result. onStop also gets the number of the stop.
func run(t *testing.T, source string, setUp func(*debug.Debugger), onStop func(int, *debug.Stop) debug.Step) (log []string) {
	d := debug.New(func(s *debug.Stop) debug.Step {
		log = append(log, describe(s.Processes[0].Frames()[0]))
		return onStop(len(log), s)
	})
	setUp(d)
	in := lisp.New(lisp.Options{OnError: func(*lisp.Error) {}})
	if err := d.Attach(in, ""); err != nil {
		t.Fatal(err)
	}
	v, err := in.Load(t.Context(), "s.lisp", strings.NewReader(source))
	return append(log, fmt.Sprint(v, " ", err))
}

func describe(f debug.Frame) string {
	text := fmt.Sprint(f.Function, ":", f.Pos.Line)
	for _, v := range f.Locals() {
		text += fmt.Sprintf(" %s=%v", v.Name, v.Value)
	}
	return text
}

func breakAt(b debug.Breakpoint) func(*debug.Debugger) {
	b.File = "./s.lisp"
	return func(d *debug.Debugger) { d.SetBreakpoints([]debug.Breakpoint{b}) }
}

func steps(all ...debug.Step) func(int, *debug.Stop) debug.Step {
	return func(n int, _ *debug.Stop) debug.Step { return append(all, debug.Continue)[min(n-1, len(all))] }
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestStops(t *testing.T) {
	const in, over, out = debug.StepIn, debug.StepOver, debug.StepOut
	for name, c := range map[string]struct {
		at    debug.Breakpoint
		steps []debug.Step
		want  string
	}{
		"each pass":       {debug.Breakpoint{Line: 6, Condition: "(= n 2)"}, nil, "total:6 n=2 sum=0 i=0|total:6 n=2 sum=0 i=1"},
		"a condition":     {debug.Breakpoint{Line: 2, Condition: "(= x 2)"}, nil, "square:2 x=2"},
		"a function":      {debug.Breakpoint{Function: "Finish"}, nil, "finish:9 v=5|finish:9 v=1"},
		"over, at top":    {debug.Breakpoint{Line: 10}, []debug.Step{over, over}, "top level:10|top level:11|top level:12"},
		"in and out":      {debug.Breakpoint{Line: 11}, []debug.Step{in, in, out}, "top level:11|total:3 n=2|total:4 n=2|top level:11"},
		"over a call":     {debug.Breakpoint{Line: 6, Condition: "(= i 2)"}, []debug.Step{over, over, over}, "total:6 n=3 sum=1 i=2|total:7 n=3 sum=5|top level:10|top level:11"},
		"in to tail call": {debug.Breakpoint{Line: 7, Condition: "(= n 2)"}, []debug.Step{in}, "total:7 n=2 sum=1|finish:9 v=1"},
	} {
		t.Run(name, func(t *testing.T) {
			equal(t, strings.Join(run(t, script, breakAt(c.at), steps(c.steps...)), "|"), c.want+"|(5 1) <nil>")
		})
	}
}

func TestALoopOnOneLineStopsOnceInEachPass(t *testing.T) {
	log := run(t, "(defun f (n)\n(if (> n 0) (f (- n 1)) 'done))\n(f 2)", breakAt(debug.Breakpoint{Line: 2}), steps())
	equal(t, log, []string{"f:2 n=2", "f:2 n=1", "f:2 n=0", "done <nil>"})
}

func TestEvaluationInAFrame(t *testing.T) {
	log := run(t, script, breakAt(debug.Breakpoint{Line: 2, Condition: "(= x 2)"}), func(_ int, s *debug.Stop) debug.Step {
		frames := s.Processes[0].Frames()
		equal(t, describe(frames[1]), "total:6 n=3 sum=1 i=2")
		v, err := frames[1].Eval(t.Context(), "(list (square n) (table 'k sum))")
		equal(t, fmt.Sprint(v.Parts()[0].Value, " ", v.Parts()[1].Parts()[0].Name, err), "9 k<nil>")
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		defer cancel()
		for source, want := range map[string]string{"(car": "unclosed", "(sleep 1)": "block", "nothing": "not bound"} {
			if _, err := frames[0].Eval(t.Context(), source); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: %v", source, err)
			}
		}
		_, err = frames[0].Eval(ctx, "(loopwhile t nil)")
		equal(t, err != nil, true)
		frames[0].Eval(t.Context(), "(setq x 10)")
		return debug.Continue
	})
	equal(t, log, []string{"square:2 x=2", "(101 1) <nil>"})
}

func TestErrors(t *testing.T) {
	const source = "(defun f (x) (/ 1 x))\n(trap (f 0))\n(let ((k 'a)) (map (fn (y) (+ y k)) '(1)))"
	var reasons []debug.Reason
	log := run(t, source, func(d *debug.Debugger) { d.StopAtErrors(true, true) }, func(_ int, s *debug.Stop) debug.Step {
		reasons = append(reasons, s.Reason)
		equal(t, s.Err.Pos.File, "s.lisp")
		return debug.Continue
	})
	equal(t, log[:2], []string{"f:1 x=0", "lambda:3 k=a y=1"})
	equal(t, reasons, []debug.Reason{debug.AtTrappedError, debug.AtError})

	run(t, script, breakAt(debug.Breakpoint{Line: 12, Condition: "oops"}), func(_ int, s *debug.Stop) debug.Step {
		reasons = nil
		equal(t, s.Err.Symbol, "variable_not_bound")
		return debug.Continue
	})
	equal(t, len(reasons), 0)
}

func TestADeviceRunsAsIfItHadNotStopped(t *testing.T) {
	const source = "(loopwhile-thd (\"blink\" 200) t { (set-current 1)\n(sleep 0.1) })\n(looprange i 0 500\n(set-duty (/ i 500.0)))"
	trace := func(debugged bool) (calls []string, stops int) {
		profile, _ := device.Load("vesc")
		dev, _ := profile.New(device.Options{Lisp: lisp.Options{Stdout: io.Discard}, OnCall: func(c device.Call) { calls = append(calls, c.String()) }})
		d := debug.New(func(s *debug.Stop) debug.Step {
			stops++
			equal(t, len(s.Processes), 2)
			s.Processes[0].Frames()[0].Eval(t.Context(), "(length (range 3000))")
			return debug.Continue
		})
		if d.SetBreakpoints([]debug.Breakpoint{{File: "s.lisp", Line: 4, Condition: "(= 0 (mod i 100))"}}); debugged {
			equal(t, d.Attach(dev.Interp(), ""), nil)
		}
		dev.Start("s.lisp", strings.NewReader(source))
		dev.RunFor(t.Context(), time.Second)
		return calls, stops
	}
	want, _ := trace(false)
	got, stops := trace(true)
	equal(t, got, want)
	equal(t, stops, 5)
}

func TestAttachRefusesCodeThatItCouldNotStop(t *testing.T) {
	in := lisp.New(lisp.Options{})
	in.Eval(t.Context(), "(defun f () 1) (f)")
	equal(t, debug.New(nil).Attach(in, "") != nil, true)
}
