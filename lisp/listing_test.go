package lisp_test

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

var updateListings = flag.Bool("update-listings", false, "rewrite the listings in testdata/listings.txt")

// Each paragraph of the file is a comment, a line that defines f, and the listing of f.
func TestOptimisationsFire(t *testing.T) {
	const path = "../testdata/listings.txt"
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for paragraph := range strings.SplitSeq(string(want), "\n\n") {
		lines := strings.Split(paragraph, "\n")
		r := newRig(t, lisp.Options{})
		r.eval(lines[1])
		listing, err := r.Disassemble("f")
		r.must(err)
		got = append(got, lines[0]+"\n"+lines[1]+"\n"+listing)
	}
	if *updateListings {
		want = []byte(strings.Join(got, "\n"))
		if err := os.WriteFile(path, want, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	wantSame(t, strings.Join(got, "\n"), string(want))
}

func TestOnlyAClosureHasAListing(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.eval("(def n 5)")
	_, err := r.Disassemble("n")
	wantText(t, err, "5 is not a function")
}
