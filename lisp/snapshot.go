package lisp

import (
	"fmt"
	"io"

	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A Snapshot is the state of an interpreter at one moment, from which any goroutine can make copies.
type Snapshot struct {
	state      *vm.Snapshot
	opts       Options
	extensions extensions
}

// Snapshot records the interpreter's definitions, its options, and the host's functions and extensions,
// and compiles every function. The interpreter can go on without changing the snapshot.
//
// It fails, and names the cause, if there is something that cannot be copied: a process that is
// still running, a message that was not received, a continuation, an open file, or a Go object that scripts can change.
func (in *Interp) Snapshot() (*Snapshot, error) {
	extensions := in.usedExtensions()
	s, err := in.acquire()
	if err != nil {
		return nil, err
	}
	defer s.Release()
	state, err := s.Machine.Snapshot(in.opts.config(&session{extensions: extensions}))
	if err != nil {
		return nil, fmt.Errorf("lisp: cannot take a snapshot: %w", err)
	}
	return &Snapshot{state, in.opts, extensions}, nil
}

// New returns an interpreter in the recorded state. It shares the compiled code and the host's functions
// with the other copies, but nothing that a script can change. It is cheap: a global is copied when it is first used.
// [Interp.Reset] takes it back to the recorded state.
func (s *Snapshot) New() *Interp {
	in := &Interp{opts: s.opts, origin: s.state}
	in.hosts.extensions = s.extensions
	in.Reset()
	return in
}

// SetStdout replaces Options.Stdout, which gives a copy of a [Snapshot] an output of its own.
func (in *Interp) SetStdout(w io.Writer) error {
	in.hosts.Lock()
	defer in.hosts.Unlock()
	s, err := in.acquire()
	if err != nil {
		return err
	}
	defer s.Release()
	in.opts.Stdout = w
	s.Stdout = in.opts.stdout()
	return nil
}
