package session

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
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
	if s.Trace {
		opts.OnCall = s.trace
	}
	if s.Device, err = s.DeviceProfile().New(opts); err == nil && s.For > 0 {
		s.Device.SetDeadline(s.For)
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
