package classic_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lbm-go/lbm/compression/classic"
	"github.com/lbm-go/lbm/compression/internal/codectest"
	"github.com/lbm-go/lbm/tokpar"
)

func Example() {
	blob, err := classic.Encode(strings.NewReader("(define apa 1) ; a monkey"), classic.Table66)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%x\n", blob)

	r, err := classic.NewReader(bytes.NewReader(blob), classic.Table66)
	if err != nil {
		log.Fatal(err)
	}
	for r.More() {
		fmt.Printf("%c", r.Get())
	}
	// Output:
	// 370000007f66d4337dec61
	// (define apa 1)
}

var tables = []classic.Table{classic.Table66, classic.Table64}

// everyKey has each key of both tables.
const everyKey = `(progn (define f (lambda (x) (if nil (let ((y (list (car x)))) (cdr (cons 'z (quote (1)))))))) ` +
	`(abcdefghijklmnopqrstuvwxyz 0123456789 . \#a < > = / * - + "Any; {text} é\\" (f)) (((x)))`

func encode(t testing.TB, source string, table classic.Table) []byte {
	t.Helper()
	blob, err := classic.Encode(strings.NewReader(source), table)
	if err != nil {
		t.Fatalf("%q: %v", source, err)
	}
	return blob
}

func decode(src io.Reader, table classic.Table) (string, error) {
	r, err := classic.NewReader(src, table)
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(r)
	return string(text), err
}

func holds(t testing.TB, blob []byte, table classic.Table, want string) {
	t.Helper()
	if got, err := decode(bytes.NewReader(blob), table); got != want || err != nil {
		t.Errorf("%v: got %q and error %v, want %q", table, got, err, want)
	}
}

func TestVectors(t *testing.T) {
	for _, v := range codectest.Vectors[struct{ Codec, Src, Hex, Text string }](t, "classic.jsonl") {
		table := tables[slices.IndexFunc(tables, func(t classic.Table) bool { return t.String() == v.Codec })]
		if got := hex.EncodeToString(encode(t, v.Src, table)); got != v.Hex {
			t.Errorf("%v: %q gives %s, want %s", table, v.Src, got, v.Hex)
		}
		blob, _ := hex.DecodeString(v.Hex)
		holds(t, blob, table, v.Text)
	}
}

func TestGolden(t *testing.T) {
	for _, table := range tables {
		holds(t, codectest.Golden(t, "classic/keys."+table.String(), encode(t, everyKey, table)), table, everyKey)
	}
}

func TestWhatIsKept(t *testing.T) {
	for source, want := range map[string]string{
		"":                              "",
		"; only this":                   "",
		`("a\\"   x) ; "`:               `("a\\" x)`,
		`"a\\\"  ;"  x`:                 `"a\\\"  ;" x`,
		`(DEFINE Apa1B 0xFF "Apa")`:     `(define apa1b 0xff "Apa")`,
		"a;b\r\n\fc;d\re":               "a c e",
		"\xef\xbb\xbf(a)":               "(a)",
		"\xff\xfe(\x00a\x00)\x00":       "(a)",
		`(f \#   \#\\  \#(  \# )`:       `(f \#  \#\\ \#( \# )`,
		`\# `:                           `\# `,
		"(f \\#\"  X ;\n \"a  b\"  \t)": `(f \#" x "a  b" )`,
		`)) "open`:                      `)) "open`,
	} {
		for _, table := range tables {
			holds(t, encode(t, source, table), table, want)
		}
	}
}

func TestUnencodable(t *testing.T) {
	for source, want := range map[string]string{
		"(a\n  b_c)":   "2:4: classic66 has no code for '_' (U+005F)",
		"\"é\" \u00a0": `1:5: classic66 has no code for '\u00a0' (U+00A0)`,
		"a\x1b":        `1:2: classic66 has no code for '\x1b' (U+001B)`,
		"a\xfe":        "1:2: classic66 has no code for the byte 0xFE",
		`\#A`:          "1:3: classic66 has no code for 'A' (U+0041)",
		`\#; x`:        "1:3: classic66 has no code for ';' (U+003B)",
		"0x1u2B":       "1:6: classic66 has no code for 'B' (U+0042)",
		"-1U":          "1:3: classic66 has no code for 'U' (U+0055)",
	} {
		blob, err := classic.Encode(strings.NewReader(source), classic.Table66)
		if fault := new(tokpar.Error); !errors.As(err, &fault) || err.Error() != want || blob != nil {
			t.Errorf("%q: got error %v, want %s", source, err, want)
		}
	}
}

func TestFailures(t *testing.T) {
	failure := errors.New("unplugged")
	failAfter := func(data []byte) io.Reader { return io.MultiReader(bytes.NewReader(data), iotest.ErrReader(failure)) }
	if _, err := classic.Encode(failAfter([]byte("(a")), classic.Table66); err != failure {
		t.Errorf("a failing source gave %v", err)
	}
	_, encodeErr := classic.Encode(strings.NewReader("a"), 65)
	if _, err := classic.NewReader(strings.NewReader("\x00\x00\x00\x00"), 65); err == nil || encodeErr == nil {
		t.Errorf("table 65 gave %v and %v", encodeErr, err)
	}
	for _, table := range tables {
		blob := encode(t, everyKey, table)
		for cut := range blob {
			got, err := decode(bytes.NewReader(blob[:cut]), table)
			if !errors.Is(err, io.ErrUnexpectedEOF) || !strings.HasPrefix(everyKey, got) {
				t.Fatalf("%v cut at %d: got %q and error %v", table, cut, got, err)
			}
			if _, err := decode(failAfter(blob[:cut]), table); err != failure {
				t.Fatalf("%v failing at %d: got error %v", table, cut, err)
			}
		}
		for _, damaged := range [][]byte{append(blob, 0), {2, 0, 0, 0, 0}} {
			if _, err := decode(bytes.NewReader(damaged), table); !errors.Is(err, classic.ErrCorrupt) {
				t.Errorf("%v: % x gave %v", table, damaged, err)
			}
		}
	}
}

func TestCharStream(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	r := new(classic.Reader)
	for round := range 40 {
		table := tables[round%2]
		if err := r.Reset(iotest.OneByteReader(bytes.NewReader(encode(t, everyKey, table))), table); err != nil {
			t.Fatal(err)
		}
		for want := tokpar.NewByteStream(strings.NewReader(everyKey)); want.More() || r.More(); {
			n := random.IntN(tokpar.MaxPeek+2) - 1
			if r.Peek(n) != want.Peek(n) || r.Get() != want.Get() {
				t.Fatalf("%v: Peek(%d) or Get differs from the text", table, n)
			}
			r.Drop(n / 4)
			want.Drop(n / 4)
		}
		if r.Err() != nil || r.Close() != nil {
			t.Fatal(r.Err())
		}
	}
	if _, err := r.Read(make([]byte, 1)); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("Read after Close gave %v", err)
	}
}

func FuzzReader(f *testing.F) {
	for _, table := range tables {
		f.Add(encode(f, everyKey, table))
	}
	f.Fuzz(func(t *testing.T, blob []byte) {
		for _, table := range tables {
			got, err := decode(bytes.NewReader(blob), table)
			if err != nil {
				codectest.CheckFault(t, err, len(blob))
			}
			slowly, slowErr := decode(iotest.OneByteReader(bytes.NewReader(blob)), table)
			if slowly != got || fmt.Sprint(slowErr) != fmt.Sprint(err) {
				t.Fatalf("got %q and %v, but a byte at a time %q and %v", got, err, slowly, slowErr)
			}
		}
	})
}

// tokens lists the tokens of src without their places and spellings.
func tokens(src tokpar.CharStream) (list []tokpar.Token, err error) {
	for tokenizer := tokpar.NewTokenizer(src); ; {
		tok, err := tokenizer.Next()
		if err != nil || tok.Kind == tokpar.End {
			return list, err
		}
		if tok.Pos = (tokpar.Pos{}); tok.Kind != tokpar.Symbol {
			tok.Text = ""
		}
		list = append(list, tok)
	}
}

// FuzzEncode checks that a blob never means anything else than its source.
func FuzzEncode(f *testing.F) {
	for _, seed := range []string{everyKey, `(A 0XaB 1.5e-3f32 2-3u a-1B \#" "x" \#\" 1X)`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		blob, err := classic.Encode(strings.NewReader(source), classic.Table64)
		want, syntaxErr := tokens(tokpar.NewTextStream(strings.NewReader(source)))
		if err != nil || syntaxErr != nil {
			return
		}
		r, err := classic.NewReader(bytes.NewReader(blob), classic.Table64)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := tokens(r); err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v and error %v, want %v", got, err, want)
		}
	})
}
