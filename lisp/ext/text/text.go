// Package text gives scripts functions on text that count characters, and not bytes, as well as format and strict parsing.
package text

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lbm-go/lbm/lisp"
)

// Extension returns the text functions, for [lisp.Interp.Use].
func Extension() *lisp.Extension { return extension }

const introduction = "Text is UTF-8, and a character is a code point. Indexes count characters from 0, and a negative one counts from the end."

var extension = &lisp.Extension{Name: "text", Doc: introduction, Functions: []lisp.Function{
	{
		Form: "(text-length text)", Doc: "Gives the number of characters.",
		Example: `(text-length "Åsa") => 3`,
		Run:     func(c lisp.Call) lisp.Value { return lisp.Int(int64(utf8.RuneCountInString(c.Text(0)))) },
	},
	{
		Form: "(text-upper text)", Doc: "Gives the text in upper case.",
		Example: `(text-upper "Åsa") => "ÅSA"`, Run: mapping(strings.ToUpper),
	},
	{
		Form: "(text-lower text)", Doc: "Gives the text in lower case.",
		Example: `(text-lower "Åsa") => "åsa"`, Run: mapping(strings.ToLower),
	},
	{
		Form: "(text-trim text [characters])", Doc: "Takes white space, or any of the characters, off both ends.",
		Example: `(text-trim "  Åsa ") => "Åsa"`, Run: trimming(strings.TrimFunc),
	},
	{
		Form: "(text-trim-left text [characters])", Doc: "The same, at the start.",
		Example: `(text-trim-left "007" "0") => "7"`, Run: trimming(strings.TrimLeftFunc),
	},
	{
		Form: "(text-trim-right text [characters])", Doc: "The same, at the end.",
		Example: `(text-trim-right "1.500" "0") => "1.5"`, Run: trimming(strings.TrimRightFunc),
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
		Example: `(text-contains? "Åsa" "sa") => t`, Run: predicate(strings.Contains),
	},
	{
		Form: "(text-starts-with? text part)", Doc: "Tests whether the text starts with `part`.",
		Example: `(text-starts-with? "Åsa" "Å") => t`, Run: predicate(strings.HasPrefix),
	},
	{
		Form: "(text-ends-with? text part)", Doc: "Tests whether the text ends with `part`.",
		Example: `(text-ends-with? "Åsa" "Å") => nil`, Run: predicate(strings.HasSuffix),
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

func mapping(change func(string) string) func(lisp.Call) lisp.Value {
	return func(c lisp.Call) lisp.Value { return c.NewText(change(c.Text(0))) }
}

func predicate(holds func(text, part string) bool) func(lisp.Call) lisp.Value {
	return func(c lisp.Call) lisp.Value { return lisp.Bool(holds(c.Text(0), c.Text(1))) }
}

func trimming(trim func(string, func(rune) bool) string) func(lisp.Call) lisp.Value {
	return func(c lisp.Call) lisp.Value {
		if c.Len() == 1 {
			return c.NewText(trim(c.Text(0), unicode.IsSpace))
		}
		set := map[rune]bool{}
		for _, r := range c.Text(1) {
			set[r] = true
		}
		return c.NewText(trim(c.Text(0), func(r rune) bool { return set[r] }))
	}
}

// offsetOf returns where the character with the index i starts, or the nearest end of text.
func offsetOf(text string, i int64) int {
	if i < 0 {
		i += int64(utf8.RuneCountInString(text))
	}
	for offset := range text {
		if i <= 0 {
			return offset
		}
		i--
	}
	return len(text)
}

func slice(c lisp.Call) lisp.Value {
	text := c.Text(0)
	start, end := offsetOf(text, c.Int(1)), len(text)
	if c.Len() > 2 {
		end = max(start, offsetOf(text, c.Int(2)))
	}
	return c.NewText(text[start:end])
}

func index(c lisp.Call) lisp.Value {
	text, start := c.Text(0), 0
	if c.Len() > 2 {
		start = offsetOf(text, c.Int(2))
	}
	at := strings.Index(text[start:], c.Text(1))
	if at < 0 {
		return lisp.Value{}
	}
	return lisp.Int(int64(utf8.RuneCountInString(text[:start+at])))
}

func split(c lisp.Call) lisp.Value {
	pieces := strings.FieldsSeq(c.Text(0))
	if c.Len() > 1 {
		pieces = strings.SplitSeq(c.Text(0), c.Text(1))
	}
	var items []lisp.Value
	for piece := range pieces {
		items = append(items, c.NewText(piece))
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
	missing := min(max(c.Int(1), 0), math.MaxInt32) - int64(utf8.RuneCountInString(c.Text(0)))
	if missing <= 0 {
		return ""
	}
	c.Reserve(missing * int64(len(fill)))
	return strings.Repeat(fill, int(missing))
}

func parseInt(c lisp.Call) lisp.Value {
	n, err := strconv.ParseInt(c.Text(0), 10, 64)
	checkParsed(c, err, "a decimal integer")
	return lisp.Int(n)
}

func parseFloat(c lisp.Call) lisp.Value {
	text := c.Text(0)
	x, err := strconv.ParseFloat(text, 64)
	if strings.Trim(text, "0123456789+-.eE") != "" || strings.ContainsAny(text, "_xX") { // Go would take more, such as inf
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
