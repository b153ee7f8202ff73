package session

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/device/rig"
	"github.com/lbm-go/lbm/lisp/ext/display"
	"github.com/lbm-go/lbm/lisp/lisptest/harness"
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
func (s *Session) switchOn(screen *display.Screen) error {
	s.Rig = new(rig.Rig)
	profile := s.DeviceProfile()
	node, err := s.addNode(rig.Spec{Name: profile.Name(), Profile: profile, Vehicle: s.Vehicle, Replay: s.Replay}, s.Options, screen)
	if err != nil {
		return err
	} else if s.Device = node.Device; s.For > 0 {
		s.Device.SetDeadline(s.For)
	}
	return nil
}

func (s *Session) addNode(spec rig.Spec, options lisp.Options, screen *display.Screen) (node *rig.Node, err error) {
	opts := device.Options{Lisp: options, Screen: screen, WholeLanguage: s.Testing, Coverage: s.Coverage}
	if !s.QuietTraps && (s.Testing || s.Profile != nil || s.Nodes != nil) {
		opts.OnTrap = func(e *lisp.Error) { options.OnWarning(s.Reporter.Trapped(e)) }
	}
	var words *harness.Harness
	if s.Harness != nil {
		words = s.Harness()
	}
	opts.OnCall = func(call device.Call) {
		if s.Trace != nil && s.Trace.MatchString(call.Name) {
			if _, err := fmt.Fprintln(options.Stdout, cli.Printable(call.String())); err != nil && s.abort != nil {
				s.abort(err)
			}
		}
		if words != nil {
			words.Record(call.Name, call.Args)
		}
		if s.OnCall != nil {
			s.OnCall(node, call)
		}
	}
	if s.Wire != nil {
		opts = s.Wire(spec.Name, opts)
	}
	if node, err = s.Rig.Add(spec, opts); err == nil {
		err = s.attach(node.Interp(), spec.Name)
	}
	if err == nil && words != nil {
		err = s.equip(node, words)
	}
	return node, err
}

// runBoots runs the devices to their end, as often as Boots says.
func (s *Session) runBoots(ctx context.Context, interval time.Duration, sample func()) error {
	for boot, end := 1, s.For; ; boot, end = boot+1, end+s.For {
		if err := s.runBoot(ctx, end, interval, sample); err != nil || boot >= s.Boots {
			return err
		}
		if s.For > 0 {
			if err := s.Rig.RunFor(ctx, end-s.Rig.Now()); err != nil {
				return err
			} else if s.Device != nil {
				s.Device.SetDeadline(end + s.For)
			}
		}
		for _, node := range s.Rig.Nodes() {
			if err := node.PowerCycle(); err != nil {
				return err
			}
		}
	}
}

// runBoot runs the devices until the time is end or, if that is 0, until none has anything to do.
func (s *Session) runBoot(ctx context.Context, end, interval time.Duration, sample func()) error {
	if s.Device != nil && sample == nil {
		return s.Device.Run(ctx)
	}
	for (end == 0 && !s.Rig.Idle()) || s.Rig.Now() < end {
		span := interval - s.Rig.Now()%interval
		if end > 0 {
			span = min(span, end-s.Rig.Now())
		}
		if err := s.Rig.RunFor(ctx, span); err != nil {
			return err
		} else if sample != nil {
			sample()
		}
	}
	return nil
}

// Settle lets the other processes of the Device run until all of them wait, or for a moment of its time if they never do.
func (s *Session) Settle(ctx context.Context) error {
	if s.Device == nil {
		return s.Rig.RunFor(ctx, 2*time.Millisecond)
	}
	return settle(ctx, s.Device)
}

func settle(ctx context.Context, d *device.Device) error {
	const longest = 100 * time.Millisecond
	for start := d.Now(); ; {
		if _, err := d.Interp().Call(ctx, "yield", 0); err != nil || d.Idle() || d.Now()-start >= longest {
			return err
		}
	}
}
