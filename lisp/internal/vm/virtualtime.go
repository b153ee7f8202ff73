package vm

import (
	"errors"
	"math"
	"slices"
	"sort"
	"time"
)

// ErrTimeUp is the Cause of the error that ends a run at its limit of virtual time.
var ErrTimeUp = errors.New("the time is up")

// Never is a time that does not come, and a timeout that does not pass.
const Never = time.Duration(math.MaxInt64)

const (
	// deviceTurn is how long a process runs on a VESC before the next gets its turn.
	deviceTurn = 2 * time.Millisecond
	// callbackGrace is how far a callback may run past the limit, since it cannot be paused.
	callbackGrace = time.Minute
)

// VirtualTime is a Clock that passes only as forms are evaluated, and jumps when nothing can run.
type VirtualTime struct {
	// FormTime is what the evaluation of one form takes.
	FormTime time.Duration
	// Elapsed is the time since the start.
	Elapsed time.Duration

	limit, turnEnd time.Duration
	turnOver       bool     // a probe has seen turnEnd pass
	timers         []*timer // in order of time
	parked         []*parking

	forms int64 // evaluated so far
}

type timer struct {
	due  time.Duration
	ring func()
}

// Now is part of Clock.
func (t *VirtualTime) Now() time.Time { return time.Unix(0, 0).Add(t.Elapsed) }

// After is part of Clock.
func (t *VirtualTime) After(d time.Duration) <-chan time.Time {
	t.Spend(d)
	now := make(chan time.Time, 1)
	now <- t.Now()
	return now
}

// In returns the time when d will have passed, or Never.
func (t *VirtualTime) In(d time.Duration) time.Duration {
	return t.Elapsed + min(max(d, 0), Never-t.Elapsed)
}

// Spend lets d pass.
func (t *VirtualTime) Spend(d time.Duration) { t.Elapsed = t.In(d) }

// SetLimit makes runs stop at the given time, and returns the limit that held before.
func (t *VirtualTime) SetLimit(at time.Duration) (old time.Duration) {
	old, t.limit, t.turnEnd = t.limit, at, min(t.turnEnd, at)
	return old
}

// SetTimer has ring called between two turns, once d has passed.
func (t *VirtualTime) SetTimer(d time.Duration, ring func()) (cancel func()) {
	added := &timer{t.In(d), ring}
	i := sort.Search(len(t.timers), func(i int) bool { return t.timers[i].due > added.due })
	t.timers = slices.Insert(t.timers, i, added)
	return func() { t.timers = slices.DeleteFunc(t.timers, func(x *timer) bool { return x == added }) }
}

func (t *VirtualTime) evaluate(forms int64) {
	t.forms += forms
	t.Spend(time.Duration(forms) * t.FormTime)
}

// nextTurn is the part of a tick that belongs to virtual time. It reports false in the middle of a turn,
// when nothing may change: the fuel that brings such a tick depends on more than the script's forms.
func (m *Machine) nextTurn() bool {
	t := &m.Sim.VirtualTime
	if !t.turnOver && m.current.state == running {
		return false
	}
	for now := t.Elapsed; len(t.timers) > 0 && t.timers[0].due <= now; {
		first := t.timers[0]
		t.timers = slices.Delete(t.timers, 0, 1)
		first.ring()
	}
	if t.turnEnd, t.turnOver = t.In(deviceTurn), false; t.Elapsed < t.limit || m.timeIsUp() {
		t.turnEnd = min(t.turnEnd, t.limit)
	}
	return true
}

// timeIsUp reports whether the run has reached its limit.
func (m *Machine) timeIsUp() bool {
	over := m.Sim.Elapsed - m.Sim.limit
	return over >= 0 && (len(m.callbacks) == 0 || over >= callbackGrace)
}

// skipAhead moves the time to the next thing that happens, and reports false if nothing will.
func (m *Machine) skipAhead() bool {
	t, next := &m.Sim.VirtualTime, Never
	if len(m.alarms) > 0 {
		next = t.In(m.alarms[0].due.Sub(t.Now()))
	}
	if len(t.timers) > 0 && (m.job != nil || len(m.processes) > 1) {
		next = min(next, t.timers[0].due)
	}
	if next == Never {
		return false
	} else if t.Elapsed < t.limit {
		next = min(next, t.limit)
	}
	t.Elapsed = max(t.Elapsed, next)
	return true
}

// A parking is a process that waits in a device's function.
type parking struct {
	process *Process
	ready   func() bool
}

// Park makes the built-in being applied, which need not be a Control one, wait until ready or timeout.
// Its value is then that of result, in place of what it returns now. In an atomic section,
// where no process can give way, Park spends the timeout and reports false.
func (m *Machine) Park(timeout time.Duration, ready func() bool, result func() Value) bool {
	t, p, b := &m.Sim.VirtualTime, m.current, m.applying
	if m.inAtomic() {
		if timeout != Never {
			t.Spend(timeout)
		}
		return false
	}
	call, due := p.pc, t.In(timeout)
	var park func()
	park = func() {
		if p.state, p.parking = parked, (&parking{p, ready}); due != Never {
			m.setAlarm(p, due-t.Elapsed)
		}
		t.dropParked(func(*parking) bool { return false })
		t.parked = append(t.parked, p.parking)
		p.resume = func() {
			// Another process may have taken what this one was woken for.
			if p.pc, m.applying = call, b; t.Elapsed < due && !ready() {
				park()
			} else {
				p.deliver(m.conclude(result()))
			}
		}
	}
	park()
	m.interrupt()
	return true
}

// Unpark wakes the parked processes that are ready, in the order in which they came.
func (m *Machine) Unpark() {
	m.Sim.dropParked(func(w *parking) bool {
		ready := w.ready()
		if ready {
			m.wake(w.process)
		}
		return ready
	})
}

// dropParked forgets those that wait no more, and those for which drop holds.
func (t *VirtualTime) dropParked(drop func(*parking) bool) {
	t.parked = slices.DeleteFunc(t.parked, func(w *parking) bool {
		return w.process.state != parked || w.process.parking != w || drop(w)
	})
}
