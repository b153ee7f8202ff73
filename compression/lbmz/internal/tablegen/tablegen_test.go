package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/lbm-go/lbm/compression/lbmz/internal/codec"
)

// corpus has three families. All of them use one name in code, one in a string
// and one in a comment, and each has a name of its own.
func corpus() fstest.MapFS {
	scripts := fstest.MapFS{
		"broken/a.lisp": {Data: []byte("(unclosed")},
		"notes/a.txt":   {Data: []byte("(not-a-script)")},
	}
	for _, family := range []string{"ant", "bee", "cow"} {
		for i := range 3 {
			source := fmt.Sprintf("(%[1]sonly%[1]s %[2]d(shared-name %[1]s%[2]d)%[2]d\"secret\") ; private", family, i)
			scripts[fmt.Sprintf("%s/%d.lisp", family, i)] = &fstest.MapFile{Data: []byte(source)}
		}
	}
	return scripts
}

func TestLearn(t *testing.T) {
	text, err := recipes[0].learn(corpus())
	if err != nil {
		t.Fatal(err)
	}
	if again, _ := recipes[0].learn(corpus()); !bytes.Equal(again, text) {
		t.Error("the same scripts gave other weights")
	}
	w, err := parseWeights(text)
	if err != nil {
		t.Fatal(err)
	}
	for part, want := range map[string]bool{"shared-name": true, "secret": false, "private": false, "antonly": false} {
		if got := slices.ContainsFunc(w.keys(), func(key string) bool { return strings.Contains(key, part) }); got != want {
			t.Errorf("a key holds %q: %v, want %v; the keys are %q", part, got, want, w.keys())
		}
	}

	table, unseen := w.table(), []byte("(shared-name \"\x00\xff\" quite new quite new)")
	packed := codec.NewEncoder(table).Pack(unseen, trainingWindow, codec.Text)
	got, err := codec.NewDecoder(codec.NewIndex(table), packed, trainingWindow, codec.Text).Next(0)
	if err != io.EOF || !bytes.Equal(got, unseen) {
		t.Errorf("with the new table, a round trip gave %q and %v", got, err)
	}
}

func TestTrainingKeepsToItsBudget(t *testing.T) {
	r, err := recipeNamed("small")
	if err != nil {
		t.Fatal(err)
	}
	samples, err := readCorpus(corpus())
	if err != nil {
		t.Fatal(err)
	}
	r.budget = r.layOut(r.train(samples).table()).size() - 50
	if w := r.train(samples); r.fill(w) > 1 || w.check() != nil {
		t.Errorf("the table takes %.3f of its budget, and has the fault %v", r.fill(w), w.check())
	}
}

func TestOnlyAlikeContextsMerge(t *testing.T) {
	code := func(after string, symbols ...codec.Symbol) weightedCode {
		counts := map[item]int{}
		for _, s := range symbols {
			counts[item{symbol: s}] = 10_000
		}
		return weightedCode{scope{"012", after}, counts}
	}
	w := append(make(weights, codec.FirstContext), code("a", 'x', 'y'), code("b", '1', '2'), code("c", 'x', 'y'))
	var got []string
	for _, code := range w.mergeContexts(recipes[1].costAt(1))[codec.FirstContext:] {
		got = append(got, fmt.Sprint(code.scope.bytes, " ", code.total()))
	}
	if want := []string{"ac 40000", "b 20000"}; !slices.Equal(got, want) {
		t.Errorf("got the codes %q, want %q", got, want)
	}
}

func TestLearnNeedsAScript(t *testing.T) {
	if _, err := recipes[0].learn(fstest.MapFS{"a.lisp": {Data: []byte("(")}}); err == nil {
		t.Error("got no error")
	}
}

func TestBadWeights(t *testing.T) {
	committed, err := os.ReadFile("../../../../gencodes/table1.weights")
	if err != nil {
		t.Fatal(err)
	}
	good := string(committed)
	for _, c := range []struct{ weights, want string }{
		{"", "there are 0 codes"},
		{"1 2", "line 1"},
		{good + "0 65", "neither starts a code"},
		{good + "1 300", "neither starts a code"},
		{good + `1 "é"`, "neither starts a code"},
		{good + fmt.Sprintf("1 %q", strings.Repeat("k", codec.MaxKeyLength+1)), "neither starts a code"},
		{good + `code "3" "a"`, "neither starts a code"},
		{good + `code "0" "a"`, "lacks symbol"},
		{strings.Replace(good, "8 29\n", "8 29\n8 30\n", 1), "for distances alone"},
		{string(firstWeights().format()), "too many for the C decoder"},
	} {
		if _, _, err := recipes[0].generate([]byte(c.weights)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("weights that end in %q: got error %v, want one with %q", c.weights[max(len(c.weights)-20, 0):], err, c.want)
		}
	}
}
