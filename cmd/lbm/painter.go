package main

import (
	"strings"

	"github.com/chzyer/readline"
)

// lineBreak stands for a line end in a form that is recalled, since readline can edit only one line.
// Unicode keeps it for such uses.
const lineBreak = '\uFDD0'

func hideBreaks(text string) string { return strings.ReplaceAll(text, "\n", string(lineBreak)) }
func showBreaks(text string) string { return strings.ReplaceAll(text, string(lineBreak), "\n") }

// A painter spells the line that is being edited.
type painter struct{}

// Paint implements [readline.Painter].
func (painter) Paint(line []rune, cursor int) []rune {
	text := strings.ReplaceAll(string(line), string(lineBreak), "↵")
	// Readline steps back to the cursor by one cell for each character, even a tab or a wide one.
	missing := readline.Runes{}.WidthAll(line[cursor:]) - len(line[cursor:])
	return []rune(text + strings.Repeat("\b", max(0, missing)))
}
