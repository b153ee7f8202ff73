package cli

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// Printable returns text as one line that a terminal shows and does not obey.
// Control and formatting characters, and bytes that are not UTF-8, become
// escapes as Go spells them.
func Printable(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		char := text[:size]
		if !strconv.IsGraphic(r) || !utf8.ValidString(char) {
			char = strings.Trim(strconv.Quote(char), `"`)
		}
		out.WriteString(char)
		text = text[size:]
	}
	return out.String()
}

// Shorten leaves out the middle of text that is over n bytes.
func Shorten(text string, n int) string {
	if len(text) <= n {
		return text
	}
	return strings.ToValidUTF8(text[:n/2]+" ... "+text[len(text)-n/2:], "")
}
