package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

// An edit changes the line that is being typed, and the place of the cursor in it.
type edit func(line []rune, cursor int) ([]rune, int)

// editFor returns nil for a key that is left to readline.
func (e *editor) editFor(k key) edit {
	if text, ok := strings.CutPrefix(string(k), string(keyText)); ok {
		return insert(text)
	}
	switch k {
	case keyTab:
		return e.complete
	case keyDelete:
		return deleteForward
	case keyKillWord:
		return deleteWord
	case keySuspend:
		return func(line []rune, cursor int) ([]rune, int) {
			e.readline.Clean()
			e.terminal.suspend()
			return line, cursor
		}
	case keyQuit:
		e.quit()
	}
	return nil
}

// insert keeps tabs, and draws the line once, where readline would for each character.
func insert(text string) edit {
	return func(line []rune, cursor int) ([]rune, int) {
		return slices.Insert(line, cursor, []rune(text)...), cursor + utf8.RuneCountInString(text)
	}
}

// deleteForward does nothing on an empty line, where readline would report the end of input.
func deleteForward(line []rune, cursor int) ([]rune, int) {
	return slices.Delete(line, cursor, min(cursor+1, len(line))), cursor
}

// deleteWord takes a whole name. Readline's stops at a hyphen, and at the first word empties the line.
func deleteWord(line []rune, cursor int) ([]rune, int) {
	start := utf8.RuneCountInString(trimWord(strings.TrimRightFunc(string(line[:cursor]), endsWord)))
	return slices.Delete(line, start, cursor), start
}

// complete extends the word before the cursor as far as is certain, or else lists the choices.
func (e *editor) complete(line []rune, cursor int) ([]rune, int) {
	const mostListed = 100
	before := showBreaks(string(line[:cursor]))
	if strings.TrimSpace(before) == "" {
		return insert("  ")(line, cursor)
	}
	word, choices := e.completer.complete(before)
	if len(choices) == 0 {
		e.readline.Terminal.Bell()
	} else if shared := sharedPrefix(choices); len(shared) > len(word) {
		return insert(shared[len(word):])(line, cursor)
	} else if len(choices) > mostListed {
		fmt.Fprintf(e.readline.Stdout(), "%d choices: type a little more.\n", len(choices))
	} else if len(choices) > 1 {
		io.WriteString(e.readline.Stdout(), columns(choices, screenWidth()))
	}
	return line, cursor
}

// noCompleter leaves Tab to the editor. Readline's menu divides by zero if a name is wider than the screen.
type noCompleter struct{}

func (noCompleter) Do([]rune, int) ([][]rune, int) { return nil, 0 }
