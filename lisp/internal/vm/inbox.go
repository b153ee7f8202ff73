package vm

import (
	"errors"
	"fmt"
	"slices"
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
	mu         sync.Mutex
	tasks      []func()
	handler    int   // the process that asked for events
	eventBytes int64 // of all that wait
	pending    atomic.Bool
	bell       chan struct{} // wakes the machine's goroutine
}

// An event is a message from the host, with the memory that it takes.
type event struct {
	message Value
	bytes   int64
}

// eventSize is about what an event takes beside its message.
const eventSize = 32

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

// Send queues a message that takes so many bytes for a process. Any goroutine may call it.
// The events that wait may take half the memory, which leaves their receivers room to work.
func (m *Machine) Send(id int, message Value, bytes int64) error {
	m.inbox.mu.Lock()
	defer m.inbox.mu.Unlock()
	if id == 0 {
		if id = m.handler; id == 0 {
			return fmt.Errorf("%w: no event handler is registered", ErrNoProcess)
		}
	}
	p, bytes := m.processes[id], bytes+eventSize
	switch {
	case p == nil:
		return fmt.Errorf("%w: %d", ErrNoProcess, id)
	case len(p.events) == MaxEvents:
		return fmt.Errorf("%w: %d for process %d", ErrBacklog, MaxEvents, id)
	case m.eventBytes+bytes > m.MaxMemory/2:
		return fmt.Errorf("%w: with these %d bytes they would take over half the memory limit of %d", ErrBacklog, bytes, m.MaxMemory)
	}
	m.eventBytes += bytes
	if p.events = append(p.events, event{message, bytes}); len(p.events) == 1 {
		m.add(func() { m.admit(p) })
	}
	return nil
}

// admit moves events to p's mailbox while that has room and the memory has too, so that a burst loses none.
func (m *Machine) admit(p *Process) {
	for p.backlog = true; p.backlog && len(p.messages) < p.size && !m.isFull(); {
		m.admitOne(p)
	}
	if p.backlog = p.backlog && m.hasEvents(p); p.backlog && p.state == receiving {
		m.enqueue(p)
	}
}

// admitNext admits an event for p, which runs and wants none of its messages. That may push the oldest out.
func (m *Machine) admitNext(p *Process) {
	if len(p.messages) > 0 {
		m.ReserveSupplied()
	}
	m.admitOne(p)
	m.admit(p)
}

func (m *Machine) admitOne(p *Process) {
	m.inbox.mu.Lock()
	defer m.inbox.mu.Unlock()
	if len(p.events) > 0 {
		m.Post(p, p.events[0].message)
		m.eventBytes -= p.events[0].bytes
		m.allocated += p.events[0].bytes
		p.events[0], p.events = event{}, p.events[1:]
	}
	if p.backlog = len(p.events) > 0; !p.backlog {
		p.events = nil
	}
}

func (b *inbox) hasEvents(p *Process) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return len(p.events) > 0
}

// eventsOf returns those that wait for p. Only the machine's goroutine changes them.
func (b *inbox) eventsOf(p *Process) []event {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clip(p.events)
}

// dropEvents forgets those that wait for p. The caller holds the lock.
func (b *inbox) dropEvents(p *Process) {
	for _, e := range p.events {
		b.eventBytes -= e.bytes
	}
	p.events = nil
}

// EventRoom returns how many more events the handler's mailbox could take now, and false if there is no handler.
func (m *Machine) EventRoom() (room int, exists bool) {
	m.inbox.mu.Lock()
	defer m.inbox.mu.Unlock()
	p := m.processes[m.handler]
	if p == nil {
		return 0, false
	}
	return p.size - len(p.messages) - len(p.events), true
}
