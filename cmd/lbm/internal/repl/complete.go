package repl

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/lbm-go/lbm/cmd/internal/cli"
)

// A completer knows what Tab can complete.
type completer struct {
	// These are copies, since the interpreter is busy with other processes while the user types.
	builtins, globals []string
}

// Complete implements [lineedit.Language].
func (c *completer) Complete(text string) (word string, choices []string) {
	name, operand, isCommand := cutCommand(text)
	if isCommand && len(name) == len(strings.TrimLeft(text, " \t")) {
		for _, c := range commands() {
			if c.operand != takesNothing {
				c.name += " "
			}
			choices = append(choices, c.name)
		}
		return name, withPrefix(choices, name)
	} else if c, _ := findCommand(commands(), name); isCommand && c.operand == takesFile {
		return completeFile(strings.TrimPrefix(operand, `"`))
	}
	word = text[len(strings.TrimRightFunc(text, func(r rune) bool { return !c.EndsWord(r) })):]
	return word, withPrefix(slices.Concat(c.builtins, c.globals), strings.ToLower(word))
}

func completeFile(path string) (word string, choices []string) {
	folder, word := filepath.Split(expandHome(path))
	entries, _ := os.ReadDir(folder + ".")
	for _, entry := range entries {
		if info, err := os.Stat(folder + entry.Name()); err == nil && info.IsDir() {
			choices = append(choices, entry.Name()+"/")
		} else {
			choices = append(choices, entry.Name())
		}
	}
	hidden := func(name string) bool { return word == "" && name[0] == '.' }
	return word, slices.DeleteFunc(withPrefix(choices, word), hidden)
}

// withPrefix returns, in order, the names that start with prefix and are safe to show.
func withPrefix(names []string, prefix string) (found []string) {
	for _, name := range names {
		if strings.HasPrefix(name, prefix) && name == cli.Printable(name) {
			found = append(found, name)
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// EndsWord implements [lineedit.Language].
func (*completer) EndsWord(r rune) bool {
	return unicode.IsSpace(r) || strings.ContainsRune("()[]{}'`,@\";", r)
}
