package lineedit

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/clipperhouse/displaywidth"
)

// errEntered says that the line is complete.
var errEntered = errors.New("entered")

// press does the work of a key. It returns an error if that ends the line.
func (e *Editor) press(k key) error {
	d, inputs, endsWord := e.draft, e.history.inputs, e.language.EndsWord
	wasKilling := d.killing
	if d.killing = false; d.search != nil && d.pressInSearch(inputs, k) {
		return nil
	}
	switch k {
	case keyEnter:
		return errEntered
	case keyInterrupt:
		return ErrInterrupted
	case keyEndOfInput:
		if d.text == "" {
			return io.EOF
		}
		d.cut(d.charEnd())

	case keyHome:
		d.cursor = 0
	case keyEnd:
		d.cursor = len(d.text)
	case keyLeft:
		d.cursor = d.charStart()
	case keyRight:
		d.cursor = d.charEnd()
	case keyWordLeft:
		d.cursor = d.wordStart(endsWord)
	case keyWordRight:
		d.cursor = d.wordEnd(endsWord)

	case keyBackspace:
		d.cut(d.charStart())
	case keyDelete:
		d.cut(d.charEnd())
	case keyKillToHome:
		e.kill(0, wasKilling)
	case keyKillToEnd:
		e.kill(len(d.text), wasKilling)
	case keyKillWordLeft:
		e.kill(d.wordStart(endsWord), wasKilling)
	case keyKillWordRight:
		e.kill(d.wordEnd(endsWord), wasKilling)
	case keyYank:
		d.insert(e.killed)
	case keyTranspose:
		d.transpose()
	case keyTab:
		e.complete()

	case keyUp:
		d.recall(inputs, d.recalled-1)
	case keyDown:
		d.recall(inputs, d.recalled+1)
	case keySearchOlder, keySearchNewer:
		d.search = &search{newer: k == keySearchNewer, before: d.line, origin: d.recalled}

	case keyClearScreen:
		e.display.clearScreen()
	case keySuspend:
		e.display.erase()
		e.terminal.suspend()
	case keyQuit:
		e.quit()
	default:
		d.insert(k.text())
	}
	return nil
}

// kill cuts from the cursor to an offset, for Ctrl-Y to insert. Cuts in a row are joined.
func (e *Editor) kill(offset int, join bool) {
	backward := offset < e.draft.cursor
	text := e.draft.cut(offset)
	switch e.draft.killing = join || text != ""; {
	case join && backward:
		e.killed = text + e.killed
	case join:
		e.killed += text
	case text != "":
		e.killed = text
	}
}

// complete extends the word before the cursor as far as is certain, or else lists the choices.
func (e *Editor) complete() {
	const mostListed = 100
	before := e.draft.text[:e.draft.cursor]
	if strings.TrimSpace(before) == "" {
		e.draft.insert("  ")
		return
	}
	word, choices := e.language.Complete(before)
	if len(choices) == 0 {
		e.display.write(bell)
	} else if shared := sharedPrefix(choices); len(shared) > len(word) {
		e.draft.insert(shared[len(word):])
	} else if len(choices) > mostListed {
		e.display.replace(fmt.Sprintf("%d choices: type a little more.\n", len(choices)))
	} else if len(choices) > 1 {
		e.display.replace(columns(choices, e.display.size().width))
	}
}

// sharedPrefix takes names that are in order.
func sharedPrefix(names []string) string {
	first, last := []rune(names[0]), []rune(names[len(names)-1])
	n := 0
	for n < min(len(first), len(last)) && first[n] == last[n] {
		n++
	}
	return string(first[:n])
}

// columns lays names out in lines of at most width cells, as ls does.
func columns(names []string, width int) string {
	const gap = 2
	widest := 0
	for _, name := range names {
		widest = max(widest, displaywidth.String(name))
	}
	across := max(1, width/(widest+gap))
	rows := (len(names) + across - 1) / across
	var text strings.Builder
	for row := range rows {
		for i := row; i < len(names); i += rows {
			if text.WriteString(names[i]); i+rows < len(names) {
				text.WriteString(strings.Repeat(" ", widest+gap-displaywidth.String(names[i])))
			}
		}
		text.WriteString("\n")
	}
	return text.String()
}
