package vm

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A Process is a green thread.
type Process struct {
	thread
	ID   int
	Name string
	// resume, if set, is run before the next instruction.
	resume func()
	state  state
	// constant says that the top-level form is in a const block.
	constant bool
	mailbox
	trapped trapped // last

	next   *Process // in the queue of those that are ready
	queued bool
	alarm

	parent  *Process   // is sent the outcome
	awaited *Process   // in state waiting
	waiters []*Process // some may have stopped waiting
	abandon func()     // in state calling, cancels the host function
	parking *parking   // in state parked

	// Observed is nil unless the machine's observer has something to keep.
	Observed Observed

	// callbacks counts the host functions in this process that are calling Lisp.
	callbacks int
	// ending is raised once they return.
	ending *Error
	// The outcome of the host's call, in state idle:
	result  Value
	failure *Error
}

type state uint8

const (
	idle state = iota // the host has given it nothing to do
	running
	ready
	sleeping
	receiving
	waiting
	locking
	calling // a blocking host function
	parked  // by Park
	dead
)

// processSize is about what a process takes beside its stack and messages.
const processSize = 400

func (m *Machine) newProcess(name string) *Process {
	p := &Process{Name: name, mailbox: mailbox{size: m.MailboxSize}, alarm: alarm{index: -1}}
	for p.ID == 0 || m.processes[p.ID] != nil {
		m.lastID = m.lastID%value.MaxInt + 1
		p.ID = m.lastID
	}
	m.inbox.mu.Lock()
	defer m.inbox.mu.Unlock()
	m.processes[p.ID] = p
	return p
}

// Self returns the current process.
func (m *Machine) Self() *Process { return m.current }

// Process returns the living process with the given id, or nil.
func (m *Machine) Process(id int) *Process { return m.processes[id] }

// Spawn starts a process that applies fn to args. If linked, the current process is sent its outcome.
// Only an observer heeds the words of stack.
func (m *Machine) Spawn(name string, stackWords int, linked bool, fn Value, args []Value) *Process {
	if len(m.processes) > m.MaxProcesses {
		m.Fail(value.OutOfMemory, "the limit is %d processes", m.MaxProcesses)
	}
	m.Reserve(processSize + int64(len(name)) + int64(initialStack+len(args))*int64(value.Size))
	var observed Observed
	if m.Observer != nil {
		observed = m.Observer.Spawning(name, stackWords, m.MailboxSize)
	}
	p := m.newProcess(name)
	p.Observed = observed
	if linked {
		p.parent = m.current
	}
	m.start(p, fn, args, m.MaxDepth)
	m.enqueue(p)
	return p
}

// Kill ends p with the result v.
func (m *Machine) Kill(p *Process, v Value) {
	e := &Error{Value: v, Msg: "the process was ended", Fatal: true, normal: true}
	if p == m.current {
		panic(e)
	} else if p.state != idle {
		m.finish(p, value.Nil, e)
	} else if p.callbacks > 0 {
		p.ending = e
	}
}

// Halt ends every process, and the host's call.
func (m *Machine) Halt(cause error) {
	m.halted = fatal(cause)
	panic(m.halted)
}

// finish ends p's thread with the result v, or the error e.
func (m *Machine) finish(p *Process, v Value, e *Error) {
	m.detach(p)
	if e != nil && e.normal && p.callbacks > 0 {
		p.ending = e
	} else if e != nil && e.normal {
		v, e = e.Value, nil
	} else if e != nil && (p.callbacks > 0 || p.parent == nil || p.parent.state == dead) {
		m.describe(e, p)
	}
	p.state, p.pc, p.atomic, p.resume = idle, nil, false, nil
	if p.result, p.failure = v, e; p.callbacks > 0 {
		return
	}
	p.ending, p.constant = nil, false
	for _, waiter := range p.waiters {
		if waiter.state == waiting && waiter.awaited == p {
			m.wake(waiter)
		}
	}
	if p.waiters = nil; p != m.main {
		m.bury(p)
	}
}

func (m *Machine) bury(p *Process) {
	m.inbox.mu.Lock()
	delete(m.processes, p.ID)
	m.dropEvents(p)
	m.inbox.mu.Unlock()
	parent, v, e := p.parent, p.result, p.failure
	*p = Process{ID: p.ID, state: dead, next: p.next, queued: p.queued}
	switch {
	case m.halted != nil:
	case parent != nil && parent.state != dead:
		outcome := value.ExitOK
		if e != nil {
			outcome, v = value.ExitError, e.Value
		}
		m.allocated += 3 * value.ConsSize
		m.Post(parent, value.List(outcome, value.Int(p.ID), v))
	case e != nil:
		m.OnError(e)
	}
}

func (m *Machine) inAtomic() bool {
	for i := len(m.callbacks) - 1; i >= 0 && m.callbacks[i].process == m.current; i-- {
		if m.callbacks[i].outer.atomic {
			return true
		}
	}
	return m.current.atomic
}

// block takes the current process off the machine, in the given state.
func (m *Machine) block(s state) {
	if m.inAtomic() {
		m.Fail(value.EvalError, "cannot block in an atomic section")
	}
	m.current.state = s
}

// Sleep lets d pass before the current process goes on.
func (m *Machine) Sleep(d time.Duration) {
	if m.block(sleeping); d > 0 {
		m.setAlarm(m.current, d)
	} else {
		m.enqueue(m.current)
	}
}

// Await blocks the current process until p, which may be nil, has ended.
func (m *Machine) Await(p *Process) {
	if p != nil && (p.state != idle || p.callbacks > 0) {
		m.block(waiting)
		m.current.awaited, p.waiters = p, append(p.waiters, m.current)
	}
}

// AwaitMutex blocks the current process until GrantMutex is called for it.
func (m *Machine) AwaitMutex() { m.block(locking) }

// GrantMutex wakes p, which may be nil, and reports false if it does not wait for a mutex.
func (m *Machine) GrantMutex(p *Process) bool {
	if p == nil || p.state != locking {
		return false
	}
	m.wake(p)
	return true
}

// A Status is what a process is doing.
type Status struct {
	ID                int
	Name, State       string
	Place             Place
	Messages, Dropped int
}

var stateNames = [...]string{
	idle: "idle", running: "ready", ready: "ready", sleeping: "sleeping", receiving: "waiting for a message",
	locking: "waiting for a mutex", calling: "waiting for a host function", parked: "waiting for the device",
}

// Statuses describes every process, in order of id.
func (m *Machine) Statuses() []Status {
	var all []Status
	for _, id := range slices.Sorted(maps.Keys(m.processes)) {
		p := m.processes[id]
		s := Status{ID: id, Name: p.Name, State: stateNames[p.state], Messages: len(p.messages), Dropped: p.dropped}
		if p.state == waiting {
			s.State = fmt.Sprintf("waiting for process %d to end", p.awaited.ID)
		}
		s.Place = m.placeOf(p)
		all = append(all, s)
	}
	return all
}

// EndSpawned ends every process but the main one, and tells no other. None of them may be running.
func (m *Machine) EndSpawned() {
	for _, p := range m.Spawned() {
		p.parent = nil
		m.finish(p, value.Nil, &Error{Msg: "the process was ended", Fatal: true, normal: true})
	}
	m.SetEventHandler(0)
}
