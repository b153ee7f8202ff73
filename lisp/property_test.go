package lisp_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

var programCount = flag.Int("programs", 600, "how many programs TestRoutesAgree generates")

// A generator writes programs from templates. In those E is any expression, N one that is likely
// a number, L one that is likely a list, V a variable, W a string, and S a statement of a progn.
type generator struct{ *rand.Rand }

const generatedPrelude = `
	(def a 1) (def b 2) (def c 3.0) (def again nil) (def fuel 3) (def run eval) (def assign set)
	(defmacro twice (x) (list 'progn x x))
	(defmacro counted (x) { (setq fuel fuel) (list '+ 1 x) })
	(defmacro declare (name x) (list 'var name x))
	(defun id (x) x) (defun late (x) x) (defun break (x) x) (defun return (x) x)
	(defun show (x) { (print x) x })
	(defun limit (a hi) (cond ((< a 0) 0) ((> a hi) hi) (t a)))
	(defun bump (x) { (var b (twice (+ x 1))) (setq c b) (* b (limit a b)) })
	(defunret sign (x) { (if (< x 0) (return -1)) 1 })
	(defun optional (x) (if (rest-args) (- x (rest-args 0)) x))
	(defstruct point (x y)) (def p (make-point 1 2)) (def tab (table 1 2 "k" 3)) (def buf (bufcreate 8)) (def arr [|4 5 6|])
	(def pairs (list (cons 1 2) (cons 7 3))) (def fixed '((1 . 2))) (move-to-flash fixed)
	(defun spoil (x) { (setcar (rest-args) x) (rest-args) }) (defun both () (list (rest-args) (rest-args)))
	(defun look (key digit) { (bufset-u8 key 1 (+ 48 (mod (to-i digit) 2))) (get names key) }) (def names (table "k0" 0 "k1" 1))
	(defmacro words () (cons 'list (str-split "a,b" ",")))
	(def settings (table 1 5)) (def setting (list 'macro nil (list 'assoc settings 1)))
	(def choices (list (cons 1 5))) (def choice (list 'macro nil (list 'assoc (list 'quote choices) 1)))
	(defun answer () 1) (defun patch (x) { (put answer 2 x) (answer) })
	(def racer (fn () 'old)) (def done nil) (def race-ender (fn (x) { (def racer (eval (list 'fn nil x))) (setq done t) }))
`

var templates = map[byte][]string{
	'V': {"a", "b", "c", "a", "b"},
	'W': {`""`, `(str-from-n 1)`, `(to-str (range 9))`},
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
		"(limit N N)", "(limit V N)", "(bump N)", "(sign N)", "(optional N)", "(optional N N)", "(point-x p)", "(point-y (point-y p N))",
		"(point-x (make-point N N))", "(min N N)", "(max N N)", "(or (get tab N) 0)", `(get (put tab "k" N) "k")`, "(count (put tab N N))", "(get L N)",
		"(when E S N)", "(loopforeach V (range (mod (to-i N) 3)) N)", "(loopforeach V (range N 2) (break N))", "(loopentries V _ (table 1 2) N)",
		"(foldl (fn (a b) N) N (map (fn (V) N) L))", "(ix arr N)", "(get tab (if E 1 N))", "(to-u32 N)", "(to-byte N)", "(to-float N)", "(floor N)", "(bitwise-or N N)", "(bitwise-and N -2)", "(mod N 3)", "(* N 7)", "(shl N N)", "(shr N N)",
		"(bufget-u16 buf N)", "(bufget-i32 buf (mod N 4))", "{ (bufset-i16 buf (mod N 8) N) (bufget-u32 buf 0) }", "(assoc (list (cons 1 N) (cons 2 N)) N)",
		"(assoc (setassoc pairs N N) N)", "(let ((old (car pairs))) { (setassoc pairs 1 N) (- (cdr old) (assoc pairs 1)) })",
		"(assoc (setassoc fixed N N) 1)", "(length (setassoc L N N))", "(str-len (str-from-n N))", "(str-len E)",
		`(look "k0" N)`, "(let ((w (car (words)))) { (bufset-u8 w 0 (+ (bufget-u8 w 0) 1)) (bufget-u8 w 0) })", "(patch N)",
		"{ (put settings 1 N) (setting) }", "{ (setassoc choices 1 N) (choice) }", "(let ((two (both N))) { (setcar (car two) N) (car (ix two 1)) })",
		"{ (delete tab N) (count tab) }", "{ (spawn (fn (to x) (send to x)) (self) N) (recv ((? m) m)) }",
		// Whenever the other process runs, one that sees done must see the new racer too.
		"{ (spawn race-ender 3) (var seen nil) (var poll (fn () (if (str-merge W) (if done (racer)))))" +
			" (loopwhile (not seen) (setq seen (poll))) seen }",
	},
	'L': {
		"(list N)", "(list N N)", "(cons N L)", "(cdr L)", "(append L L)", "(map (fn (V) N) L)", "(filter (fn (V) E) L)",
		"(sort (fn (a b) (< a b)) L)", "(reverse L)", "`(1 ,N ,@L)", "(rest-args)", "(spoil N N N)", "(map (fn (V) N) (range 3))", "(map (fn (V) N) E)", "(filter (fn (V) E) E)",
		"(map (fn (f) (f)) (map (fn (V) (fn () N)) L))", "(values tab)",
		"(filter (fn (V) E) (map (fn (V) N) L))", "{ (send (self) (list N N)) (recv (((? V) (? V)) (list a b))) }",
		"{ (send (self) (list N N)) (var box (mailbox-get (self))) (recv ((_ . (? r)) (list N box r))) }", "(setix (list N N) N N)", "(let ((x (list a b))) { (setix x 1 V) x })",
	},
	'E': {"N", "L", "(< N N)", "(<= N N)", "(> N N)", "(>= N N)", "(= N N)", "(!= N N)", "(eq E E)", `(eq (keys (table (str-from-n N) 1 "1" 2)) (list "1"))`, "(not E)", "(and E E)", "(or E E)", "(trap E)", "(trap E)"},
	'S': {
		"E", "N", "(var V N)", "(var V N)", "(var (a b) (list N N))", "(if E (var V N))", "(declare V N)", "(run '(var V N))", "(print a b c)", "(setq V N)",
		"(trap N)", "(if (and again (> (setq fuel (- fuel 1)) 0)) (again N))", "(def late (macro (x) (list '* 2 x)))", "(def late id)",
		"(defun limit (a b) (- a b))", "(setq sign id)", "(setix optional 2 7)", "(defmacro twice (x) x)", "(def min max)", "(setq arr L)", "(defun get (a b) 4)",
		"(def max (macro (a b) b))", "(defun filter (f l) l)",
	},
}

var leaves = map[byte][]string{
	'V': templates['V'],
	'W': templates['W'],
	'N': {"a", "b", "c", "a", "b", "0", "1", "2", "7", "-3", "134217727", "1.5", "3u32", "200b", "-5i32", "2u", "3i64", "0.5f64", "(* 65536 65537)"},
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

// generateProgram returns the definitions of a program, and the forms that use them.
func generateProgram(seed int) (definitions, uses string) {
	g := generator{rand.New(rand.NewPCG(uint64(seed), 0))}
	return generatedPrelude + g.expand("(defunret f (a b) { S S N })\n", 5),
		g.expand("(print (trap (f N 2)))\n(print (trap (f 3 4.0)) (trap E))\n(list a b c p tab)", 5)
}

// inCopy is route.run for uses, in the second copy of a snapshot that was taken after definitions.
func inCopy(t *testing.T, definitions, uses string, opts lisp.Options) (got ending) {
	r := newRig(t, opts)
	r.eval(definitions)
	for s, copies := r.snapshot(), 0; copies < 2; copies++ {
		var output strings.Builder
		in := s.New()
		r.must(in.SetStdout(&output))
		v, err := in.Eval(r.ctx, uses)
		got = endingOf(output.String(), v, err)
	}
	return got
}

// TestRoutesAgree checks that compressing, optimising and copying change nothing that a program can see.
func TestRoutesAgree(t *testing.T) {
	finished := 0
	for seed := range *programCount {
		definitions, uses := generateProgram(seed)
		opts := lisp.Options{MaxSteps: 200_000, MaxMemory: 4 << 20, Wide: seed%4 == 0}
		endings, report := []ending{inCopy(t, definitions, uses, opts)}, ""
		for _, route := range routes {
			endings = append(endings, route.run(t, definitions+uses, opts))
			report += fmt.Sprintf("%s:\n%v\n", route.name, endings[len(endings)-1])
		}
		if report += fmt.Sprintf("in a copy:\n%v", endings[0]); strings.Contains(report, "step limit") || strings.Contains(report, "out_of_memory") {
			continue
		}
		if finished++; len(slices.Compact(endings)) > 1 || strings.Contains(report, "internal error") {
			t.Fatalf("seed %d: %s%s\n%s", seed, definitions[len(generatedPrelude):], uses, report)
		}
	}
	if finished < *programCount*9/10 {
		t.Errorf("only %d of %d programs finished", finished, *programCount)
	}
}
