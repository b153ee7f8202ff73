package lisp

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// Errors to test for with [errors.Is].
var (
	// ErrDeadlock says that the main process waits for something that cannot happen.
	ErrDeadlock = vm.ErrDeadlock
	// ErrStepLimit says that Options.MaxSteps were spent.
	ErrStepLimit = vm.ErrSteps
	// ErrReset says that the interpreter was reset during the call.
	ErrReset = vm.ErrClosed
	// ErrBusy says that another goroutine is using the interpreter.
	ErrBusy = vm.ErrBusy
	// ErrNoProcess and ErrBacklog say why Send could not queue an event.
	ErrNoProcess, ErrBacklog = vm.ErrNoProcess, vm.ErrBacklog
)

// A Position is a place in source. Lines and columns count from 1; a zero field is unknown.
type Position struct {
	File         string
	Line, Column int
}

// String returns "file:line:column", as far as it is known.
func (p Position) String() string { return vm.Place(p).String() }

// An Error is a Lisp error that no trap caught.
//
// A host function may return an Error of its own making, to choose the Symbol that trap sees.
type Error struct {
	// Symbol is what trap would have seen, such as "type_error", in its printed form.
	// It is "fatal_error" for what cannot be trapped, such as a cancellation.
	Symbol string
	// Value is the same as a value: exit-error can raise any.
	Value Value
	// Data is what goes with the error. A host function sets it for (get e 'data), and raise sets it to a Value.
	Data any
	// Message says what went wrong. Its wording may change.
	Message string
	// Pos is the innermost position that is known.
	Pos Position
	// Trace lists the calls in progress, innermost first, but not those that made a tail call.
	// Of more than 16 entries, those in the middle are left out.
	Trace []Frame
	// Process is the id of the process that failed, and ProcessName the name given to spawn.
	Process     int
	ProcessName string
	// Err is the Go error behind it, if there is one.
	Err error

	raised *vm.Error
}

// A Frame is a call in progress.
type Frame struct {
	// Function is empty at top level, and in a function that has no name.
	Function string
	Pos      Position
	// Count is how many such calls there are in a row.
	Count int
}

func newError(s *host.Session, e *vm.Error) *Error {
	err := &Error{
		Symbol: e.Value.Brief(), Value: wrap(s, e.Value), Message: e.Msg, Pos: Position(e.Place),
		Process: e.Process, ProcessName: e.ProcessName, Err: e.Cause, raised: e,
	}
	if !e.Data.IsNil() {
		err.Data = wrap(s, e.Data)
	} else if inner := new(Error); errors.As(e.Cause, &inner) && inner != nil {
		err.Data = inner.Data
	}
	for _, f := range e.Trace {
		err.Trace = append(err.Trace, Frame{f.Function, Position(f.Place), f.Count})
	}
	return err
}

// Error returns one line: "file:line:column: symbol: message".
func (e *Error) Error() string {
	var parts []string
	if e.Pos.File != "" {
		parts = append(parts, e.Pos.String())
	}
	if e.Process > 1 {
		parts = append(parts, vm.Title(e.Process, e.ProcessName))
	}
	// These two symbols add nothing to their messages.
	if e.Symbol != "" && (e.Err == nil || (e.Symbol != "read_error" && e.Symbol != "fatal_error")) {
		parts = append(parts, e.Symbol)
	}
	return strings.Join(append(parts, value.Harmless(e.message())), ": ")
}

// message stands in for the Message that a host left out.
func (e *Error) message() string {
	if e.Message == "" && e.Err != nil {
		return e.Err.Error()
	}
	return cmp.Or(e.Message, "failed")
}

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }

// Backtrace returns an indented line for each frame, or "" if they would add nothing to Error.
// After a panic in Go code, the Go stack follows.
func (e *Error) Backtrace() string {
	if p := new(PanicError); errors.As(e.Err, &p) {
		return e.frames() + "\n" + string(p.Stack)
	}
	return e.frames()
}

func (e *Error) frames() string {
	if len(e.Trace) == 1 && e.Trace[0] == (Frame{Pos: e.Pos, Count: 1}) {
		return ""
	}
	var text strings.Builder
	for i, f := range e.Trace {
		if e.raised != nil && e.raised.Omitted > 0 && i == vm.OmittedAt {
			fmt.Fprintf(&text, "  ... %d more calls\n", e.raised.Omitted)
		}
		text.WriteString(" ")
		if f.Function != "" {
			text.WriteString(" in " + value.Harmless(f.Function))
		}
		if f.Pos.File != "" {
			text.WriteString(" at " + f.Pos.String())
		}
		if f.Count > 1 {
			fmt.Fprintf(&text, " (%d times)", f.Count)
		}
		text.WriteString("\n")
	}
	return text.String()
}

// A PanicError is the Err of the error that a panic in a host function or an extension becomes.
type PanicError struct {
	// Value is what was given to panic.
	Value any
	// Stack is the Go stack at the panic, as [runtime/debug.Stack] formats it.
	Stack []byte
}

// Error returns "panic:" and the value.
func (e *PanicError) Error() string { return fmt.Sprintf("panic: %v", e.Value) }

// Unwrap returns the value, if that is an error.
func (e *PanicError) Unwrap() error {
	err, _ := e.Value.(error)
	return err
}

// An ExitError says that a script called exit, which ends all its processes.
type ExitError struct {
	// Code is from 0, which means success, to 255.
	Code int
}

// Error returns "exit status" and the code.
func (e *ExitError) Error() string { return vm.Exit(e.Code).Error() }

// dataOf returns the Data of the Error that a host function has returned, as a script's value.
func dataOf(m *vm.Machine, cause error) value.Value {
	if e := new(Error); errors.As(cause, &e) && e != nil && e.Data != nil {
		return host.SessionOf(m).Convert(e.Data)
	}
	return value.Nil
}
