package rig

import (
	"context"
	"sync"
	"time"
)

// A Live runs a rig in real time, and lets other goroutines use it between its steps.
type Live struct {
	Rig *Rig
	// OnStep, if set, is called after each step, as Do would call it.
	OnStep func()

	mu    sync.Mutex
	speed float64 // less 1, so that the zero Live runs in real time
}

// liveStep is the real time between steps.
const liveStep = 5 * time.Millisecond

// Run lets the rig's time pass as real time does, until ctx is done or the rig's time is at end, unless that is 0.
// A rig that cannot keep up falls behind, and does not hurry later.
func (l *Live) Run(ctx context.Context, end time.Duration) (err error) {
	ticker := time.NewTicker(liveStep)
	defer ticker.Stop()
	for last, done := time.Now(), false; err == nil && !done; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case now := <-ticker.C:
			l.Do(func() {
				span := time.Duration(float64(min(now.Sub(last), 20*liveStep)) * l.Speed())
				if end > 0 && span >= end-l.Rig.Now() {
					span, done = end-l.Rig.Now(), true
				}
				if err = l.Rig.RunFor(ctx, span); l.OnStep != nil {
					l.OnStep()
				}
			})
			last = now
		}
	}
	return err
}

// Do calls f while the rig stands still. Any goroutine may call it.
func (l *Live) Do(f func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	f()
}

// Speed returns how many seconds pass in a real one. Call it within Do.
func (l *Live) Speed() float64 { return l.speed + 1 }

// SetSpeed sets that, from 0, which pauses, to 100. Call it within Do.
func (l *Live) SetSpeed(speed float64) { l.speed = min(max(speed, 0), 100) - 1 }
