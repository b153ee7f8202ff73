package main

import (
	"io"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestEnginesAgree(t *testing.T) {
	for _, suite := range suites(installedEngines(), func(int) int { return 20 }) {
		for _, p := range suite.programs {
			t.Run(p.name, func(t *testing.T) {
				if !p.runsOn(lbm) || !p.runsOn("gopher-lua") {
					t.Fatal("want versions for lbm and gopher-lua")
				}
				var answer strings.Builder
				if err := p.versions[0].run(&answer); err != nil {
					t.Fatal(err)
				}
				if p.answer = strings.TrimSpace(answer.String()); p.answer == "" || p.answer == "0" {
					t.Fatalf("the answer %q shows no work", p.answer)
				}
				if _, err := measure(p, 1); err != nil {
					t.Error(err)
				}
			})
		}
	}
}

func TestWrongAnswerIsAnError(t *testing.T) {
	p := program{"sum", "3", []version{{lbm, func(w io.Writer) error { return runLbm("(print (+ 2 2))", w) }}}}
	if _, err := measure(p, 1); err == nil || !strings.Contains(err.Error(), `sum on lbm: the answer is "4"`) {
		t.Errorf("got error %v", err)
	}
}

func TestTable(t *testing.T) {
	var got strings.Builder
	table := newTable(&got, "Program", []string{lbm, "x", "y"})
	table.addRow("a", map[string]float64{lbm: 0.5, "x": 1, "y": 0.25})
	table.addRow("b", map[string]float64{lbm: 1, "x": 8})
	table.finish()
	const want = `| Program | lbm (s) | x (s) | ÷ lbm | y (s) | ÷ lbm |
|---|---:|---:|---:|---:|---:|
| a | 0.500 | 1.000 | 2.00 | 0.250 | 0.50 |
| b | 1.000 | 8.000 | 8.00 |  |  |
| geometric mean |  |  | 4.00 |  | 0.50 |

`
	if got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}

func TestLua54TakesPart(t *testing.T) {
	if !slices.ContainsFunc(installedEngines(), func(e engine) bool { return e.name == "Lua 5.4" }) {
		if os.Getenv("CI") == "true" {
			t.Fatal("lua5.4 is not installed")
		}
		t.Skip("lua5.4 is not installed")
	}
}
