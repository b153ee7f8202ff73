package lineedit

import (
	"strings"

	"github.com/clipperhouse/displaywidth"
)

// A line is text with a cursor, which is an offset in bytes.
type line struct {
	text   string
	cursor int
}

// A draft is the line that is being typed.
type draft struct {
	line
	prompt   string
	recalled int     // the index in the history of the input that is shown, or the history's length
	unsent   line    // what was typed before the user turned to the history
	search   *search // nil unless one is going on
	killing  bool    // the last key cut text, so what the next one cuts joins it
}

func (d *draft) view() view {
	v := view{line: line{d.prompt + d.text, len(d.prompt) + d.cursor}}
	if d.search != nil {
		v.status = d.search.status()
	}
	return v
}

// recall shows the input at an index of the history, or just past its end what was being typed.
func (d *draft) recall(inputs []string, index int) {
	if index < 0 || index > len(inputs) {
		return
	} else if d.recalled == len(inputs) {
		d.unsent = d.line
	}
	if d.line, d.recalled = d.unsent, index; index < len(inputs) {
		d.line = line{inputs[index], len(inputs[index])}
	}
}

func (l *line) insert(text string) {
	l.text = l.text[:l.cursor] + text + l.text[l.cursor:]
	l.cursor += len(text)
}

// cut removes and returns the text between the cursor and an offset on either side of it.
func (l *line) cut(offset int) string {
	start, end := min(l.cursor, offset), max(l.cursor, offset)
	text := l.text[start:end]
	l.text, l.cursor = l.text[:start]+l.text[end:], start
	return text
}

// charStart returns where the character before the cursor starts. A character is what a reader
// takes for one, such as a letter with its accents, or a flag.
func (l *line) charStart() int {
	start := l.cursor
	for chars := displaywidth.StringGraphemes(l.text[:l.cursor]); chars.Next(); {
		start = l.cursor - len(chars.Value())
	}
	return start
}

// charEnd returns where the character after the cursor ends.
func (l *line) charEnd() int {
	if chars := displaywidth.StringGraphemes(l.text[l.cursor:]); chars.Next() {
		return l.cursor + len(chars.Value())
	}
	return l.cursor
}

// wordStart returns where the last word before the cursor starts.
func (l *line) wordStart(endsWord func(rune) bool) int {
	return len(strings.TrimRightFunc(strings.TrimRightFunc(l.text[:l.cursor], endsWord), not(endsWord)))
}

// wordEnd returns where the first word after the cursor ends.
func (l *line) wordEnd(endsWord func(rune) bool) int {
	return len(l.text) - len(strings.TrimLeftFunc(strings.TrimLeftFunc(l.text[l.cursor:], endsWord), not(endsWord)))
}

func not(test func(rune) bool) func(rune) bool { return func(r rune) bool { return !test(r) } }

// transpose swaps the characters around the cursor, or at the end of the line the last two.
func (l *line) transpose() {
	if l.cursor == len(l.text) && l.charStart() > 0 {
		l.cursor = l.charStart()
	}
	if l.cursor > 0 && l.cursor < len(l.text) {
		before := l.cut(l.charStart())
		l.cursor = l.charEnd()
		l.insert(before)
	}
}
