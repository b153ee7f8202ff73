package report

import (
	"io"
	"strings"
	"unicode/utf8"

	"github.com/clipperhouse/displaywidth"
	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/tokpar"
)

// excerptWidth is the most cells of a line that are quoted, beside the dots of a cut.
const excerptWidth = 64

// An excerpt is part of a line of source, safe for a terminal, and split at a position.
type excerpt struct{ before, after string }

// findExcerpt holds little of src in memory, however long its lines are.
func findExcerpt(src io.Reader, pos lisp.Position) (excerpt, bool) {
	chars := tokpar.NewTextStream(src)
	for line := 1; line < pos.Line; {
		if c := chars.Get(); c < 0 {
			return excerpt{}, false
		} else if c == '\n' {
			line++
		}
	}
	var before, after []string
	for column := 1; column <= pos.Column+excerptWidth && chars.More() && chars.Peek(0) != '\n'; column++ {
		if char := readColumn(chars); column >= pos.Column {
			after = append(after, display(char))
		} else if column >= pos.Column-excerptWidth-1 {
			before = append(before, display(char))
		}
	}
	return window(before, after), len(before)+len(after) > 0
}

// readColumn reads what the tokenizer counts as one column.
func readColumn(chars tokpar.CharStream) string {
	char := []byte{byte(chars.Get())}
	for chars.More() && !utf8.RuneStart(byte(chars.Peek(0))) {
		if c := chars.Get(); len(char) < utf8.UTFMax {
			char = append(char, byte(c))
		}
	}
	return string(char)
}

func display(char string) string { return cli.Printable(strings.ReplaceAll(char, "\t", "    ")) }

// window joins the characters, after it has cut the longer side until they fit.
func window(before, after []string) excerpt {
	var head, tail string
	for {
		left, right := strings.Join(before, ""), strings.Join(after, "")
		switch leftWidth, rightWidth := displaywidth.String(left), displaywidth.String(right); {
		case leftWidth+rightWidth <= excerptWidth:
			return excerpt{head + left, right + tail}
		case leftWidth > rightWidth:
			head, before = "...", before[1:]
		default:
			tail, after = "...", after[:len(after)-1]
		}
	}
}
