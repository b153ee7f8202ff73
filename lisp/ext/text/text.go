// Package text gives scripts functions on text that count characters, and not bytes, as well as format and strict parsing.
package text

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/internal/args"
)

// Extension returns the text functions, for [lisp.Interp.Use].
func Extension() *lisp.Extension { return extension }

const introduction = "Text is UTF-8, and a character is a code point. Indexes count characters from 0, and a negative one counts from the end."

var extension = &lisp.Extension{Name: "text", Doc: introduction, Functions: []lisp.Function{
	{
		Form: "(text-length text)", Doc: "Gives the number of characters.",
		Example: `(text-length "Åsa") => 3`,
		Run:     func(c lisp.Call) lisp.Value { return lisp.Int(int64(utf8.RuneCount(args.Text(c, 0)))) },
	},
	{
		Form: "(text-upper text)", Doc: "Gives the text in upper case.",
		Example: `(text-upper "Åsa") => "ÅSA"`, Run: mapping(bytes.ToUpper),
	},
	{
		Form: "(text-lower text)", Doc: "Gives the text in lower case.",
		Example: `(text-lower "Åsa") => "åsa"`, Run: mapping(bytes.ToLower),
	},
	{
		Form: "(text-trim text [characters])", Doc: "Takes white space, or any of the characters, off both ends.",
		Example: `(text-trim "  Åsa ") => "Åsa"`, Run: trimming(bytes.TrimFunc, bytes.Trim),
	},
	{
		Form: "(text-trim-left text [characters])", Doc: "The same, at the start.",
		Example: `(text-trim-left "007" "0") => "7"`, Run: trimming(bytes.TrimLeftFunc, bytes.TrimLeft),
	},
	{
		Form: "(text-trim-right text [characters])", Doc: "The same, at the end.",
		Example: `(text-trim-right "1.500" "0") => "1.5"`, Run: trimming(bytes.TrimRightFunc, bytes.TrimRight),
	},
	{
		Form: "(text-slice text start [end])", Doc: "Gives the characters from `start` to before `end`, as far as there are any.",
		Example: `(text-slice "Åsa Öberg" 0 5) => "Åsa Ö"`, Run: slice,
	},
	{
		Form: "(text-index text part [start])", Doc: "Gives the index at which `part` first stands, or nil.",
		Example: `(text-index "Åsa Öberg" "berg") => 5`, Run: index,
	},
	{
		Form: "(text-contains? text part)", Doc: "Tests whether `part` stands anywhere in the text.",
		Example: `(text-contains? "Åsa" "sa") => t`, Run: predicate(bytes.Contains),
	},
	{
		Form: "(text-starts-with? text part)", Doc: "Tests whether the text starts with `part`.",
		Example: `(text-starts-with? "Åsa" "Å") => t`, Run: predicate(bytes.HasPrefix),
	},
	{
		Form: "(text-ends-with? text part)", Doc: "Tests whether the text ends with `part`.",
		Example: `(text-ends-with? "Åsa" "Å") => nil`, Run: predicate(bytes.HasSuffix),
	},
	{
		Form: "(text-split text [separator])", Doc: "Splits at each whole `separator`, into characters if that is empty, or else at white space.",
		Example: `(text-split "a, b" ", ") => ("a" "b")`, Run: split,
	},
	{
		Form: "(text-pad-left text width [character])", Doc: "Puts spaces, or the character, before the text until it is so wide.",
		Example: `(text-pad-left "é" 3 "0") => "00é"`,
		Run:     func(c lisp.Call) lisp.Value { return c.NewText(padding(c) + c.Text(0)) },
	},
	{
		Form: "(text-pad-right text width [character])", Doc: "The same, after it.",
		Example: `(text-pad-right "é" 3) => "é  "`,
		Run:     func(c lisp.Call) lisp.Value { return c.NewText(c.Text(0) + padding(c)) },
	},
	{
		Form: "(format template x...)",
		Doc: "Formats with the verbs of Go's `fmt`, each of which takes the next argument. `%v` and `%s` take any value. " +
			"A verb that does not fit, and an argument too many or too few, is an error. A width or a precision is at most a million.",
		Example: `(format "%s: %03d in %.1f ms" "Åsa" 7 1.25) => "Åsa: 007 in 1.2 ms"`, Run: format,
	},
	{
		Form: "(parse-int text)", Doc: "Reads a decimal integer of up to 64 bits. Anything else in the text is a `read_error`.",
		Example: `(parse-int "08") => 8`, Run: parseInt,
	},
	{
		Form: "(parse-float text)", Doc: "Reads a decimal number, as an `f64`. Anything else in the text is a `read_error`.",
		Example: `(= (parse-float "19.5") 19.5) => t`, Run: parseFloat,
	},
}}

func mapping(change func([]byte) []byte) func(lisp.Call) lisp.Value {
	return func(c lisp.Call) lisp.Value { return args.NewText(c, change(args.Text(c, 0))) }
}

func predicate(holds func(text, part []byte) bool) func(lisp.Call) lisp.Value {
	return func(c lisp.Call) lisp.Value { return lisp.Bool(holds(args.Text(c, 0), args.Text(c, 1))) }
}

func trimming(trim func([]byte, func(rune) bool) []byte, trimFew func([]byte, string) []byte) func(lisp.Call) lisp.Value {
	const few = 64 // for more, trimFew could take the product of both lengths
	return func(c lisp.Call) lisp.Value {
		text := args.Text(c, 0)
		if c.Len() == 1 {
			return args.NewText(c, trim(text, unicode.IsSpace))
		}
		characters := c.Text(1)
		if len(characters) <= few {
			return args.NewText(c, trimFew(text, characters))
		}
		set := map[rune]bool{}
		for _, r := range characters {
			set[r] = true
		}
		return args.NewText(c, trim(text, func(r rune) bool { return set[r] }))
	}
}

// offsetOf returns where the character with the index i starts, or the nearest end of text.
func offsetOf(text []byte, i int64) (offset int) {
	if i < 0 {
		i += int64(utf8.RuneCount(text))
	}
	for ; i > 0 && offset < len(text); i-- {
		_, size := utf8.DecodeRune(text[offset:])
		offset += size
	}
	return offset
}

func slice(c lisp.Call) lisp.Value {
	text := args.Text(c, 0)
	start, end := offsetOf(text, c.Int(1)), len(text)
	if c.Len() > 2 {
		end = max(start, offsetOf(text, c.Int(2)))
	}
	return args.NewText(c, text[start:end])
}

func index(c lisp.Call) lisp.Value {
	text, start := args.Text(c, 0), 0
	if c.Len() > 2 {
		start = offsetOf(text, c.Int(2))
	}
	at := bytes.Index(text[start:], args.Text(c, 1))
	if at < 0 {
		return lisp.Value{}
	}
	return lisp.Int(int64(utf8.RuneCount(text[:start+at])))
}

func split(c lisp.Call) lisp.Value {
	items := make([]lisp.Value, 0, 16)
	if c.Len() == 1 {
		for piece := range bytes.FieldsSeq(args.Text(c, 0)) {
			items = append(items, args.NewText(c, piece))
		}
		return c.NewList(items...)
	}
	for piece := range bytes.SplitSeq(args.Text(c, 0), args.Text(c, 1)) {
		items = append(items, args.NewText(c, piece))
	}
	return c.NewList(items...)
}

func padding(c lisp.Call) string {
	fill := " "
	if c.Len() > 2 {
		if fill = c.Text(2); utf8.RuneCountInString(fill) != 1 {
			c.Reject(2, "a string of one character")
		}
	}
	missing := min(max(c.Int(1), 0), math.MaxInt32) - int64(utf8.RuneCount(args.Text(c, 0)))
	if missing <= 0 {
		return ""
	}
	c.Reserve(missing * int64(len(fill)))
	return strings.Repeat(fill, int(missing))
}

func parseInt(c lisp.Call) lisp.Value {
	n, err := strconv.ParseInt(string(args.Text(c, 0)), 10, 64)
	checkParsed(c, err, "a decimal integer")
	return lisp.Int(n)
}

func parseFloat(c lisp.Call) lisp.Value {
	text := args.Text(c, 0)
	x, err := strconv.ParseFloat(string(text), 64)
	if slices.ContainsFunc(text, func(b byte) bool { return b > '9' && b != 'e' && b != 'E' }) { // Go would take more, such as inf
		err = strconv.ErrSyntax
	}
	checkParsed(c, err, "a decimal number")
	return lisp.Float(x)
}

func checkParsed(c lisp.Call, err error, expected string) {
	if errors.Is(err, strconv.ErrRange) {
		c.Fail("read_error", "%s does not fit in 64 bits", c.Arg(0).Abbreviate(longestShown))
	} else if err != nil {
		c.Fail("read_error", "%s is not %s", c.Arg(0).Abbreviate(longestShown), expected)
	}
}

const longestShown = 60
