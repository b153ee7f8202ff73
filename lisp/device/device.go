package device

import (
	"fmt"
	"strings"
	"time"

	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/display"
	"github.com/lbm-go/lbm/lisp/internal/outward"
	"github.com/lbm-go/lbm/lisp/internal/sim"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// Options are the settings of a device. The zero Options works.
type Options struct {
	// Lisp has the settings of the interpreter that runs scripts. Its Clock is not used.
	// Its OnError hears of every script and process that fails, and its OnWarning of what is doubtful, once for each place.
	Lisp lisp.Options
	// OnCall, if set, hears of each call of the device's functions. It must not use the device.
	OnCall func(Call)
	// OnTrap, if set, hears of the first error at each place that a trap takes, as a device prints it.
	OnTrap func(*lisp.Error)
	// Override, if set, hears of each such call that has a result, and returns what the script gets in its place, or nil for no change.
	// OnTell hears what the profile's code says with tell. Neither may use the device. Package rig is built on them.
	Override func(Call) any
	OnTell   func(topic string, args []lisp.Value)
	// Screen is what scripts render to, if the profile has the display library. By default it is a new one.
	Screen *display.Screen
	// WholeLanguage keeps those of lbm's functions that the device lacks and that scripts may rebind, for the use of tests.
	WholeLanguage bool
	// Coverage, if set, gets the lines that ran when the device is closed.
	Coverage *Coverage
}

// A Coverage collects which lines ran, on any number of devices in turn. The zero Coverage is empty.
// Its method Files returns a [FileCoverage] for each file.
type Coverage = sim.Coverage

// A FileCoverage has the Name of a file, its Lines on which a form starts, and those of them that were Missed.
type FileCoverage = sim.FileCoverage

// A Device is a simulated device. Its time is virtual: it passes as scripts compute and sleep, and is the same in every run.
// One goroutine may use it at a time, also from within a function given to [lisp.Interp.Register].
type Device struct {
	profile  *Profile
	opts     Options
	firmware *firmware
	// libraries holds every name that the device adds to the language.
	libraries []*lisp.Extension
	panel     panel

	sim *sim.Sim
	power
	// timerPlace is that of the call which set the timer that is ringing, or nil.
	timerPlace *vm.Place
	warned     map[lisp.Warning]bool
}

// New returns a device of this kind that has just been switched on, with nothing stored and no script.
func (p *Profile) New(opts Options) (*Device, error) {
	d := &Device{profile: p, opts: opts, warned: make(map[lisp.Warning]bool)}
	d.deadline = sim.Forever
	if d.opts.Lisp.OnWarning != nil {
		d.opts.Lisp.OnWarning = func(w lisp.Warning) {
			if !d.warned[w] {
				d.warned[w] = true
				opts.Lisp.OnWarning(w)
			}
		}
	}
	if store, ok := opts.Lisp.Packages.(vesc.Store); ok && p.quirks[bindsOnlyByImport] {
		store.OnlyByImport = true
		d.opts.Lisp.Packages = store
	}
	if opts.Lisp.Packages != nil && !p.plain {
		d.opts.Lisp.Packages = unbuiltPackages{d.opts.Lisp.Packages, d}
	}
	for _, library := range p.libraries {
		if library == anyDisplay {
			library = d.displayLibrary()
		}
		d.libraries = append(d.libraries, library)
	}
	d.libraries = append(d.libraries, d.functionLibrary())
	err := d.newInterp()
	if err == nil {
		d.firmware, err = newFirmware(d)
	}
	if err != nil {
		return nil, err
	}
	return d, nil
}

func (d *Device) newInterp() error {
	limits := d.profile.limits
	d.sim = sim.New(d.opts.Lisp, sim.Config{
		FormTime: limits.FormTime, Pairs: limits.Pairs, Bytes: limits.Memory, Stack: limits.Stack,
		GCStack: limits.GCStack, OnCrash: func() { d.switchOff(sim.Forever) },
		Flash: limits.Flash, SharesFlash: d.profile.quirks[uploadSharesFlash],
		Faults: !d.profile.plain, ReadsWithoutLocals: d.profile.quirks[readsWithoutLocals],
		Omit: d.profile.omitted(d.opts.WholeLanguage), Coverage: d.opts.Coverage,
	})
	m := sim.Machine(d.Interp())
	if onTrap := d.opts.OnTrap; onTrap != nil {
		m.WatchTraps(func(e *vm.Error) { onTrap(outward.ErrorIn(d.Interp(), e)) })
	}
	return d.sim.Interp.Use(d.libraries...)
}

// Interp returns the interpreter that runs the device's scripts. It must not be Reset.
// What Eval and Call evaluate takes device time, so (sleep 1) lets the scripts run for a second.
func (d *Device) Interp() *lisp.Interp { return d.sim.Interp }

// Now returns the time since the device was made.
func (d *Device) Now() time.Duration { return d.sim.Now() }

// Screen returns what scripts render to, or nil if the profile has no display library.
func (d *Device) Screen() *display.Screen { return d.panel.screen }

// Feed has the world reach the device through one of [Profile.Inputs]: Feed("uart", []byte{1, 2}) makes two bytes arrive.
// It converts args as [lisp.Interp.ValueOf] does. The processes that it wakes run when time next passes.
func (d *Device) Feed(input string, args ...any) error {
	f := d.profile.inputs[input]
	if f == nil {
		return fmt.Errorf("%s has no input %s, only: %s", d.profile.name, input, strings.Join(d.profile.Inputs(), ", "))
	} else if !f.allows(len(args)) {
		return fmt.Errorf("the input is %s, but got %d arguments", f.form(), len(args))
	}
	values, err := d.valuesOf(args)
	if err != nil {
		return err
	}
	defer d.sim.Notify()
	_, err = d.firmware.call(f, values)
	return err
}

// Invoke calls one of the profile's functions from outside, as a command over a link would. OnCall does not hear of it.
func (d *Device) Invoke(name string, args ...any) (lisp.Value, error) {
	f := d.profile.functions[name]
	if f == nil || !f.allows(len(args)) {
		return lisp.Value{}, fmt.Errorf("%s has no function %s that takes %d arguments", d.profile.name, name, len(args))
	}
	values, err := d.valuesOf(args)
	if err != nil {
		return lisp.Value{}, err
	}
	answer, err := d.firmware.call(f, values)
	if _, waits := answer.Handle().(*wait); err != nil || waits {
		return lisp.Value{}, err
	}
	return d.overridden(Call{Time: d.Now(), Name: name, Args: values, Result: answer})
}

func (d *Device) overridden(call Call) (lisp.Value, error) {
	if d.opts.Override != nil {
		if x := d.opts.Override(call); x != nil {
			return d.Interp().ValueOf(x)
		}
	}
	return call.Result, nil
}

func (d *Device) valuesOf(args []any) (values []lisp.Value, err error) {
	values = make([]lisp.Value, len(args))
	for i := 0; i < len(args) && err == nil; i++ {
		values[i], err = d.Interp().ValueOf(args[i])
	}
	return values, err
}

// Profile returns the kind of the device.
func (d *Device) Profile() *Profile { return d.profile }

// Pin defines a global of the scripts, and keeps it so whatever they define later. It serves to mock any function or variable.
func (d *Device) Pin(name string, v lisp.Value) error { return d.sim.Pin(name, v) }

// Idle reports whether no process but the caller's is ready to run.
func (d *Device) Idle() bool { return d.sim.Idle() }

// Exempt says that the globals which are defined so far are the host's, and do not count against the device's memory.
func (d *Device) Exempt() { d.sim.Exempt() }

// Close ends every process, and adds the lines that ran to Options.Coverage. No script may be running.
func (d *Device) Close() { d.sim.Close() }

// warn tells the host of something doubtful at the place in the script that is running.
func (d *Device) warn(message string) {
	if warn := d.opts.Lisp.OnWarning; warn != nil {
		warn(lisp.Warning{Pos: lisp.Position(d.callPlace()), Message: message})
	}
}

// callPlace returns that of the script's call which the device is serving.
func (d *Device) callPlace() vm.Place {
	if d.timerPlace != nil {
		return *d.timerPlace
	}
	return sim.Machine(d.Interp()).CallPlace()
}
