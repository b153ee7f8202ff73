package vm

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// MaxCallbacks is how deeply host functions and Lisp may call each other. Each level takes Go stack.
const MaxCallbacks = 200

// The errors of a call that cannot start or go on.
var (
	ErrBusy   = errors.New("the interpreter is in use by another goroutine")
	ErrClosed = errors.New("the interpreter was reset")
)

// A callback is a call of Lisp from a host function, which the host function's process runs.
type callback struct {
	process *Process
	outer   thread
}

// Acquire gives the calling goroutine the machine, until it calls Release.
func (m *Machine) Acquire() error {
	if !m.owner.TryLock() {
		return ErrBusy
	}
	m.sweepIfDue()
	return nil
}

// Release undoes Acquire.
func (m *Machine) Release() {
	if m.owner.Unlock(); m.closed.Load() {
		m.shutDown()
	}
}

// InHostFunction reports whether the caller, who has acquired the machine, is calling back.
func (m *Machine) InHostFunction() bool { return len(m.contexts) > 0 }

// Call applies operator to args, and runs processes until that is done.
// The caller has acquired the machine.
func (m *Machine) Call(ctx context.Context, operator Value, args []Value) (Value, *Error) {
	p, depth := m.main, m.MaxDepth
	if len(m.contexts) > MaxCallbacks {
		msg := fmt.Sprintf("host functions and Lisp call each other deeper than the limit of %d", MaxCallbacks)
		return value.Nil, &Error{Value: value.OutOfStack, Msg: msg}
	} else if m.InHostFunction() {
		p, depth = m.current, m.current.depthLeft()
		defer m.endCallback(m.beginCallback(p))
	}
	defer m.leave(m.join(ctx, p))
	m.countSupplied()
	m.start(p, operator, args, depth)
	if m.current.atomic {
		m.enqueue(p) // a cancelled Run left this section unfinished
	} else {
		m.switchTo(p)
	}

	stop := m.stopCause()
	if stop == nil {
		if stop = p.ending; stop == nil {
			stop = m.drive()
		}
	}
	if stop != nil {
		if holder := m.current; holder != p && holder.atomic {
			m.finish(holder, value.Nil, fatal(stop.Cause))
		}
		if p.state != idle {
			m.finish(p, value.Nil, stop)
		}
		p.failure = stop
	}
	result, failure := p.result, p.failure
	if p.result, p.failure = value.Nil, nil; len(p.stack) > keptStack {
		p.thread = thread{}
	}
	return result, failure
}

// Run runs processes until none can. The caller has acquired the machine.
func (m *Machine) Run(ctx context.Context) *Error {
	if m.InHostFunction() {
		return fatal(errors.New("a host function cannot call Run"))
	}
	defer m.leave(m.join(ctx, nil))
	m.interrupt()
	stop := m.drive()
	if stop != nil && stop != m.halted && m.current.state == running {
		m.describe(stop, m.current)
	}
	return stop
}

// join starts a call of the host: defer m.leave(m.join(ctx, job)).
func (m *Machine) join(ctx context.Context, job *Process) (outer *Process) {
	if len(m.contexts) == 0 {
		m.fuel, m.budget, m.noticed = 0, m.MaxSteps, time.Time{}
		m.forgetIdleTime()
		if m.refuel(); m.pending.Load() || len(m.alarms) > 0 || m.first != nil {
			m.hurry(m.fuel) // short calls in a row must not starve the other processes
		}
	}
	m.contexts = append(m.contexts, ctx)
	if ctx.Done() != nil {
		m.cancellable = append(m.cancellable, ctx)
	}
	outer, m.job = m.job, job
	return outer
}

func (m *Machine) leave(outer *Process) {
	last := len(m.contexts) - 1
	if n := len(m.cancellable) - 1; n >= 0 && m.contexts[last].Done() != nil {
		m.cancellable[n], m.cancellable = nil, m.cancellable[:n]
	}
	if m.contexts[last], m.contexts, m.job = nil, m.contexts[:last], outer; last == 0 && m.halted != nil {
		for _, p := range m.processes {
			m.finish(p, value.Nil, nil)
		}
		m.halted = nil
	}
}

// beginCallback sets p's thread aside, and returns the built-in that waits in it.
func (m *Machine) beginCallback(p *Process) *Builtin {
	// In place, since copies of a thread through temporaries take a tenth of a callback's time.
	m.callbacks = append(m.callbacks, callback{})
	c := &m.callbacks[len(m.callbacks)-1]
	c.process = p
	c.outer = p.thread
	p.pc, p.stack, m.spareStack = nil, m.spareStack, nil
	p.callbacks++
	return m.applying
}

func (m *Machine) endCallback(waiting *Builtin) {
	last := len(m.callbacks) - 1
	p := m.callbacks[last].process
	m.spareStack, m.applying = p.stack, waiting
	p.thread = m.callbacks[last].outer
	m.callbacks[last], m.callbacks = callback{}, m.callbacks[:last]
	p.callbacks--
	m.switchTo(p)
}

// Context returns that of the host's innermost call.
func (m *Machine) Context() context.Context { return m.contexts[len(m.contexts)-1] }

// LeaveForHost releases the machine while a host function runs, so that it can call back.
// ReturnFromHost takes what it returns.
func (m *Machine) LeaveForHost() (level int) {
	level = len(m.contexts)
	m.owner.Unlock()
	return level
}

// ReturnFromHost takes the machine again. CheckRun must follow.
func (m *Machine) ReturnFromHost(level int) {
	// Another goroutine may have passed for a callback. It must finish first.
	for m.owner.Lock(); len(m.contexts) != level; m.owner.Lock() {
		m.owner.Unlock()
		runtime.Gosched()
	}
}

// CheckRun raises what ended the run or the process while a host function ran.
func (m *Machine) CheckRun() {
	m.stepStart = m.allocated
	m.hurry(hostEffort)
	if p := m.current; p.ending != nil {
		panic(p.ending)
	} else if m.halted != nil || (p == m.job && m.cancelled()) {
		panic(m.stopCause())
	}
}

// Block runs work on a goroutine of its own, while other processes go on. What work returns is then
// called on the machine's, for the value of the built-in being applied. If the process ends first, ctx is cancelled.
func (m *Machine) Block(work func(ctx context.Context) (result func() Value)) Value {
	m.block(calling)
	p, b := m.current, m.applying
	wanted, cancel := context.WithCancel(context.WithoutCancel(m.Context()))
	p.abandon = cancel
	ctx, release := withDeadlineOf(m.Context(), wanted)
	m.hostCalls++
	go func() {
		result := func() Value {
			m.Fail(value.EvalError, "its goroutine exited")
			return value.Nil
		}
		defer m.later(func() {
			if wanted.Err() == nil {
				m.wake(p)
				p.resume = func() {
					m.applying = b
					p.deliver(result())
				}
			}
		})
		defer release()
		result = work(ctx)
	}()
	return value.Transferred
}

// Close ends every process, at once if the machine is not running. Any goroutine may call it.
func (m *Machine) Close() {
	m.later(func() { m.halted = fatal(ErrClosed) })
	m.closed.Store(true)
	m.shutDown()
}

// shutDown does the work of Close, or leaves it to the goroutine that has the machine.
func (m *Machine) shutDown() {
	if m.owner.TryLock() {
		defer m.owner.Unlock()
		if m.readInbox(); len(m.contexts) == 0 {
			m.leave(m.join(context.Background(), nil))
			for _, state := range m.OnClose {
				state.Close() // nobody is left to hear of an error
			}
			m.OnClose = nil
		}
	}
}

// Launch is Spawn for the host, which may call it while no script runs.
func (m *Machine) Launch(name string, fn Value, args ...Value) (p *Process, e *Error) {
	defer func(outer *Builtin) { m.applying = outer }(m.applying)
	m.applying = &Builtin{Native: code.Native{Name: "spawn"}}
	e = UntilError(func() { p = m.Spawn(name, 0, false, fn, args) })
	return p, e
}
