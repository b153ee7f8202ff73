package link

import "fmt"

// A Kind is a family of hardware.
type Kind byte

// The kinds have the numbers that devices report.
const (
	Controller Kind = iota // a motor controller
	BMS                    // a battery manager with firmware of its own, which has no Lisp
	Module                 // a VESC Express, or a board with its firmware
)

func (k Kind) String() string {
	if k > Module {
		return fmt.Sprint("device of kind ", byte(k))
	}
	return [...]string{"motor controller", "battery manager", "module"}[k]
}

// maxUpload returns the most bytes that VESC Tool would upload. A controller would write on into other flash.
func (k Kind) maxUpload() int {
	if k == Module {
		return 512<<10 - 6
	}
	return 128<<10 - 6
}

// A Version is what a device says of itself. Hardware is the device's own text, and may hold any bytes.
type Version struct {
	Kind         Kind
	Hardware     string
	Major, Minor int
	UUID         [12]byte
}

// String returns a description that is safe to show, such as: motor controller "60_MK6", firmware 6.05.
func (v Version) String() string {
	return fmt.Sprintf("%v %q, firmware %d.%02d", v.Kind, v.Hardware, v.Major, v.Minor)
}

// parseVersion accepts the replies of older firmware, which end early.
func parseVersion(reply *fields) (v Version, ok bool) {
	v.Major, v.Minor = int(reply.byte()), int(reply.byte())
	ok = !reply.short
	v.Hardware = reply.text()
	copy(v.UUID[:], reply.take(len(v.UUID)))
	reply.take(2) // paired, and the number of a test release
	v.Kind = Kind(reply.byte())
	return v, ok
}

// reply describes a device with no custom configuration. pageFlags is 0 unless it holds a QML page.
func (v Version) reply(pageFlags byte) packet {
	const paired, testRelease, configurations, phaseFilters, hardwarePage, radioFlags, configurationCRC = 0, 0, 0, 0, 0, 0, 0
	return newPacket(cmdVersion).bytes(byte(v.Major), byte(v.Minor)).text(v.Hardware).bytes(v.UUID[:]...).
		bytes(paired, testRelease, byte(v.Kind), configurations, phaseFilters, hardwarePage, pageFlags, radioFlags).
		text("lbm").int32(configurationCRC)
}
