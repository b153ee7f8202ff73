package vm

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// An Error is what unwinds a process.
type Error struct {
	// Value is what trap sees: an error symbol, or what exit-error threw.
	Value Value
	Msg   string
	Cause error
	// Data is what a script has attached.
	Data Value
	// Fatal says that no trap catches it.
	Fatal bool

	// These are filled in once it is known that nothing catches it.
	Place       Place
	Trace       []Frame
	Omitted     int // frames left out of the middle of Trace
	Process     int
	ProcessName string

	missing *value.Symbol // the variable that is not bound
	normal  bool          // the process ends, with Value as its result
}

func (e *Error) Error() string { return e.Msg }

// A Place is a position in source. A zero field is unknown.
type Place struct {
	File         string
	Line, Column int
}

// String returns "file:line:column", as far as it is known.
func (p Place) String() string {
	text := value.Harmless(p.File)
	for _, n := range [...]int{p.Line, p.Column} {
		if n > 0 {
			text += ":" + strconv.Itoa(n)
		}
	}
	return text
}

// A Frame is a call in progress, which may be there Count times in a row.
type Frame struct {
	Function string
	Place    Place
	Count    int
}

// A trace has at most maxTrace frames. Those that are left out would stand at OmittedAt.
const maxTrace, OmittedAt = 16, 12

// An Exit is the Cause of the error with which a script ends the whole run.
type Exit int

func (e Exit) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// Raise raises an error that is about no built-in.
func Raise(symbol Value, format string, args ...any) {
	panic(&Error{Value: symbol, Msg: fmt.Sprintf(format, args...)})
}

func fatal(cause error) *Error {
	return &Error{Value: value.FatalError, Msg: cause.Error(), Cause: cause, Fatal: true}
}

func unbound(s *value.Symbol) *Error {
	return &Error{Value: value.VariableNotBound, Msg: s.Value().Brief() + " is not bound", missing: s}
}

func unassignable(s *value.Symbol) *Error {
	e := unbound(s)
	e.Msg = "cannot assign " + s.Value().Brief() + ", which was never defined"
	return e
}

// describe adds p's frames to e, after those of any callback that e came from.
func (m *Machine) describe(e *Error, p *Process) {
	if p.pc == nil || (e.Process != 0 && e.Process != p.ID) {
		return
	}
	e.Process, e.ProcessName = p.ID, p.Name
	for f := range p.frames() {
		for function, at := range f.pc.Site.Calls() {
			if e.missing != nil && len(e.Trace) == 0 {
				at = cmp.Or(find(e.missing.Value(), f.pc.Site.Form, 3), at)
			}
			e.addFrame(Frame{function, m.Place(at), 1})
		}
	}
	if i := slices.IndexFunc(e.Trace, func(f Frame) bool { return f.Place.File != "" }); i >= 0 && e.Place.File == "" {
		e.Place = e.Trace[i].Place
	}
	if e.missing != nil {
		m.suggest(e, p.pc.Site.Locals())
	}
}

func (m *Machine) suggest(e *Error, locals []*value.Symbol) {
	if name := m.nearestName(e.missing.Name, locals); name != "" {
		e.Msg += "; did you mean " + value.Harmless(name) + "?"
	}
	e.missing = nil
}

func (e *Error) addFrame(f Frame) {
	n := len(e.Trace)
	switch {
	case f == Frame{Count: 1}:
	case n > 0 && e.Trace[n-1].Function == f.Function && e.Trace[n-1].Place == f.Place:
		e.Trace[n-1].Count++
	case n == maxTrace:
		e.Omitted += e.Trace[OmittedAt].Count
		e.Trace = append(slices.Delete(e.Trace, OmittedAt, OmittedAt+1), f)
	default:
		e.Trace = append(e.Trace, f)
	}
}

// find returns where name was read among the arguments of form, looking depth lists deep.
func find(name, form Value, depth int) (at value.Position) {
	const longest = 64
	for i := 0; form.IsCons() && i < longest; i, form = i+1, form.Cdr() {
		if form.Car().Is(name) && i > 0 {
			return form.Position()
		} else if at == 0 && depth > 0 {
			at = find(name, form.Car(), depth-1)
		}
	}
	return at
}

// UntilError does as much of work as comes before a Lisp error, and returns that.
func UntilError(work func()) (e *Error) {
	defer func() {
		thrown := recover()
		if e, _ = thrown.(*Error); thrown != nil && e == nil {
			panic(thrown)
		}
	}()
	work()
	return nil
}

// A placedWarning is what makes a warning the same as an earlier one.
type placedWarning struct {
	at    Place
	topic string
}

// WarnOnce tells the host of something doubtful at the current place, unless it has heard of that topic there.
func (m *Machine) WarnOnce(topic, msg string) {
	if m.Warn == nil {
		return
	} else if m.warned == nil {
		m.warned = make(map[placedWarning]bool)
	}
	if key := (placedWarning{m.CallPlace(), topic}); !m.warned[key] {
		m.warned[key] = true
		m.Warn(key.at, msg)
	}
}

// failureInto, when deferred, turns a Lisp error that is raised outside any process into *err.
func failureInto(err *error) {
	if thrown := recover(); thrown != nil {
		e, isLisp := thrown.(*Error)
		if !isLisp {
			panic(thrown)
		}
		*err = errors.New(e.Msg)
	}
}

// A trapWatcher hears of the errors that traps take, and remembers where they were.
type trapWatcher struct {
	hear   func(*Error)
	places map[Place]bool
}

// WatchTraps has hear told of the first error at each place that a trap takes, until the script asks to hide them.
func (m *Machine) WatchTraps(hear func(*Error)) {
	m.trapWatchers = append(m.trapWatchers, trapWatcher{hear, make(map[Place]bool)})
}

func (m *Machine) reportTrapped(e *Error) {
	if len(m.trapWatchers) == 0 || m.HidesTrapped {
		return
	}
	at, described := m.CallPlace(), *e
	for _, w := range m.trapWatchers {
		if !w.places[at] {
			w.places[at] = true
			if described.Process == 0 {
				m.describe(&described, m.current)
			}
			w.hear(&described)
		}
	}
}
