package rig

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"slices"
	"strings"
)

//go:embed vehicles
var shipped embed.FS

// A Vehicle describes what a motor controller drives. It never changes.
type Vehicle struct {
	figures
	hills []hill
	// settings are what its owner would have configured, beside those that follow from the figures.
	settings map[string]float64
}

// figures are in metres, kilograms, seconds, volts, ohms, webers and ampere hours.
type figures struct {
	mass, dragArea, rolling                   float64
	wheelDiameter, gearRatio                  float64
	poles, resistance, fluxLinkage            float64
	cells, capacity, cellResistance           float64
	cellEmpty, cellFull, charge, speed, slope float64
}

// A hill is a stretch of the road, in metres from the start, that rises by slope for each metre across.
type hill struct{ from, to, slope float64 }

// A figure is one of them, with its range.
type figure struct {
	value       *float64
	least, most float64
}

const tiny = 1e-6

func (f *figures) byName() map[string]figure {
	return map[string]figure{
		"mass": {&f.mass, 0.1, 1e5}, "drag-area": {&f.dragArea, 0, 20}, "rolling": {&f.rolling, 0, 1},
		"wheel-diameter": {&f.wheelDiameter, 0.01, 10}, "gear-ratio": {&f.gearRatio, 0.01, 1000},
		"motor-poles": {&f.poles, 2, 254}, "motor-resistance": {&f.resistance, tiny, 100}, "flux-linkage": {&f.fluxLinkage, tiny, 10},
		"cells": {&f.cells, 1, 255}, "capacity": {&f.capacity, 0.001, 1e4}, "cell-resistance": {&f.cellResistance, tiny, 10},
		"cell-empty": {&f.cellEmpty, 0.1, 10}, "cell-full": {&f.cellFull, 0.1, 10}, "charge": {&f.charge, 0, 1},
		"speed": {&f.speed, -100, 100}, "slope": {&f.slope, -maxSlope, maxSlope},
	}
}

// maxSlope is 45 degrees, and maxExtends the most files that extend each other.
const maxSlope, maxExtends = 1, 20

// LoadVehicle reads "scooter", "bicycle", "skateboard", or the file at any other path. A fault in a file is a [*lisp.Error].
func LoadVehicle(name string) (*Vehicle, error) {
	v := &Vehicle{settings: map[string]float64{}}
	if err := v.read(name, 0); err != nil {
		return nil, err
	} else if err := v.checkWhole(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return v, nil
}

func (v *Vehicle) read(name string, depth int) error {
	text, err := shipped.ReadFile("vehicles/" + name + ".lisp")
	if err != nil {
		text, err = readFile(name, maxFileSize)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("unknown vehicle %q: it is not scooter, bicycle or skateboard, and there is no such file", name)
	} else if err != nil {
		return err
	} else if depth == maxExtends {
		return fmt.Errorf("%s extends itself, or more than %d others", name, maxExtends)
	}
	forms, err := parseForms(name, text)
	for i := 0; i < len(forms) && err == nil; i++ {
		err = v.declare(forms[i], depth)
	}
	return err
}

// extend takes in the vehicle that a name or a path stands for.
func (v *Vehicle) extend(base form, depth int) error {
	if base.kind == stringForm {
		return base.blame(v.read(base.path(), depth+1))
	} else if base.kind != nameForm {
		return base.errorf("expected the name of a vehicle, or a path in double quotes")
	}
	return base.blame(v.read(base.text, depth+1))
}

func (v *Vehicle) declare(f form, depth int) error {
	figure, isFigure := v.byName()[f.head()]
	switch {
	case isFigure:
		n, ok := f.numbers(1)
		if !ok || n[0] < figure.least || n[0] > figure.most {
			return f.errorf("%s takes one number, from %g to %g", f.head(), figure.least, figure.most)
		}
		*figure.value = n[0]
	case f.head() == "extends" && len(f.items) == 2:
		return v.extend(f.items[1], depth)
	case f.head() == "hill":
		n, ok := f.numbers(3)
		if !ok || n[0] >= n[1] || math.Abs(n[2]) > maxSlope {
			return f.errorf("expected (hill from-metres to-metres slope), with a slope from -1 to 1")
		}
		v.hills = append(v.hills, hill{n[0], n[1], n[2]})
	case f.head() == "settings":
		return declareSettings(f, v.settings)
	default:
		return f.errorf("expected a list that starts with extends, hill, settings, or one of %s",
			strings.Join(slices.Sorted(maps.Keys(v.byName())), ", "))
	}
	return nil
}

func declareSettings(f form, settings map[string]float64) error {
	for _, setting := range f.items[1:] {
		if setting.head() == "" {
			return setting.errorf("expected (setting number)")
		}
		n, ok := setting.numbers(1)
		if !ok {
			return setting.errorf("expected (%s number)", setting.head())
		}
		settings[setting.head()] = n[0]
	}
	return nil
}

func (v *Vehicle) checkWhole() error {
	all := v.byName()
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if *all[name].value < all[name].least {
			return fmt.Errorf("the vehicle has no %s: give one, or start with (extends scooter)", name)
		}
	}
	if v.cellFull <= v.cellEmpty {
		return errors.New("cell-full must be above cell-empty")
	}
	return nil
}

// configuration returns the settings of a controller that has been set up for v.
func (v *Vehicle) configuration() map[string]float64 {
	all := map[string]float64{
		"si-motor-poles": v.poles, "si-gear-ratio": v.gearRatio, "si-wheel-diameter": v.wheelDiameter,
		"si-battery-cells": v.cells, "si-battery-ah": v.capacity,
		"foc-motor-r": v.resistance * 1000, "foc-motor-flux-linkage": v.fluxLinkage * 1000,
		"l-battery-cut-start": v.cells * v.cellEmpty, "l-battery-cut-end": v.cells * v.cellEmpty * 0.9,
	}
	maps.Copy(all, v.settings)
	return all
}
