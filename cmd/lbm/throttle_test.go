package main

import (
	"os"
	"strings"
	"testing"
)

// throttleExample returns a folder with a copy of examples/throttle.
func throttleExample(t *testing.T) folder {
	f := newFolder(t, nil)
	f.Must(os.CopyFS(f.Dir, os.DirFS(f.projectFile("examples/throttle"))))
	return f
}

func TestThrottleExample(t *testing.T) {
	f := throttleExample(t)
	r := f.Run("-test", "-device", "vesc-express", "-cover")
	f.Equal(r.Code, 0)
	f.Contains(r.Stdout, "coverage: 100.0% of lines")
	f.prints("", "-device", "riding.lisp", "-for", "5s", "-screen", "dashboard.png", "throttle.lisp")
}

func TestThrottleExampleCatchesFaults(t *testing.T) {
	f := throttleExample(t)
	source, err := os.ReadFile(f.Path("throttle.lisp"))
	f.Must(err)
	for _, fault := range []struct{ right, wrong, caughtBy string }{
		{"(def armed nil)", "(def armed t)", "stays-off-if-the-throttle-is-held-at-power-on"},
		{"(< volts 3.2)", "(< volts 32)", "cuts-the-power-when-a-wire-fails"},
		{"(setq armed (and throttle (not braking)", "(setq armed (and throttle", "brakes-and-waits-for-the-throttle-to-be-released"},
		{"(+ power 0.04)", "(+ power 0.4)", "rises-gently-and-falls-at-once"},
	} {
		f.Write("throttle.lisp", strings.Replace(string(source), fault.right, fault.wrong, 1))
		r := f.Run("-test", "-device", "vesc-express", "-run", fault.caughtBy)
		f.Equal(r.Code, 1)
		f.Contains(r.Stdout, "--- FAIL: "+fault.caughtBy, ": got ")
	}
}
