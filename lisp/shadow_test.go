package lisp_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

func TestLocalsShadowHostFunctions(t *testing.T) {
	r := newRig(t, lisp.Options{})
	for _, name := range []string{"user", "body", "name", "items", "x"} {
		r.register(name, func() string { return "host" })
	}
	r.gives("(defun g (user) user) (list (g 1) (user))", `(1 "host")`)
	r.gives("(let ((user 1)) { (var x 2) (setq user 3) (set 'x 4) (list user x (eval 'user)) })", "(3 4 3)")
	r.gives("(list (match 1 ((? user) user)) (looprange x 0 3 x) (foldl + 0 '(1 2)) ((fn (user) (user 1)) -))", "(1 2 3 -1)")
	r.gives("(list (eq user 'user) ('user) (apply 'user nil) (map (fn (f) (f)) (list user)))", `(t "host" "host" ("host"))`)
}

func TestGlobalOfAHostFunctionIsFixed(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("user", func() string { return "host" })
	for _, src := range []string{"(def user 1)", "(setq user 1)", "(set 'user 1)", "(defun user () 1)", "(move-to-flash user)"} {
		r.raises(src, "eval_error", "user")
	}
	r.gives("(undefine 'user) (env-set 0 '((user . 1))) (user)", `"host"`)
}

func TestPanicKeepsTheGoStack(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("crash", crash)
	r.must(r.RegisterBlocking("crash-slowly", crash))
	r.must(r.Use(&lisp.Extension{Functions: []lisp.Function{{Form: "(crash-inside)", Run: func(lisp.Call) lisp.Value { return crash() }}}}))
	for _, src := range []string{"(crash)", "(crash-slowly)", "(crash-inside)"} {
		e := r.raises(src, "eval_error", "panic: on purpose")
		if p := new(lisp.PanicError); !errors.As(e, &p) || p.Value != "on purpose" || !strings.Contains(e.Backtrace(), "lisp_test.crash(") {
			t.Errorf("%s: the error %v has the trace %s", src, e, e.Backtrace())
		}
	}
}

func crash() lisp.Value { panic("on purpose") }
