package vm

import (
	"fmt"
	"slices"
	"time"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A mailbox holds the messages of a process, and the state of its search among them.
type mailbox struct {
	messages []Value // oldest first
	size     int
	dropped  int
	// fresh, if set, starts a message that nothing else refers to.
	fresh *value.Cons

	tried   int // how many messages have been offered to the patterns
	timeout timeoutState
	// patience is the timeout, while that is pending.
	patience time.Duration

	// backlog says that events may be waiting for room. The inbox's lock guards events.
	backlog bool
	events  []event
}

type timeoutState uint8

const (
	noTimeout timeoutState = iota
	timeoutPending
	timeoutRunning
	timeoutPassed
	timeoutOffered
)

// Messages returns the messages that p has not received.
func (p *Process) Messages() []Value {
	p.fresh = nil
	return p.messages
}

// SetMailboxSize sets how many messages p holds before the oldest is dropped.
func (p *Process) SetMailboxSize(n int) {
	for p.size = n; len(p.messages) > n; p.dropped++ {
		p.remove(0)
	}
}

// Post puts a message in p's mailbox.
func (m *Machine) Post(p *Process, message Value) {
	if len(p.messages) >= p.size {
		p.remove(0)
		p.dropped++
		if p.dropped == 1 && m.Mode == value.Wide && m.current.state == running {
			m.WarnOnce("mailbox", fmt.Sprintf("%s loses a message, since its mailbox holds %d: see set-mailbox-size", Title(p.ID, p.Name), p.size))
		}
	}
	m.allocated += int64(value.Size)
	if p.messages = append(p.messages, message); p.state == receiving {
		m.enqueue(p) // its alarm stays set, for the message may not match
	}
}

func (b *mailbox) remove(i int) {
	const cheapToMove = 16
	if b.fresh = nil; i < b.tried {
		b.tried--
	}
	if last := len(b.messages) - 1; i == last {
		b.messages[i], b.messages = value.Nil, b.messages[:last]
	} else if i == 0 && last > cheapToMove {
		b.messages[0], b.messages = value.Nil, b.messages[1:]
	} else {
		b.messages = slices.Delete(b.messages, i, i+1)
	}
}

// Seconds returns a number of seconds as a Duration, which is at most 100 years.
func Seconds(s float64) time.Duration {
	const longest = 100 * 365 * 24 * 3600
	if s > 0 {
		return time.Duration(min(s, longest) * float64(time.Second))
	}
	return 0
}

func (m *Machine) beginReceive(p *Process, timed bool, seconds Value) {
	if m.inAtomic() {
		Raise(value.EvalError, "recv: cannot block in an atomic section")
	}
	if p.tried, p.timeout = 0, noTimeout; timed {
		if !seconds.IsNumber() {
			Raise(value.TypeError, "recv-to: expected a number of seconds, got %s", seconds.Brief())
		}
		p.timeout, p.patience = timeoutPending, Seconds(seconds.Float64())
	}
	p.pc = p.pc.Next()
}

// receive offers the next message to the patterns, or blocks until there is one.
func (m *Machine) receive(p *Process) {
	in := p.pc
	switch {
	case p.timeout == timeoutOffered:
		p.pc = in.BeforeTarget().Next()
	case p.tried < len(p.messages):
		*p.regs.At(in.B), p.pc = p.messages[p.tried], in.Next()
		p.tried++
	case p.backlog:
		m.admitNext(p)
	case p.timeout == timeoutPassed:
		*p.regs.At(in.B), p.pc = value.Timeout, in.Next()
		p.tried, p.timeout = 0, timeoutOffered
	default:
		if p.state = receiving; p.timeout == timeoutPending {
			p.timeout = timeoutRunning
			m.setAlarm(p, p.patience)
		}
	}
}

// received removes the message that matched, unless a sender has pushed it out meanwhile.
func (m *Machine) received(p *Process) {
	if p.tried > 0 {
		p.remove(p.tried - 1)
	}
	if p.pc = p.pc.Next(); p.timeout == timeoutRunning {
		m.clearAlarm(p)
	}
}
