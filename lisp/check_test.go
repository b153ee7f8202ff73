package lisp_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/tokpar"
)

func TestWarnings(t *testing.T) {
	long := strings.Repeat("a", 256)
	for _, c := range []struct {
		src, want string
		onlyCheck bool
	}{
		{src: "(defun f (x)\n  (print x)\n  x)", want: "a.lisp:3:3: warning: defun drops this form"},
		{src: "(fn () 1 2)", want: "1:10: warning: lambda drops"},
		{src: "(let ((a 1)) a a)", want: "let drops"},
		{src: "(fn () (loopwhile nil 1 2))", want: "loopwhile drops"},
		{src: "(fn () (looprange i 0 1 i i))", want: "looprange drops"},
		{src: "(list 1}", want: "1:8: warning: mismatched bracket: } closes the ( at 1:1"},
		{src: "\"\xe5\"", want: "not valid UTF-8"},
		{src: "(fn () (cons 1))", want: "1:8: warning: cons takes 2 arguments, but is given 1", onlyCheck: true},
		{src: `"` + long + `a"`, want: "string has 257 bytes", onlyCheck: true},
		{src: "'" + long + "a", want: "symbol has 257 bytes", onlyCheck: true},
		{src: `"` + long + `" '(fn () 1 2) (defun f () { (get-adc 0) 1 }) @const-start`},
	} {
		t.Run(c.want, func(t *testing.T) {
			warnings, err := lisp.Check("a.lisp", strings.NewReader(c.src))
			if err != nil || len(warnings) != min(len(c.want), 1) || !strings.Contains(fmt.Sprint(warnings), c.want) {
				t.Errorf("got %v, %v", warnings, err)
			}
			var heard []lisp.Warning
			r := newRig(t, lisp.Options{OnWarning: func(w lisp.Warning) { heard = append(heard, w) }})
			if r.must(errorOf(r.load("a.lisp", []byte(c.src)))); c.onlyCheck {
				warnings = nil
			}
			wantSame(t, heard, warnings)
		})
	}
}

func TestCheckGivesWarningsInOrderBeforeAnError(t *testing.T) {
	warnings, err := lisp.Check("a.lisp", strings.NewReader("(fn () 1\n2\n}\n)"))
	wantError(t, err, "read_error", "a.lisp:4:1: unexpected )")
	wantSame(t, len(warnings), 2)
	wantSame(t, []int{warnings[0].Pos.Line, warnings[1].Pos.Line}, []int{2, 3})
}

func TestCheckTellsIncompleteFromWrong(t *testing.T) {
	for src, incomplete := range map[string]bool{
		"(a": true, "{": true, `"a`: true, "'": true, "(a .": true, "[1": true, "(a ; )": true, `(\#)`: true,
		")": false, "(a]": false, "(a . b c": false, "[a": false, `("\q`: false,
	} {
		_, err := lisp.Check("repl", strings.NewReader(src))
		if errors.Is(wantError(t, err, "read_error"), tokpar.ErrIncomplete) != incomplete {
			t.Errorf("%s: got %v, want incomplete: %v", src, err, incomplete)
		}
	}
	_, err := lisp.Check("net", iotest.ErrReader(io.ErrClosedPipe))
	wantIs(t, err, io.ErrClosedPipe)
}

func TestCheckLimitsWhatBackquotesExpandTo(t *testing.T) {
	if _, err := lisp.Check("a.lisp", strings.NewReader("``````(a (b) ,c)")); err != nil {
		t.Error(err)
	}
	_, err := lisp.Check("a.lisp", strings.NewReader("1\n"+strings.Repeat("`", 40)+"a"))
	wantError(t, err, "read_error", "a.lisp:2:1: the backquotes in this form nest so deeply")
}
