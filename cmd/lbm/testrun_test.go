package main

import (
	"regexp"
	"strings"
	"testing"
)

var timing = regexp.MustCompile(`(?m)( \(\d+\.\d+s\)$|\t\d+\.\d+s)`)

// test runs lbm -test, and takes the times out of its output.
func (f folder) test(args ...string) result {
	f.Helper()
	r := f.Run(append([]string{"-test"}, args...)...)
	r.Stdout = timing.ReplaceAllString(r.Stdout, "")
	return r
}

// passes checks that each test in text passes.
func (f folder) passes(text string, args ...string) {
	f.Helper()
	f.Write("a_test.lisp", text)
	f.Equal(f.test(args...), result{Stdout: "ok  \ta_test.lisp\nPASS\n"})
}

// fails checks that each test fails, with a message that holds the text that is given for its body.
func (f folder) fails(tests map[string]string, args ...string) {
	f.Helper()
	var text strings.Builder
	var wants []string
	for body, want := range tests {
		wants = append(wants, want)
		text.WriteString("(deftest t" + strings.Repeat("x", len(wants)) + " " + body + ")\n")
	}
	f.Write("a_test.lisp", text.String())
	r := f.test(args...)
	reports := strings.Split(r.Stdout, "--- FAIL: ")[1:]
	if f.Equal(r.Code, 1); len(reports) != len(wants) {
		f.Fatalf("of\n%s%d tests failed:\n%s", &text, len(reports), r.Stdout)
	}
	for i, want := range wants {
		f.Contains(reports[i], want, "a_test.lisp:")
	}
}

func TestGuideToTesting(t *testing.T) {
	f := newFolder(t, nil)
	guide := f.manual("testing.md")
	for _, file := range regexp.MustCompile("(?s)`(\\w+\\.lisp)`[^`]*```lisp\n(.*?)```").FindAllStringSubmatch(guide, -1) {
		f.Write(file[1], file[2])
	}
	runs := regexp.MustCompile("(?s)\\$ lbm -test (.*?)\n(.*?)```").FindAllStringSubmatch(guide, -1)
	f.Equal(len(runs), 2)
	for _, run := range runs {
		f.Equal(f.test(strings.Fields(run[1])...).Stdout, timing.ReplaceAllString(run[2], ""))
	}
}

func TestFindingTests(t *testing.T) {
	const good = "(deftest one (print 'said) (expect 1 1)) (deftest Two)"
	f := newFolder(t, files{
		"a/x.lisp": "oops", "a/x_test.lisp": good, "a/b/y_test.lisp": "", "a/.hidden/z_test.lisp": "oops",
		"empty/x.lisp": "", "c.lisp": good,
	})
	f.Equal(f.test(), result{Stdout: "ok  \ta/b/y_test.lisp [no tests to run]\nok  \ta/x_test.lisp\nPASS\n"})
	f.Equal(f.test("./...", "a"), f.test())
	f.Equal(f.test("a/x.lisp", "c.lisp"), result{Stdout: "ok  \ta/x_test.lisp\nok  \tc.lisp\nPASS\n"})
	f.Equal(f.test("c.lisp", "-v", "-run", "^O"), result{Stdout: "=== RUN   one\n--- PASS: one\n    said\nok  \tc.lisp\nPASS\n"})
	f.Equal(f.test("empty"), result{Stdout: "?   \t*_test.lisp\t[no test files]\n"})
	f.failed(f.test("none"), 1, "lbm: none: ")
}

func TestFaultsOutsideTests(t *testing.T) {
	f := newFolder(t, files{"z_test.lisp": "(deftest good)"})
	for text, want := range map[string]string{
		"(deftest a) (list":        "a_test.lisp:1:13: ",
		"(expect 1 2)":             "a_test.lisp:1:1: got 1, want 2",
		"(deftest a)\n(deftest A)": "a_test.lisp:2:1: eval_error: deftest: the test a is defined already, at a_test.lisp:1:1",
		"(deftest (a) 1)":          "a symbol or a string",
		"(defun expect (a b) t)":   "a script has defined expect",
	} {
		f.Write("a_test.lisp", text)
		r := f.test()
		f.Equal(r.Code, 1)
		f.Contains(r.Stdout, want, "FAIL\ta_test.lisp [setup failed]\nok  \tz_test.lisp\nFAIL\n")
	}
}

func TestEachTestStartsAfresh(t *testing.T) {
	f := newFolder(t, files{"helpers.lisp": "(defun fresh () (list n (eeprom-read-i 0) (get-rpm) (calls 'set-duty)))"})
	const body = ` (expect (fresh) '(0 nil 0 nil)) (expect (secs-since 0) 0 0.1)
		(setq n 1) (eeprom-store-i 0 1) (mock 'get-rpm 1) (set-duty 0) (spawn (fn () {(sleep 5400) oops})) (sleep 3600))`
	f.passes("(deftest a"+body+"(deftest b"+body+"(def n 0)", "-device", "vesc", "-s", "helpers.lisp")
}

func TestWarningsAreGivenOnce(t *testing.T) {
	r := newFolder(t, files{"a_test.lisp": "(defun f () 1 2) (deftest a) (deftest b)"}).test()
	if r.Code != 0 || strings.Count(r.Stderr, "warning") != 1 {
		t.Errorf("%+v", r)
	}
}

func TestExpect(t *testing.T) {
	f := newFolder(t, nil)
	f.passes(`(deftest alike
		(expect (list 1 2u32 0.5 "a" [1] 'b '(1 . 2) [|1|]) '(1.0 2b 0.5f64 "a" [1] b (1 . 2) [|1.0|]))
		(expect (table 'a 1 'b 2) (table 'b 2.0 'a 1))
		(expect '((1.04)) '((1)) 0.05)
		(expect (expect nil nil) t))`)
	f.fails(map[string]string{
		"(expect 1 2) (expect 3 4)":                                "got 3, want 4",
		"(expect '(1.06) '(1) 0.05)":                               "want (1) within 0.05",
		"(expect 0.1 0.1f64)":                                      "0.10000000149011612 is not 0.1",
		"(expect 9007199254740993i64 9007199254740992i64)":         "got 9007199254740993i64",
		"(expect 18446744073709551615u64 18446744073709551614u64)": "got 18446744073709551615u64",
		`(expect "a" 'a)`:                                          `got "a", want a`,
		"(expect '(1 2) '(1))":                                     "got (1 2), want (1)",
		"(expect [|1|] '(1))":                                      "got [|1|], want (1)",
		"(expect (table 'a 1) (table 'a 1 'b 2))":                  "want ",
		"(expect (range 200) (append (range 199) '(7)))":           "the first difference is 199 for 7",
		"(expect (bufcreate 900) (bufcreate 901))":                 "differ at byte 900",
		"(expect 1 1 -1)":                                          "tolerance",
		"(var l (list 1)) (setcar l l) (expect l l)":               "cyclic",
	})
}

func TestWaysToFail(t *testing.T) {
	f := newFolder(t, files{"dies.lisp": "(sleep 1) (car 1)"})
	f.fails(map[string]string{
		"(print 'before) (car 1)":    "    before\n    a_test.lisp:",
		"(spawn (fn () (car 1)))":    "process 2: type_error",
		"(exit-ok 1) 2":              "ended before the test did",
		"unbound":                    "unbound is not bound",
		"(recv (x 1))":               "deadlock",
		"(loopwhile t (sleep 1))":    "a higher -for",
		`(start-script "none.lisp")`: "start-script: none.lisp: ",
		"(mock 'print 1)":            "mock: the name print is reserved",
		"(calls 'f)":                 "the calls of f are not recorded",
		"(mock 'f 1) (last-call 'f)": "f has not been called",
		"(feed-event 1)":             "feed-event: ",
		"(deftest inner)":            "cannot define another",
		"(looprange i 0 9000 {(print i) (expect (= i 4000) nil)})": "    4000\n    a_test.lisp:",
	}, "-for", "1h")
	for body, want := range map[string]string{
		"(exit 0)":                             "(exit 0) was called",
		`(start-script "dies.lisp") (sleep 2)`: "dies.lisp:1:11: ",
	} {
		f.Write("a_test.lisp", "(deftest a "+body+")")
		r := f.test()
		f.Equal(r.Code, 1)
		f.Contains(r.Stdout, want)
	}
	f.Write("a_test.lisp", "(loopwhile t (sleep 1))")
	f.Contains(f.test("-timeout", "100ms").Stdout, "timed out after 100ms; a script that never ends needs start-script")
}

func TestMocksAndCalls(t *testing.T) {
	newFolder(t, files{"app.lisp": "(defun sense () 1) (defun twice (x) (* 2 x)) (def seen (sense))"}).passes(`
		(deftest values-and-functions
			(mock 'a '(1 2)) (mock 'b 'timeout) (mock 'c +) (mock 'd (fn (x) (list x))) (mock 'e nil)
			(expect (list (a 0) (b) (c 1 2) (d 'x) (e)) '((1 2) timeout 3 (x) nil))
			(expect (map calls '(a b c d)) '(((0)) (()) ((1 2)) ((x)))))
		(deftest outlives-a-definition
			(mock 'sense 5) (start-script "app.lisp") (expect seen 5)
			(mock 'sense 6) (load "app.lisp") (expect seen 6)
			(mock 'twice twice) (expect (twice 4) 8) (expect (calls 'twice) '((4))))
		(deftest arguments-are-copied
			(var b (bufcreate 1)) (var l (list 1 b)) (var a (array 1))
			(mock 'f t) (f l a) (bufset-u8 b 0 7) (setcar l 2) (setix a 0 2) (f l a)
			(expect (calls 'f) '(((1 [0]) [|1|]) ((2 [7]) [|2|])))
			(setcdr l l) (f l) (setcar l l) (f l)
			(clear-calls 'f) (expect (calls 'f) nil) (f) (clear-calls) (expect (calls 'f) nil))
		(deftest record-is-bounded
			(var b (bufcreate 1000000))
			(mock 'f t) (looprange i 0 33 (f i b)) (expect (length (calls 'f)) 33)
			(f 33 b) (hide-trapped-error) (expect (trap (calls 'f)) '(exit-error out_of_memory)) (expect (car (last-call 'f)) 33))`)
}

func TestFeedingADevice(t *testing.T) {
	f := newFolder(t, files{"src/lib.lisp": "(def last-frame nil)", "src/app.lisp": `
		(import "lib.lisp" 'lib) (read-eval-program lib)
		(event-register-handler (spawn (fn () (loopwhile t (recv
			((event-can-sid . (? frame)) (setq last-frame frame))
			(event-shutdown (set-brake 1)))))))
		(event-enable 'event-can-sid) (event-enable 'event-shutdown)
		(uart-start 9600) (def reply (bufcreate 2))
		(spawn (fn () {(uart-write "?") (uart-read-bytes reply 2 0)}))
		(loopwhile t {(set-current 1) (sleep 0.001)})`})
	f.passes(`
		(deftest events (start-script "src/app.lisp")
			(feed-can-sid 5 [1 0]) (expect last-frame '(5 . [1 0]))
			(feed-event 'event-shutdown) (expect (calls 'set-brake) '((1))))
		(deftest mock-answers (mock 'uart-write (fn (text) (feed-uart [4 2]))) (start-script "src/app.lisp") (expect reply [4 2]))
		(deftest record-takes-no-memory (start-script "src/app.lisp") (sleep 5)
			(var all (calls 'set-current)) (sleep 1) (expect (> (length all) 4000) t))`, "-device", "vesc")
}

func TestCoverage(t *testing.T) {
	f := newFolder(t, files{
		"app.lisp":        "(defun f (x)\n (if x\n  (list 1)\n  (list 2)))\n(defun g () {\n (list 3)\n ; none\n (list 4)})",
		"a_test.lisp":     `(load "app.lisp") (deftest a (f t))`,
		"sub/b_test.lisp": `(deftest b (start-script "../app.lisp") (f nil))`,
	})
	f.Contains(f.test("-cover", "a_test.lisp").Stdout,
		"app.lisp:4-8: never ran\napp.lisp: 3 of 7 lines ran\ncoverage: 42.8% of lines\nPASS\n")
	f.Contains(f.test("-cover").Stdout, "b_test.lisp\napp.lisp:5-8: never ran\napp.lisp: 4 of 7 lines ran\n")
}
