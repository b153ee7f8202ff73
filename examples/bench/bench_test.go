package main

import (
	"encoding/json"
	"io"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestEnginesAgree(t *testing.T) {
	for _, suite := range suites(installedEngines(), func(int) int { return 20 }) {
		for _, p := range suite.programs {
			t.Run(p.name, func(t *testing.T) {
				if !p.runsOn(lbm) || len(p.versions) < 2 {
					t.Fatal("want versions for lbm and a peer")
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
	const want = `| Program | lbm (ms) | x | y |
|---|---:|---:|---:|
| a | 500 | 2.0 | 0.5 |
| b | 1000 | 8 |  |
| geometric mean |  | 4 | 0.5 |

`
	if got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}

func TestTheLuasInCTakePart(t *testing.T) {
	for _, name := range []string{"Lua 5.4", "LuaJIT"} {
		if slices.ContainsFunc(installedEngines(), func(e engine) bool { return e.name == name }) {
			continue
		} else if os.Getenv("CI") == "true" {
			t.Fatal(name, "is not installed")
		}
		t.Skip(name, "is not installed")
	}
}

func TestPipelinesGiveTheSameRecords(t *testing.T) {
	var want []any
	for _, e := range slices.DeleteFunc(installedEngines(), func(e engine) bool { return e.pipeline == nil }) {
		var got []any
		err := processEvents(e, 500, func(record string) {
			got = append(got, nil)
			json.Unmarshal([]byte(record), &got[len(got)-1])
		})
		if e.name == lbm {
			want = got
		}
		if err != nil || len(got) < 200 || got[0] == nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %v, and %d records that end in %v", e.name, err, len(got), got[max(len(got)-2, 0):])
		}
	}
}
