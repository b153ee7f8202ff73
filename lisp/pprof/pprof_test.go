package pprof_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/google/pprof/profile"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/pprof"
)

// timeIn returns the time of each function and line, with that of what it calls.
func timeIn(t *testing.T, p *pprof.Profiler) map[string]time.Duration {
	var file bytes.Buffer
	if err := p.Write(&file); err != nil {
		t.Fatal(err)
	}
	parsed, err := profile.Parse(&file)
	if err != nil {
		t.Fatal(err)
	}
	times := map[string]time.Duration{}
	for _, sample := range parsed.Sample {
		for _, l := range sample.Location {
			times[fmt.Sprint(l.Line[0].Function.Name, ":", l.Line[0].Line)] += time.Duration(sample.Value[1])
		}
	}
	return times
}

func TestAnInlinedFunctionAndTheHostsShow(t *testing.T) {
	in := lisp.New(lisp.Options{})
	in.Register("slow", func() { time.Sleep(30 * time.Millisecond) })
	var p pprof.Profiler
	p.Attach(in, "")
	const source = "(defun small (n) (length (range n)))\n(defun busy () { (looprange i 0 3000 (small 3000)) 1 })\n(busy)\n(slow)\n(sleep 0.03)"
	if _, err := in.Load(context.Background(), "s.lisp", strings.NewReader(source)); err != nil {
		t.Fatal(err)
	}
	times := timeIn(t, &p)
	if times["small:1"] == 0 || times["busy:2"] < times["small:1"] || times["slow:0"] == 0 || times["top-level:4"] < times["slow:0"] {
		t.Error(times)
	}
}

func TestADeviceCountsItsOwnTime(t *testing.T) {
	vesc, _ := device.Load("vesc")
	d, _ := vesc.New(device.Options{Lisp: lisp.Options{Stdout: io.Discard}})
	var p pprof.Profiler
	p.Attach(d.Interp(), "")
	d.Start("s.lisp", strings.NewReader("(defun one () (looprange i 0 10000 i))\n(defun three () (looprange i 0 30000 i))\n(one) (sleep 5) (three)"))
	d.Run(context.Background())
	times := timeIn(t, &p)
	busy := d.Now() - 5*time.Second
	if (times["one:1"]-busy/4).Abs() > 3*time.Millisecond || (times["three:2"]-busy*3/4).Abs() > 3*time.Millisecond {
		t.Errorf("%v of %v", times, busy)
	}
}

// BenchmarkOverhead has an interpreter that is sampled take turns with one that is not, and reports the ratio of their times.
func BenchmarkOverhead(b *testing.B) {
	interps := [...]*lisp.Interp{lisp.New(lisp.Options{}), lisp.New(lisp.Options{})}
	for _, in := range interps {
		in.Eval(b.Context(), "(defun fib (n) (if (< n 2) (length (str-from-n n)) (+ (fib (- n 1)) (fib (- n 2)))))")
	}
	var spent [2]time.Duration
	for b.Loop() {
		var p pprof.Profiler
		for i, in := range interps {
			if i == 1 {
				p.Attach(in, "")
			}
			start := time.Now()
			in.Call(context.Background(), "fib", 25)
			spent[i] += time.Since(start)
		}
		p.Write(io.Discard)
	}
	b.ReportMetric(float64(spent[1])/float64(spent[0]), "times")
}
