package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

func example(f folder, name string) string {
	path, err := filepath.Abs("../../examples/" + name)
	f.Must(err)
	return path
}

func TestTheCruiseExamplePasses(t *testing.T) {
	f := newFolder(t, nil)
	r := f.Run("-test", example(f, "cruise"))
	f.Equal(r.Stderr, "")
	f.Contains(r.Stdout, "PASS\n")
}

var smallRig = files{
	"rig.lisp":  `(node esc vesc "esc.lisp" (vehicle scooter)) (node dash vesc-express "dash.lisp")`,
	"esc.lisp":  `(def n 7) (print "hi") (set-current 20) (get-vin) (sleep 0.5) (car 1)`,
	"dash.lisp": `(sleep 0.1) (trap (cdr 1))`,
}

func TestARigNamesItsNodes(t *testing.T) {
	f := newFolder(t, smallRig)
	r := f.Run("-rig", "rig.lisp", "-trace=^set", "-for", "0.9s", "-watch", "esc:n,esc:get-current,dash:none", "-every", "0.4s", "-csv", "a.csv")
	f.Equal(r.Code, 1)
	f.Contains(r.Stdout, "[esc] hi\n[esc]   0.0", "(set-current 20) => t\n")
	f.Equal(strings.Count(r.Stdout, "\n"), 2)
	f.Contains(r.Stderr, "(main on esc): type_error", "warning: dash: trapped type_error", "dash:none was never")
	table, err := os.ReadFile(f.Path("a.csv"))
	f.Must(err)
	f.Equal(string(table), "seconds,esc:n,esc:get-current,dash:none\n0.4,7,20,\n0.8,7,20,\n0.9,7,20,\n")
	f.Contains(f.Run("-device", "vesc", "-device", "vesc-express", "-e", "1").Stderr, "pass -rig")
	f.failed(f.Run("-rig", "rig.lisp", "-watch", "n", "-csv", "b.csv"), 1, "as in esc:n")
}

func TestTheREPLFeedsAndMocks(t *testing.T) {
	r := newFolder(t, nil).Pipe("(feed-adc 0 2.5)\n(mock 'get-vin 9)\n(list (get-adc) (get-vin))\n", "-device", "vesc", "-i")
	if !strings.Contains(r.Stdout, "(2.500000f32 9)") {
		t.Error(r)
	}
}

func TestGoldenPictures(t *testing.T) {
	draw := func(colour string) string {
		return "; lbm: -device vesc-express\n(deftest a (disp-load-ssd1351 1 2 3 4 5 40) (disp-clear " + colour + `) (expect-screen "a.png"))`
	}
	f := newFolder(t, files{
		"a_test.lisp": draw("0xff"),
		"b_test.lisp": "; lbm: -device vesc -vehicle bicycle\n(deftest b (set-slope 0.1) (sleep 1) (expect (get-speed) -0.9 0.1))",
	})
	f.Contains(f.Run("-test").Stdout, "cannot read the picture", "-update")
	f.Equal(f.Run("-test", "-update").Code, 0)
	f.Equal(f.Run("-test").Code, 0)
	f.Write("a_test.lisp", draw("0xfe"))
	f.Contains(f.Run("-test").Stdout, "a_test.lisp:2:", "in 16384 pixels")
	_, err := os.Stat(f.Path("a.diff.png"))
	f.Must(err)
}

// serving starts lbm, and returns the last word of the first line that it writes to standard error.
func (f folder) serving(t *testing.T, args ...string) string {
	cmd := f.Command(args...)
	stderr, err := cmd.StderrPipe()
	f.Must(err)
	f.Must(cmd.Start())
	t.Cleanup(func() {
		cmd.Process.Kill()
		cmd.Wait()
	})
	lines := bufio.NewReader(stderr)
	line, err := lines.ReadString('\n')
	f.Must(err)
	go lines.WriteTo(io.Discard)
	return strings.TrimSpace(line[strings.LastIndex(line, " "):])
}

func TestTheViewNeedsItsToken(t *testing.T) {
	f := newFolder(t, smallRig)
	address := f.serving(t, "-rig", "rig.lisp", "-view")
	root := address[:strings.LastIndex(strings.TrimSuffix(address, "/"), "/")]
	f.Contains(root, "http://127.0.0.1:")
	for url, want := range map[string]int{address: 200, address + "state": 200, root + "/state": 403, root + "/x/state": 403, root: 403} {
		response, err := http.Get(url)
		f.Must(err)
		response.Body.Close()
		f.Equal(response.StatusCode, want)
	}
}

func TestTheViewInABrowser(t *testing.T) {
	browser, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("CI") != "true" {
		t.Skip("chromium is not installed")
	}
	f := newFolder(t, files{"main.lisp": `(print "<b>start</b>") (disp-load-ssd1351 1 2 3 4 5 40) (disp-clear 0xff) (gpio-configure 4 'pin-mode-in-pu)
		(def volts 0) (loopwhile t { (setq volts (get-adc)) (if (= (gpio-read 4) 0) (print "pressed")) (sleep 0.02) })`})
	address := f.serving(t, "-device", "vesc-express", "-view", "-watch", "volts", "main.lisp")
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browser), chromedp.NoSandbox)...)
	defer cancel()
	ctx, cancel = chromedp.NewContext(ctx, chromedp.WithErrorf(t.Logf))
	defer cancel()
	until := func(condition string) chromedp.Action {
		return chromedp.Poll(condition, nil, chromedp.WithPollingInterval(50*time.Millisecond))
	}
	const output, slider = `document.getElementById("output").textContent`, `document.querySelector("input")`
	f.Must(chromedp.Run(ctx,
		chromedp.Navigate(address),
		until(output+`.includes("<b>start</b>") && !document.querySelector("b") && document.querySelector("img")?.naturalWidth === 128 && !!`+slider),
		chromedp.Evaluate(slider+`.value = 2.5; `+slider+`.dispatchEvent(new Event("input"))`, nil),
		until(`document.getElementById("legend").textContent.includes("volts 2.50")`),
		chromedp.Evaluate(`[...document.querySelectorAll("button")].find(b => b.textContent === "pin 4").dispatchEvent(new Event("pointerdown"))`, nil),
		until(output+`.includes("pressed")`),
		chromedp.Click(`//button[text()="Power cycle"]`),
		until(output+`.split("start").length === 3`),
		chromedp.Click("#pause", chromedp.ByQuery),
		until(`document.getElementById("pause").textContent === "Resume"`),
	))
}
