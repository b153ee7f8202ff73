package device_test

import (
	"context"
	"errors"
	"image"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
)

func TestTimeIsVirtual(t *testing.T) {
	for profile, ticks := range map[string]string{"vesc": "36000", "vesc-express": "3600"} {
		b := newBench(t, profile)
		b.start(`(def start (systime)) (sleep 3600) (print (to-i (secs-since start)) " " (to-i (/ (systime) 1000)))`)
		b.must(b.Run(t.Context()))
		b.expectOutput("3600 " + ticks)
	}
}

func TestDeadlineEndsABusyLoop(t *testing.T) {
	var traces [2][]string
	for i := range traces {
		b := newBench(t, "vesc")
		b.SetDeadline(50 * time.Millisecond)
		b.start(`(spawn (fn () (loopwhile t (set-duty (rand))))) (loopwhile t (get-rpm))`)
		b.must(b.Run(t.Context()))
		b.expectOutput()
		if traces[i] = b.trace; b.Now().Round(time.Millisecond) != 50*time.Millisecond || len(b.trace) < 100 {
			t.Errorf("%d calls until %v", len(b.trace), b.Now())
		}
		if _, err := b.Interp().Eval(t.Context(), "(sleep 1)"); !errors.Is(err, device.ErrTimeUp) {
			t.Errorf("after the deadline: got %v", err)
		}
	}
	if !slices.Equal(traces[0], traces[1]) {
		t.Error("two runs differ")
	}
}

func TestCancel(t *testing.T) {
	b := newBench(t, "vesc")
	ctx, cancel := context.WithCancel(t.Context())
	b.must(b.Interp().Register("cancel", cancel))
	b.start(`(cancel) (loopwhile t (sleep 1))`)
	if err := b.Run(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTrace(t *testing.T) {
	b := newBench(t, "vesc")
	b.start(`(sleep 1.5) (set-current (get-vin)) (can-recv-sid 1) (trap (set-duty 'x)) (send-data (bufcreate 129))`)
	b.must(b.Run(t.Context()))
	for i, line := range b.trace {
		b.trace[i] = line[:6] + line[10:] // to a hundredth of a second
	}
	want := []string{"  1.50 (get-vin) => 48.000000f32", "  1.50 (set-current 48.000000f32) => t", "  1.50 (can-recv-sid 1) waits",
		"  2.50 (set-duty x) fails", "  2.50 (send-data [129 bytes]) => t"}
	if diff := cmp.Diff(want, b.trace); diff != "" {
		t.Error(diff)
	}
}

func TestOthersGoOnWhenTheScriptFails(t *testing.T) {
	b := newBench(t, "vesc")
	b.start("(spawn (fn () { (sleep 1) (print 'alive) }))\n(set-current (eeprom-read-f 0))")
	b.must(b.Run(t.Context()))
	if len(b.errors) != 1 || !strings.HasPrefix(b.errors[0], "script.lisp:2:1: ") ||
		!strings.HasSuffix(b.errors[0], "eval_error: set-current: argument 1: expected a number, got nil\n") {
		t.Errorf("errors: %q", b.errors)
	}
	b.errors = nil
	b.expectOutput("alive")
}

func TestMainRunsOnce(t *testing.T) {
	const main = `(defun main () (print 'main (rest-args))) `
	for script, want := range map[string][]string{
		main:                                    nil,
		main + `(image-save) (print 'end)`:      {"end", "mainnil"},
		main + `(image-save) (image-save)`:      {"mainnil"},
		main + `(image-save) (main 1) (main 2)`: {"main(1)", "main(2)"},
		`(print (trap (image-save)))`:           {"(exit-error eval_error)"},
	} {
		b := newBench(t, "vesc")
		b.start(script)
		b.must(b.Run(t.Context()))
		b.expectOutput(want...)
	}
}

func TestRestartKeepsWhatIsStored(t *testing.T) {
	b := newBench(t, "vesc-express")
	b.start(`
		(def starts (+ (or (eeprom-read-i 0) 0) 1))
		(print (list starts (conf-get 'controller-id) (conf-get 'wifi-mode) (bufget-u8 (rtc-data) 0) (to-i (secs-since 0))))
		(eeprom-store-i 0 starts)
		(conf-set 'controller-id 7) (conf-store) (conf-set 'wifi-mode 0)
		(bufset-u8 (rtc-data) 0 9)
		(spawn (fn () { (sleep 1) (print 'survived) }))
		(sleep-deep (if (< starts 3) 60 -1))
		(print 'went-on)`)
	b.runFor(90 * time.Second)
	b.expectOutput("(1 2 1 0 0)", "(2i32 7 1 9 0)")
	b.runFor(time.Hour)
	b.expectOutput("(3i32 7 1 9 0)")
	if want := time.Hour + 90*time.Second; b.Now() != want {
		t.Errorf("the time is %v, want %v", b.Now(), want)
	}
}

func TestEvents(t *testing.T) {
	b := newBench(t, "vesc")
	err := b.Feed("event", lisp.Symbol("event-shutdown"))
	if err == nil || !strings.Contains(err.Error(), "has not enabled event-shutdown") {
		t.Errorf("got %v", err)
	}
	b.start(`
		(event-register-handler (spawn (fn () (loopwhile t (recv ((? e) (print e)))))))
		(map event-enable '(event-shutdown event-can-sid event-can-eid event-data-rx event-icu-width))
		(event-enable 'event-can-eid 0)
		(print (can-recv-sid))
		(print (can-recv-sid 2))`)
	b.runFor(time.Second)
	b.must(b.Feed("can-sid", 1, []byte{1, 2}))
	b.runFor(time.Second)
	b.expectOutput("(1i32 [1 2])")
	b.runFor(2 * time.Second)
	b.expectOutput("timeout")

	b.must(errors.Join(b.Feed("can-sid", 2, []int{3}), b.Feed("can-eid", 3, []byte{4}), b.Feed("data", []byte{5}),
		b.Feed("pulse", 6, 7), b.Feed("event", lisp.Symbol("event-shutdown"))))
	b.runFor(time.Second)
	b.expectOutput("(event-can-sid 2i32 . [3])", "(event-data-rx . [5])", "(event-icu-width 6 . 7)", "event-shutdown")
	if len(b.warnings) != 1 || !strings.Contains(b.warnings[0], "lost") {
		t.Errorf("warnings: %q", b.warnings)
	}
}

func TestUARTBlocksAndTimesOut(t *testing.T) {
	b := newBench(t, "vesc")
	b.start(`
		(def buffer (bufcreate 5))
		(defun show (n) (print (list n buffer (round (secs-since 0)))))
		(uart-start 9600)
		(show (uart-read buffer 4))
		(show (uart-read buffer 4 nil nil 2))
		(show (uart-read buffer 4 1 nil 100))
		(show (uart-read-until buffer 4 0 10))
		(show (uart-read-bytes buffer 2 0))`)
	for _, data := range [][]byte{nil, {1}, nil, {2, 3}, {4, 5, 6}, {10, 7}, {8}, nil} {
		b.must(b.Feed("uart", data))
		b.runFor(time.Second)
	}
	b.expectOutput("(0u [0 0 0 0 0] 0.000000f32)", "(1u [1 0 0 0 0] 2.000000f32)", "(4u [1 2 3 4 5] 4.000000f32)",
		"(t [6 10 0 4 5] 5.000000f32)", "(t [7 8 0 4 5] 6.000000f32)")
}

func TestFeedRefusesWhatDoesNotFit(t *testing.T) {
	b := newBench(t, "vesc")
	for want, err := range map[string]error{
		"vesc has no input usb, only: adc, ":              b.Feed("usb"),
		"the input is (can-sid id data), but got 1":       b.Feed("can-sid", 1),
		"a frame holds at most 8 bytes":                   b.Feed("can-sid", 1, make([]byte, 9)),
		"argument 1: this device has no pin pin-x, only ": b.Feed("pin", lisp.Symbol("pin-x"), 1),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestNativeLibraryWarnsOnce(t *testing.T) {
	b := newBench(t, "vesc")
	b.start(`(looprange i 0 3 (load-native-lib [0]))`)
	b.must(b.Run(t.Context()))
	if len(b.warnings) != 1 || !strings.HasPrefix(b.warnings[0], "script.lisp:1:18: warning: a native library cannot run") ||
		!strings.Contains(b.warnings[0], "profile") {
		t.Errorf("warnings: %q", b.warnings)
	}
}

func TestMemoryIsTheScriptsAlone(t *testing.T) {
	b := newBench(t, "vesc-express")
	b.start(`
		(def file (f-open "big" "w"))
		(looprange i 0 200 { (f-write file (bufcreate 1000)) (eeprom-store-i i i) })
		(def firmware (fw-data))
		(print (f-size file))
		(print (trap (f-read (f-open "big" "r") 200000)))
		(def kept (bufcreate 1))
		(print (trap (buf-resize kept 200000)))
		(print (buflen (buf-resize kept 50000)))`)
	b.must(b.Run(t.Context()))
	b.expectOutput("200000i32", "(exit-error out_of_memory)", "(exit-error out_of_memory)", "50001")

	b = newBench(t, "vesc")
	b.start(`(def kept (range 1000)) (spawn "worker" 77 (fn () (sleep 1)))`)
	b.must(b.Run(t.Context()))
	if peaks := b.Peaks(); peaks.Pairs < 1000 || peaks.Pairs > 1100 ||
		!strings.Contains(peaks.String(), " of 77 words in worker, spawned at script.lisp:1:25") {
		t.Errorf("peaks:\n%v", peaks)
	}
}

func TestDriverSizesTheScreen(t *testing.T) {
	if newBench(t, "vesc").Screen() != nil {
		t.Error("a motor controller has a screen")
	}
	b := newBench(t, "vesc-express")
	for _, c := range []struct {
		source string
		size   image.Point
	}{
		{"(disp-load-st7789 1 2 3 4 5 16)", image.Pt(320, 240)},
		{"(ext-disp-orientation 0)", image.Pt(240, 320)},
	} {
		if got := b.eval(c.source); got != "t" || b.Screen().Image().Bounds().Size() != c.size {
			t.Errorf("%s gives %s and %v", c.source, got, b.Screen().Image().Bounds())
		}
	}
	b.eval(`(disp-render (img-buffer 'indexed2 200 100) 0 0 '(0xff0000 0))`)
	if red, _, _, _ := b.Screen().Image().At(199, 99).RGBA(); red != 0xffff || b.Now().Round(time.Millisecond) != 20*time.Millisecond {
		t.Errorf("20,000 pixels of 16 bits at 16 MHz: red is %x at %v", red, b.Now())
	}
}

func TestDrawingTakesTime(t *testing.T) {
	b := newBench(t, "vesc-express")
	b.eval(`(def image (img-buffer 'indexed2 500 400))`)
	for source, want := range map[string]time.Duration{
		`(img-rectangle image 0 0 300 100 1 '(filled))`: 3 * time.Millisecond,
		`(img-rectangle image 0 0 300 100 1)`:           0,
		`(img-circle image 0 0 2000 1 '(filled))`:       20 * time.Millisecond,
	} {
		start := b.Now()
		if result := b.eval(source); (b.Now() - start).Round(time.Millisecond) != want {
			t.Errorf("%s gives %s after %v, want %v", source, result, b.Now()-start, want)
		}
	}
}

func TestWholeLanguage(t *testing.T) {
	for _, c := range []struct {
		profile *device.Profile
		whole   bool
		has     bool
	}{{profileOf(t, "vesc"), false, false}, {profileOf(t, "vesc"), true, true}, {device.Plain(), false, true}} {
		d, err := c.profile.New(device.Options{WholeLanguage: c.whole})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := d.Interp().Eval(t.Context(), "load"); (err == nil) != c.has {
			t.Errorf("%s, whole language %t: got %v", c.profile.Name(), c.whole, err)
		}
	}
}
