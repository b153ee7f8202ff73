package device_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
)

var profilesToCheck = sync.OnceValue(func() map[string]*device.Profile {
	profiles := map[string]*device.Profile{}
	for _, name := range []string{"vesc", "vesc-express"} {
		profiles[name], _ = device.Load(name)
	}
	return profiles
})

// checkOn returns the warnings for a script with imports, each given as a path and a content.
func checkOn(t testing.TB, profile *device.Profile, script string, imports ...string) []string {
	t.Helper()
	sources := []lisp.Source{{Name: "main.lisp", Text: []byte(script)}}
	for pair := range slices.Chunk(imports, 2) {
		sources = append(sources, lisp.Source{Name: pair[0], Import: pair[0], Text: []byte(pair[1])})
	}
	warnings, err := profile.Check(sources)
	if err != nil {
		t.Fatalf("%s: %v", script, err)
	}
	var lines []string
	for _, w := range warnings {
		lines = append(lines, fmt.Sprintf("%v: %s", w.Pos, w.Message))
	}
	return lines
}

func TestCheckFindsFaults(t *testing.T) {
	for name, cases := range map[string]map[string]string{
		"vesc": {
			"(defun limit (v) (if (> v 3.3) (setf v 3.3)))":              "1:32: nothing defines setf; did you mean setq?",
			"(defun f (speed) (+ sped sped))":                            "1:21: nothing defines sped; did you mean speed?",
			"(get-rmp)":                                                  "nothing defines get-rmp; did you mean get-rpm?",
			"(defun frame () { (setq sum 0) sum })":                      "1:25: setq cannot assign sum, which nothing defines",
			"(def total 0) (setq totl (+ totl 1))":                       "totl, which nothing defines; did you mean total?",
			"{ (print early) (var early 1) early }":                      "1:10: nothing defines early",
			"{ { (var inner 1) 2 } inner }":                              "nothing defines inner",
			"(match 1 ((? one) 1) (_ one))":                              "nothing defines one",
			"(break 1)":                                                  "nothing defines break",
			"(defun f () (return 1))":                                    "nothing defines return",
			"(ext-mine)":                                                 "nothing defines ext-mine",
			"(defmacro m (x) (lisst x))":                                 "nothing defines lisst; did you mean list?",
			"(defstruct point (x)) (point-z (make-point 1))":             "nothing defines point-z; did you mean point-x?",
			"(recv ((rx (? s)) (eval (read s)))) (list 'x x)":            "nothing defines x",
			"(set-current)":                                              "takes 1 to 2 arguments, but is given 0: (set-current ",
			"(abs 1 2)":                                                  "abs takes 1 argument, but is given 2",
			"(looprange i 3 (print i))":                                  "looprange takes 4 arguments, but is given 3",
			"(defun f (a b) a) (f 1)":                                    "1:19: f takes 2 arguments, but is given 1",
			"(def f (fn (a) a)) (f 1 2)":                                 "f takes 1 argument, but is given 2",
			"(defun f (a) (rest-args)) (f)":                              "but is given 0",
			"(let ((f (fn () 1))) (f 1))":                                "f takes 0 arguments, but is given 1",
			`(defun f (a) a) (spawn "name" 100 f)`:                       "f takes 1 argument, but is given 0",
			"(wifi-stop)":                                                "vesc has no wifi-stop, which vesc-express has",
			"(when t 1)":                                                 "vesc has no when, which lbm has on the desktop",
			"(map max '(1))":                                             "nothing defines max",
			"(array-read [1] 0)":                                         "vesc no longer has array-read: ",
			"(array-create type-byte 8)":                                 "vesc no longer takes this form of bufcreate: ",
			"(conf-get 'l-curent-max)":                                   "l-curent-max; did you mean l-current-max?",
			`(event-enable "event-can-sid")`:                             "as a quoted symbol",
			"(defun f (get-rpm) 1)":                                      "the parameter get-rpm has the name of a function of vesc",
			"(def get-vin 1)":                                            "get-vin is built into vesc",
			"(def length 1)":                                             "length is built into vesc",
			"(if (eq (sysinfo 'hw-type) 'hw-esc) (wifi-stop))":           "vesc has no wifi-stop",
			"(if (eq (sysinfo 'hw-type) 'hw-express) misspelt)":          "nothing defines misspelt",
			"(if (or (get-adc) (not (sysinfo 'uuid))) (wifi-stop))":      "vesc has no wifi-stop",
			"(def on (sysinfo 'uuid)) (setq on nil) (or on (wifi-stop))": "vesc has no wifi-stop",
		},
		"vesc-express": {
			"(defun go () (set-current 1))": "1:14: vesc-express has no set-current, which vesc has",
			"(img-buffer 'indexed2)":        "img-buffer takes ",
			"(rgbled-color 0 0xff)":         "vesc-express no longer takes this form of rgbled-color: ",
		},
	} {
		for script, want := range cases {
			if got := checkOn(t, profilesToCheck()[name], script); len(got) != 1 || !strings.Contains(got[0], want) {
				t.Errorf("%s: %s\n got %q\nwant %q", name, script, got, want)
			}
		}
	}
}

func TestCheckPassesWhatWorks(t *testing.T) {
	for _, script := range []string{
		"(match '(1 2) (((? a) . (? b)) (> a 0) (list a b))) (recv ((event-can-sid (? id) . (? data)) (list id data)))",
		"(let (((a (b . c)) '(1 (2))) (f (fn (n) (if n (g nil)))) (g (fn (n) (f n)))) (list a b c f)) { (var (d e) '(1 2)) (+ d e) }",
		"{ (if (get-adc) (var a 1) (var a 2)) a }",
		"(defstruct point (x y)) (point? (point-x (make-point 1 2) 3))",
		`(import "font.bin" 'font) (buflen font)`,
		"(defun f () { (def a 1) (setvar 'b 2) }) (list a b)",
		"(def names '(a b)) (loopforeach name names (setvar name 0)) (+ a b)",
		"(loopforeach name '(a b) (eval `(def ,name 0))) (+ a b)",
		`(eval '(defun a () 1)) (read-eval-program "(def b 1)") (+ (a) b)`,
		"(print '(wifi-stop 1 2 unknown) `(also-unknown ,(get-rpm)))",
		"(load-native-lib [0]) (ext-mine 1 2)",
		"(defunret f () (loopwhile t (if (get-adc) (break 1) (return 2)))) (loopwhile-thd (\"name\" 100) t (break))",
		"(defun f (a) (rest-args 0)) (f 1 2) (defun g () 1) (setq g f) (g 1) (defun h () 1) (defun h (a) a) (h) (h 1)",
		"(defun max (a b) a) (defun abs (a b) a) (def count 0) (abs (max 1 count) 2) (fn (filter keys) (filter keys))",
		"(defmacro with-it (body) `(let ((it 1)) ,body)) (with-it (+ it 1))",
		"(defmacro define-zero (name) `(def ,name 0)) (define-zero zero) zero",
		`(defmacro getter (name) (list 'defun (str2sym (str-merge "my-" (sym2str name))) nil 1)) (getter size) (my-size)`,
		"(defmacro peek () hidden) (defun f (hidden) (peek))",
		"(if (eq (sysinfo 'hw-type) 'hw-express) (uart-start 1 20 21 9600) (uart-start 9600))",
		"(def is-esc (eq (sysinfo 'hw-type) 'hw-esc)) (cond (is-esc 1) (t (wifi-stop))) (or is-esc (wifi-stop))",
		"(defun express? () (eq (sysinfo 'hw-type) 'hw-express)) (defun connect () (wifi-stop)) (if (and (get-adc) (express?)) (connect))",
		"(match (sysinfo 'hw-type) (hw-express (wifi-stop)) (hw-esc 1) (_ (wifi-stop)))",
		"{ (var version (sysinfo 'fw-ver)) (if (< (first version) 6) { (array-read [1] 0) (defun mutex-lock (m) nil) }) }",
		"(def a (list a (sysinfo 'uuid))) (if a 1 (get-rpm))",
	} {
		if got := checkOn(t, profilesToCheck()["vesc"], script); got != nil {
			t.Errorf("%s\ngot %q", script, got)
		}
	}
}

func TestCheckFollowsImports(t *testing.T) {
	got := checkOn(t, profilesToCheck()["vesc"], `(import "lib.lisp" 'lib) (import "idle.lisp" 'idle) (import "express.lisp" 'express)
(def shared 1) (read-eval-program lib) (if (eq (sysinfo 'hw-type) 'hw-express) (read-eval-program express))
(scale) (forgotten)`,
		"lib.lisp", "(defun scale (n)\n(* n shraed shared))",
		"idle.lisp", "(defun forgotten () (no-matter))", "express.lisp", "(wifi-stop)")
	want := []string{
		"main.lisp:3:1: scale takes 1 argument, but is given 0",
		"main.lisp:3:9: nothing defines forgotten: idle.lisp would, but it is never given to read-eval-program",
		"lib.lisp:2:6: nothing defines shraed; did you mean shared?",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestCheckSaysWhenItCannotSeeAnImport(t *testing.T) {
	got := checkOn(t, profilesToCheck()["vesc"], `(import "lib.lisp" 'lib) (read-eval-program lib) (its-function) (set-current)`)
	if len(got) != 2 || !strings.Contains(got[0], "1:26: the file that this evaluates") || !strings.Contains(got[1], "set-current") {
		t.Errorf("got %q", got)
	}
}

func TestCheckKnowsTheFunctionsOfABoard(t *testing.T) {
	files := fstest.MapFS{"board.lisp": {Data: []byte(`(extends vesc) (function (set-fan on) "Turns the fan on.")`)}}
	board, err := device.LoadFS(files, "board.lisp")
	if err != nil {
		t.Fatal(err)
	}
	want := []string{"main.lisp:1:23: set-fan takes 1 argument, but is given 0: (set-fan on)"}
	if diff := cmp.Diff(want, checkOn(t, board, "(set-fan t) (get-rpm) (set-fan)")); diff != "" {
		t.Error(diff)
	}
}

func TestCheckReturnsASyntaxError(t *testing.T) {
	_, err := profilesToCheck()["vesc"].Check([]lisp.Source{{Name: "main.lisp", Text: []byte("\n(a")}})
	if failure := new(lisp.Error); !errors.As(err, &failure) || failure.Pos.String() != "main.lisp:2:1" {
		t.Errorf("got %v", err)
	}
}

func FuzzCheck(f *testing.F) {
	f.Add("(defun f (a . b) { (var (c . d) (sysinfo 'fw-ver)) (if c (spawn 1 f) (conf-get 'x)) }) (match) (let (a)) (defstruct) (set)")
	f.Fuzz(func(t *testing.T, src string) {
		_, syntax := lisp.Check("main.lisp", strings.NewReader(src))
		_, err := profilesToCheck()["vesc"].Check([]lisp.Source{{Name: "main.lisp", Text: []byte(src)}})
		if (err == nil) != (syntax == nil) {
			t.Errorf("%q: got %v, but lisp.Check gives %v", src, err, syntax)
		}
	})
}

func TestCheckFindsSetUpThatAnImageSkips(t *testing.T) {
	for script, want := range map[string]int{
		`(uart-start 9600) (spawn (fn () 1)) (defun main () 1) (image-save) (main)`:                     2,
		`(defun init () (uart-start 9600)) (init) (defun main () 1) (image-save)`:                       1,
		`(defun init () { (uart-start 9600) (spawn init) }) (init) (defun main () (init)) (image-save)`: 0,
		`(uart-start 9600) (defun main () (uart-start 9600)) (image-save) (main)`:                       0,
		`(uart-start 9600) (defun main () 1) (main)`:                                                    0,
	} {
		warnings, err := profileOf(t, "vesc").Check([]lisp.Source{{Name: "main", Text: []byte(script)}})
		if err != nil || len(warnings) != want {
			t.Errorf("%s: got %v, %v; want %d warnings", script, warnings, err, want)
		}
	}
}
