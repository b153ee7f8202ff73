package main

import (
	"strings"
	"unicode"
)

// cells returns the width of printable text on a terminal.
func cells(text string) (n int) {
	for _, r := range text {
		switch {
		case unicode.In(r, unicode.Mn, unicode.Me):
		case isWide(r):
			n += 2
		default:
			n++
		}
	}
	return n
}

// isWide reports whether r is in a block of East Asian characters or of emoji.
func isWide(r rune) bool {
	for _, block := range [...][2]rune{
		{0x1100, 0x115F}, {0x2E80, 0xA4CF}, {0xAC00, 0xD7A3}, {0xF900, 0xFAFF}, {0xFE30, 0xFE6F}, {0xFF01, 0xFF60},
		{0xFFE0, 0xFFE6}, {0x1F300, 0x1F64F}, {0x1F680, 0x1F6FF}, {0x1F900, 0x1FAFF}, {0x20000, 0x3FFFD},
	} {
		if block[0] <= r && r <= block[1] {
			return true
		}
	}
	return false
}

// shorten leaves out the middle of text that is over n bytes.
func shorten(text string, n int) string {
	if len(text) <= n {
		return text
	}
	return strings.ToValidUTF8(text[:n/2]+" ... "+text[len(text)-n/2:], "")
}

// columns lays names out in lines of at most width cells, as ls does.
func columns(names []string, width int) string {
	const gap = 2
	widest := 0
	for _, name := range names {
		widest = max(widest, cells(name))
	}
	across := max(1, width/(widest+gap))
	rows := (len(names) + across - 1) / across
	var text strings.Builder
	for row := range rows {
		for i := row; i < len(names); i += rows {
			if text.WriteString(names[i]); i+rows < len(names) {
				text.WriteString(strings.Repeat(" ", widest+gap-cells(names[i])))
			}
		}
		text.WriteString("\n")
	}
	return text.String()
}
