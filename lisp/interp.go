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
	"sync/atomic"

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
type Interp struct {
	opts    Options
	origin  *vm.Snapshot // or nil
	hosts   hostTable
	current atomic.Pointer[session]
}

// A session is the life of an interpreter from one reset to the next.
type session struct {
	*vm.Machine
	interp     *Interp
	extensions extensions
	states     map[any]any    // those of the extensions, by stateKey
	hostArgs   []Value        // a stack of the arguments of the host functions in progress
	lispArgs   []value.Value  // room for those of the next call of Lisp
	recent     *recentStrings // or nil
}

func sessionOf(m *vm.Machine) *session { return m.Host.(*session) }

// New returns an interpreter that has only the language's own definitions.
func New(opts Options) *Interp {
	in := &Interp{opts: opts}
	in.Reset()
	return in
}

// Reset ends every process and forgets every definition, except the host's functions and extensions.
// Values from before can still be read, but lists and functions among them cannot be passed back.
// A call that is running fails with [ErrReset], once any host function that it is in has returned.
func (in *Interp) Reset() {
	s := &session{interp: in}
	in.hosts.Lock()
	if config := in.opts.config(s); in.origin != nil {
		s.Machine = in.origin.New(config)
	} else {
		s.Machine = vm.New(config)
	}
	s.Host, s.extensions = s, in.hosts.extensions
	for _, b := range in.hosts.functions {
		s.Extend(b)
	}
	old := in.current.Swap(s)
	in.hosts.Unlock()
	if old != nil {
		old.Close()
	}
}

// acquire returns the current session for the caller's use, until it calls Release.
func (in *Interp) acquire() (*session, error) {
	for {
		s := in.current.Load()
		err := s.Acquire()
		// A Reset in between has closed s, and may be what holds it.
		if in.current.Load() == s {
			return s, err
		} else if err == nil {
			s.Release()
		}
	}
}

// Eval reads and evaluates the forms of src one at a time, and returns the value of the last.
// Positions call the source "<eval>". An error in the script is an [*Error] or an [*ExitError].
func (in *Interp) Eval(ctx context.Context, src string) (Value, error) {
	s, err := in.acquire()
	if err != nil {
		return Value{}, err
	}
	defer s.Release()
	script := source.Script{Origin: source.Origin{Name: "<eval>"}, Chars: tokpar.NewTextStream(strings.NewReader(src))}
	return s.run(ctx, s.NewProgram(script, 0))
}

// Load is Eval for a script that is plain, or in any format that package compression detects.
// It holds only one form of it in memory as text, and verifies a .lbmz blob before any runs.
// Positions use name, and imports are found from its folder.
// Cancelling ctx does not interrupt a Read of r.
func (in *Interp) Load(ctx context.Context, name string, r io.Reader) (Value, error) {
	s, err := in.acquire()
	if err != nil {
		return Value{}, err
	}
	defer s.Release()
	if outer := s.Files.Main; s.InHostFunction() {
		defer func() { s.Files.Main = outer }()
	}
	s.Files.Main = name
	return s.run(ctx, s.OpenProgram(name, r, 0))
}

func (s *session) run(ctx context.Context, program *vm.Program) (Value, error) {
	defer program.Close()
	return s.outcome(s.Call(ctx, vm.ReadOn, []value.Value{value.NewObject(program), value.Nil}))
}

func (s *session) outcome(v value.Value, e *vm.Error) (Value, error) {
	if e == nil {
		return Value{v, s}, nil
	} else if status, ok := e.Cause.(vm.Exit); ok {
		return Value{}, &ExitError{int(status)}
	}
	return Value{}, newError(s, e)
}

// Call calls the global function called name. It converts args as [Interp.ValueOf] does.
func (in *Interp) Call(ctx context.Context, name string, args ...any) (Value, error) {
	s, err := in.acquire()
	if err != nil {
		return Value{}, err
	}
	defer s.Release()
	fn, e := s.Lookup(name)
	if e != nil {
		return Value{}, newError(s, e)
	}
	return s.apply(ctx, fn, args)
}

// Apply is Call for a function that is at hand, such as one that a script gave to a host function.
func (in *Interp) Apply(ctx context.Context, fn Value, args ...any) (Value, error) {
	s, err := in.acquire()
	if err != nil {
		return Value{}, err
	}
	defer s.Release()
	enc := encoder{session: s}
	operator, err := enc.own(fn)
	if err != nil {
		return Value{}, typeError("the function", err)
	}
	return s.apply(ctx, operator, args)
}

func (s *session) apply(ctx context.Context, fn value.Value, args []any) (Value, error) {
	enc := encoder{session: s}
	s.lispArgs = s.lispArgs[:0]
	for i, arg := range args {
		v, err := enc.encode(arg)
		if err != nil {
			return Value{}, typeError(argument(i), err)
		}
		s.lispArgs = append(s.lispArgs, v)
	}
	return s.outcome(s.Call(ctx, fn, s.lispArgs))
}

// Run runs the spawned processes until none can run any more. With Options.AwaitEvents it goes on
// until none is left. If ctx is cancelled they pause, except one that is in a long built-in, which ends.
func (in *Interp) Run(ctx context.Context) error {
	s, err := in.acquire()
	if err != nil {
		return err
	}
	defer s.Release()
	_, err = s.outcome(value.Nil, s.Machine.Run(ctx))
	return err
}

// Get returns the value of the global called name.
func (in *Interp) Get(name string) (Value, error) {
	s, err := in.acquire()
	if err != nil {
		return Value{}, err
	}
	defer s.Release()
	return s.outcome(s.Lookup(name))
}

// Set defines the global called name. It converts x as [Interp.ValueOf] does.
func (in *Interp) Set(name string, x any) error {
	s, err := in.acquire()
	if err != nil {
		return err
	}
	defer s.Release()
	if name, err = symbolName(name); err != nil {
		return err
	}
	symbol := s.Intern(name)
	if !symbol.IsVariable() || s.IsFixed(symbol) {
		return errReserved(name)
	}
	v, err := encoder{session: s}.encode(x)
	if err != nil {
		return typeError("the value of "+name, err)
	}
	s.Define(symbol.Symbol(), v)
	return nil
}

// EventHandler stands, in [Interp.Send], for the process that a script gave to event-register-handler.
const EventHandler = 0

// Send converts message as [Interp.ValueOf] does, and queues it for the process with the given id.
// Any goroutine may call it, and it does not block. Events arrive in order, and wait for room
// in the mailbox: up to 65,536 for each process and half of Options.MaxMemory in all,
// after which Send fails with [ErrBacklog].
// Only a recv that matches nothing in a full mailbox lets an event push the oldest message out.
func (in *Interp) Send(id int, message any) error {
	enc := encoder{session: in.current.Load(), made: new(int64)}
	v, err := enc.encode(message)
	if err != nil {
		return typeError("the message", err)
	}
	return enc.session.Send(id, v, *enc.made)
}
