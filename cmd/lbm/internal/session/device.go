package session

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/ext/display"
)

// virtualEpoch is when the clock of a device starts.
var virtualEpoch = time.Unix(0, 0)

var plainProfile = sync.OnceValue(device.Plain)

// DeviceProfile returns the Profile or, if there is none, one that gives only virtual time.
func (c *Config) DeviceProfile() *device.Profile {
	if c.Profile != nil {
		return c.Profile
	}
	return plainProfile()
}

// switchOn gives the session its Device.
func (s *Session) switchOn(screen *display.Screen) (err error) {
	opts := device.Options{Lisp: s.Options, OnCall: s.OnCall, Screen: screen, WholeLanguage: s.Testing, Coverage: s.Coverage}
	if opts.OnTrap = s.OnTrap; s.QuietTraps {
		opts.OnTrap = nil
	} else if s.OnTrap == nil && s.Profile != nil {
		opts.OnTrap = func(e *lisp.Error) { s.Options.OnWarning(s.Reporter.Trapped(e)) }
	}
	if s.Trace {
		opts.OnCall = s.trace
	}
	if s.Device, err = s.DeviceProfile().New(opts); err == nil && s.For > 0 {
		s.Device.SetDeadline(s.For)
	}
	return err
}

// runBoots runs the Device to its end, as often as Boots says.
func (s *Session) runBoots(ctx context.Context) error {
	err := s.Device.Run(ctx)
	for boot := 1; boot < s.Boots && err == nil; boot++ {
		if s.For > 0 {
			if err := s.Device.RunFor(ctx, s.For); err != nil { // what is left up to the deadline
				return err
			}
			s.Device.SetDeadline(s.Device.Now() + s.For)
		}
		if err = s.Device.PowerCycle(); err == nil {
			err = s.Device.Run(ctx)
		}
	}
	return err
}

func (s *Session) trace(call device.Call) {
	if _, err := fmt.Fprintln(s.stdout, cli.Printable(call.String())); err != nil && s.abort != nil {
		s.abort(err)
	}
	if s.OnCall != nil {
		s.OnCall(call)
	}
}

// Settle lets the other processes of the Device run until all of them wait, or for a moment of its time if they never do.
func (s *Session) Settle(ctx context.Context) error {
	const longest = 100 * time.Millisecond
	for start := s.Device.Now(); ; {
		if _, err := s.Interp().Call(ctx, "yield", 0); err != nil || s.Device.Idle() || s.Device.Now()-start >= longest {
			return err
		}
	}
}
