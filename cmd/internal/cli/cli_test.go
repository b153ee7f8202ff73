package cli_test

import (
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/cmd/internal/cli"
)

func ExampleParseAnywhere() {
	flags := flag.NewFlagSet("tool", flag.ContinueOnError)
	var limit cli.Size
	flags.Var(&limit, "limit", "the most `bytes` to write")
	files, err := cli.ParseAnywhere(flags, []string{"a.lisp", "-limit", "1536K", "b.lisp"})
	fmt.Println(files, limit, err)
	// Output: [a.lisp b.lisp] 1.5 MiB <nil>
}

func TestParseAnywhere(t *testing.T) {
	for line, want := range map[string]string{
		"a -v b --o x c": "[a b c] true x",
		"-o=x - -v=0 a":  "[- a] false x",
		"a -- -v --":     "[a -v --] false ",
		"-o -- a -v":     "[a] true --",
		"-o -v a":        "[a] false -v",
		"a -o":           "flag needs an argument: -o",
		"a -x b":         "flag provided but not defined: -x",
	} {
		flags := flag.NewFlagSet("tool", flag.ContinueOnError)
		flags.SetOutput(io.Discard)
		verbose, output := flags.Bool("v", false, ""), flags.String("o", "", "")
		operands, err := cli.ParseAnywhere(flags, strings.Fields(line))
		got := fmt.Sprintf("%v %v %v", operands, *verbose, *output)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", line, got, want)
		}
	}
}

func TestSize(t *testing.T) {
	for text, want := range map[string]cli.Size{
		"0": 0, "010": 10, "0x1B": 27, "7B": 7, "2k": 2048, "2KiB": 2048, "2kB": 2000, "3M": 3 << 20, "5GB": 5e9,
		"9223372036854775807": 1<<63 - 1, "8589934591G": 1<<63 - 1<<30,
	} {
		var got cli.Size
		if err := got.Set(text); err != nil || got != want {
			t.Errorf("%q: got %d and %v, want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "K", "-1", "+1", "1.5M", "1KK", "1T", "0x", "9223372036854775808", "8589934592G", "99999999999999999999"} {
		if new(cli.Size).Set(text) == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func TestPrintable(t *testing.T) {
	for text, want := range map[string]string{
		`C:\å "日本" ` + "\ufffd":  `C:\å "日本" ` + "\ufffd",
		"\x1b[2J\n\t\x7f":        `\x1b[2J\n\t\x7f`,
		"\u009b\u202e\u2028\x9b": `\u009b\u202e\u2028\x9b`,
	} {
		if got := cli.Printable(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestNullDeviceIsNoTerminal(t *testing.T) {
	null, err := os.Open(os.DevNull)
	if err != nil {
		t.Fatal(err)
	}
	defer null.Close()
	if cli.IsTerminal(null) {
		t.Error("it passes for one")
	}
}
