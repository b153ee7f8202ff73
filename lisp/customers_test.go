package lisp_test

import (
	"context"
	stdjson "encoding/json"
	"errors"
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext"
)

// These are the mistakes that a script for a Go host would make without an error, were Wide to keep LispBM's ways.

func newHost(t *testing.T, opts lisp.Options) *rig {
	opts.Wide = true
	r := newRig(t, opts)
	r.must(r.Use(ext.All(nil, nil)...))
	return r
}

func (r *rig) givesText(src, want string) {
	r.t.Helper()
	if got, _ := r.eval(src).Text(); got != want {
		r.t.Errorf("%.200s\n got %.200s\nwant %.200s", src, got, want)
	}
}

func TestWideTakesArraysForLists(t *testing.T) {
	r := newHost(t, lisp.Options{})
	r.eval(`(def xs (json-decode "[3,1,2]")) (def none (json-decode "[]")) (def never (fn (x) nil))`)
	for src, want := range map[string]string{
		"(filter (fn (x) nil) xs)": "[]", "(filter never xs)": "[]", "(map never none)": "[]", "(map (fn (x) x) none)": "[]",
		"(sort < none)": "[]", "(reverse none)": "[]", "(take xs 0)": "[]", "(drop xs 3)": "[]", "(append none none)": "[]",
		"(keys (table))": "[]", "(list)": "[]", `(re-find-all "a" "b")`: "[]", "nil": "null",
		"(sort < xs)": "[1,2,3]", "(foldl + 0 xs)": "6", "(foldr cons nil xs)": "[3,1,2]", "(append xs '(4) xs)": "[3,1,2,4,3,1,2]",
		"(if (member 2 xs) 1 0)": "1", "(apply + xs)": "6", "(zipwith + xs xs)": "[6,2,4]", `(str-join (array "a" "b") "-")`: `"a-b"`,
		"{ (var n 0) (loopforeach x xs (setq n (+ n x))) n }": "6",
	} {
		r.givesText("(json-encode "+src+")", want)
	}
	newRig(t, lisp.Options{}).raises("(reverse [|1 2|])", "eval_error")
}

func TestWideText(t *testing.T) {
	r := newHost(t, lisp.Options{})
	r.givesText(`(to-str "Hej" "Åsa")`, "Hej Åsa")
	r.givesText(`(to-str-delim "," "a" "" "b")`, "a,,b")
	r.gives(`(map string? (list "Åsa" "" [1 2 0] [200 0]))`, "(t t nil nil)")
	r.gives(`(str-len (to-str (str-replicate 1000 97)))`, "1000")
	r.gives(`(str-split "aåbäc" "å")`, `("a" "bäc")`)
	r.must(r.Set("name", "admin\x00"))
	r.gives(`(map (fn (s) (str-cmp s "admin")) (list (json-decode "\"admin\\u0000x\"") name (str-merge name "") (text-trim name)))`, "(1 1 1 1)")
	newRig(t, lisp.Options{}).gives(`(list (string? "Åsa") (str-len (to-str (str-replicate 1000 97))))`, "(nil 300)")
}

func TestWideKeepsGoDataWhole(t *testing.T) {
	r := newHost(t, lisp.Options{})
	type person struct {
		First string   `json:"first"`
		User  string   `json:"userName"`
		Sum   *big.Int `json:"sum"`
	}
	ada := person{"Ada", "u", big.NewInt(5)}
	r.must(errors.Join(r.Set("copy", ada), r.Set("object", lisp.Object(&ada)), r.Set("rows", [][]int{{10, 20}, {30, 40}}),
		r.Set("n", stdjson.Number("12345678901234567.89"))))
	r.givesText("(json-encode copy)", `{"first":"Ada","userName":"u","sum":5}`)
	r.givesText("(json-encode object)", `{"first":"Ada","userName":"u","sum":5}`)
	r.givesText("(json-encode n)", "12345678901234567.89")
	r.gives("(list (get copy 'username) (get rows 0 1) (get (reverse rows) 0 1) (values rows))", `("u" 20 40 ((10 20) (30 40)))`)

	var moved map[any]any
	r.must(r.eval("(table 'hits 3 404 (table 'a 7))").Decode(&moved))
	other := newHost(t, lisp.Options{})
	other.must(other.Set("state", moved))
	other.gives("(list (get state 'hits) (get state 404 'a))", "(3 7)")

	noon := time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)
	r.register("noon", func() time.Time { return noon })
	r.must(r.Set("event", lisp.Object(&struct{ At time.Time }{noon})))
	r.gives(`(list (eq (get event 'at) (noon)) (eq (noon) (time-parse "2026-03-01T13:00:00+01:00")) (invoke (noon) 'year)
		(invoke (noon) 'before (get event 'at)) (time-format (get event 'at) "15"))`, `(t t 2026 nil "12")`)
}

func TestAnItemThatWasReadKeepsItsValue(t *testing.T) {
	type inner struct{ N int }
	type item struct {
		Name  string
		Inner inner
	}
	items := []item{{"log", inner{1}}, {"etc", inner{2}}, {"test", inner{3}}, {"bin", inner{4}}}
	r := newHost(t, lisp.Options{})
	r.must(r.Set("xs", lisp.Object(items)))
	r.eval(`(def part (get xs 0 'inner)) (def sorted (sort (fn (a b) (str-cmp-asc (get a 'name) (get b 'name))) xs)) (gc)
		(loopentries i x sorted (put xs i x))
		(let ((a (get xs 0))) { (put xs 0 (get xs 1)) (put xs 1 a) })
		(put (get xs 3) 'name "edited")`)
	wantSame(t, items, []item{{"etc", inner{2}}, {"bin", inner{4}}, {"log", inner{1}}, {"edited", inner{3}}})
	r.gives("(get part 'n)", "1")
}

func TestErrorsAreValues(t *testing.T) {
	r, quota := newHost(t, lisp.Options{}), errors.New("quota exceeded")
	r.register("fetch", func() error { return &lisp.Error{Symbol: "http", Err: quota, Data: map[string]int{"status": 429}} })
	r.gives(`(try (fetch) (fn (e) (list (get e 'symbol) (get e 'data "status") (get e 'line) (get e 'column))))`, "(http 429 1 6)")
	r.gives(`(try (list 1) car)`, "(1)")
	r.gives(`(try (try (car 1) (fn (e) (raise 'outer (get e 'message)))) (fn (e) (text-starts-with? (get e 'message) "car")))`, "t")
	r.gives(`(trap (raise 'mine "why"))`, "(exit-error mine)")
	e := r.raises("\n (try (fetch) (fn (e) (raise e)))", "http")
	wantIs(t, e, quota)
	wantSame(t, []any{e.Pos.Line, e.Pos.Column, e.Data}, []any{2, 7, map[string]int{"status": 429}})
	wantSame(t, r.raises(`(raise 'mine "why" 5)`, "mine", "why").Data.(lisp.Value).String(), "5")
}

var modules = map[string]string{
	"app/lib/a.lisp":      `(use "util.lisp" 'util) (print "a runs") (def n 0) (defun next () (setq n (util/step n))) (defun tag () 'n)`,
	"app/lib/util.lisp":   "(defun step (n) (+ n (size))) (defun size () 1) (defmacro twice (x) `(step (step ,x)))",
	"app/other/b.lisp":    `(use "util.lisp" 'util) (use "../lib/a.lisp" 'one) (def n (util/step (one/next)))`,
	"app/other/util.lisp": "(defun step (n) (* n 100))",
	"app/x.lisp":          `(use "y.lisp" 'y)`,
	"app/y.lisp":          `(use "x.lisp" 'x)`,
}

func TestModules(t *testing.T) {
	r := newHost(t, lisp.Options{FS: tree(modules)})
	r.prints("(mine 100 2 2 n 7 nil)")(r.load("app/main.lisp", []byte(`(def n 'mine)
		(use "other/b.lisp" 'b) (use "lib/a.lisp" 'a) (use "lib/util.lisp" 'util)
		(list n b/n (a/next) a/n (a/tag) (util/twice 5) (eq (car (trap step)) 'exit-ok))`)))
	wantSame(t, r.printed.String(), "a runs\n")
	for range 2 {
		r.prints("3")(r.snapshot().New().Call(r.ctx, "a/next"))
	}
	for range 2 {
		r.raises(`(use "x.lisp" 'x)`, "eval_error", "x.lisp uses y.lisp uses x.lisp")
	}
	r.raises(`(use "none.lisp" 'x)`, "eval_error", "cannot read")
}

func TestCheckKnowsTheHost(t *testing.T) {
	r := newHost(t, lisp.Options{FS: tree(modules)})
	r.register("charge", func(cents int) {})
	r.eval("(defun helper (x) x)")
	warnings, err := r.Check("app/main.lisp", strings.NewReader(`(use "lib/a.lisp" 'a) (def cap 9000000000) (charge (helper (a/next)))
(chrge 1) (charge) (helper) (text-upper) (a/nxt) (a/next 1)
(<= 200 cap 299) (str-to-i "08") (to-float "19.99") (fn (length) 1)`))
	r.must(err)
	want := []string{"did you mean charge?", "charge takes 1", "helper takes at least 1", "text-upper takes 1", "did you mean a/next?",
		"a/next takes 0", "between?", "parse-int", "parse-float", "the parameter length"}
	if len(warnings) != len(want) {
		t.Fatal(warnings)
	}
	for i, w := range warnings {
		wantText(t, errors.New(w.Message), want[i])
	}
	r.raises("cap", "variable_not_bound")
}

func TestAMailboxCanBeLargerAndTellsOfALoss(t *testing.T) {
	const workers = `(def me (self)) (looprange i 0 30 (spawn (fn () (send me i)))) (sleep 0.001) (length (mailbox-get me))`
	var warnings []lisp.Warning
	newHost(t, lisp.Options{MailboxSize: 30, OnWarning: func(w lisp.Warning) { t.Error(w) }}).gives(workers, "30")
	newHost(t, lisp.Options{OnWarning: func(w lisp.Warning) { warnings = append(warnings, w) }}).gives(workers, "10")
	wantSame(t, len(warnings), 1)
}

func TestABlockingFunctionEndsWithItsRequest(t *testing.T) {
	r, ended := newHost(t, lisp.Options{}), make(chan error, 1)
	r.must(r.RegisterBlocking("slow", func(ctx context.Context) {
		if _, ok := ctx.Deadline(); ok {
			<-ctx.Done()
		}
		ended <- ctx.Err()
	}))
	ctx, cancel := context.WithTimeout(r.ctx, 200*time.Millisecond)
	defer cancel()
	wantIs(t, errorOf(r.Eval(ctx, "(wait (spawn (fn () (slow))))")), context.DeadlineExceeded)
	wantIs(t, await(t, ended), context.DeadlineExceeded)
}

func TestTheLibrariesAreStrict(t *testing.T) {
	r := newHost(t, lisp.Options{MaxMemory: 4 << 20})
	for src, symbol := range map[string]string{
		`(parse-int "0x10")`: "read_error", `(parse-int " 1")`: "read_error", `(parse-int "9223372036854775808")`: "read_error",
		`(parse-float "inf")`: "read_error", `(parse-float "1e999")`: "read_error", `(parse-float "")`: "read_error",
		`(format "%d" 1.5)`: "type_error", `(format "%d")`: "eval_error", `(format "" 1)`: "eval_error", `(format "%1000001d" 1)`: "eval_error",
		`(text-pad-left "" 9000000)`: "out_of_memory", `(re-replace "" (str-replicate 9000 97) (str-replicate 9000 97))`: "out_of_memory",
		`(re-match "(" "")`: "eval_error", `(re-match (str-replicate 16385 97) "")`: "eval_error",
		`(time-parse "today")`: "read_error", `(time-format (time-now) "15" "Mars/Base")`: "type_error", `(time-unix 5)`: "type_error",
	} {
		r.raises(src, symbol)
	}
	r.gives(`(list (parse-int "-9223372036854775808") (text-length (format "%1000000d" 1)) (re-match (str-replicate 16384 97) ""))`,
		"(-9223372036854775808 1000000 nil)")
}
