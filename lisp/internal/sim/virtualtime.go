package sim

import (
	"errors"
	"slices"
	"sort"
	"time"
)

// ErrTimeUp is wrapped by the error of a call that reaches the deadline.
var ErrTimeUp = errors.New("the time is up")

const (
	// deviceTurn is how long a process runs on a VESC before the next gets its turn.
	deviceTurn = 2 * time.Millisecond
	// callbackGrace is how far a callback may run past the limit, since it cannot be paused.
	callbackGrace = time.Minute
)

// virtualTime is a Clock that passes only as forms are evaluated, and jumps when nothing can run.
type virtualTime struct {
	// FormTime is what the evaluation of one form takes.
	FormTime time.Duration
	// Elapsed is the time since the start.
	Elapsed time.Duration

	limit, turnEnd time.Duration
	turnOver       bool     // a probe has seen turnEnd pass
	timers         []*timer // in order of time

	forms int64 // evaluated so far
}

type timer struct {
	due  time.Duration
	ring func()
}

// Now is part of Clock.
func (t *virtualTime) Now() time.Time { return time.Unix(0, 0).Add(t.Elapsed) }

// After is part of Clock.
func (t *virtualTime) After(d time.Duration) <-chan time.Time {
	t.Spend(d)
	now := make(chan time.Time, 1)
	now <- t.Now()
	return now
}

// In returns the time when d will have passed, or Forever.
func (t *virtualTime) In(d time.Duration) time.Duration {
	return t.Elapsed + min(max(d, 0), Forever-t.Elapsed)
}

// Spend lets d pass.
func (t *virtualTime) Spend(d time.Duration) { t.Elapsed = t.In(d) }

// SetLimit makes runs stop at the given time, and returns the limit that held before.
func (t *virtualTime) SetLimit(at time.Duration) (old time.Duration) {
	old, t.limit, t.turnEnd = t.limit, at, min(t.turnEnd, at)
	return old
}

// SetTimer has ring called between two turns, once d has passed.
func (t *virtualTime) SetTimer(d time.Duration, ring func()) (cancel func()) {
	added := &timer{t.In(d), ring}
	i := sort.Search(len(t.timers), func(i int) bool { return t.timers[i].due > added.due })
	t.timers = slices.Insert(t.timers, i, added)
	return func() { t.timers = slices.DeleteFunc(t.timers, func(x *timer) bool { return x == added }) }
}

// passTo lets the time pass with no process running, and rings the timers on the way.
func (t *virtualTime) passTo(end time.Duration) {
	for len(t.timers) > 0 && t.timers[0].due <= end {
		t.Elapsed = max(t.Elapsed, t.timers[0].due)
		t.NextTurn(true)
	}
	t.Elapsed = max(t.Elapsed, end)
}

func (t *virtualTime) evaluate(forms int64) {
	t.forms += forms
	t.Spend(time.Duration(forms) * t.FormTime)
}

// NextTurn is part of vm.Pacer. In the middle of a turn nothing may change:
// the fuel that brings such a tick depends on more than the script's forms.
func (t *virtualTime) NextTurn(stopped bool) bool {
	if !t.turnOver && !stopped {
		return false
	}
	for now := t.Elapsed; len(t.timers) > 0 && t.timers[0].due <= now; {
		first := t.timers[0]
		t.timers = slices.Delete(t.timers, 0, 1)
		first.ring()
	}
	t.turnEnd, t.turnOver = t.In(deviceTurn), false
	return true
}

// Stop is part of vm.Pacer.
func (t *virtualTime) Stop(inCallback bool) error {
	over := t.Elapsed - t.limit
	isUp := over >= 0 && (!inCallback || over >= callbackGrace)
	if over < 0 || isUp {
		t.turnEnd = min(t.turnEnd, t.limit)
	}
	if isUp {
		return ErrTimeUp
	}
	return nil
}

// SkipAhead is part of vm.Pacer.
func (t *virtualTime) SkipAhead(alarm time.Duration, alive bool) bool {
	next := t.In(alarm)
	if len(t.timers) > 0 && alive {
		next = min(next, t.timers[0].due)
	}
	if next == Forever {
		return false
	} else if t.Elapsed < t.limit {
		next = min(next, t.limit)
	}
	t.Elapsed = max(t.Elapsed, next)
	return true
}
