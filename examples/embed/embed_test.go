package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// check runs the machine on input. In want, ... stands for any part of a line.
func check(t *testing.T, input, want string) {
	t.Helper()
	var got strings.Builder
	if err := run(strings.NewReader(input), &got); err != nil {
		t.Fatal(err)
	}
	pattern := strings.ReplaceAll(regexp.QuoteMeta(want), `\.\.\.`, ".*")
	if !regexp.MustCompile("^" + pattern + "$").MatchString(got.String()) {
		t.Errorf("got\n%s\nwant\n%s", &got, want)
	}
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestDay(t *testing.T) {
	check(t, readFile(t, "day.txt"), readFile(t, "testdata/day.out"))
}

func TestRecoveryKeepsTheCredit(t *testing.T) {
	for source, fault := range map[string]string{
		"(sleep 1000)":                           "deadline exceeded",
		"(recv (never 1))":                       "deadlock",
		"(loopwhile t (spawn serve))":            "out_of_memory",
		"(wait (spawn (fn () (loopwhile t 1))))": "step limit",
		"(exit 3)":                               "exit status 3",
		"(dispense 'tea -1)":                     "cannot take -1 cents",
		`(load "day.txt")`:                       "permission denied",
		"(def prices":                            "unclosed",
	} {
		check(t, "coin 90\nservice "+source+"\npress tea\n",
			"[ready]\n[credit 0.90]\nfault: ..."+fault+"...\n[ready]\nout comes tea\nout come 10 cents\n")
	}
}

func TestBadInput(t *testing.T) {
	check(t, "coin 0\ncoin 201\ncoin x\npress\nkick\npress cake\ncancel\n",
		"[ready]\n"+strings.Repeat(`"..." is none of: ...`+"\n", 5)+"[no cake here]\n")
}
