package regexp_test

import (
	"context"
	"errors"
	stdregexp "regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/regexp"
)

func newInterp(t *testing.T) *lisp.Interp {
	in := lisp.New(lisp.Options{Wide: true})
	if err := in.Use(regexp.Extension()); err != nil {
		t.Fatal(err)
	}
	return in
}

// The library finds one match at a time, and must find those that Go finds at once.
func TestAgreesWithGo(t *testing.T) {
	in := newInterp(t)
	for _, pattern := range []string{"", "a*", `\b`, `^a`, `(?m)^\w`, `a|b*`, `$`, `å+`, `(?i)B`, `\d+?`, `x`} {
		re := stdregexp.MustCompile(pattern)
		for _, text := range []string{"a", "baaac b", "aa\nab 12", "åaåå"} {
			for function, want := range map[string][]string{"re-find-all": re.FindAllString(text, -1), "re-split": re.Split(text, -1)} {
				var got []string
				v, err := in.Call(t.Context(), function, pattern, text)
				if err = errors.Join(err, v.Decode(&got)); err != nil || !slices.Equal(got, want) {
					t.Errorf("(%s %q %q) = %q, %v; want %q", function, pattern, text, got, err, want)
				}
			}
			v, err := in.Call(t.Context(), "re-replace", pattern, text, "<$0>")
			if got, _ := v.Text(); err != nil || got != re.ReplaceAllString(text, "<$0>") {
				t.Errorf("(re-replace %q %q) = %q, %v", pattern, text, got, err)
			}
		}
	}
}

func TestALongMatchCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	_, err := newInterp(t).Call(ctx, "re-match", "(a?){1000}b", strings.Repeat("a", 50<<20))
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Error(err)
	}
}
