package vm

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"
)

// ErrSteps is the Cause of the error that ends a run at its step limit.
var ErrSteps = errors.New("step limit reached")

const (
	// quantum is the fuel between ticks, and so a process's turn.
	quantum = 2048
	// These shorten the turn for work that is no step, and may be slow.
	builtinEffort, hostEffort = 4, 32

	// grace is how long a cancelled run waits for a bystander to finish a built-in, so that it can go on later.
	grace = 40 * time.Millisecond
)

// A fuelGauge is the one counter behind preemption, cancellation and the step limit.
type fuelGauge struct {
	fuel   int32 // a tick is due when it is below zero
	budget int64 // the steps left beyond fuel

	// contexts holds that of each call of the host that is running, innermost last.
	contexts    []context.Context
	cancellable []context.Context // those of them that can be cancelled
	noticed     time.Time         // when a bystander first saw the cancellation
	// halted ends every call of the host that is running.
	halted *Error
	closed atomic.Bool
}

// refuel starts a new quantum. If the steps are spent, it leaves the fuel below zero.
func (g *fuelGauge) refuel() {
	g.budget += int64(g.fuel)
	g.fuel = int32(min(quantum, g.budget))
	g.budget -= int64(g.fuel)
}

// hurry brings the next tick nearer without counting steps.
func (g *fuelGauge) hurry(fuel int32) {
	g.fuel -= fuel
	g.budget += int64(fuel)
}

// interrupt makes a tick due after the current instruction.
func (g *fuelGauge) interrupt() { g.hurry(max(0, g.fuel+1)) }

// afterWork is hurry after work that may have been slow: a cancellation makes a tick due at once.
func (g *fuelGauge) afterWork(effort int32) {
	if g.hurry(effort); g.cancelled() {
		g.interrupt()
	}
}

func (g *fuelGauge) cancelled() bool {
	for _, ctx := range g.cancellable {
		if ctx.Err() != nil {
			return true
		}
	}
	return false
}

// stopCause returns why the host's innermost call must return now, or nil.
func (m *Machine) stopCause() *Error {
	if m.halted != nil {
		return m.halted
	} else if m.budget+int64(m.fuel) < 0 {
		return fatal(fmt.Errorf("%w: %d", ErrSteps, m.MaxSteps))
	} else if m.cancelled() {
		for _, ctx := range m.contexts {
			if err := ctx.Err(); err != nil {
				e := fatal(err)
				if cause := context.Cause(ctx); cause != err {
					e.Msg, e.Cause = cause.Error(), errors.Join(err, cause)
				}
				return e
			}
		}
	}
	return nil
}

// Poll is called now and then in long work. It ends the process if the run is cancelled or closed.
func (m *Machine) Poll() {
	m.hurry(min(quantum/8, m.fuel+1))
	if m.closed.Load() {
		m.Halt(ErrClosed)
	} else if !m.cancelled() {
		return
	}
	if m.interrupt(); m.current != m.job {
		if m.noticed.IsZero() {
			m.noticed = time.Now()
		}
		if time.Since(m.noticed) < grace {
			return
		}
	}
	panic(m.stopCause())
}
