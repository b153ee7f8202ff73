// Package report words errors and warnings for people. A [Reporter] writes them, and quotes
// the line at fault from the [Sources] that the interpreter has read.
package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/clipperhouse/displaywidth"
	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/minify"
	"github.com/lbm-go/lbm/tokpar"
)

// These keep a report within one screen.
const (
	longestMessage = 800
	longestFrame   = 160
	listedRepeats  = 4
)

// A Reporter writes errors and warnings.
type Reporter struct {
	// Sources are what it can quote.
	Sources *Sources

	out      io.Writer
	coloured bool
	names    *minify.Map // or nil
	anyDied  bool
	places   map[lisp.Position]bool // where processes have died since the last summary
	repeats  int                    // the deaths that were not the first in their place
}

// New returns a Reporter that gives out each report in one Write.
func New(out io.Writer, coloured bool) *Reporter {
	return &Reporter{Sources: NewSources(), out: out, coloured: coloured, places: map[lisp.Position]bool{}}
}

// WritingTo returns a fresh Reporter like r, which writes to out without colours.
func (r *Reporter) WritingTo(out io.Writer) *Reporter {
	other := New(out, false)
	other.Sources, other.names = r.Sources, r.names
	return other
}

// LoadNames has errors shown with the original names of a minified script, from the map in a file.
func (r *Reporter) LoadNames(path string) error {
	const longest = 64 << 20
	file, err := r.Sources.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	var text []byte
	chars := tokpar.NewTextStream(io.LimitReader(file, longest)) // an editor may have saved it in another encoding
	for chars.More() {
		text = append(text, byte(chars.Get()))
	}
	r.names = new(minify.Map)
	return cmp.Or(chars.Err(), r.names.UnmarshalText(text))
}

// restored returns e with the original names, if they are known.
func (r *Reporter) restored(e *lisp.Error) *lisp.Error {
	if r.names == nil {
		return e
	}
	return r.names.Restore(e)
}

// Note writes one line about a place.
func (r *Reporter) Note(pos lisp.Position, text string) {
	io.WriteString(r.out, r.headline(fmt.Errorf("%v: %s", pos, text), pos))
}

// Warning reports something that does not stop the run.
func (r *Reporter) Warning(w lisp.Warning) {
	if w.Pos.File == "" {
		w.Pos = lisp.Position{File: "lbm"}
	}
	io.WriteString(r.out, r.paint(yellow, cli.Shorten(cli.Printable(w.String()), longestMessage))+"\n")
}

// Trapped returns the warning for an error that a trap has taken.
func (r *Reporter) Trapped(e *lisp.Error) lisp.Warning {
	e = r.restored(e)
	return lisp.Warning{Pos: e.Pos, Message: "trapped " + e.Symbol + ": " + e.Message}
}

// Failure reports an error, with its source and trace if it is a script's.
func (r *Reporter) Failure(err error) {
	e := new(lisp.Error)
	if !errors.As(err, &e) {
		e = new(lisp.Error)
	} else if err == error(e) {
		err = r.restored(e)
	}
	io.WriteString(r.out, r.headline(err, e.Pos)+r.details(r.restored(e)))
}

// Death reports a process that died. A crowd that dies in one place is mostly just counted.
func (r *Reporter) Death(e *lisp.Error) {
	r.anyDied = true
	if !r.places[e.Pos] {
		r.places[e.Pos] = true
		r.Failure(e)
	} else if r.repeats++; r.repeats <= listedRepeats {
		io.WriteString(r.out, r.headline(r.restored(e), e.Pos))
	}
}

// AnyDied reports whether Death was ever called.
func (r *Reporter) AnyDied() bool { return r.anyDied }

// Summarise tells of the deaths that were only counted, and starts to count afresh.
func (r *Reporter) Summarise() {
	if unlisted := r.repeats - listedRepeats; unlisted > 0 {
		r.Failure(fmt.Errorf("%d more died in the places above", unlisted))
	}
	clear(r.places)
	r.repeats = 0
}

func (r *Reporter) headline(err error, pos lisp.Position) string {
	text := cli.Shorten(cli.Printable(err.Error()), longestMessage)
	if pos.File == "" {
		text = "lbm: " + text
	}
	return r.paint(red, text) + "\n"
}

// Quote returns the line of source at pos with a caret, or "".
func (r *Reporter) Quote(pos lisp.Position) string {
	quoted, ok := r.Sources.quote(pos)
	if !ok {
		return ""
	}
	number := strconv.Itoa(pos.Line)
	return fmt.Sprintf("  %s | %s%s\n  %*s | %*s%s\n", number, quoted.before, quoted.after,
		len(number), "", displaywidth.String(quoted.before), "", r.paint(red, "^"))
}

// details returns the line of source, and the calls in progress.
func (r *Reporter) details(e *lisp.Error) string {
	var text strings.Builder
	text.WriteString(r.Quote(e.Pos))
	for frame := range strings.Lines(e.Backtrace()) {
		text.WriteString(cli.Shorten(frame, longestFrame))
	}
	return text.String()
}

// A colour is the parameter of the escape that selects it.
type colour string

const (
	red    colour = "1;31"
	yellow colour = "33"
)

func (r *Reporter) paint(with colour, text string) string {
	if !r.coloured {
		return text
	}
	return "\x1b[" + string(with) + "m" + text + "\x1b[0m"
}
