package minify

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp"
)

// A Map holds the original names of one minified program. The zero Map holds none.
type Map struct {
	// unique holds the original of each global and of each local function, by its short name.
	unique map[string]string
	// locals holds the same for the other variables, under the name of each function in their top-level form.
	locals map[string]map[string]string
	notes  []lisp.Warning
}

// mapFile is the stored form of a Map.
type mapFile struct {
	Format string                       `json:"format"`
	Names  map[string]string            `json:"names,omitempty"`
	Locals map[string]map[string]string `json:"locals,omitempty"`
}

const mapFormat = "lbm minify map 1"

func newMap() *Map { return &Map{unique: map[string]string{}, locals: map[string]map[string]string{}} }

// addLocals records the variables around some functions. Of two functions with one name, only what they agree on is known.
func (m *Map) addLocals(functions []string, originals map[string]string) {
	for _, function := range functions {
		if earlier, ok := m.locals[function]; ok {
			maps.DeleteFunc(earlier, func(short, name string) bool { return originals[short] != name })
		} else {
			m.locals[function] = maps.Clone(originals)
		}
	}
}

// Notes returns the places that made Rename keep every global or every local, and one where code from outside
// may be evaluated. They are no faults, and are not stored with the map.
func (m *Map) Notes() []lisp.Warning { return slices.Clone(m.notes) }

// MarshalText returns the map as a JSON document.
func (m *Map) MarshalText() ([]byte, error) {
	locals := maps.Clone(m.locals)
	maps.DeleteFunc(locals, func(_ string, originals map[string]string) bool { return len(originals) == 0 })
	text, err := json.MarshalIndent(mapFile{mapFormat, m.unique, locals}, "", "\t")
	return append(text, '\n'), err
}

// UnmarshalText replaces m with the map that MarshalText wrote.
func (m *Map) UnmarshalText(text []byte) error {
	var file mapFile
	if err := json.Unmarshal(text, &file); err != nil {
		return fmt.Errorf("this is not a map of minified names: %w", err)
	} else if file.Format != mapFormat {
		return fmt.Errorf("this is not a map of minified names: its format is %q, not %q", file.Format, mapFormat)
	}
	*m = Map{unique: file.Names, locals: file.Locals}
	return nil
}

// Restore returns a copy of e whose Message and Trace have the original names. A local keeps its short
// name where the error does not tell which function it belongs to. Positions stay those of the minified text.
func (m *Map) Restore(e *lisp.Error) *lisp.Error {
	if e == nil {
		return nil
	}
	restored := *e
	restored.Trace = slices.Clone(e.Trace)
	for i, frame := range e.Trace {
		restored.Trace[i].Function = cmp.Or(m.unique[frame.Function], frame.Function)
	}
	restored.Message = m.restoreIn(e.Message, m.localsIn(e))
	return &restored
}

// localsIn returns the originals of the locals that the message of e may show.
func (m *Map) localsIn(e *lisp.Error) map[string]string {
	subject, _, _ := strings.Cut(e.Message, ": ")
	switch {
	case subject == "the function" || strings.Contains(e.Message, "(closure "): // which may come from anywhere
		return nil
	case m.locals[subject] != nil || m.unique[subject] != "":
		return m.locals[subject]
	case len(e.Trace) > 0:
		return m.locals[e.Trace[0].Function]
	}
	return nil
}

// messageParts matches a string, a bracket or a word.
var messageParts = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[()]|[^\s()":;,?]+`)

func (m *Map) restoreIn(message string, locals map[string]string) string {
	depth := 0
	return messageParts.ReplaceAllStringFunc(message, func(part string) string {
		switch {
		case part == "(":
			depth++
		case part == ")":
			depth--
		case part == "a" && depth == 0 && !strings.HasPrefix(message, "a is "): // the article
		case part == "a" && depth == 0:
			message = "" // any later one is the article
			fallthrough
		default:
			return cmp.Or(locals[part], m.unique[part], part)
		}
		return part
	})
}
