package lisp_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/tokpar"
)

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	r := newRig(t, lisp.Options{})
	for _, c := range []struct{ src, symbol, text string }{
		{`(+ 1 "a")`, "type_error", `<eval>:1:1: type_error: +: argument 2: expected a number, got "a"`},
		{"\n  (/ 1 0)", "division_by_zero", "<eval>:2:3: division_by_zero: /: argument 2 is zero"},
		{"(def speed 1) (list 1 sped)", "variable_not_bound", "<eval>:1:23: variable_not_bound: sped is not bound; did you mean speed?"},
		{"(let ((count 1)) (setq cuont 2))", "variable_not_bound", "variable_not_bound: cannot assign cuont, which was never defined; did you mean count?"},
		{"(lenght nil)", "variable_not_bound", "did you mean length?"},
		{"(exit-error '(own 1))", "(own 1)", "<eval>:1:1: (own 1): raised by exit-error"},
		{"1\n(list (+ 1 2)\n3", "read_error", "<eval>:2:1: unclosed ("},
		{"(list 1))", "read_error", "<eval>:1:9: unexpected )"},
		{"(print “a”)", "read_error", "<eval>:1:8: unexpected curly quote"},
		{"(list\u00A01)", "read_error", "no-break space"},
	} {
		e := r.raises(c.src, c.symbol, c.text)
		wantSame(t, e.Value.String(), c.symbol)
	}
	wantIs(t, r.raises("(list", "read_error"), tokpar.ErrIncomplete)
	r.raises("(def before 1) (car 1) (def after 1)", "type_error")
	r.gives("(list before (trap after))", "(1 (exit-error variable_not_bound))")
}

func TestErrorsLeaveNoStateBehind(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.raises("(atomic (car 1))", "type_error")
	r.gives("(sleep 0)", "t")
	r.raises("@const-start (car 1)", "type_error")
	r.gives("(constant? (def x (list 1)))", "nil")
}

func TestTrace(t *testing.T) {
	r := newRig(t, lisp.Options{})
	e := wantError(t, errorOf(r.load("a.lisp", []byte("(defun down (n)\n  (if (= n 0) (car n)\n    (+ 1 (down (- n 1)))))\n(down 3)"))), "type_error")
	at := func(line, column int) lisp.Position { return lisp.Position{File: "a.lisp", Line: line, Column: column} }
	wantSame(t, e.Trace, []lisp.Frame{{Function: "down", Pos: at(2, 15), Count: 1}, {Function: "down", Pos: at(3, 10), Count: 3}, {Pos: at(4, 1), Count: 1}})
	wantSame(t, e.Backtrace(), "  in down at a.lisp:2:15\n  in down at a.lisp:3:10 (3 times)\n  at a.lisp:4:1\n")
	wantSame(t, r.raises("(car 1)", "type_error").Backtrace(), "")

	e = r.raises("(defun ping (n) (+ 1 (if (= n 0) (car n) (pong n)))) (defun pong (n) (+ 1 (ping (- n 1)))) (ping 50)", "type_error")
	wantSame(t, len(e.Trace), 16)
	wantSame(t, strings.Split(e.Backtrace(), "\n")[12], "  ... 86 more calls")
}

func TestErrorTextIsSafeOnATerminal(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("fail", func(text string) error { return errors.New(text) })
	r.eval(`(spawn "\e[2J" (fn () (exit-error (str2sym "\e[2J"))))`)
	r.must(r.Run(r.ctx))
	for _, e := range []*lisp.Error{
		r.died[0], r.raises(`(fail "\e[2J\n")`, "eval_error"), wantError(t, errorOf(r.load("\x1b[2J", []byte("(car 1)"))), "type_error"),
	} {
		if text := e.Error(); strings.ContainsAny(text, "\x1b\n") || !strings.Contains(text, `\x1b[2J`) {
			t.Errorf("got %q", text)
		}
	}
}

func TestExit(t *testing.T) {
	r := newRig(t, lisp.Options{})
	for src, code := range map[string]int{"(exit)": 0, "(trap (exit 255))": 255, "(spawn-trap (fn () (exit 2))) (sleep 1000)": 2} {
		_, err := r.Eval(r.ctx, "(def kept 1) (spawn (fn () (sleep 1000)))"+src)
		wantSame(t, err, error(&lisp.ExitError{Code: code}))
		wantSame(t, len(r.processes()), 1)
		r.gives("kept", "1")
	}
	r.eval("(spawn (fn () { (sleep 0.001) (exit 4) }))")
	wantText(t, r.Run(r.ctx), "exit status 4")
	wantSame(t, len(r.died), 0)
	r.raises("(exit 256)", "type_error", "0 to 255")
	r.gives("(exit-ok 'early) 'late", "early")
}

func TestDeadlockSaysWhoWaits(t *testing.T) {
	r := newRig(t, lisp.Options{})
	e := r.raises("(def id (spawn \"pump\" (fn () (wait 1))))\n(trap (recv (never 1)))", "fatal_error")
	wantIs(t, e, lisp.ErrDeadlock)
	wantSame(t, e.Error(), "<eval>:2:7: deadlock: process 1 (main) is waiting for a message at <eval>:2:7; process 2 (pump) is waiting for process 1 to end at <eval>:1:30")
	r.must(r.Run(r.ctx))
	r.raises("(looprange i 0 99 (spawn (fn () (wait 1)))) (wait 3)", "fatal_error", "; and 92 more")
}

func TestOnError(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.gives(`(defun pump () (car 1)) (spawn-trap pump) (spawn (fn () (trap (pump)))) (kill (spawn pump) 0) (wait (spawn "pump" pump)) 'goes-on`, "goes-on")
	wantSame(t, len(r.died), 1)
	e := r.died[0]
	wantSame(t, e.Error()+"\n"+e.Backtrace(), "<eval>:1:16: process 5 (pump): type_error: car: argument 1: expected a list, got 1\n  in pump at <eval>:1:16\n")
	wantSame(t, []any{e.Process, e.ProcessName}, []any{5, "pump"})

	r.eval("(spawn (fn () (spawn-trap (fn () { (sleep 0.001) (/ 1 0) }))))")
	r.must(r.Run(r.ctx))
	wantError(t, r.died[len(r.died)-1], "division_by_zero")
}

func TestDeathsGoToStandardErrorByDefault(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "stderr"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	defer func(usual *os.File) { os.Stderr = usual }(os.Stderr)
	os.Stderr = file
	_, err = lisp.New(lisp.Options{}).Eval(t.Context(), "(defun pump () (/ 1 0)) (wait (spawn pump))")
	text, readErr := os.ReadFile(file.Name())
	wantSame(t, errors.Join(err, readErr), nil)
	wantSame(t, string(text), "<eval>:1:16: process 2: division_by_zero: /: argument 2 is zero\n  in pump at <eval>:1:16\n")
}

func TestStdoutGetsALineInEachWrite(t *testing.T) {
	var writes []string
	newRig(t, lisp.Options{Stdout: writerFunc(func(p []byte) (int, error) {
		writes = append(writes, string(p))
		return len(p), nil
	})}).eval(`(print "a" 1) (puts "b")`)
	wantSame(t, writes, []string{"a1\n", "b\n"})
}

func TestFailingStdoutEndsTheRun(t *testing.T) {
	r := newRig(t, lisp.Options{Stdout: writerFunc(func([]byte) (int, error) { return 0, io.ErrClosedPipe })})
	for _, src := range []string{"(loopwhile t (trap (print 1)))", "(spawn-trap (fn () (print 1))) (sleep 1000)"} {
		wantIs(t, r.raises(src, "fatal_error", "cannot write the output"), io.ErrClosedPipe)
		wantSame(t, len(r.processes()), 1)
	}
}
