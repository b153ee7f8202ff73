package lbmz_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/tokpar"
)

func TestDecodedText(t *testing.T) {
	for source, want := range map[string]string{
		"":                        "",
		" ; nothing\n":            "",
		"( Foo  \"Bar ;\" )\n":    `(foo"Bar ;")`,
		"#!/bin/lbm\n(a)":         "(a)",
		"\n#!a":                   " #!a",
		" \"\x00\"":               " \"\x00\"",
		"(a . b) (1 . 2) (- 1)":   "(a . b)(1 . 2)(- 1)",
		"2-3 ?x 1e3":              "2 -3 ? x 1e3",
		`(\#  \#A \#; \#()`:       `(\#  \#A \#; \#()`,
		"`(, @const-end ,@ a ,b)": "`(, @const-end,@a,b)",
		"[| [ 0xAb ] |]":          "[|[0xAb]|]",
		"(a }":                    "(a}",
		"\"\xff\xfe\"":            "\"\xff\xfe\"",
	} {
		blob := encode(t, []byte(source), lbmz.Options{})
		if got := readAll(t, open(t, blob).Script()); string(got) != want {
			t.Errorf("%q decodes to %q, want %q", source, got, want)
		}
		checkTokens(t, []byte(source), blob, false)
	}
}

func TestAnyTwoTokensStayApart(t *testing.T) {
	pieces := append(strings.Fields(`a b e i32 x - # ! #! ? _ . ' , ,@ 0 -1 0xA 1u 1.5 "s" \#a \#\n @const-end () {} [] [||]`),
		"`", `\# `, "\\#\n")
	for _, left := range pieces {
		for _, right := range pieces {
			source := []byte(" " + left + " " + right)
			checkTokens(t, source, encode(t, source, lbmz.Options{}), false)
			checkTokens(t, source, encode(t, source, lbmz.Options{KeepLines: true}), true)
		}
	}
}

// awkwardScript returns what strains a codec: runs, short periods, deep nesting and every byte.
func awkwardScript() []byte {
	text := []byte(strings.Repeat("(", 300) + strings.Repeat(") a", 300) + `"`)
	for c := range 256 {
		if c != '"' && c != '\\' {
			text = append(text, byte(c))
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for period := 1; period <= 40; period++ {
		unit := make([]byte, period)
		for i := range unit {
			unit[i] = "ab-_ ()\n"[random.IntN(8)]
		}
		text = append(text, bytes.Repeat(unit, 2+random.IntN(600/period))...)
	}
	// The depth stops at both its bounds, first within bytes and keys, then within matches.
	for _, name := range []string{"first", "second", "third"} {
		text = append(text, strings.Repeat("(", 300)+strings.Repeat(")", 255)+"(def "+name+"))"...)
	}
	return append(text, '"')
}

func TestWindows(t *testing.T) { forEachTable(t, testWindows) }

func testWindows(t *testing.T, table lbmz.Table) {
	source := slices.Concat(sample(), awkwardScript(), script(12_000))
	for _, window := range windows {
		blob := encode(t, source, lbmz.Options{Table: table, Window: window})
		checkTokens(t, source, blob, false)
		if got := open(t, blob).Window(); got != max(window, 0) {
			t.Errorf("asked for window %d, got %d", window, got)
		}
	}
}

func TestEverySmallWindow(t *testing.T) {
	source := script(600)
	for window := 1; window <= 600; window++ {
		checkTokens(t, source, encode(t, source, lbmz.Options{Window: window}), false)
	}
}

// farRepeat returns a script that repeats 200 random letters at a distance.
func farRepeat(distance int) []byte {
	random, letters := rand.New(rand.NewPCG(1, 2)), make([]byte, 200)
	for i := range letters {
		letters[i] = byte('a' + random.IntN(26))
	}
	return fmt.Appendf(nil, `"%s%s%s"`, letters, strings.Repeat(" ", distance-len(letters)), letters)
}

func TestMatchesReachJustUnderTheWindow(t *testing.T) {
	for _, window := range []int{256, 1000, lbmz.DefaultWindow, lbmz.MaxWindow} {
		var sizes []int
		for _, source := range [][]byte{farRepeat(window - 1), farRepeat(window)} {
			blob := encode(t, source, lbmz.Options{Window: window})
			checkTokens(t, source, blob, false)
			sizes = append(sizes, len(blob))
		}
		if sizes[0] > sizes[1]-100 {
			t.Errorf("window %d: %d bytes with a repeat within reach, and %d with one beyond", window, sizes[0], sizes[1])
		}
	}
}

func TestLongScripts(t *testing.T) {
	// The first spans several of the encoder's blocks, and the second makes it hurry.
	for _, source := range [][]byte{script(200_000), smallForms(1_200_000)} {
		checkTokens(t, source, encode(t, source, lbmz.Options{}), false)
	}
}

func TestFramingTakesNineBytes(t *testing.T) {
	// What remains of an empty script is the code of its end.
	if blob := encode(t, nil, lbmz.Options{Name: "unused.lisp", ReadFile: files{}.read}); len(blob) > 9+2 {
		t.Errorf("an empty script takes %d bytes", len(blob))
	}
}

func TestKeepLines(t *testing.T) {
	blob := encode(t, sample(), lbmz.Options{Name: "dir/é.lisp", KeepLines: true})
	checkTokens(t, sample(), blob, true)
	if got := open(t, blob).Source(); got != "dir/é.lisp" {
		t.Errorf("the source is %q", got)
	}
	if got := open(t, encode(t, sample(), lbmz.Options{Name: "dir/é.lisp"})).Source(); got != "" {
		t.Errorf("without KeepLines, the source is %q", got)
	}
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestEditorsChangeNothing(t *testing.T) {
	compile := func(save func(string) string) []byte {
		disk := sampleFiles()
		disk["lib/filter.lisp"] = save(disk["lib/filter.lisp"])
		return encode(t, []byte(save(string(sample()))), lbmz.Options{KeepLines: true, ReadFile: disk.read})
	}
	want := compile(strings.Clone)
	for name, save := range map[string]func(string) string{
		"BOM":           func(s string) string { return "\uFEFF" + s },
		"CRLF":          strings.NewReplacer("\n", "\r\n").Replace,
		"CR":            strings.NewReplacer("\n", "\r").Replace,
		"UTF-16LE":      func(s string) string { return inUTF16(s, binary.LittleEndian) },
		"UTF-16BE":      func(s string) string { return inUTF16(s, binary.BigEndian) },
		"UTF-16BE, BOM": func(s string) string { return inUTF16("\uFEFF"+s, binary.BigEndian) },
		"UTF-16LE, CRLF": func(s string) string {
			return inUTF16("\uFEFF"+strings.ReplaceAll(s, "\n", "\r\n"), binary.LittleEndian)
		},
	} {
		if !bytes.Equal(compile(save), want) {
			t.Errorf("%s gives another blob than the clean files", name)
		}
	}
}

func TestSyntaxErrors(t *testing.T) {
	for _, c := range []struct{ name, source, want string }{
		{"a.lisp", "(a)\n (b", "a.lisp:2:2: unclosed ("},
		{"a.lisp", "(a “b”)", "a.lisp:1:4: unexpected curly quote"},
		{"", `"a`, "1:1: unclosed string"},
	} {
		blob, err := lbmz.Encode([]byte(c.source), lbmz.Options{Name: c.name})
		if blob != nil || !errors.As(err, new(*tokpar.Error)) || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.source, err, c.want)
		}
	}
}

func TestEncodeLimits(t *testing.T) {
	nested := func(n int) string { return strings.Repeat("(", n) + strings.Repeat(")", n) }
	for i, c := range []struct {
		source string
		opts   lbmz.Options
		ok     bool
	}{
		{"a", lbmz.Options{Window: lbmz.NoWindow}, true},
		{"a", lbmz.Options{Window: lbmz.NoWindow - 1}, false},
		{"a", lbmz.Options{Window: lbmz.MaxWindow}, true},
		{"a", lbmz.Options{Window: lbmz.MaxWindow + 1}, false},
		{"a", lbmz.Options{Name: "a\x00b", KeepLines: true}, false},
		{nested(tokpar.DefaultMaxNesting), lbmz.Options{}, true},
		{nested(tokpar.DefaultMaxNesting + 1), lbmz.Options{}, false},
		{strings.Repeat("a", tokpar.DefaultMaxTokenSize), lbmz.Options{}, true},
		{strings.Repeat("a", tokpar.DefaultMaxTokenSize+1), lbmz.Options{}, false},
	} {
		if blob, err := lbmz.Encode([]byte(c.source), c.opts); (err == nil) != c.ok {
			t.Errorf("case %d: got error %v", i, err)
		} else if c.ok {
			checkTokens(t, []byte(c.source), blob, false)
		}
	}
}
