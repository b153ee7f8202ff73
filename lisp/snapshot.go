package lisp

import (
	"io"

	"github.com/lbm-go/lbm/lisp/internal/host"
)

// A Snapshot is the state of an interpreter at one moment, from which any goroutine can make copies.
type Snapshot struct{ state host.Snapshot }

// Snapshot records the interpreter's definitions, its options, and the host's functions and extensions,
// and compiles every function. The interpreter can go on without changing the snapshot.
//
// It fails, and names the cause, if there is something that cannot be copied: a process that is
// still running, a message that was not received, a continuation, an open file, or a Go object that scripts can change.
func (in *Interp) Snapshot() (*Snapshot, error) {
	state, err := in.core().Snapshot()
	if err != nil {
		return nil, err
	}
	return &Snapshot{state}, nil
}

// New returns an interpreter in the recorded state. It shares the compiled code and the host's functions
// with the other copies, but nothing that a script can change. It is cheap: a global is copied when it is first used.
// [Interp.Reset] takes it back to the recorded state.
func (s *Snapshot) New() *Interp { return (*Interp)(s.state.New()) }

// SetStdout replaces Options.Stdout, which gives a copy of a [Snapshot] an output of its own.
func (in *Interp) SetStdout(w io.Writer) error { return in.core().SetStdout(orStdout(w)) }
