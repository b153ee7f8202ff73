package lisp_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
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

// TestCheckReportsWhatIsMalformed holds the check to the compiler, on forms that are put together at random.
func TestCheckReportsWhatIsMalformed(t *testing.T) {
	heads := strings.Fields(`define setq lambda if cond and or progn let var loop match trap recv-to atomic move-to-flash
		defun when loopforeach looprange loopfor list`)
	atoms := []string{"x", "x", "1", "nil", "t", "car", `"s"`, "()", "(x 1)", "((x 1))", "(x 1 2)", "(1 2)", "((1 2))", "(var x 1)"}
	malformed := regexp.MustCompile(`expected \(|expected a name|expected a value to match|is reserved|only allowed|needs at least|takes no guard`)
	mayBeForOtherFirmware := regexp.MustCompile(`\((if|cond|and|or|match|recv-to) .*\((define|defun) (car|t)\b`)
	random := rand.New(rand.NewPCG(1, 2))
	var form func(depth int) string
	form = func(depth int) string {
		if depth == 0 || (depth < 3 && random.IntN(3) > 0) {
			return atoms[random.IntN(len(atoms))]
		}
		text := "(" + heads[random.IntN(len(heads))]
		for range random.IntN(5) {
			text += " " + form(depth-1)
		}
		return text + ")"
	}
	refused := 0
	for range 6000 {
		source := form(3)
		in := lisp.New(lisp.Options{MaxSteps: 200, Clock: new(instantClock)})
		_, err := in.Eval(t.Context(), "(def x 0) "+source)
		warnings, _ := lisp.Check("script", strings.NewReader(source))
		if err != nil && malformed.MatchString(err.Error()) {
			if refused++; len(warnings) == 0 && !mayBeForOtherFirmware.MatchString(source) {
				t.Errorf("%s passes the check, but fails with %v", source, err)
			}
		}
	}
	if refused < 1000 {
		t.Errorf("only %d forms were malformed", refused)
	}
}
