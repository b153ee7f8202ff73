package session

import (
	"io"
	"strings"
	"testing"
)

func TestBoundOnBothSides(t *testing.T) {
	for text, want := range map[string]error{"123": nil, "1234": errTooLong} {
		var out strings.Builder
		if _, err := io.WriteString(&boundedWriter{t.Context(), &out, 3}, text); err != want || out.String() != "123" {
			t.Errorf("%s: wrote %s, with the error %v", text, &out, err)
		}
	}
}
