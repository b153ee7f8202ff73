package vm

import "time"

// A Pacer is a Clock that passes only as it sees fit, and so also says when turns end. Runs on one repeat exactly.
type Pacer interface {
	Clock
	// NextTurn is asked at each tick whether the turn is over. It is if the current process has stopped.
	NextTurn(stopped bool) bool
	// Stop returns why the run must end between these turns, or nil. A run cannot pause inside a callback.
	Stop(inCallback bool) error
	// SkipAhead moves the time to the next thing that happens, and reports false if nothing will.
	// alarm is how long it is until a process wakes, or Never, and alive says that there is a process.
	SkipAhead(alarm time.Duration, alive bool) bool
}

// Pace makes p the clock, before any code has run.
func (m *Machine) Pace(p Pacer) { m.pacer, m.Clock, m.Started = p, p, p.Now() }

// EndTurn makes a tick due.
func (m *Machine) EndTurn() { m.interrupt() }

func (m *Machine) skipAhead() bool {
	return m.pacer.SkipAhead(m.untilAlarm(), m.job != nil || len(m.processes) > 1)
}

func (m *Machine) untilAlarm() time.Duration {
	if len(m.alarms) == 0 {
		return Never
	}
	return m.alarms[0].due.Sub(m.Clock.Now())
}

// NextAlarm returns how long it is until a spawned process can run, or Never.
func (m *Machine) NextAlarm() time.Duration {
	if m.current.state == running || m.current.state == ready || m.OthersReady() {
		return 0
	}
	return m.untilAlarm()
}

// OthersReady reports whether any process but the current one can run now.
func (m *Machine) OthersReady() bool {
	for p := m.first; p != nil; p = p.next {
		if p.state == ready && p != m.current {
			return true
		}
	}
	return m.pending.Load() || (len(m.alarms) > 0 && !m.alarms[0].due.After(m.Clock.Now()))
}
