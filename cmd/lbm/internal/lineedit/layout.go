package lineedit

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/clipperhouse/displaywidth"
	"github.com/lbm-go/lbm/cmd/internal/cli"
)

// endless is the width for text in which the cursor will not move, so that its rows need not be known.
const endless = math.MaxInt

// A place is a cell, counted from the start of a layout.
type place struct{ row, column int }

// A layout is text cut into the rows of a screen. It leaves the wrapping to the terminal, so that
// a long line is still one line when it is copied.
type layout struct {
	width  int
	rows   []string        // the bytes that draw each finished row
	row    strings.Builder // and the one that is being filled
	column int
	cursor place
}

// layOut returns as many rows of v around its cursor as the screen can hold, since rows that
// have scrolled off cannot be erased.
func layOut(v view, screen size) *layout {
	l := &layout{width: screen.width}
	if l.add(v.text, v.cursor); v.status != "" {
		l.endRow("\n")
		l.add(v.status, -1)
	}
	column := l.column % l.width
	l.endRow("")
	l.column = column
	top := max(0, l.cursor.row-screen.height+1)
	if l.rows, l.cursor.row = l.rows[top:], l.cursor.row-top; len(l.rows) > screen.height {
		l.rows, l.column = l.rows[:screen.height], l.width
		l.rows[screen.height-1] = strings.TrimSuffix(l.rows[screen.height-1], "\n")
	}
	return l
}

// cursorMove returns the escapes that take the cursor from the end of the rows to its place.
func (l *layout) cursorMove() string {
	last := len(l.rows) - 1
	if l.cursor == (place{last, l.column}) {
		return ""
	}
	return move(last-l.cursor.row, l.cursor.column)
}

// add lays out text, and notes the place of the cursor if that offset is in it.
func (l *layout) add(text string, cursor int) {
	for chars := displaywidth.StringGraphemes(text); chars.Next(); {
		char := chars.Value()
		if at := l.addChar(char, chars.Width()); 0 <= cursor && cursor < len(char) {
			l.cursor = at
		}
		cursor -= len(char)
	}
	if cursor == 0 {
		l.cursor = place{len(l.rows) + l.column/l.width, l.column % l.width}
	}
}

// addChar returns where the character starts.
func (l *layout) addChar(char string, width int) place {
	first, _ := utf8.DecodeRuneInString(char)
	switch {
	case char == "\n":
		return l.put("↵", 1)
	case char == "\t":
		char = "    "
	case width == 0 || unicode.IsControl(first) || !utf8.ValidString(char):
		char = cli.Printable(char)
	default:
		return l.put(char, width)
	}
	var start place
	for i, r := range char {
		if at := l.put(string(r), displaywidth.Rune(r)); i == 0 {
			start = at
		}
	}
	return start
}

// put places a character in this row if it fits, and otherwise in the next.
//
// Terminals differ on the width of one that is joined from several, such as an emoji with a skin tone.
// So that gets room for its parts, and the cursor is then sent to the column that was counted here.
func (l *layout) put(char string, width int) place {
	parts := 0
	for _, r := range char {
		parts += displaywidth.Rune(r)
	}
	room, disputed := width, parts != width && l.width != endless
	if disputed {
		room = max(width, parts) + 1
	}
	if l.column > 0 && l.column+room > l.width {
		l.row.WriteString(strings.Repeat(" ", l.width-l.column))
		l.nextRow()
	}
	at := place{len(l.rows), l.column}
	l.row.WriteString(char)
	if l.column += width; disputed {
		l.row.WriteString(move(0, l.column))
	}
	return at
}

// endRow ends the text with these bytes. A terminal wraps only when more text comes, so after
// a full row a space makes the next one, where the cursor belongs.
func (l *layout) endRow(ending string) {
	if l.column == l.width {
		l.nextRow()
		l.row.WriteString(" \r")
	}
	l.row.WriteString(ending)
	l.nextRow()
}

func (l *layout) nextRow() {
	l.rows, l.column = append(l.rows, l.row.String()), 0
	l.row.Reset()
}
