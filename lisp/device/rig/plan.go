package rig

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/lbm-go/lbm/lisp/device"
)

// A Spec describes a node.
type Spec struct {
	Name    string
	Profile *device.Profile
	// Script is the path of what it runs, or empty.
	Script string
	// Settings are given to it before it starts. Its id on the bus is the setting controller-id.
	Settings map[string]float64
	// Vehicle and Replay may be nil. What is replayed goes before what the vehicle says.
	Vehicle *Vehicle
	Replay  *Replay
}

// maxNodes is one for each id that the bus has.
const maxNodes = 254

// Load reads the file of a rig. A fault in it is a [*lisp.Error].
func Load(path string) (specs []Spec, err error) {
	text, err := readFile(path, maxFileSize)
	if err != nil {
		return nil, err
	}
	forms, err := parseForms(path, text)
	if err != nil {
		return nil, err
	} else if len(forms) == 0 || len(forms) > maxNodes {
		return nil, fmt.Errorf("%s: a rig has from 1 to %d nodes", path, maxNodes)
	}
	profiles := map[string]*device.Profile{}
	for _, f := range forms {
		spec, err := specOf(f, profiles)
		if err != nil {
			return nil, err
		} else if slices.ContainsFunc(specs, func(other Spec) bool { return other.Name == spec.Name }) {
			return nil, f.errorf("there is a node called %s already", spec.Name)
		}
		specs = append(specs, spec)
	}
	return specs, nil
}

func specOf(f form, profiles map[string]*device.Profile) (spec Spec, err error) {
	if f.head() != "node" || len(f.items) < 3 || f.items[1].kind != nameForm || f.items[2].text == "" {
		return spec, f.errorf(`expected (node name device ["script"] option...)`)
	}
	spec = Spec{Name: f.items[1].text, Settings: map[string]float64{}}
	kind := f.items[2].text
	if f.items[2].kind == stringForm && !stockVersion.MatchString(kind) {
		kind = f.items[2].path()
	}
	if profiles[kind] == nil {
		if profiles[kind], err = device.Load(kind); err != nil {
			return spec, f.items[2].blame(err)
		}
	}
	spec.Profile = profiles[kind]
	for i, option := range f.items[3:] {
		if i == 0 && option.kind == stringForm {
			spec.Script = option.path()
		} else if err := spec.declare(option); err != nil {
			return spec, option.blame(err)
		}
	}
	return spec, nil
}

// stockVersion matches the names of devices that no symbol can spell.
var stockVersion = regexp.MustCompile(`^[a-z-]+@[0-9.]+$`)

func (s *Spec) declare(option form) (err error) {
	switch head := option.head(); {
	case head == "can-id":
		id, ok := option.numbers(1)
		if !ok || id[0] != float64(uint8(id[0])) || id[0] >= maxNodes {
			return option.errorf("can-id takes a whole number from 0 to %d", maxNodes-1)
		}
		s.Settings["controller-id"] = id[0]
	case head == "settings":
		return declareSettings(option, s.Settings)
	case head == "replay" && len(option.items) == 2 && option.items[1].kind == stringForm:
		s.Replay, err = LoadReplay(option.items[1].path())
	case head == "vehicle" && len(option.items) > 1:
		s.Vehicle = &Vehicle{settings: map[string]float64{}}
		err = s.Vehicle.extend(option.items[1], 0)
		for i := 2; i < len(option.items) && err == nil; i++ {
			err = s.Vehicle.declare(option.items[i], 0)
		}
		if err == nil {
			err = s.Vehicle.checkWhole()
		}
	default:
		return option.errorf(`expected (can-id n), (vehicle name figure...), (replay "file") or (settings (name number)...)`)
	}
	return err
}
