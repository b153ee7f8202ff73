package device

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/sim"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// ErrTimeUp is wrapped by the error of an Eval, Load or Call that reaches the time given to [Device.SetDeadline].
var ErrTimeUp = sim.ErrTimeUp

// maxScriptSize is the most bytes that Start reads.
const maxScriptSize = 256 << 20

// power is the state of a device between its starts.
type power struct {
	// script is what the device runs at a restart: the last one that was started.
	script file
	// entry is a cell with the form that follows the script in its process.
	entry    *value.Cons
	deadline time.Duration
	// bootTime is when the device last started, and starts how often it has started again.
	bootTime time.Duration
	starts   int

	// interrupt stops the processes, and is set during Run and RunFor.
	interrupt context.CancelFunc
	// off says that a script has stopped the device. It starts again at wakeTime, which may be sim.Forever.
	off      bool
	wakeTime time.Duration
}

// Start gives the device a script of up to 256 MiB, in any format that [lisp.Interp.Load] reads. It is a process of its own,
// which runs when time next passes. If it fails, OnError hears of that and the other processes go on, as on a device.
func (d *Device) Start(name string, r io.Reader) error {
	data, err := io.ReadAll(io.LimitReader(r, maxScriptSize+1))
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", name, err)
	} else if len(data) > maxScriptSize {
		return fmt.Errorf("%s is larger than the limit of %d bytes", name, maxScriptSize)
	}
	d.script = file{name, string(data)}
	d.sim.Upload(len(data))
	return d.launch()
}

func (d *Device) launch() error {
	m := sim.Machine(d.Interp())
	m.Files.Main, d.entry = d.script.name, new(value.Cons)
	program := value.NewObject(m.OpenProgram(d.script.name, bytes.NewReader([]byte(d.script.text)), 0))
	body := d.template(`(lambda () (progn (read-on program nil) (eval (car 'entry))))`,
		map[string]value.Value{"read-on": vm.ReadOn, "program": program, "entry": d.entry.Value()})
	if _, err := m.Launch("main", body); err != nil {
		return err
	}
	return nil
}

// startWith has the script's function called name run once the script has ended, as it would at the device's
// next start, unless the script calls it before. It reports false if there is no such function.
func (d *Device) startWith(name string) bool {
	if !d.hasFunction(name) {
		return false
	} else if d.entry == nil || !d.entry.Car.IsNil() {
		return true
	}
	m := sim.Machine(d.Interp())
	symbol := m.Intern(name)
	d.entry.Car = value.List(symbol)
	entry := d.template(`(lambda () (progn (setcar 'entry nil) (define name 'function) (apply 'function (rest-args))))`,
		map[string]value.Value{"entry": d.entry.Value(), "name": symbol, "function": m.Global(symbol.Symbol())})
	m.Define(symbol.Symbol(), entry)
	return true
}

func (d *Device) hasFunction(name string) bool {
	m := sim.Machine(d.Interp())
	symbol := m.Intern(name)
	return symbol.IsVariable() && m.Global(symbol.Symbol()).IsClosure()
}

// template returns a function for the scripts' interpreter, with parts in the place of their names in source.
func (d *Device) template(source string, parts map[string]value.Value) value.Value {
	fn, _ := vm.ReadDefinition("", source, value.Narrow, func(name string) value.Value {
		if part, ok := parts[name]; ok {
			return part
		}
		return sim.Machine(d.Interp()).Intern(name)
	})
	return fn
}

// SetDeadline says at which [Device.Now] Run and RunFor return, and anything else that lets time pass fails with [ErrTimeUp].
func (d *Device) SetDeadline(at time.Duration) {
	d.deadline = at
	d.sim.SetDeadline(at)
}

// Run runs the processes until each has ended or waits for an input, until the device is switched off, or until the deadline.
// A script that restarts the device is run again, with what the device has stored. The error is that of ctx, or a [*lisp.ExitError].
func (d *Device) Run(ctx context.Context) error { return d.runUntil(ctx, sim.Forever) }

// RunFor is Run for a span of time, all of which passes even if nothing is left to do.
func (d *Device) RunFor(ctx context.Context, span time.Duration) error {
	return d.runUntil(ctx, d.after(span))
}

// NextWake returns the time at which the device next has something to do by itself. It is the greatest Duration if it has nothing.
func (d *Device) NextWake() time.Duration {
	if d.off {
		return d.wakeTime
	}
	return d.sim.NextWake()
}

// Erase ends the script's processes, and removes it with its image from the device. Stored settings remain.
func (d *Device) Erase() error {
	d.script = file{}
	d.sim.Upload(0)
	return d.PowerCycle()
}

// after returns the time at which a span from now ends.
func (d *Device) after(span time.Duration) time.Duration {
	return d.Now() + min(max(span, 0), sim.Forever-d.Now())
}

func (d *Device) runUntil(ctx context.Context, end time.Duration) error {
	for {
		if d.off {
			if last := min(end, d.deadline); d.wakeTime >= last {
				if last != sim.Forever {
					d.sim.Spend(max(0, last-d.Now()))
				}
				return nil
			} else if err := d.restart(); err != nil {
				return err
			}
		}
		if err := d.runProcesses(ctx, end); !d.off || ctx.Err() != nil {
			return err
		}
	}
}

func (d *Device) runProcesses(ctx context.Context, end time.Duration) (err error) {
	ctx, d.interrupt = context.WithCancel(ctx)
	defer func() {
		d.interrupt()
		d.interrupt = nil
	}()
	if end == sim.Forever {
		err = d.Interp().Run(ctx)
	} else {
		err = d.sim.RunFor(ctx, max(0, end-d.Now()))
	}
	if errors.Is(err, ErrTimeUp) {
		return nil
	}
	return err
}

// switchOff stops the device for a span of time. Outside Run and RunFor the interpreter is in use, and cannot be replaced.
func (d *Device) switchOff(span time.Duration) {
	if d.interrupt != nil {
		d.off, d.wakeTime = true, d.after(span)
		d.interrupt()
	}
}

// PowerCycle switches the device off and on. Its processes end, the globals that they defined are lost, and it keeps what
// it has stored. When time next passes the script starts again or, if it has saved an image, only its function main does.
// It may be called from a function that Eval or Call has called, but not from one of the script's processes.
func (d *Device) PowerCycle() error {
	if m := sim.Machine(d.Interp()); m.InHostFunction() && !m.IsMain(m.Self()) {
		return errors.New("a process of the script cannot cycle the power")
	}
	d.wakeTime = d.Now()
	return d.restart()
}

func (d *Device) restart() error {
	d.sim.Spend(max(0, d.wakeTime-d.Now()))
	d.off, d.bootTime, d.entry = false, d.Now(), nil
	d.starts++
	hasImage := d.sim.Restart()
	d.panel.hasDriver = false
	if err := d.firmware.boot(); err != nil || d.script.name == "" {
		return err
	} else if !hasImage || !d.hasFunction(imageEntry) {
		return d.launch()
	}
	m := sim.Machine(d.Interp())
	if _, err := m.Launch("main", m.Global(m.Intern(imageEntry).Symbol())); err != nil {
		return err
	}
	return nil
}

// imageEntry is the function that a device calls in place of its script, if it has an image.
const imageEntry = "main"

// unbuiltPackages lets a script import a native library that has not been built, since it could not run anyway.
type unbuiltPackages struct {
	lisp.Packages
	device *Device
}

func (u unbuiltPackages) Import(folder, importPath string, readFile func(string) ([]byte, error)) (string, []byte, error) {
	name, content, err := u.Packages.Import(folder, importPath, readFile)
	if errors.Is(err, fs.ErrNotExist) && path.Ext(name) == ".bin" {
		u.device.warn(fmt.Sprintf("%s has not been built, so it is imported as an empty file", name))
		return name, nil, nil
	}
	return name, content, err
}
