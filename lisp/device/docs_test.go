package device_test

import (
	"os"
	"regexp"
	"strings"
	"testing"
	"time"
)

func manual(t *testing.T, page string) string {
	t.Helper()
	text, err := os.ReadFile("../../docs/" + page)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r", "")
}

func TestProfilesInTheManual(t *testing.T) {
	examples := regexp.MustCompile("(?s)```lisp\n(.*?)```").FindAllStringSubmatch(manual(t, "profiles.md"), -1)
	if len(examples) != 3 {
		t.Fatalf("found %d examples", len(examples))
	}
	board, native, other := newBench(t, examples[0][1]), newBench(t, examples[1][1]), newBench(t, examples[2][1])

	board.start(`(print (list (hw-reg-en 1) (conf-get 'si-battery-cells) (to-i (conf-get 'l-current-max 2))))`)
	board.runFor(time.Second)
	board.expectOutput("(t 20 400)")

	native.start(`(load-native-lib [0]) (print (ext-ws2812-set-color 0 255))`)
	native.runFor(time.Second)
	if native.expectOutput("t"); native.warnings != nil {
		t.Errorf("warnings: %q", native.warnings)
	}

	other.start(`(print (list key-count (read-key) (read-key 0.5)))`)
	other.runFor(time.Second)
	other.must(other.Feed("key", 7))
	other.runFor(time.Second)
	other.expectOutput("(12 7 nil)")
}

func TestTheManualListsEveryInput(t *testing.T) {
	guide := manual(t, "simulator.md")
	for name := range shippedProfiles {
		for _, input := range profileOf(t, name).Inputs() {
			if !strings.Contains(guide, "`"+input+" ") {
				t.Errorf("docs/simulator.md lacks the input %s of %s", input, name)
			}
		}
	}
}
