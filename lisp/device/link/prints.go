package link

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// A turn is the wait for the end of one expression.
type turn struct {
	// number marks the value of the expression, and is the probe.
	number int
	// plain says that the expression goes as it is, and that the next value which the device prints is its own.
	plain           bool
	heardOtherValue bool

	over  chan struct{} // closed once the rest is set
	value string
	err   error
}

func (t *turn) isOver() bool {
	select {
	case <-t.over:
		return true
	default:
		return false
	}
}

func (t *turn) finish(value string, err error) {
	if !t.isOver() {
		t.value, t.err = value, err
		close(t.over)
	}
}

// A printSorter tells the prints that answer the client's expressions from those of the script.
type printSorter struct {
	// The client has used the numbers from first to last. They have numberSize digits, and fit in a device's integer.
	first, last  int
	turn         *turn // or nil
	knowsNumbers bool  // the device has printed one of them
	plain        bool
	// prefix is what the script has given to set-print-prefix.
	prefix string
}

const (
	numberSize = 8
	// longestPrint is what the firmware's print cuts a value to.
	longestPrint = 255
)

// errorSymbols are the values of a process that has failed.
var errorSymbols = []string{
	"read_error", "type_error", "eval_error", "out_of_memory", "fatal_error", "out_of_stack", "division_by_zero", "variable_not_bound", "flash_full",
}

func (s *printSorter) begin() *turn {
	if s.first == 0 {
		s.first = 10_000_000 + rand.N(40_000_000) // unlike those of the client before
		s.last = s.first
	}
	s.last++
	s.turn = &turn{number: s.last, plain: s.plain, over: make(chan struct{})}
	return s.turn
}

// take reports whether text is for the client alone.
func (s *printSorter) take(text string) bool {
	if value, number, ok := s.cutNumber(text, "("); ok && strings.HasPrefix(value, " ") {
		if len(text)-len(s.prefix) >= longestPrint {
			value += "..."
		}
		s.finish(number, strings.TrimSuffix(value[1:], ")"), nil)
		return true
	} else if rest, number, ok := s.cutNumber(text, resultMark); ok && rest == "" {
		s.finish(number, "", errNoValue)
		return true
	}
	value, isValue := strings.CutPrefix(text, s.prefix+resultMark)
	switch {
	case isValue && value == "t" && s.knowsNumbers: // from the print that gave a value
	case !isValue || s.turn == nil:
		return false
	case slices.Contains(errorSymbols, value):
		s.turn.finish("", errors.New("the device reports "+value))
	case s.turn.plain:
		s.turn.finish(value, nil)
	default:
		s.turn.heardOtherValue = true
		return false
	}
	return true
}

// cutNumber finds the first mark that one of the client's numbers follows, and returns what follows that.
func (s *printSorter) cutNumber(text, mark string) (rest string, number int, ok bool) {
	const longestPrefix = 49
	for i := range min(longestPrefix+1, len(text)) {
		digits, marked := strings.CutPrefix(text[i:], mark)
		if !marked || len(digits) < numberSize {
			continue
		}
		if number, _ := strconv.Atoi(digits[:numberSize]); s.first < number && number <= s.last {
			s.prefix, s.knowsNumbers = text[:i], true
			return digits[numberSize:], number, true
		}
	}
	return "", 0, false
}

func (s *printSorter) finish(number int, value string, err error) {
	if s.turn != nil && s.turn.number == number {
		s.turn.finish(value, err)
	}
}
