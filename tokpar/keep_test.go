package tokpar_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/lbm-go/lbm/tokpar"
)

// spans lists the tokens with their places, and marks the comments and the faulty ones.
func spans(t *testing.T, tokens *tokpar.Tokenizer) (got []string) {
	marks := map[tokpar.Kind]string{tokpar.Comment: "comment ", tokpar.Invalid: "invalid "}
	for {
		tok, err := tokens.Next()
		if err != nil {
			t.Fatal(err)
		} else if tok.Kind == tokpar.End {
			return got
		}
		got = append(got, fmt.Sprintf("%v-%v %s%s", tok.Pos, tokens.Pos(), marks[tok.Kind], tok.Text))
	}
}

func TestKeepCommentsAndEnds(t *testing.T) {
	tokens := tokpar.NewTokenizer(tokpar.NewTextStream(strings.NewReader("#!/bin/lbm\r\n(a \"é\n;\" ; Å longer one\n);")))
	tokens.KeepComments, tokens.MaxTokenSize = true, 8
	want := []string{
		"1:1-1:11 comment #!/bin/lbm", "2:1-2:2 (", "2:2-2:3 a", "2:4-3:3 \"é\n;\"", "3:4-3:18 comment ; Å longer one",
		"4:1-4:2 )", "4:2-4:3 comment ;",
	}
	if diff := cmp.Diff(want, spans(t, tokens)); diff != "" {
		t.Error(diff)
	}
}

func TestRecover(t *testing.T) {
	tokens := tokpar.NewTokenizer(tokpar.NewTextStream(strings.NewReader(`) “a "x\qy" 0x ( "z`)))
	var places []string
	tokens.Recover = func(err *tokpar.Error) { places = append(places, err.Pos.String()) }
	want := []string{
		"1:1-1:2 )", "1:3-1:4 invalid “", "1:4-1:5 a", `1:6-1:12 invalid "x\qy"`, "1:13-1:15 invalid 0x", "1:16-1:17 (", `1:18-1:20 invalid "z`,
	}
	if diff := cmp.Diff(want, spans(t, tokens)); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff([]string{"1:3", "1:8", "1:13", "1:18"}, places); diff != "" {
		t.Error(diff)
	}
}
