package device

import (
	"strings"
	"unicode/utf8"

	"github.com/lbm-go/lbm/tokpar"
)

// A file is source, and the name that positions give it.
type file struct{ name, text string }

// An excerpt is a part of a file, which a gap precedes.
type excerpt struct {
	file
	gap gap
}

// inPlace returns the text of e, so that it reads with its positions in the file.
func (e excerpt) inPlace() string { return e.gap.String() + e.text }

// A gap is the room that some text takes: its whole lines, and the columns after those.
type gap struct{ lines, columns int }

func gapOf(text string) gap {
	return gap{strings.Count(text, "\n"), utf8.RuneCountInString(text[strings.LastIndexByte(text, '\n')+1:])}
}

// String returns white space that fills the gap.
func (g gap) String() string { return strings.Repeat("\n", g.lines) + strings.Repeat(" ", g.columns) }

// A recorder keeps the characters that are consumed, so that the source of each form can be had.
type recorder struct {
	tokpar.CharStream
	consumed []byte
	before   gap
}

func (r *recorder) Get() int {
	c := r.CharStream.Get()
	if c >= 0 {
		r.consumed = append(r.consumed, byte(c))
	}
	return c
}

func (r *recorder) Drop(n int) {
	for range n {
		r.Get()
	}
}

// cut returns what was consumed since the last cut, as a part of the file called name.
func (r *recorder) cut(name string) excerpt {
	e := excerpt{file{name, string(r.consumed)}, r.before}
	if g := gapOf(e.text); g.lines > 0 {
		r.before = gap{r.before.lines + g.lines, g.columns}
	} else {
		r.before.columns += g.columns
	}
	r.consumed = r.consumed[:0]
	return e
}
