package lisp_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

var programCount = flag.Int("programs", 600, "how many programs TestRoutesAgree generates")

// A generator writes programs from templates. In those E is any expression, N one that is likely
// a number, L one that is likely a list, V a variable, and S a statement of a progn.
type generator struct{ *rand.Rand }

const generatedPrelude = `
	(def a 1) (def b 2) (def c 3.0) (def again nil) (def fuel 3) (def run eval) (def assign set)
	(defmacro twice (x) (list 'progn x x))
	(defmacro counted (x) { (setq fuel fuel) (list '+ 1 x) })
	(defmacro declare (name x) (list 'var name x))
	(defun id (x) x) (defun late (x) x) (defun break (x) x) (defun return (x) x)
	(defun show (x) { (print x) x })
`

var templates = map[byte][]string{
	'V': {"a", "b", "c", "a", "b"},
	'N': {
		"(+ N N)", "(- N N)", "(* N N)", "(/ N N)", "(mod N N)", "(+ N N N)", "(- N N N)", "(* N N N)", "(- N)", "(+ L N unbound)",
		"(bitwise-and N N)", "(bitwise-xor N N)", "(shl N 3)", "(shr N 1)", "(abs N)", "(length L)", "(to-i N)",
		"(setq V N)", "(show N)", "(id N)", "(late N)", "(counted N)", "(twice N)", "(run 'N)", "(eval 'N)", "(assign 'V N)",
		"(if E N N)", "(cond (E N) (E N) (t N))", "{ S N }", "{ S S N }", "(let ((V N)) N)", "(let ((a N) (b N)) N)",
		"((fn (V) N) N)", "((fn (a b) N) N N)", "((fn (V) N) N N)", "(let ((f (fn () N))) (+ (f) (f)))",
		"(looprange V 0 2 N)", "(looprange V 0 (mod (to-i N) 3) N)", "(loopforeach V '(1 2) N)", "(loopfor i 0 (< i 2) (+ i 1) (+ i N))",
		"(loopwhile t { S (break N) })", "(break N)", "(return N)", "(call-cc (fn (k) (+ N (k N))))", "(call-cc (fn (k) { (setq again k) N }))",
		"(match L (((? V) . _) N) (_ N))", "(match N (1 N) ((? V) E N) (_ N))", "(match (trap N) ((exit-ok (? V)) N) (_ N))",
		"(foldl (fn (a b) N) N L)", "(apply + L)", "(car L)", "(ix L 1)", "(bufget-u8 [1 2 3] (mod N 3))",
		"(let (((a b) (list N N))) N)", "(ix L N)", "(length (array N))", "(buflen (bufcreate (mod N 3)))", "(buflen E)", "(ix (setix (array N N) N N) N)", "(foldl - N L)", "(let ((f *)) (f N N))",
	},
	'L': {
		"(list N)", "(list N N)", "(cons N L)", "(cdr L)", "(append L L)", "(map (fn (V) N) L)", "(filter (fn (V) E) L)",
		"(sort (fn (a b) (< a b)) L)", "(reverse L)", "`(1 ,N ,@L)", "(rest-args)", "(setix (list N N) N N)", "(let ((x (list a b))) { (setix x 1 V) x })",
	},
	'E': {"N", "L", "(< N N)", "(<= N N)", "(> N N)", "(>= N N)", "(= N N)", "(!= N N)", "(eq E E)", "(not E)", "(and E E)", "(or E E)", "(trap E)", "(trap E)"},
	'S': {
		"E", "N", "(var V N)", "(var V N)", "(var (a b) (list N N))", "(if E (var V N))", "(declare V N)", "(run '(var V N))", "(print a b c)", "(setq V N)",
		"(trap N)", "(if (and again (> (setq fuel (- fuel 1)) 0)) (again N))", "(def late (macro (x) (list '* 2 x)))", "(def late id)",
	},
}

var leaves = map[byte][]string{
	'V': templates['V'],
	'N': {"a", "b", "c", "a", "b", "0", "1", "2", "7", "-3", "134217727", "1.5", "3u32", "200b", "-5i32", "2u", "3i64", "0.5f64"},
	'L': {"'(1 2)", "(list a b)", "nil"},
	'E': {"t", "nil", "a", "(< a b)"},
	'S': {"(var a 5)", "(setq b (+ b 1))", "(print a b c)"},
}

func (g generator) expand(template string, depth int) string {
	var text strings.Builder
	for _, c := range []byte(template) {
		choices := templates[c]
		if depth <= 0 || g.IntN(4) == 0 {
			choices = leaves[c]
		}
		if choices == nil {
			text.WriteByte(c)
		} else {
			text.WriteString(g.expand(choices[g.IntN(len(choices))], depth-1))
		}
	}
	return text.String()
}

func generateProgram(seed int) string {
	g := generator{rand.New(rand.NewPCG(uint64(seed), 0))}
	return generatedPrelude + g.expand("(defunret f (a b) { S S N })\n(print (trap (f N 2)))\n(print (trap (f 3 4.0)) (trap E))\n(list a b c)", 5)
}

// TestRoutesAgree checks that compressing and optimising change nothing that a program can see.
func TestRoutesAgree(t *testing.T) {
	finished := 0
	for seed := range *programCount {
		source := generateProgram(seed)
		var endings []string
		for _, route := range routes {
			got := route.run(t, source, lisp.Options{MaxSteps: 200_000})
			endings = append(endings, fmt.Sprint(got.output, got.result))
		}
		if strings.Contains(strings.Join(endings, ""), "step limit") {
			continue
		}
		if finished++; endings[0] != endings[1] || endings[0] != endings[2] || strings.Contains(endings[0], "internal error") {
			t.Fatalf("seed %d: %s\nfrom text:\n%s\nfrom .lbmz:\n%s\nunoptimised:\n%s", seed, source[len(generatedPrelude):], endings[0], endings[1], endings[2])
		}
	}
	if finished < *programCount*9/10 {
		t.Errorf("only %d of %d programs finished", finished, *programCount)
	}
}
