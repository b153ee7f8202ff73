package repl

import (
	"os"
	"strings"
	"testing"
)

func TestLongestLineIsRead(t *testing.T) {
	lines := make(chan string, 1)
	if err := splitLines(strings.NewReader(strings.Repeat(" ", longestLine)), lines); len(lines) != 1 {
		t.Error(err)
	}
}

func TestEveryCommandIsDocumented(t *testing.T) {
	manual, err := os.ReadFile("../../../../docs/lbm.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range commands() {
		if !strings.Contains(string(manual), "`"+c.name) {
			t.Errorf("the manual lacks %s", c.name)
		}
	}
}
