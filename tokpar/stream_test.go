package tokpar_test

import (
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/lbm-go/lbm/tokpar"
)

// deliveries are ways in which a reader may hand over the same bytes.
var deliveries = map[string]func(io.Reader) io.Reader{
	"whole": func(r io.Reader) io.Reader { return r }, "one byte": iotest.OneByteReader, "half": iotest.HalfReader, "data with EOF": iotest.DataErrReader,
}

func textOf(chars tokpar.CharStream) string {
	var text []byte
	for chars.More() {
		text = append(text, byte(chars.Get()))
	}
	return string(text)
}

func inUTF16(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestPeekGetAndDrop(t *testing.T) {
	src := strings.Repeat("0123456789a", 1000)
	at := func(i int) int {
		if i >= len(src) {
			return -1
		}
		return int(src[i])
	}
	for name, deliver := range deliveries {
		for _, open := range []func(io.Reader) tokpar.CharStream{tokpar.NewTextStream, tokpar.NewByteStream} {
			chars := open(deliver(strings.NewReader(src)))
			for i := 0; i < len(src)+7; i += 7 {
				chars.Drop(-1)
				got := [...]int{chars.Peek(tokpar.MaxPeek - 1), chars.Peek(tokpar.MaxPeek), chars.Peek(-1), chars.Peek(0), chars.Get()}
				if want := [...]int{at(i + tokpar.MaxPeek - 1), -1, -1, at(i), at(i)}; got != want {
					t.Fatalf("%s, at %d: got %v, want %v", name, i, got, want)
				}
				chars.Drop(6)
			}
			if chars.More() || chars.Err() != nil {
				t.Errorf("%s: at the end, More is %v and Err is %v", name, chars.More(), chars.Err())
			}
		}
	}
}

func TestEncodings(t *testing.T) {
	for _, clean := range []string{"", "a", "\n", "a\n\n", strings.Repeat("(print \"å€😀\uFEFF\uFFFD\")\n\n", 500)} {
		crlf := strings.ReplaceAll(clean, "\n", "\r\n")
		for encoding, saved := range map[string]string{
			"clean": clean, "BOM": "\uFEFF" + clean, "CRLF": crlf, "CR": strings.ReplaceAll(clean, "\n", "\r"),
			"UTF-16LE": inUTF16(binary.LittleEndian, "\uFEFF"+crlf), "UTF-16LE with no mark": inUTF16(binary.LittleEndian, clean),
			"UTF-16BE": inUTF16(binary.BigEndian, "\uFEFF"+crlf), "UTF-16BE with no mark": inUTF16(binary.BigEndian, clean),
		} {
			for delivery, deliver := range deliveries {
				chars := tokpar.NewTextStream(deliver(strings.NewReader(saved)))
				if got := textOf(chars); got != clean || chars.Err() != nil {
					t.Errorf("%s, %s: got %.40q, %v; want %.40q", encoding, delivery, got, chars.Err(), clean)
				}
				wantSame(t, encoding, textOf(tokpar.NewByteStream(deliver(strings.NewReader(saved)))), saved)
			}
		}
	}
}

func TestOtherBytesAreKept(t *testing.T) {
	for _, src := range []string{"\xef", "\xef\xbb", "\xef\xbba", "\xff", "\xe5\xe4\xf6", "\x00\x00"} {
		wantSame(t, src, textOf(tokpar.NewTextStream(strings.NewReader(src))), src)
	}
}

func TestDamagedUTF16(t *testing.T) {
	for _, damage := range []string{"b", "\x3d\xd8", "\x3d\xd8b\x00", "\x00\xdeb\x00"} {
		chars := tokpar.NewTextStream(strings.NewReader("\xff\xfea\x00" + damage))
		if got := textOf(chars); got != "a" || chars.Err() == nil || !strings.Contains(chars.Err().Error(), "UTF-16") {
			t.Errorf("%q: got %q, %v", damage, got, chars.Err())
		}
	}
}

// A hiccupReader fails once, and then seems to be at its end.
type hiccupReader struct{ failed bool }

func (r *hiccupReader) Read([]byte) (int, error) {
	if r.failed {
		return 0, io.EOF
	}
	r.failed = true
	return 0, io.ErrClosedPipe
}

func TestFailureAtAnyByteIsReported(t *testing.T) {
	for _, saved := range []string{"ab\r\nc", "\uFEFFab", inUTF16(binary.LittleEndian, "\uFEFFa😀")} {
		for n := range len(saved) + 1 {
			chars := tokpar.NewTextStream(io.MultiReader(strings.NewReader(saved[:n]), new(hiccupReader)))
			if textOf(chars); !errors.Is(chars.Err(), io.ErrClosedPipe) {
				t.Errorf("after %q: got %v", saved[:n], chars.Err())
			}
		}
	}
}

type stuckReader struct{}

func (stuckReader) Read([]byte) (int, error) { return 0, nil }

func TestReaderThatMakesNoProgress(t *testing.T) {
	for _, start := range []string{"", "abc", "a\x00"} {
		chars := tokpar.NewTextStream(io.MultiReader(strings.NewReader(start), stuckReader{}))
		if textOf(chars); !errors.Is(chars.Err(), io.ErrNoProgress) {
			t.Errorf("after %q: got %v", start, chars.Err())
		}
	}
}
