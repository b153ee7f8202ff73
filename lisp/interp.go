// Package lisp is a small, case-insensitive Lisp to embed in Go programs, compatible
// with LispBM 0.38. It runs source straight from its compressed form.
//
// Make an [Interp] with [New], give it Go functions with [Interp.Register], run scripts
// with [Interp.Eval] or [Interp.Load], and call their functions with [Interp.Call].
// docs/embedding.md is the guide, and docs/language.md describes the language.
package lisp

import (
	"context"
	"io"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/source"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/tokpar"
)

// An Interp is an interpreter. It shares nothing with any other, and is usable after any error.
//
// One goroutine may use it at a time, and another's call fails with [ErrBusy];
// but any may call Send, ValueOf and Reset at any time. A host function may call back into it;
// while one runs, a call from any goroutine counts as such a callback.
//
// Scripts run only during Eval, Load, Call, Apply and Run. The first four use the main process,
// whose id is 1. They return when it is done, and other processes pause until the next call.
// Cancelling the context ends the call, and no script can catch that.
type Interp host.Interp

func (in *Interp) core() *host.Interp { return (*host.Interp)(in) }

// New returns an interpreter that has only the language's own definitions.
func New(opts Options) *Interp {
	return (*Interp)(host.New(opts.settings()))
}

// Reset ends every process and forgets every definition, except the host's functions and extensions.
// Values from before can still be read, but lists and functions among them cannot be passed back.
// A call that is running fails with [ErrReset], once any host function that it is in has returned.
func (in *Interp) Reset() {
	if in.core().Current() == nil { // the zero Interp
		in.core().Start(new(Options).settings())
	}
	in.core().Reset()
}

// Eval reads and evaluates the forms of src one at a time, and returns the value of the last.
// Positions call the source "<eval>". An error in the script is an [*Error] or an [*ExitError].
func (in *Interp) Eval(ctx context.Context, src string) (Value, error) {
	s, err := in.core().Acquire()
	if err != nil {
		return Value{}, err
	}
	defer s.Release()
	script := source.Script{Origin: source.Origin{Name: "<eval>"}, Chars: tokpar.NewTextStream(strings.NewReader(src))}
	return run(ctx, s, s.NewProgram(script, 0))
}

// Load is Eval for a script that is plain, or in any format that package compression detects.
// It holds only one form of it in memory as text, and verifies a .lbmz blob before any runs.
// Positions use name, and imports are found from its folder.
// Cancelling ctx does not interrupt a Read of r.
func (in *Interp) Load(ctx context.Context, name string, r io.Reader) (Value, error) {
	s, err := in.core().Acquire()
	if err != nil {
		return Value{}, err
	}
	defer s.Release()
	if outer := s.Files.Main; s.InHostFunction() {
		defer func() { s.Files.Main = outer }()
	}
	s.Files.Main = name
	return run(ctx, s, s.OpenProgram(name, r, 0))
}

func run(ctx context.Context, s *host.Session, program *vm.Program) (Value, error) {
	defer program.Close()
	return outcome(s.Outcome(s.Call(ctx, vm.ReadOn, []value.Value{value.NewObject(program), value.Nil})))
}

func outcome(v host.Value, err error) (Value, error) { return Value(v), err }

// Call calls the global function called name. It converts args as [Interp.ValueOf] does.
func (in *Interp) Call(ctx context.Context, name string, args ...any) (Value, error) {
	s, err := in.core().Acquire()
	if err != nil {
		return Value{}, err
	}
	defer s.Release()
	fn, e := s.Lookup(name)
	if e != nil {
		return Value{}, newError(s, e)
	}
	return outcome(s.Apply(ctx, fn, args))
}

// Apply is Call for a function that is at hand, such as one that a script gave to a host function.
func (in *Interp) Apply(ctx context.Context, fn Value, args ...any) (Value, error) {
	s, err := in.core().Acquire()
	if err != nil {
		return Value{}, err
	}
	defer s.Release()
	operator, err := s.Own(host.Value(fn))
	if err != nil {
		return Value{}, s.TypeError("the function", err)
	}
	return outcome(s.Apply(ctx, operator, args))
}

// Run runs the spawned processes until none can run any more. With Options.AwaitEvents it goes on
// until none is left. If ctx is cancelled they pause, except one that is in a long built-in, which ends.
func (in *Interp) Run(ctx context.Context) error {
	s, err := in.core().Acquire()
	if err != nil {
		return err
	}
	defer s.Release()
	_, err = s.Outcome(value.Nil, s.Machine.Run(ctx))
	return err
}

// Get returns the value of the global called name.
func (in *Interp) Get(name string) (Value, error) {
	s, err := in.core().Acquire()
	if err != nil {
		return Value{}, err
	}
	defer s.Release()
	return outcome(s.Outcome(s.Lookup(name)))
}

// Set defines the global called name. It converts x as [Interp.ValueOf] does.
func (in *Interp) Set(name string, x any) error {
	s, err := in.core().Acquire()
	if err != nil {
		return err
	}
	defer s.Release()
	return s.Set(name, x)
}

// EventHandler stands, in [Interp.Send], for the process that a script gave to event-register-handler.
const EventHandler = 0

// Send converts message as [Interp.ValueOf] does, and queues it for the process with the given id.
// Any goroutine may call it, and it does not block. Events arrive in order, and wait for room
// in the mailbox: up to 65,536 for each process and half of Options.MaxMemory in all,
// after which Send fails with [ErrBacklog].
// Only a recv that matches nothing in a full mailbox lets an event push the oldest message out.
func (in *Interp) Send(id int, message any) error { return in.core().Current().SendCopy(id, message) }
