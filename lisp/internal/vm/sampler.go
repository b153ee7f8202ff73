package vm

import (
	"sync/atomic"
	"time"
)

// SamplePeriod is the time that one sample stands for. It is no round number, so that it keeps step with no script.
const SamplePeriod = 997 * time.Microsecond

// A sampler tells a profiler where time goes. Unlike an Observer, it leaves the code as it is.
type sampler struct {
	take func(p *Process, builtin string, spent time.Duration)
	// due is the real time that no sample has had yet, and owed the same of a pacer's time.
	due  atomic.Int64
	owed time.Duration
}

// Sample has take called now and then with the running process, any built-in that it is in, and the time since the
// last such call. That is the time of Spent on a machine with a pacer, and otherwise that of Passed. nil ends it.
func (m *Machine) Sample(take func(p *Process, builtin string, spent time.Duration)) {
	m.take = take
}

// Passed says that real time has. Any goroutine may call it.
func (m *Machine) Passed(d time.Duration) {
	if m.pacer == nil {
		m.due.Add(int64(d))
	}
}

// Spent says that the current process has taken some of the pacer's time.
func (m *Machine) Spent(d time.Duration, inBuiltin bool) {
	if m.take == nil {
		return
	}
	if m.owed += d; m.owed >= SamplePeriod {
		m.sample(m.owed, inBuiltin)
		m.owed = 0
	}
}

func (m *Machine) sampleIfDue(inBuiltin bool) {
	if m.due.Load() != 0 {
		m.sample(time.Duration(m.due.Swap(0)), inBuiltin)
	}
}

func (m *Machine) sample(spent time.Duration, inBuiltin bool) {
	switch {
	case m.take == nil:
	case inBuiltin && m.applying != nil:
		m.take(m.current, m.applying.Name, spent)
	default:
		m.take(m.current, "", spent)
	}
}

// forgetIdleTime keeps the time in which nothing ran from being laid on what runs next.
func (s *sampler) forgetIdleTime() {
	if s.take != nil {
		s.due.Store(0)
	}
}
