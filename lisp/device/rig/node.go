package rig

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
)

// A Node is a device in a rig.
type Node struct {
	*device.Device
	Name string

	rig    *Rig
	ride   *ride // or nil
	replay *Replay

	isController bool
	// id is its own on the bus. That and the limits of the ride are read again if stale is set.
	id    int
	stale bool

	cutOff, paused bool
	// listens says that the script has asked for frames. The others need not hear of each.
	listens bool
	// overhears is set while it is given a frame, which it need not want.
	overhears bool
	// command is the last that came by can-cmd, and commandTime when.
	command     *device.Job
	commandTime time.Duration
}

// Add gives the rig a node, and starts its script. The Override and the OnTell of opts are the rig's to set.
func (r *Rig) Add(spec Spec, opts device.Options) (n *Node, err error) {
	n = &Node{Name: spec.Name, rig: r, replay: spec.Replay, isController: slices.Contains(spec.Profile.Names(), "set-current")}
	settings := map[string]float64{}
	if v := spec.Vehicle; v != nil && !n.isController {
		return nil, fmt.Errorf("%s is no motor controller, and cannot drive a vehicle", spec.Profile.Name())
	} else if v != nil {
		n.ride, settings = &ride{figures: v.figures, hills: v.hills}, v.configuration()
		n.ride.volts = v.openVolts()
	}
	if err := spec.Replay.fits(spec.Profile); err != nil {
		return nil, err
	} else if n.Device, err = spec.Profile.New(n.wired(opts)); err != nil {
		return nil, err
	}
	maps.Copy(settings, spec.Settings)
	if err := n.setUp(settings, spec.Script); err != nil {
		n.Close()
		return nil, err
	}
	r.nodes = append(r.nodes, n)
	return n, nil
}

// wired returns opts with the hooks by which the rig hears and answers the device.
func (n *Node) wired(opts device.Options) device.Options {
	onCall, onWarning := opts.OnCall, opts.Lisp.OnWarning
	opts.Override, opts.OnTell = n.override, n.hear
	opts.OnCall = func(call device.Call) {
		n.listens = n.listens || call.Name == "event-enable" || strings.HasPrefix(call.Name, "can-recv")
		if call.Err == nil && len(n.rig.nodes) > 1 && !n.cutOff {
			n.send(call)
		}
		if onCall != nil {
			onCall(call)
		}
	}
	if onWarning != nil {
		opts.Lisp.OnWarning = func(w lisp.Warning) {
			if !n.overhears || !strings.Contains(w.Message, "no process waits") {
				onWarning(w)
			}
		}
	}
	return opts
}

func (n *Node) setUp(settings map[string]float64, script string) error {
	n.stale = true
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		if err := n.Feed("setting", lisp.Symbol(name), settings[name]); err != nil {
			return fmt.Errorf("cannot set %s: %w", name, err)
		}
	}
	n.readSettings()
	for _, other := range n.rig.nodes {
		if other.ID() == n.ID() {
			return fmt.Errorf("%s and %s both have the id %d: give one a can-id", other.Name, n.Name, n.ID())
		}
	}
	if script == "" {
		return nil
	}
	file, err := os.Open(script)
	if err != nil {
		return err
	}
	defer file.Close()
	return n.Start(script, file)
}

// ID returns the node's id on the bus.
func (n *Node) ID() int {
	n.readSettings()
	return n.id
}

// IsController reports whether the node is a motor controller.
func (n *Node) IsController() bool { return n.isController }

// Connect puts the node on the bus, or with false cuts it off.
func (n *Node) Connect(connected bool) { n.cutOff = !connected }

// Pause keeps the node's processes from running, or with false lets them go on. Its motor is released.
func (n *Node) Pause(paused bool) {
	if n.paused = paused; paused && n.isController {
		_, _ = n.Invoke("set-current", 0)
	}
}

// SetSlope sets how much the road rises for each metre across, from -1 to 1. The vehicle's hills add to that.
func (n *Node) SetSlope(slope float64) error {
	if n.ride == nil {
		return errors.New("the device has no vehicle")
	} else if !(math.Abs(slope) <= maxSlope) {
		return fmt.Errorf("the slope must be from -1 to 1, not %g", slope)
	}
	n.advance().slope = slope
	return nil
}

// Slope returns what SetSlope has set, and false if the node has no vehicle.
func (n *Node) Slope() (float64, bool) {
	if n.ride == nil {
		return 0, false
	}
	return n.ride.slope, true
}

// Sample returns the number in one of the script's globals, or that a sensor such as get-speed or "get-adc 1" gives.
// True counts as 1 and nil as 0. It reports false for anything else.
func (n *Node) Sample(name string) (float64, bool) {
	var v lisp.Value
	var err error
	if function, args := parseSensor(name); strings.Contains(function, "get-") && n.Profile().Reports(function) {
		v, err = n.Invoke(function, args...)
	} else {
		v, err = n.Interp().Get(name)
	}
	if symbol, _ := v.Symbol(); err == nil && symbol == "t" {
		return 1, true
	}
	x, ok := v.Number()
	return x, err == nil && (ok || v.IsNil())
}

// runTo runs the node up to a time, unless it has got there.
func (n *Node) runTo(ctx context.Context, at time.Duration) error {
	if at <= n.Now() || n.paused {
		return nil
	}
	return n.RunFor(ctx, at-n.Now())
}

// clock is the node's own time, or the rig's if the node has had nothing to do since.
func (n *Node) clock() time.Duration { return max(n.Now(), n.rig.now) }
