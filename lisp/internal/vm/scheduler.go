package vm

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// ErrDeadlock is the Cause of the error of a call that is blocked for ever.
var ErrDeadlock = errors.New("deadlock")

// scheduler shares one goroutine among the processes, in turns.
type scheduler struct {
	// processes is changed under the inbox's lock, so that other goroutines can read it.
	processes     map[int]*Process
	main, current *Process
	// job is the process that runs the host's innermost call, or nil if that is Run.
	job         *Process
	first, last *Process // the queue of those that are ready
	alarms      alarms

	lastID    int
	threads   uint32
	alarmsSet uint64
	hostCalls int // blocking host functions that are awaited
}

// enqueue makes p ready. A process that leaves that state early stays queued, and is passed over.
func (s *scheduler) enqueue(p *Process) {
	if p.state = ready; p.queued {
		return
	}
	if p.queued = true; s.first == nil {
		s.first = p
	} else {
		s.last.next = p
	}
	s.last = p
}

// switchToNext makes the first ready process the current one, and reports false if there is none.
func (s *scheduler) switchToNext() bool {
	for s.first != nil {
		p := s.first
		if s.first, p.next, p.queued = p.next, nil, false; p.state == ready {
			s.current, p.state = p, running
			return true
		}
	}
	return false
}

// switchTo makes p the current process. One that was running waits its turn.
func (s *scheduler) switchTo(p *Process) {
	if s.current != p && s.current.state == running {
		s.enqueue(s.current)
	}
	s.current, p.state = p, running
}

// detach stops p waiting for anything.
func (m *Machine) detach(p *Process) {
	m.clearAlarm(p)
	if p.awaited, p.parking = nil, nil; p.abandon != nil {
		p.abandon()
		p.abandon = nil
		m.hostCalls--
	}
}

func (m *Machine) wake(p *Process) {
	m.detach(p)
	m.enqueue(p)
}

// drive runs processes until the job is done or, if there is no job, until none can run.
// It returns the reason if it stops before that.
func (m *Machine) drive() *Error {
	for {
		stop, raised := m.schedule()
		if raised == nil {
			return stop
		}
		if raised.Fatal || !m.catch(raised) {
			m.finish(m.current, value.Nil, raised)
		}
		if m.afterWork(0); m.halted != nil {
			return m.halted
		}
	}
}

// schedule is drive up to the first error that is raised.
func (m *Machine) schedule() (stop, raised *Error) {
	defer func() {
		switch thrown := recover().(type) {
		case nil:
		case *Error:
			raised = thrown
		default:
			raised = fatal(fmt.Errorf("internal error: %v", thrown))
		}
	}()
	for job := m.job; job == nil || job.state != idle; {
		if m.fuel < 0 || (m.pacer != nil && m.current.state != running) {
			if stop = m.tick(); stop != nil {
				return stop, nil
			}
		}
		if m.current.state == running || m.switchToNext() {
			m.exec(m.current)
		} else if !m.wait() {
			return m.deadlock(), nil
		}
	}
	return nil, nil
}

// exec runs p until it blocks or ends, or a tick is due.
func (m *Machine) exec(p *Process) {
	for over := m.fuel < 0; p.state == running && !over; {
		if resume := p.resume; resume != nil {
			p.resume, m.stepStart = nil, m.allocated
			resume()
			over = m.fuel < 0
		} else if m.dispatch(p) {
			return
		} else if in := p.pc; in.Op == code.OpProbe {
			if over = m.fuel < 0; !over {
				m.Observer.Probe(p, in)
				p.pc = in.Next()
				over = m.fuel < 0
			}
		} else {
			m.step(p)
			m.afterWork(0)
			over = m.fuel < 0 && p.state == running && m.endsTurn(in)
		}
	}
}

// endsTurn reports whether a process that is out of fuel may stop after in. Compiled code relies on
// no other process running between its calls and loops, so elsewhere it is only asked whether to give up.
func (m *Machine) endsTurn(in *code.Instr) bool {
	if in.Op.Calls() || (in.Op.Jumps() && in.JumpsBack()) || m.Observer != nil {
		return true
	}
	m.Poll()
	return false
}

// tick looks at the world between two turns, and returns the reason if the run must stop.
func (m *Machine) tick() *Error {
	m.sampleIfDue(false)
	m.refuel()
	if m.countSupplied(); m.pacer != nil && !m.pacer.NextTurn(m.current.state != running) {
		return m.stopCause()
	}
	m.readInbox()
	if stop := m.stopCause(); stop != nil {
		return stop
	} else if m.pacer != nil {
		if err := m.pacer.Stop(len(m.callbacks) > 0); err != nil {
			return fatal(err)
		}
	}
	if len(m.alarms) > 0 {
		m.ringAlarms(m.Clock.Now())
	}
	// A callback keeps its turn, or its host function could be entered again before it returns.
	if p := m.current; p.state == running && m.first != nil && !p.atomic && p.callbacks == 0 {
		m.enqueue(p)
	}
	return nil
}

// wait blocks until something may have happened, and reports false if nothing ever can.
func (m *Machine) wait() bool {
	m.interrupt()
	if m.pending.Load() {
		return true
	}
	listening := m.AwaitEvents && (m.job != nil || len(m.processes) > 1)
	// Virtual time stands still while a host function is awaited, or runs would not repeat.
	if m.pacer != nil && m.hostCalls == 0 && m.skipAhead() {
		return true
	} else if len(m.alarms) == 0 && m.hostCalls == 0 && !listening {
		return false
	}
	var due time.Time
	var alarm <-chan time.Time
	if len(m.alarms) > 0 && m.pacer == nil {
		due = m.alarms[0].due
		if d := due.Sub(m.Clock.Now()); d > 0 {
			alarm = m.Clock.After(d)
		} else {
			return true
		}
	}
	for _, ctx := range m.contexts {
		defer context.AfterFunc(ctx, m.ring)()
	}
	select {
	case <-alarm:
		m.ringAlarms(due)
	case <-m.bell:
	}
	m.forgetIdleTime()
	return true
}

// deadlock returns the error for a job that nothing can wake, or nil if there is no job.
func (m *Machine) deadlock() *Error {
	const longest = 8
	if m.job == nil {
		return nil
	}
	var who strings.Builder
	for i, s := range m.Statuses() {
		if i == longest {
			fmt.Fprintf(&who, "; and %d more", len(m.processes)-longest)
			break
		} else if i > 0 {
			who.WriteString("; ")
		}
		fmt.Fprintf(&who, "%s is %s", Title(s.ID, s.Name), s.State)
		if s.Place.File != "" {
			fmt.Fprintf(&who, " at %s", s.Place)
		}
	}
	return fatal(fmt.Errorf("%w: %s", ErrDeadlock, &who))
}

// Title names a process in a message.
func Title(id int, name string) string {
	if name == "" {
		return fmt.Sprintf("process %d", id)
	}
	return fmt.Sprintf("process %d (%.40s)", id, value.Harmless(name))
}
