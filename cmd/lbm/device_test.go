package main

import (
	"image/gif"
	"regexp"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/minify"
)

func TestLibraries(t *testing.T) {
	f := newFolder(t, files{"data": "here", "src/data": "there", "src/main.lisp": `(print (f-size (f-open "data" "r")))`})
	f.prints("4i32\n", "src/main.lisp")
	names := []string{"str-lua-find", "sha256", "fft", "f-open", "json-decode", "img-line", "ttf-text"}
	help := f.repl(":doc " + strings.Join(names, "\n:doc "))
	for _, name := range names {
		f.Contains(help.Stdout, "# ("+name+" ")
	}
}

func TestPackages(t *testing.T) {
	f := newFolder(t, files{
		"store/lib_a/Makefile": "a.vescpkg:\n\t$(VESC_TOOL) --buildPkg \"a.vescpkg:a.lisp::0:README.md:A\"\n",
		"store/lib_a/a.lisp":   "(def a 42)",
		"main.lisp":            `(import "pkg@://vesc_packages/lib_a/a.vescpkg" 'code) (read-eval-program code) (print a)`,
	})
	f.prints("42\n", "-packages", "store", "main.lisp")
	f.failed(f.Run("main.lisp"), 1, "-packages")
	want := f.Run(f.projectFile("testdata/vesc/main.lisp"))
	f.failed(want, 0)
	f.prints(want.Stdout, f.projectFile("testdata/vesc/speed.vescpkg"))
	f.prints(want.Stdout, "-device", "vesc", f.projectFile("testdata/vesc/speed.vesc"))
}

func TestMapRestoresNames(t *testing.T) {
	f := newFolder(t, files{"other.map": "{}"})
	source := lisp.Source{Name: "x.lisp", Text: []byte("(defun first-of (items) (car items))\n(list (first-of 1))")}
	short, names, err := minify.Rename([]lisp.Source{source}, minify.Options{Globals: true})
	f.Must(err)
	text, err := names.MarshalText()
	f.Must(err)
	f.Write("x.lisp", string(short[0].Text))
	f.Write("x.map", "\uFEFF"+string(text))
	f.Equal(strings.Contains(f.Run("x.lisp").Stderr, "first-of"), false)
	f.failed(f.Run("-map", "x.map", "x.lisp"), 1, "in first-of at x.lisp:1:")
	f.failed(f.Run("-map", "x.map", "-device", "vesc", "x.lisp"), 1, "in first-of at x.lisp:1:")
	f.failed(f.Run("-map", "other.map", "x.lisp"), 1, "lbm: other.map: this is not a map")
}

func TestForEndsTheRunInVirtualTime(t *testing.T) {
	f := newFolder(t, files{"hours.lisp": "(loopwhile t {(print 'hour) (sleep 3600)})", "busy.lisp": "(loopwhile t (trap (+ 1 2)))"})
	for _, device := range [][]string{nil, {"-device", "vesc"}} {
		f.prints("hour\nhour\nhour\n", append(device, "-for", "2h30m", "hours.lisp")...)
		f.prints("", append(device, "-for", "1s", "busy.lisp")...)
		f.failed(f.Run(append(device, "-for", "2s", "-e", "(spawn (fn () {(sleep 1) (car 1)}))", "busy.lisp")...), 1, "type_error")
	}
}

func TestTraceAndPeaks(t *testing.T) {
	f := newFolder(t, files{"x.lisp": `(def l (range 500)) (sleep 2) (print "go") (set-current 3)`})
	r := f.Run("-device", "vesc", "-trace", "-peaks", "x.lisp")
	f.failed(r, 0, "pairs:  5", " of 2750", "words in main")
	if !regexp.MustCompile(`^go\n +2\.0\d+ \(set-current 3\) => t\n$`).MatchString(r.Stdout) {
		t.Errorf("the trace is %q", r.Stdout)
	}
}

func TestOwnProfile(t *testing.T) {
	f := newFolder(t, files{"board.lisp": "(extends vesc)\n(function (get-level) 7)", "bad.lisp": "\n(function 1)"})
	f.prints("7\n", "-device", "board.lisp", "-e", "(get-level)")
	f.failed(f.Run("-device", "board.lisp", "-e", `(json-decode "1")`), 1, "variable_not_bound")
	f.failed(f.Run("-device", "bad.lisp", "-e", "1"), 1, "bad.lisp:2:", "2 | (function 1)")
	f.failed(f.Run("-device", "vesk", "-e", "1"), 1, "vesc-express")
	f.failed(f.Run("-device", "vesc", "-screen", "x.png", "-e", "1"), 1, "has no display")
}

func TestAnimationRunsOnDeviceTime(t *testing.T) {
	f := newFolder(t, files{"x.lisp": show + "(disp-load-ssd1351 1 2 3 4 5 40) (show 0xff0000) (sleep 1) (show 0xff) (sleep 9)"})
	f.prints("", "-device", "vesc-express", "-for", "3s", "-screen", "x.gif", "x.lisp")
	animation, err := gif.DecodeAll(strings.NewReader(f.read("x.gif")))
	f.Must(err)
	f.Equal(animation.Config.Width, 128)
	f.Equal(len(animation.Delay), 2)
	if centiseconds := animation.Delay[0] + animation.Delay[1]; centiseconds < 290 || centiseconds > 300 {
		t.Errorf("the frames last for %v", animation.Delay)
	}
}

func TestREPLOfADevice(t *testing.T) {
	f := newFolder(t, files{"x.lisp": "(def n 0) (loopwhile t {(setq n (+ n 1)) (sleep 1)})"})
	r := f.Pipe("n\n(sleep 2.5) n\n:doc set-current\n:reset\n:reload\n(list n)", "-device", "vesc", "-i", "x.lisp")
	f.Equal(r.Stderr, "")
	f.Contains(r.Stdout, "# > 1\n# > 3\n# (set-current ", "> (1)\n")
}
