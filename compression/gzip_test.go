package compression_test

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/lbm-go/lbm/compression"
)

func TestWhatFollowsAGzipMember(t *testing.T) {
	member, plain := packedScript(t, compression.Gzip)
	for name, c := range map[string]struct {
		tail    []byte
		members int
		err     error
	}{
		"one zero":            {[]byte{0}, 1, nil},
		"many zeros":          {make([]byte, 100_000), 1, nil},
		"a member and zeros":  {slices.Concat(member, make([]byte, 512)), 2, nil},
		"zeros and then more": {slices.Concat(make([]byte, 512), member), 1, compression.ErrHeader},
		"a cut member":        {member[:5], 1, io.ErrUnexpectedEOF},
	} {
		r, err := compression.NewReader(bytes.NewReader(slices.Concat(member, c.tail)))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := io.ReadAll(r); !errors.Is(err, c.err) || !bytes.Equal(got, bytes.Repeat(plain, c.members)) {
			t.Errorf("%s: got %d bytes and %v, want %d members and %v", name, len(got), err, c.members, c.err)
		}
	}
}
