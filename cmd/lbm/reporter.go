package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/lisp"
)

// These keep a report within one screen.
const (
	longestMessage = 800
	longestFrame   = 160
	listedRepeats  = 4
)

// A reporter words errors and warnings for standard error.
type reporter struct {
	console *console
	sources *sources

	anyDied bool
	places  map[lisp.Position]bool // where processes have died since the last summary
	repeats int                    // the deaths that were not the first in their place
}

func newReporter(console *console, sources *sources) *reporter {
	return &reporter{console: console, sources: sources, places: map[lisp.Position]bool{}}
}

func (r *reporter) warning(w lisp.Warning) {
	r.console.tell(r.console.paint(yellow, shorten(cli.Printable(w.String()), longestMessage)) + "\n")
}

// failure reports what ended a call of the interpreter. That leaves out an
// exit, and a failure of standard output, which [console.finish] reports.
func (r *reporter) failure(err error) {
	if err == nil || errors.As(err, new(*lisp.ExitError)) || errors.Is(err, r.console.flush()) {
		return
	}
	e := new(lisp.Error)
	if !errors.As(err, &e) {
		e = new(lisp.Error)
	}
	r.console.tell(r.headline(err, e.Pos) + r.details(e))
}

// death reports a process that died. A crowd that dies in one place is mostly just counted.
func (r *reporter) death(e *lisp.Error) {
	r.anyDied = true
	if !r.places[e.Pos] {
		r.places[e.Pos] = true
		r.console.tell(r.headline(e, e.Pos) + r.details(e))
	} else if r.repeats++; r.repeats <= listedRepeats {
		r.console.tell(r.headline(e, e.Pos))
	}
}

// summarise tells of the deaths that were only counted, and starts to count afresh.
func (r *reporter) summarise() {
	if unlisted := r.repeats - listedRepeats; unlisted > 0 {
		r.console.tell(r.headline(fmt.Errorf("%d more died in the places above", unlisted), lisp.Position{}))
	}
	clear(r.places)
	r.repeats = 0
}

func (r *reporter) headline(err error, pos lisp.Position) string {
	text := shorten(cli.Printable(err.Error()), longestMessage)
	if pos.File == "" {
		text = "lbm: " + text
	}
	return r.console.paint(red, text) + "\n"
}

// details returns the line of source with a caret, and the calls in progress.
func (r *reporter) details(e *lisp.Error) string {
	var text strings.Builder
	if quoted, ok := r.sources.quote(e.Pos); ok {
		number := strconv.Itoa(e.Pos.Line)
		fmt.Fprintf(&text, "  %s | %s%s\n", number, quoted.before, quoted.after)
		fmt.Fprintf(&text, "  %*s | %*s%s\n", len(number), "", cells(quoted.before), "", r.console.paint(red, "^"))
	}
	for frame := range strings.Lines(e.Backtrace()) {
		text.WriteString(shorten(frame, longestFrame))
	}
	return text.String()
}
