package session

import (
	"os"

	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/device/rig"
	"github.com/lbm-go/lbm/lisp/header"
)

// TargetOf returns what the first comment of a script says that it is for. One that cannot be read says nothing.
func TargetOf(path string) (header.Target, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return header.Target{}, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return header.Target{}, nil
	}
	defer file.Close()
	return header.Read(path, file)
}

// Aim loads the device, the vehicle or the rig of a target, in place of any that c has.
func (c *Config) Aim(target header.Target) (err error) {
	c.Profile, c.Vehicle, c.Nodes, c.Options.Wide = nil, nil, nil, target.Wide
	if target.Device != "" {
		c.Profile, err = device.Load(target.Device)
	}
	if target.Vehicle != "" && err == nil {
		c.Vehicle, err = rig.LoadVehicle(target.Vehicle)
	}
	if target.Rig != "" && err == nil {
		c.Nodes, err = rig.Load(target.Rig)
	}
	return err
}
