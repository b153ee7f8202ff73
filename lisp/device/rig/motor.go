package rig

import (
	"math"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
)

// hear takes in what the profile tells.
func (n *Node) hear(topic string, args []lisp.Value) {
	if n.Device == nil { // it is being made
		n.stale = true
		return
	}
	switch {
	case topic == "settings":
		n.stale = true
	case n.ride == nil:
	case topic == "start":
		n.ride.advance(n.clock())
		n.ride.trip, n.ride.statistics = trip{}, statistics{}
	case topic == "motor" && len(args) == 2:
		kind, _ := args[0].Symbol()
		amount, _ := args[1].Number()
		n.ride.advance(n.clock())
		n.ride.command = n.ride.commandFor(kind, amount)
	}
}

func (r *ride) commandFor(kind string, amount float64) command {
	if math.IsNaN(amount) {
		return command{}
	}
	switch share := clamp(amount, -1, 1); kind {
	case "current":
		return command{byCurrent, amount}
	case "current-rel":
		return command{byCurrent, share * r.maxCurrent}
	case "brake":
		return command{byBrake, amount}
	case "brake-rel":
		return command{byBrake, share * r.minCurrent}
	case "duty":
		return command{byDuty, amount}
	case "rpm":
		return command{bySpeed, amount}
	}
	return command{}
}

// readSettings brings the id and the limits up to date. The device must not be in one of its own functions.
func (n *Node) readSettings() {
	if !n.stale {
		return
	}
	n.stale = false
	setting := func(name string) float64 {
		v, _ := n.Invoke("conf-get", lisp.Symbol(name))
		x, _ := v.Number()
		return x
	}
	n.id = int(setting("controller-id"))
	if n.ride != nil {
		n.ride.advance(n.clock())
		n.ride.limits = limits{
			minCurrent: setting("l-current-min") * setting("l-current-min-scale"),
			maxCurrent: setting("l-current-max") * setting("l-current-max-scale"),
			minInput:   setting("l-in-current-min"), maxInput: setting("l-in-current-max"),
			minPower: setting("l-watt-min"), maxPower: setting("l-watt-max"), maxDuty: setting("l-max-duty"),
			minERPM: setting("l-min-erpm"), maxERPM: setting("l-max-erpm"), erpmStart: setting("l-erpm-start"),
			cutStart: setting("l-battery-cut-start"), cutEnd: setting("l-battery-cut-end"),
		}
	}
}

// advance returns the ride as it is now.
func (n *Node) advance() *ride {
	n.ride.advance(n.clock())
	return n.ride
}

// override is the device's Options.Override.
func (n *Node) override(call device.Call) any {
	n.readSettings()
	if x, ok := n.replay.at(call, n.clock()); ok && call.Result.Type() == "type-float" {
		return float32(x)
	} else if ok {
		return int(math.Round(x))
	} else if sensor := sensors[call.Name]; sensor != nil && n.ride != nil {
		return float32(sensor(n.advance()))
	} else if n.ride != nil && (call.Name == "stats" || call.Name == "stats-reset" || call.Name == "sysinfo") {
		return n.advance().recall(call)
	} else if len(n.rig.nodes) > 1 {
		return n.ask(call)
	}
	return nil
}

func (r *ride) duty() float64 { return r.motorVolts * sqrt3 / r.volts }

// motorCurrent is negative while the motor brakes, whichever way it turns.
func (r *ride) motorCurrent() float64 {
	if r.motorVolts < 0 {
		return -r.current
	}
	return r.current
}

func (r *ride) erpm() float64 { return r.speed * r.erpmPerSpeed() }

// sensors has what each function of a controller's reads of a ride.
var sensors = map[string]func(*ride) float64{}

func init() {
	for names, sensor := range map[string]func(*ride) float64{
		"get-speed":                           func(r *ride) float64 { return r.speed },
		"gnss-speed":                          func(r *ride) float64 { return math.Abs(r.speed) },
		"get-rpm get-rpm-fast get-rpm-faster": (*ride).erpm,
		"get-duty":                            (*ride).duty,
		"get-duty-abs":                        func(r *ride) float64 { return math.Abs(r.duty()) },
		"get-current setup-current":           (*ride).motorCurrent,
		"get-current-dir get-iq get-iq-set get-iq-target": func(r *ride) float64 { return r.current },
		"get-current-in setup-current-in":                 func(r *ride) float64 { return r.inputCurrent },
		"get-vq":                                          func(r *ride) float64 { return r.motorVolts },
		"get-vin":                                         func(r *ride) float64 { return r.volts },
		"get-batt":                                        func(r *ride) float64 { return clamp(r.charge, 0, 1) },
		"get-dist":                                        func(r *ride) float64 { return r.distance },
		"get-dist-abs":                                    func(r *ride) float64 { return r.distanceAbs },
		"get-ah setup-ah":                                 func(r *ride) float64 { return r.ahUsed },
		"get-ah-chg setup-ah-chg":                         func(r *ride) float64 { return r.ahCharged },
		"get-wh setup-wh":                                 func(r *ride) float64 { return r.whUsed },
		"get-wh-chg setup-wh-chg":                         func(r *ride) float64 { return r.whCharged },
	} {
		for name := range strings.FieldsSeq(names) {
			sensors[name] = sensor
		}
	}
}

// recall answers a call for a statistic or for the odometer, or returns nil.
func (r *ride) recall(call device.Call) any {
	if call.Name == "stats-reset" {
		r.statistics = statistics{}
		return nil
	}
	name, _ := call.Args[0].Symbol()
	if stored, ok := call.Result.Int(); ok && name == "odometer" {
		return stored + int64(r.odometer)
	}
	quantity, measure, _ := strings.Cut(strings.TrimPrefix(name, "stat-"), "-")
	s := map[string]*statistic{"speed": &r.ofSpeed, "power": &r.ofPower, "current": &r.ofCurrent}[quantity]
	if s == nil {
		return nil
	} else if measure == "max" {
		return float32(s.peak)
	}
	return float32(s.sum / max(r.steps, 1))
}
