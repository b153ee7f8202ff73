package lineedit

import (
	"regexp"
	"strings"
)

// A search looks through the history as its query is typed.
type search struct {
	query   line
	newer   bool // the direction
	failing bool
	// These are the draft's line and place in the history when the search began.
	before line
	origin int
}

func (s *search) status() string {
	status := "bck-i-search: " + s.query.text
	if s.newer {
		status = "fwd-i-search: " + s.query.text
	}
	if s.failing {
		return "failing " + status
	}
	return status
}

// pressInSearch reports whether the search has used the key. Any other key ends it, and keeps what it found.
func (d *draft) pressInSearch(inputs []string, k key) (used bool) {
	s := d.search
	switch {
	case k.text() != "":
		s.query.insert(k.text())
		d.find(inputs, false)
	case k == keySearchOlder, k == keySearchNewer:
		s.newer = k == keySearchNewer
		d.find(inputs, true)
	case k == keyBackspace:
		s.query.cut(s.query.charStart())
		d.line, d.recalled = s.before, s.origin
		d.find(inputs, false)
	case k == keyCancel, k == keyInterrupt:
		d.line, d.recalled, d.search = s.before, s.origin, nil
	default:
		d.search = nil
		return false
	}
	return true
}

// find recalls the nearest input that holds the query, in any case. It passes over the one that is shown if another is wanted.
func (d *draft) find(inputs []string, another bool) {
	s, step := d.search, -1
	if s.failing = s.query.text != ""; !s.failing {
		return
	} else if s.newer {
		step = 1
	}
	query, err := regexp.Compile("(?i)" + regexp.QuoteMeta(strings.ToValidUTF8(s.query.text, "\uFFFD")))
	if err != nil {
		return // it is far longer than any input
	}
	start := d.recalled
	if start == len(inputs) {
		start += step
	}
	for i := start; 0 <= i && i < len(inputs); i += step {
		if at := query.FindStringIndex(inputs[i]); at != nil && !(another && inputs[i] == d.text) {
			d.recall(inputs, i)
			d.cursor, s.failing = at[0], false
			return
		}
	}
}
