package analysis_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/lbm-go/lbm/lisp/internal/analysis"
)

func load(t *testing.T, text string, wide bool) *analysis.Program {
	t.Helper()
	program, err := analysis.Load([]analysis.Source{{Name: "main", Text: []byte(text)}}, wide)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func TestUsesFindTheirVariables(t *testing.T) {
	// Each x that is read is listed with the column of the variable that it means, or 0 for the global.
	// The first item of a list has the column of the bracket.
	for text, want := range map[string][]int{
		"(fn (x) x) x":                     {5, 0},
		"(let ((x x)) x)":                  {0, 7},
		"{ x (var x 1) x }":                {0, 10},
		"(looprange x x x x)":              {0, 12, 12},
		"(match x ((? x) x x) (_ x))":      {0, 14, 14, 0},
		"(fn (x) (macro () x))":            {0},
		"(fn (x) (move-to-flash x))":       {0},
		"(fn (x) (list 'x `(x ,x)))":       {5},
		"(loopwhile-thd (x) x (fn (x) x))": {0, 0, 26},
	} {
		var got []int
		for site := range load(t, text, false).Sites() {
			if site.Name == "x" && site.Local == nil {
				got = append(got, 0)
			} else if site.Name == "x" {
				_, _, column := site.Local.At.Unpack()
				got = append(got, column)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestCheckTakesItsNamesFromTheTarget(t *testing.T) {
	names := []string{"blink", "+"}
	has := func(name string) bool { return slices.Contains(names, name) }
	target := &analysis.Target{
		Name: "the lamp", Has: has, Reserves: has, Names: func() []string { return names },
		Signature: func(name string) (int, int, string, bool) { return 1, 1, "(blink times)", name == "blink" },
	}
	var got []string
	for _, w := range load(t, strings.Join([]string{"(blink (+ 1 5000000000))", "(blink)", "(blinc 1)", "(define blink 1)"}, "\n"), true).Check(target) {
		got = append(got, fmt.Sprint(w.Pos.Line, ": ", w.Message))
	}
	if diff := cmp.Diff([]string{
		"2: blink takes 1 argument, but is given 0: (blink times)",
		"3: nothing defines blinc; did you mean blink?",
		"4: blink is built into the lamp, and cannot be given another value: rename it",
	}, got); diff != "" {
		t.Error(diff)
	}
}
