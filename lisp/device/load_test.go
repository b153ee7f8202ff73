package device_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/internal/builtin"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

func TestFaultsInAProfile(t *testing.T) {
	for source, want := range map[string]string{
		"(limits (pairs 1)":                        "board.lisp:1:1: ",
		"\n(limits (heap 1))":                      "board.lisp:2:1: limits: expected pairs, memory, stack, upload, flash, gc-stack or form-ns, got heap",
		"(limits (pairs -1))":                      "1:1: limits: expected a name and a whole number",
		"(limits pairs 1)":                         "1:1: limits: expected a name and a whole number",
		"(limits (form-ns 0))":                     "form-ns must be above 0",
		"(libraries graphics)":                     "libraries: there is no library graphics, only array, bits,",
		"(lacks set-current)":                      "lacks: set-current is no built-in, and has not been declared",
		"(lacks 1)":                                "lacks: expected a name, got 1",
		"(rebindable f)":                           "the function f has not been declared",
		"(function beep 1)":                        "function: expected a name and its parameters",
		"(function (beep (a) b))":                  "beep: the parameter b follows an optional one",
		"(function (beep list))":                   "beep: a parameter cannot be called list",
		"(input (press 1))":                        "input: press: a parameter cannot be called 1",
		"(constant size (+ 1 2))":                  "constant: expected a name and a number",
		"(symbols colour 1)":                       "symbols: expected a symbol",
		"(dropped beep)":                           "dropped: expected the old name or form and advice",
		"(extends vesc-9)":                         "vbms32 or a path in double quotes, got vesc-9",
		`(extends "gone.lisp")`:                    "board.lisp:1:1: open gone.lisp: file does not exist",
		`(extends "board.lisp")`:                   "board.lisp:1:1: board.lisp extends itself",
		"(limits) (extends vesc)":                  "1:10: extends must come before every other form",
		"(extends vesc)\n  (funtion (beep))":       "board.lisp:2:3: variable_not_bound: funtion",
		strings.Repeat("`", 40) + "(a b)":          "1:1: the backquotes in this form nest so deeply",
		"(loopwhile t nil)":                        "step limit",
		"(recv (_ 1))":                             "deadlock",
		strings.Repeat(" ", 1<<20+1):               "larger than the limit of 1048576 bytes",
		strings.Repeat(" ", 1<<20-9) + "(lacks 1)": "lacks: expected a name",
	} {
		_, err := device.LoadFS(fstest.MapFS{"board.lisp": {Data: []byte(source)}}, "board.lisp")
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want an error with %q", source, err, want)
		}
	}
}

func TestUnknownDevice(t *testing.T) {
	_, err := device.Load("vesc-expres")
	const want = `unknown device "vesc-expres": it is not vesc, vesc-express, vesc@6.05, vesc@6.06, vesc-express@6.05, ` +
		`vesc-express@6.06, vesc-express-psram, dash35b, dash16, vdisp, vbms16 or vbms32, and there is no such file`
	if err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestLimitOnFiles(t *testing.T) {
	files := fstest.MapFS{"0": {}}
	for i := 1; i <= 100; i++ {
		files[fmt.Sprint(i)] = &fstest.MapFile{Data: fmt.Appendf(nil, `(extends "%d")`, i-1)}
	}
	if _, err := device.LoadFS(files, "99"); err != nil {
		t.Errorf("100 files: %v", err)
	}
	if _, err := device.LoadFS(files, "100"); err == nil || !strings.Contains(err.Error(), "at most 100 files") {
		t.Errorf("101 files: got %v", err)
	}
}

func TestExtendsFilesOnDisk(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, fstest.MapFS{
		"board.lisp":      {Data: []byte(`(extends vesc "parts/leds.lisp") (limits (pairs 4000)) (lacks set-servo)`)},
		"parts/leds.lisp": {Data: []byte(`(extends vesc) (function (ext-led on)) (constant led-count 12)`)},
	}); err != nil {
		t.Fatal(err)
	}
	p, err := device.Load(filepath.Join(dir, "board.lisp"))
	if err != nil {
		t.Fatal(err)
	}
	want := device.Limits{Pairs: 4000, Memory: 28 << 10, Stack: 256, Upload: 128<<10 - 6, FormTime: 5600 * time.Nanosecond, Flash: 128 << 10, GCStack: 160}
	if diff := cmp.Diff(want, p.Limits()); diff != "" {
		t.Error(diff)
	}
	for name, want := range map[string]bool{"ext-led": true, "led-count": true, "set-current": true, "set-servo": false} {
		if slices.Contains(p.Names(), name) != want {
			t.Errorf("has %s: got %t", name, !want)
		}
	}
}

func TestWhatAProfileDeclares(t *testing.T) {
	b := newBench(t, `
		(libraries dynamic crypto)
		(lacks reverse)
		(constant led-count 12u) (constant gain 0.000000123) (constant board "x\n")
		(symbols colour (red 1) (green 2)) (symbols colour (red 5) blue)
		(function (beep))
		(function (echo a (b) (c 3) . others) "Help." (list a b c others))
		(function (paint colour) (entry 'colour colour))
		(function (title) "Help." "text")
		(def count 0)
		(function (next) (setq count (+ count 1)))
		(function (print x) 'replaced)
		(function (noop) "é") (function (broken) (/ 1 0))
		(function (endless) (loopwhile t nil))`)
	for _, c := range [][2]string{
		{`(list led-count (= gain 0.000000123) (eq board "x\n"))`, `(12u t t)`},
		{`(list (beep) (title) (print 1))`, `(t "text" replaced)`},
		{`(echo 1)`, `(1 nil 3 nil)`},
		{`(echo 'x '(a . [1]) [|2.5|] 4 5)`, `(x (a . [1]) [|2.500000f32|] (4 5))`},
		{`(map paint '(red green blue))`, `((5) (2) nil)`},
		{`(def count 'mine) (next) (list (next) count)`, `(2 mine)`},
		{`(buflen (sha256-str "a"))`, `error <eval>:1:1: variable_not_bound: buflen`},
		{`(def reverse 1) (def sin 2) (+ reverse sin)`, `3`},
		{`(echo)`, `error <eval>:1:1: eval_error: echo: expected at least 1 argument`},
		{`(paint 'pink)`, `error <eval>:1:1: eval_error: paint: argument 1: this device has no colour pink, only blue, green, red`},
		{`(echo (fn () 1))`, `error <eval>:1:1: type_error: echo: argument 1: expected numbers, symbols`},
		{`(let ((l (list 1))) (echo (setcdr l l) l))`, `error <eval>:1:21: type_error: echo: argument 2: it is cyclic`},
		{`(let ((l (list 1))) (echo (setcar l l) l))`, `error <eval>:1:21: type_error: echo: argument 2: it nests more than 1000 deep`},
		{`(length (car (echo (range 99990))))`, `99990`},
		{`(trap (endless))`, `(exit-error eval_error)`},
	} {
		if got := b.eval(c[0]); !strings.HasPrefix(got, c[1]) {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
	if got := b.eval(`(broken)`); !strings.Contains(got, "broken: ") || !strings.Contains(got, "(at board.lisp:13:44") {
		t.Errorf("the error of a profile's code lacks its place: %s", got)
	}
}

// A built-in that is in no library would be missing from every device.
func TestEveryNameOfLispBMIsInALibrary(t *testing.T) {
	has := newBench(t, "").Interp().Builtins()
	for _, name := range lisp.Builtins() {
		entry := builtin.Lookup(value.Canonical(name))
		isAddition := entry != nil && entry.IsAddition() && name != "puts"
		if slices.Contains(has, name) == isAddition {
			t.Errorf("%s: an addition: %t, on a device with every library: %t", name, isAddition, isAddition)
		}
	}
}

func TestEveryShippedFunctionHasHelp(t *testing.T) {
	for name := range shippedProfiles {
		in := newBench(t, name).Interp()
		for _, function := range profileOf(t, name).Names() {
			if doc, _ := in.Doc(function); !strings.Contains(doc, ".") || !strings.Contains(doc, ")\n") {
				t.Errorf("%s: the help of %s is %q", name, function, doc)
			}
		}
	}
}
