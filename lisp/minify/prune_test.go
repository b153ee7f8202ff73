package minify_test

import (
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/minify"
)

func TestPrune(t *testing.T) {
	for source, want := range map[string]string{
		`(defun a () (b)) (defun b () (a)) (defun c () 1) (c)`:                     `(defun c()1)(c)`,
		`(def a 1) (def b (list a "x" (fn () 1))) (def c (print 1)) 0`:             `(def c(print 1))0`,
		`(def x 1) (defun f (x) x) (f 2)`:                                          `(defun f(x)x)(f 2)`,
		`@const-start (def a 1) @const-end (def b 2) b`:                            `@const-start @const-end(def b 2)b`,
		`(defun dead (s) (eval (read (str-merge s)))) (def a 1) 0`:                 `0`,
		`(import "lib" 'lib) (import "font" 'font) (read-eval-program lib) (used)`: `(import"lib"'lib)(read-eval-program lib)(used)|(defun used()1)t`,
		`(def a 1) (def m (mutex-create)) 0`:                                       `0`,
		`(def a 1) (eval 'a)`:                                                      "",
		`(def a 1) (eval (read "a"))`:                                              "",
		`(def a 1) (eval (read (str-to-lower (to-str 1))))`:                        "",
		`(def led-1 1) (eval (str2sym (str-from-n 1 "led-%d")))`:                   "",
		`(def a 1) (defun f (d) { (var b (bufcreate 9)) (bufcpy b 0 d 2 9) (eval (read b)) (f b) 0 }) (recv ((rx . (? d)) (f d)))`:            `(defun f(d){(var b(bufcreate 9))(bufcpy b 0 d 2 9)(eval(read b))(f b)0})(recv((rx .(? d))(f d)))`,
		`(def a 1) (defun f (d) { (var b (bufcreate 9)) (bufcpy b 0 d 2 9) (bufset-u8 b 0 97) (eval (read b)) }) (recv ((rx . (? d)) (f d)))`: "",
		"(def a 1) (defmacro m () 'a) (m)":                              "",
		`(def a 1) (setq a 2)`:                                          "",
		`(defun main () 1) (def spared 1) (def a unknown) (def last 1)`: "",
	} {
		sources := []lisp.Source{{Name: "a", Text: []byte(source)}}
		if strings.Contains(source, "import") {
			sources = append(sources, lisp.Source{Name: "lib", Import: "lib", Text: []byte("(defun used () 1) (defun unused () 2) t")})
		}
		pruned, _, err := minify.Prune(sources, minify.Options{Keep: []string{"spared"}})
		var texts []string
		for _, s := range pruned {
			texts = append(texts, strings.TrimSpace(string(s.Text)))
		}
		if want == "" {
			want = source
		}
		if got := strings.Join(texts, "|"); got != want || err != nil {
			t.Errorf("%s gives %s, %v, want %s", source, got, err, want)
		}
	}
}

func TestPruneKeepsTheLastFormOnlyForItsValue(t *testing.T) {
	const whole, none = "(def a 1)(defun b()a)", "t"
	for _, c := range []struct {
		script       string
		ignoresValue bool
		want         string
	}{
		{"(read-eval-program lib) 0", false, none},
		{"(eval-program (read-program lib)) 0", false, none},
		{"(read-eval-program lib)", true, none},
		{"(read-eval-program lib)", false, whole},
		{"((read-eval-program lib)) 0", true, whole},
		{"(read-eval-program lib) (print (read-eval-program lib)) 0", true, whole},
		{"(defun main () (read-eval-program lib)) 0", true, whole},
	} {
		pruned, _, err := minify.Prune([]lisp.Source{
			{Name: "a", Text: []byte(`(import "lib" 'lib)` + c.script)}, {Name: "lib", Import: "lib", Text: []byte(whole)},
		}, minify.Options{IgnoresValue: c.ignoresValue})
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.TrimSpace(string(pruned[1].Text)); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestPruneLeavesAFileOfWhichOneFormIsRead(t *testing.T) {
	const lib = "(def a 1) (print 2) 3"
	pruned, _, err := minify.Prune([]lisp.Source{
		{Name: "a", Text: []byte(`(import "lib" 'lib) (eval (read lib))`)}, {Name: "lib", Import: "lib", Text: []byte(lib)},
	}, minify.Options{})
	if err != nil || string(pruned[1].Text) != lib {
		t.Errorf("got %q, %v", pruned, err)
	}
}
