package link

import (
	"math"

	"github.com/lbm-go/lbm/lisp"
)

// A reading is one field of a controller's real-time values: what a sensor gives, times a scale, in so many bytes.
type reading struct {
	sensor string
	scale  float64
	size   int
	// repeats is how many more times it is sent.
	repeats int
}

// The readings in the order of their bits in a request's mask. One that has no sensor is 0.
var (
	motorReadings = []reading{
		{"get-temp-fet", 10, 2, 0}, {"get-temp-mot", 10, 2, 0}, {"get-current", 100, 4, 0}, {"get-current-in", 100, 4, 0},
		{"get-id", 100, 4, 0}, {"get-iq", 100, 4, 0}, {"get-duty", 1e3, 2, 0}, {"get-rpm", 1, 4, 0}, {"get-vin", 10, 2, 0},
		{"get-ah", 1e4, 4, 0}, {"get-ah-chg", 1e4, 4, 0}, {"get-wh", 1e4, 4, 0}, {"get-wh-chg", 1e4, 4, 0},
		{"steps", 1, 4, 0}, {"steps-abs", 1, 4, 0}, {"get-fault", 1, 1, 0}, {"get-pos", 1e6, 4, 0}, {"can-local-id", 1, 1, 0},
		{"get-temp-fet", 10, 2, 2}, {"get-vd", 1e3, 4, 0}, {"get-vq", 1e3, 4, 0}, {"", 1, 1, 0},
	}
	setupReadings = []reading{
		{"get-temp-fet", 10, 2, 0}, {"get-temp-mot", 10, 2, 0}, {"setup-current", 100, 4, 0}, {"setup-current-in", 100, 4, 0},
		{"get-duty", 1e3, 2, 0}, {"get-rpm", 1, 4, 0}, {"get-speed", 1e3, 4, 0}, {"get-vin", 10, 2, 0}, {"get-batt", 1e3, 2, 0},
		{"setup-ah", 1e4, 4, 0}, {"setup-ah-chg", 1e4, 4, 0}, {"setup-wh", 1e4, 4, 0}, {"setup-wh-chg", 1e4, 4, 0},
		{"get-dist", 1e3, 4, 0}, {"get-dist-abs", 1e3, 4, 0}, {"get-pos", 1e6, 4, 0}, {"get-fault", 1, 1, 0},
		{"can-local-id", 1, 1, 0}, {"setup-num-vescs", 1, 1, 0}, {"wh-left", 1e3, 4, 0}, {"odometer", 1, 4, 0}, {"systime", 0.1, 4, 0},
	}
)

// values answers a request for real-time values.
func (st *station) values(cmd command, request *fields) packet {
	if !st.node.IsController() {
		return nil
	}
	reply, mask, readings := newPacket(cmd), -1, motorReadings
	if cmd == cmdSomeValues || cmd == cmdSomeSetupValues {
		mask = request.int32()
		reply = reply.int32(mask)
	}
	if cmd == cmdSetupValues || cmd == cmdSomeSetupValues {
		readings = setupReadings
	}
	for bit, r := range readings {
		for i := 0; i <= r.repeats && mask>>bit&1 != 0; i++ {
			n := packet(nil).int32(int(int64(math.Round(st.read(r.sensor) * r.scale))))
			reply = reply.bytes(n[len(n)-r.size:]...)
		}
	}
	return reply
}

func (st *station) read(sensor string) float64 {
	call := func(function string, args ...any) float64 {
		v, _ := st.node.Invoke(function, args...)
		x, _ := v.Number()
		return x
	}
	setting := func(name string) float64 { return call("conf-get", lisp.Symbol(name)) }
	stepsPerMetre := func() float64 {
		return 3 * setting("si-motor-poles") * setting("si-gear-ratio") / (math.Pi * setting("si-wheel-diameter"))
	}
	switch sensor {
	case "steps":
		return call("get-dist") * stepsPerMetre()
	case "steps-abs":
		return call("get-dist-abs") * stepsPerMetre()
	case "wh-left":
		return call("get-batt") * setting("si-battery-ah") * call("get-vin")
	case "odometer":
		return call("sysinfo", lisp.Symbol(sensor))
	}
	return call(sensor)
}
