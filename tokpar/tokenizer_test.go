package tokpar_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/lbm-go/lbm/tokpar"
)

func tokenizerOf(src string) *tokpar.Tokenizer {
	return tokpar.NewTokenizer(tokpar.NewTextStream(strings.NewReader(src)))
}

// drain returns the tokens before the end or the first error.
func drain(tokens *tokpar.Tokenizer) ([]tokpar.Token, error) {
	var all []tokpar.Token
	for {
		tok, err := tokens.Next()
		if err != nil || tok.Kind == tokpar.End {
			return all, err
		}
		all = append(all, tok)
	}
}

func spelling(tokens []tokpar.Token) string {
	var words []string
	for _, tok := range tokens {
		words = append(words, tok.Text)
	}
	return strings.Join(words, " ")
}

func wantSame[T any](t *testing.T, what string, got, want T, opts ...cmp.Option) {
	t.Helper()
	if diff := cmp.Diff(want, got, opts...); diff != "" {
		t.Errorf("%.60q (-want +got):\n%s", what, diff)
	}
}

func TestKinds(t *testing.T) {
	const src = "( ) { } [ ] [| |] . ' ` , ,@ @const-start @const-end @const-symbol-strings a \"s\" 1b 1 1u 1i32 1u32 1i64 1u64 1.0 1.0f64"
	tokens, err := drain(tokenizerOf(src))
	if err != nil || spelling(tokens) != src {
		t.Fatalf("got %s, %v", spelling(tokens), err)
	}
	var kinds []tokpar.Kind
	for _, tok := range tokens {
		kinds = append(kinds, tok.Kind)
	}
	wantSame(t, src, kinds, []tokpar.Kind{
		tokpar.OpenParen, tokpar.CloseParen, tokpar.OpenBrace, tokpar.CloseBrace, tokpar.OpenBytes, tokpar.CloseBytes, tokpar.OpenArray, tokpar.CloseArray,
		tokpar.Dot, tokpar.Quote, tokpar.Backquote, tokpar.Comma, tokpar.CommaAt, tokpar.ConstStart, tokpar.ConstEnd, tokpar.ConstSymbolStrings,
		tokpar.Symbol, tokpar.String, tokpar.Byte, tokpar.I, tokpar.U, tokpar.I32, tokpar.U32, tokpar.I64, tokpar.U64, tokpar.F32, tokpar.F64,
	})
}

func TestLiterals(t *testing.T) {
	integer := func(kind tokpar.Kind, n int64) tokpar.Token { return tokpar.Token{Kind: kind, Int: uint64(n)} }
	float := func(kind tokpar.Kind, f float64) tokpar.Token { return tokpar.Token{Kind: kind, Float: f} }
	text := func(data string) tokpar.Token { return tokpar.Token{Kind: tokpar.String, Data: data} }
	for src, want := range map[string]tokpar.Token{
		"007": integer(tokpar.I, 7), "-12i": integer(tokpar.I, -12), "300b": integer(tokpar.Byte, 300), "-1u32": integer(tokpar.U32, -1),
		"0xfF": integer(tokpar.I, 255), "0X10u": integer(tokpar.U, 16), "-0x1i64": integer(tokpar.I64, -1), "0x1b": integer(tokpar.I, 27),
		"18446744073709551615u64": integer(tokpar.U64, -1), "18446744073709551617u64": integer(tokpar.U64, 1),

		"0.1": float(tokpar.F32, float64(float32(0.1))), "0.1f64": float(tokpar.F64, 0.1), "-.5f32": float(tokpar.F32, -0.5),
		"1.5e3": float(tokpar.F32, 1500), "1.0e-3f64": float(tokpar.F64, 0.001),
		"1.0e39": float(tokpar.F32, math.Inf(1)), "-1.0e999f64": float(tokpar.F64, math.Inf(-1)),

		`\#A`: integer(tokpar.Byte, 'A'), `\#"`: integer(tokpar.Byte, '"'), `\#;`: integer(tokpar.Byte, ';'), `\#(`: integer(tokpar.Byte, '('),
		`\# `: integer(tokpar.Byte, ' '), `\#\n`: integer(tokpar.Byte, '\n'), `\#\\`: integer(tokpar.Byte, '\\'),

		`""`: text(""), `"A; (b"`: text("A; (b"), `"a\"b"`: text(`a"b`), `"a\\"`: text(`a\`), "\"å\n😀\"": text("å\n😀"), "\"\xe5\"": text("\xe5"),
		`"\0\a\b\t\n\v\f\r\e\s\d"`: text("\x00\a\b\t\n\v\f\r\x1b \x7f"),
	} {
		tokens, err := drain(tokenizerOf(src))
		if err != nil {
			t.Errorf("%s: %v", src, err)
		}
		want.Text = src
		wantSame(t, src, tokens, []tokpar.Token{want}, cmpopts.IgnoreFields(want, "Pos"))
	}
}

func TestWhereTokensEnd(t *testing.T) {
	for src, want := range map[string]string{
		"": "", " \t\n\v\f\r": "", "; å (\"": "", "a;b\nc": "a c", "a;b\rc": "a c",
		"#!/usr/bin/env lbm\na": "a", "\uFEFF#!lbm\na": "a", " #!a": "#!a",
		"Apa aPA": "apa apa", "list? a_b2 <= != // - --1 +1 -a #x": "list? a_b2 <= != // - --1 +1 -a #x",
		"f(x)": "f ( x )", "()()": "( ) ( )", "?x": "? x", "_a": "_ a", "a#b": "a #b", "a.b": "a . b", `a"b"c`: `a "b" c`,
		"1e3": "1 e3", "2-3": "2 -3", "1.0E3": "1.0 e3", "1U": "1 u", "1ux": "1u x", "1.": "1 .", ".5": ". 5", "1.5.5": "1.5 . 5",
		"`(,a,@b'c)": "` ( , a ,@ b ' c )", "[|[1]|]": "[| [ 1 ] |]", `\#ab`: `\#a b`, "@const-start(a)": "@const-start ( a )",
	} {
		if tokens, err := drain(tokenizerOf(src)); err != nil || spelling(tokens) != want {
			t.Errorf("%q: got %q, %v; want %q", src, spelling(tokens), err, want)
		}
	}
}

func TestPositions(t *testing.T) {
	tokens := tokenizerOf("#!lbm\n(a\t\"å😀\" b ; c\r\n\r  \"x\ny\" 1)\n")
	var got []string
	for range 9 {
		tok, _ := tokens.Next()
		got = append(got, tok.Pos.String()+tok.Text)
	}
	wantSame(t, "tokens", got, []string{"2:1(", "2:2a", `2:4"å😀"`, "2:9b", "4:3\"x\ny\"", "5:41", "5:5)", "6:1", "6:1"})
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		src, want  string
		incomplete bool
	}{
		{"(a\n (b) (c", "2:6: unclosed (", true},
		{"{ ; }", "1:1: unclosed {", true},
		{"[1", "1:1: unclosed [", true},
		{"[|", "1:1: unclosed [|", true},
		{`(a "b)`, "1:4: unclosed string", true},
		{`"a\"`, "1:1: unclosed string", true},
		{`"a\`, "1:1: unclosed string", true},
		{`\#`, `1:1: \# needs a character`, true},
		{`\#\`, `1:1: \# needs a character`, true},

		{"())", "1:3: unexpected ): no bracket is open", false},
		{"(a]", "1:3: ] cannot close the ( at 1:1", false},
		{"[1)", "1:3: ) cannot close the [ at 1:1", false},
		{"[|1]", "1:4: ] cannot close the [| at 1:1", false},
		{`("a\q`, `1:4: unknown escape: \ followed by character 'q'`, false},
		{`(\a`, `1:2: unexpected \: a character is written as in \#a`, false},
		{"(0xg", "1:2: 0x needs hexadecimal digits", false},
		{"1f32", "1:1: a float needs a decimal point, as in 1.0f32", false},
		{"1.0u", "1:1: a number with a decimal point takes only the suffixes f32 and f64", false},
		{"1.0e+3", "1:1: an exponent needs digits, as in 1.0e3 or 1.0e-3", false},
		{"@const", "1:1: @ must start @const-start, @const-end or @const-symbol-strings", false},
		{"a:b", "1:2: unexpected character ':'", false},
		{"|", "1:1: unexpected character '|'", false},
		{"rå", "1:2: unexpected character å (U+00E5)", false},
		{"(print “a”)", "1:8: unexpected curly quote “ (U+201C)", false},
		{"a\u00A0b", "1:2: unexpected no-break space (U+00A0)", false},
		{"a \uFEFF", "1:3: unexpected byte-order mark (U+FEFF)", false},
		{"a \u202E", "1:3: unexpected character (U+202E)", false},
		{"a \x1b[2J", "1:3: unexpected byte 0x1B", false},
		{"a \x00", "1:3: unexpected byte 0x00", false},
		{"a \xe2\x80", "1:3: unexpected byte 0xE2", false},
	} {
		tokens := tokenizerOf(c.src)
		_, err := drain(tokens)
		if syntax := new(tokpar.Error); !errors.As(err, &syntax) || err.Error() != c.want || errors.Is(err, tokpar.ErrIncomplete) != c.incomplete {
			t.Errorf("%q: got %v; want %s, incomplete: %v", c.src, err, c.want, c.incomplete)
		}
		if _, again := tokens.Next(); again != err {
			t.Errorf("%q: the next call gave %v", c.src, again)
		}
	}
}

func TestWarnings(t *testing.T) {
	var got []string
	tokens := tokenizerOf("(a} {b)\n\"\xe5\" \"å\" ; \xe5")
	tokens.Warn = func(pos tokpar.Pos, msg string) { got = append(got, pos.String()+": "+msg) }
	if _, err := drain(tokens); err != nil {
		t.Fatal(err)
	}
	wantSame(t, "warnings", got, []string{
		"1:3: mismatched bracket: } closes the ( at 1:1",
		"1:7: mismatched bracket: ) closes the { at 1:5",
		"2:1: this string is not valid UTF-8; its bytes are kept as they are",
	})
}

// checkLimit checks that source of the limit's size is read, and that one more is refused.
func checkLimit(t *testing.T, limit int, source func(size int) string, configure func(*tokpar.Tokenizer)) {
	t.Helper()
	for size, refused := range map[int]bool{limit: false, limit + 1: true} {
		tokens := tokenizerOf(source(size))
		configure(tokens)
		_, err := drain(tokens)
		if (err != nil) != refused || errors.Is(err, tokpar.ErrIncomplete) || (refused && !strings.Contains(err.Error(), fmt.Sprint("limit of ", limit))) {
			t.Errorf("%.20s of size %d, with a limit of %d: got %v", source(size), size, limit, err)
		}
	}
}

func TestNestingLimit(t *testing.T) {
	for setting, limit := range map[int]int{3: 3, 0: 10_000, -1: 10_000} {
		for opening, closing := range map[string]string{"(": ")", "{": "}", "[": "]", "[|": "|]"} {
			twice := func(n int) string { return strings.Repeat(strings.Repeat(opening, n)+strings.Repeat(closing, n), 2) }
			checkLimit(t, limit, twice, func(tokens *tokpar.Tokenizer) { tokens.MaxNesting = setting })
		}
	}
}

func TestTokenSizeLimit(t *testing.T) {
	for setting, limit := range map[int]int{8: 8, 0: 1 << 20, -1: 1 << 20} {
		for _, shape := range []string{"a%s", "%su32", "0x%s", "1.%s", "1.0e%s", `"%s"`, `"\n%s"`} {
			token := func(n int) string { return fmt.Sprintf(shape, strings.Repeat("0", n-len(shape)+len("%s"))) }
			checkLimit(t, limit, token, func(tokens *tokpar.Tokenizer) { tokens.MaxTokenSize = setting })
		}
	}
}

func TestOnlyTokensAreLimited(t *testing.T) {
	tokens := tokenizerOf("; a long comment\n[" + strings.Repeat("255       ", 2830) + "]")
	tokens.MaxTokenSize = 3
	if all, err := drain(tokens); err != nil || len(all) != 2832 {
		t.Errorf("got %d tokens, %v", len(all), err)
	}
}

type endlessReader byte

func (c endlessReader) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(c)
	}
	return len(p), nil
}

func TestEndlessInputMeetsALimit(t *testing.T) {
	for _, start := range []string{"a", "1", "1.", "0x", `"`} {
		_, err := drain(tokpar.NewTokenizer(tokpar.NewTextStream(io.MultiReader(strings.NewReader(start), endlessReader('1')))))
		wantSame(t, start, fmt.Sprint(err), "1:1: a token is longer than the limit of 1048576 bytes")
	}
}

func TestFailedStreamCutsNoTokenShort(t *testing.T) {
	for src, want := range map[string]string{"": "", "a": "", "(a) 12": "( a )", "(a) ": "( a )", "(a b": "( a", `a "b`: "a", "a ; b": "a"} {
		failing := io.MultiReader(strings.NewReader(src), iotest.ErrReader(io.ErrClosedPipe))
		tokens, err := drain(tokpar.NewTokenizer(tokpar.NewTextStream(failing)))
		if !errors.Is(err, io.ErrClosedPipe) || errors.Is(err, tokpar.ErrIncomplete) || spelling(tokens) != want {
			t.Errorf("%q: got %q, %v; want %q and the failure", src, spelling(tokens), err, want)
		}
	}
}

func TestNothingIsReadBeyondAClosingBracket(t *testing.T) {
	for _, src := range []string{"()", "(f 1)", "{1.5}", "[-1]", "[|a|]", `(\#a)`} {
		rest := strings.NewReader(src + "x")
		tokens := tokpar.NewTokenizer(tokpar.NewTextStream(iotest.OneByteReader(rest)))
		want, _ := drain(tokenizerOf(src))
		for range want {
			tokens.Next()
		}
		wantSame(t, src, rest.Len(), 1)
	}
}
