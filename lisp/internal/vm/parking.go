package vm

import (
	"math"
	"slices"
	"time"
)

// Never is a time that does not come, and a timeout that does not pass.
const Never = time.Duration(math.MaxInt64)

// A parking is a process that waits in a built-in for a condition.
type parking struct {
	process *Process
	ready   func() bool
}

// Park makes the built-in being applied, which need not be a Control one, wait until ready or timeout.
// Its value is then that of result, in place of what it returns now. In an atomic section,
// where no process can give way, Park spends the timeout and reports false.
func (m *Machine) Park(timeout time.Duration, ready func() bool, result func() Value) bool {
	p, b := m.current, m.applying
	if m.inAtomic() {
		if timeout != Never {
			<-m.Clock.After(timeout)
		}
		return false
	}
	call, due := p.pc, m.Clock.Now().Add(timeout)
	left := func() time.Duration { return due.Sub(m.Clock.Now()) }
	var park func()
	park = func() {
		if p.state, p.parking = parked, (&parking{p, ready}); timeout != Never {
			m.setAlarm(p, left())
		}
		m.dropParked(func(*parking) bool { return false })
		m.parked = append(m.parked, p.parking)
		p.resume = func() {
			// Another process may have taken what this one was woken for.
			if p.pc, m.applying = call, b; left() > 0 && !ready() {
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
	m.dropParked(func(w *parking) bool {
		ready := w.ready()
		if ready {
			m.wake(w.process)
		}
		return ready
	})
}

// dropParked forgets those that wait no more, and those for which drop holds.
func (m *Machine) dropParked(drop func(*parking) bool) {
	m.parked = slices.DeleteFunc(m.parked, func(w *parking) bool {
		return w.process.state != parked || w.process.parking != w || drop(w)
	})
}
