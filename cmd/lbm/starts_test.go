package main

import (
	"strings"
	"testing"
)

// These are scripts that a device fails, or in which it loses something without a word, each beside one that it passes.
func TestWhatADeviceFails(t *testing.T) {
	const readTwice = `(uart-start 9600) (defun main () (print (uart-write "hi"))) (image-save) (main)`
	nested := func(depth string) string {
		return "(def h nil) (looprange i 0 " + depth + " (setq h (list h i))) (gc) (print 'ok)"
	}
	constants := func(n int) string {
		return "@const-start " + strings.Repeat("(def a (bufcreate 20000)) ", n) + "(print 'ok)"
	}
	f := newFolder(t, nil)
	for _, c := range []struct{ device, script, stdout, stderr string }{
		{"vesc", readTwice, "t\n", "call uart-start first"},
		{"vesc", `(def n 0) (print 'top) (defun main () (print (setq n (+ n 1)))) (image-save) (main)`, "top\n1\n1\n", ""},
		{"vesc", `(def n (or (eeprom-read-i 0) 0)) (eeprom-store-i 0 1) @const-start (def l (list n)) (print l)`, "(0)\n", "written once"},
		{"vesc", `@const-start (def l (list 1.5)) (defun f () l) (print (length (f)))`, "1\n1\n", ""},
		{"vesc", constants(6), "ok\nok\n", ""},
		{"vesc", constants(7), "", "flash_full"},
		{"vesc-express", `(def p (dm-create 100)) (defun main () t) (print (image-save))`, "nil\nnil\n", "dm-create"},
		{"vesc-express", "(defun main () t) (print (image-save)) ;" + strings.Repeat(" ", 524240), "nil\nnil\n", "no room"},
		{"vesc", `(import "main.lisp" 'd) (bufset-u8 d 0 1)`, "", "read-only"},
		{"vesc", nested("150"), "ok\nok\n", ""},
		{"vesc", nested("170"), "", "collector's stack"},
		{"vesc", "(lbm-set-gc-stack-size 200) " + nested("170"), "ok\nok\n", ""},
		{"vesc", `(loopwhile t { (set-current 10) (sleep 0.9) })`, "", ""},
		{"vesc", `(loopwhile t { (set-current 10) (sleep 1.1) })`, "", "1:16: warning: the motor is released"},
		{"vesc", `(set-current 10) (loopwhile t { (timeout-reset) (sleep 0.9) })`, "", ""},
		{"vesc", `(set-current 10) (conf-store)`, "", "releases the motor"},
		{"vesc", `(conf-store) (sleep 0.09) (set-current 10)`, "", "is ignored"},
		{"vesc", `(conf-store) (sleep 0.11) (set-current 10) (set-current 0)`, "", ""},
		{"vesc", `(can-cmd 1 "a") (sleep 0.4) (can-cmd 1 "b")`, "", "drops this command"},
		{"vesc", `(can-cmd 1 "a") (can-cmd 2 "a") (sleep 0.6) (can-cmd 1 "b")`, "", ""},
		{"vesc", `(send-data (range 100))`, "", ""},
		{"vesc", `(send-data (range 101))`, "", "only the first 100"},
		{"vesc-express", `(sleep-deep 7200)`, "", "at most 4295 seconds"},
		{"vesc", `(looprange i 0 3 (trap (car i)))`, "", "1:24: warning: trapped type_error: car"},
		{"vesc@6.05", `(print (take (sysinfo 'fw-ver) 2)) (image-save)`, "(6 5)\n(6 5)\n", "image-save is not bound"},
		{"vesc@6.06", `(get-duty-abs)`, "", "get-duty-abs is not bound"},
		{"vesc-express@6.05", `(nvs-list)`, "", "nvs-list is not bound"},
		{"vesc-express-psram", `(print (buflen (bufcreate 400000)))`, "400000\n400000\n", ""},
		{"dash35b", `(disp-orientation 1) (print (disp-render (img-buffer 'indexed2 480 8) 0 0 '(0 1)))`, "t\nt\n", ""},
		{"dash16", `(print (bt1-pressed))`, "nil\nnil\n", ""},
		{"vdisp", `(hw-init) (print (read-button 1))`, "nil\nnil\n", ""},
		{"vbms16", `(bms-init 12) (print (length (bms-get-vcells)))`, "12\n12\n", ""},
		{"vbms32", `(bms-init 12 8) (print (length (bms-get-vcells)) (bms-get-param 'cells_ic2))`, "2016\n2016\n", ""},
	} {
		f.Write("main.lisp", c.script)
		r := f.Run("-device", c.device, "-for", "3s", "-boots", "2", "main.lisp")
		if r.Stdout != c.stdout || !strings.Contains(r.Stderr, c.stderr) || (c.stderr == "") != (r.Stderr == "") {
			t.Errorf("%s: %.200s\n got %q and %.300q\nwant %q and %q", c.device, c.script, r.Stdout, r.Stderr, c.stdout, c.stderr)
		}
	}
}

func TestTrappedErrorsShowOnceUnlessSilenced(t *testing.T) {
	f := newFolder(t, files{"main.lisp": "(looprange i 0 3 (trap (car i)))"})
	r := f.Run("-device", "vesc", "main.lisp")
	f.Equal([]int{r.Code, strings.Count(r.Stderr, "trapped")}, []int{0, 1})
	f.prints("", "-device", "vesc", "-quiet-traps", "main.lisp")
}

func TestATestCyclesThePower(t *testing.T) {
	f := newFolder(t, files{"main.lisp": `(def level (or (eeprom-read-i 0) 1)) (def scratch 0)
		(loopwhile t { (setq level (bufget-u8 (recv-data) 0)) (setq scratch 1) (eeprom-store-i 0 level) })`})
	f.passes(`(deftest settings-survive (def mine 5) (mock 'get-vin 1) (start-script "main.lisp") (feed-data [7])
		(power-cycle) (expect (list level scratch mine (get-vin)) '(7 0 5 1))
		(feed-data [8]) (expect level 8) (expect (trapped-errors) nil))`, "-device", "vesc")
}

func TestTestsShowWhatADeviceHides(t *testing.T) {
	f := newFolder(t, files{"main.lisp": `(uart-start 115200) (def b (bufcreate 512)) (def got 0)
		(loopwhile t { (setq got (+ got (uart-read b 512))) (sleep 0.005) })`})
	f.passes(`(deftest a-reader-keeps-up (start-script "main.lisp") (feed-uart (range 400)) (sleep 1) (expect got 400))`, "-device", "vesc")
	for body, want := range map[string]string{
		`(trap (car 1)) (expect (trapped-errors) nil)`:                "type_error: car",
		`(mock 'get-speeed 5)`:                                        "nothing defines or calls it; did you mean get-speed?",
		`(mock 'set-current nil) (set-current)`:                       "takes 1 to 2 arguments",
		`(mock 'f nil) (defun f (x) x) (f)`:                           "takes at least 1 argument",
		`(uart-start 9600) (feed-uart (range 129)) (uart-read [0] 1)`: "holds only 128",
		`(event-register-handler (spawn (fn () (sleep 9)))) (event-enable 'event-can-sid)
			(looprange i 0 11 (feed-can-sid i [1]))`: "the event is lost",
	} {
		f.Write("a_test.lisp", "(deftest a "+body+")")
		r := f.Run("-test", "-device", "vesc")
		f.Contains(r.Stdout+r.Stderr, want)
	}
}
