// Package remote is lbm -connect: it opens the link to a real device, and uploads to it with care.
package remote

import (
	"context"
	"fmt"
	"io"
	"net"
	"regexp"
	"strings"
	"time"

	"go.bug.st/serial"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/device/link"
)

const (
	baudRate = 115200
	dialTime = 5 * time.Second
)

var networkAddress = regexp.MustCompile(`^[^/\\]*:[0-9]+$`)

// Connect reaches the device at a serial port or at host:port or, unless canID is negative, the one with that id on its bus.
// What the device prints goes to out, made harmless.
func Connect(ctx context.Context, address string, canID int, out io.Writer) (*link.Client, error) {
	var conn io.ReadWriter
	var err error
	if networkAddress.MatchString(address) {
		conn, err = (&net.Dialer{Timeout: dialTime}).DialContext(ctx, "tcp", address)
	} else {
		conn, err = serial.Open(address, &serial.Mode{BaudRate: baudRate})
	}
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w", address, err)
	}
	client, err := link.Connect(ctx, conn, link.Options{Forward: canID >= 0, CAN: byte(canID), OnPrint: func(text string) {
		for line := range strings.Lines(text) {
			fmt.Fprintln(out, cli.Printable(strings.TrimRight(line, "\r\n")))
		}
	}})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", address, err)
	}
	return client, nil
}

// boards has the profile of each official board, by the name that its hardware gives.
var boards = map[string]string{"VDisp 900": "dash35b", "Dash16": "dash16", "VDisp": "vdisp", "VBMS16": "vbms16", "VBMS32": "vbms32"}

// ProfileOf returns the profile that is nearest to a device.
func ProfileOf(v link.Version) (*device.Profile, error) {
	name := "vesc"
	switch {
	case v.Kind != link.Controller && v.Kind != link.Module:
		return nil, fmt.Errorf("a %v runs no Lisp", v.Kind)
	case v.Major < 6 || (v.Major == 6 && v.Minor < 5):
		return nil, fmt.Errorf("lbm knows no firmware before 6.05, and this is a %v: pass -device to choose a profile", v)
	case v.Kind == link.Module && boards[v.Hardware] != "":
		return device.Load(boards[v.Hardware])
	case v.Kind == link.Module:
		name = "vesc-express"
	}
	if v.Major == 6 {
		name += fmt.Sprintf("@6.%02d", min(v.Minor, 6))
	}
	return device.Load(name)
}
