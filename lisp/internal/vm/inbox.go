package vm

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
)

// MaxEvents is the most events that may wait for room in one process's mailbox.
const MaxEvents = 1 << 16

// The errors of Send.
var (
	ErrNoProcess = errors.New("no such process")
	ErrBacklog   = errors.New("too many events are waiting")
)

// An inbox takes work from other goroutines to the machine's.
type inbox struct {
	mu      sync.Mutex
	tasks   []func()
	handler int // the process that asked for events
	pending atomic.Bool
	bell    chan struct{} // wakes the machine's goroutine
}

func (b *inbox) ring() {
	select {
	case b.bell <- struct{}{}:
	default:
	}
}

// later has the machine's goroutine do task at its next tick.
func (b *inbox) later(task func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.add(task)
}

func (b *inbox) add(task func()) {
	b.tasks = append(b.tasks, task)
	b.pending.Store(true)
	b.ring()
}

func (b *inbox) readInbox() {
	if !b.pending.Load() {
		return
	}
	b.mu.Lock()
	tasks := b.tasks
	b.tasks = nil
	b.pending.Store(false)
	b.mu.Unlock()
	for _, task := range tasks {
		task()
	}
}

// SetEventHandler makes id the process that Send means by 0.
func (b *inbox) SetEventHandler(id int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.handler = id
}

// Send queues message for a process. Any goroutine may call it.
func (m *Machine) Send(id int, message Value) error {
	m.inbox.mu.Lock()
	defer m.inbox.mu.Unlock()
	if id == 0 {
		if id = m.handler; id == 0 {
			return fmt.Errorf("%w: no event handler is registered", ErrNoProcess)
		}
	}
	p := m.processes[id]
	if p == nil {
		return fmt.Errorf("%w: %d", ErrNoProcess, id)
	} else if len(p.events) == MaxEvents {
		return fmt.Errorf("%w: %d for process %d", ErrBacklog, MaxEvents, id)
	}
	if p.events = append(p.events, message); len(p.events) == 1 {
		m.add(func() { m.admit(p, false) })
	}
	return nil
}

// admit moves events to p's mailbox while it has room, so that a burst loses none.
// If p wants none of the messages that fill it, force has an event push the oldest out.
func (m *Machine) admit(p *Process, force bool) {
	m.inbox.mu.Lock()
	defer m.inbox.mu.Unlock()
	for ; len(p.events) > 0 && (force || len(p.messages) < p.size); force = false {
		m.Post(p, p.events[0])
		p.events[0], p.events = Value{}, p.events[1:]
	}
	if p.backlog = len(p.events) > 0; p.backlog && p.state == receiving {
		m.enqueue(p)
	}
}
