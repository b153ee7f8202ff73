package device

import (
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/sim"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A Job is source that a device evaluates in a process of its own, beside its script.
type Job struct {
	device  *Device
	process int
	result  *value.Cons // whose car becomes a list of the last value
}

// Evaluate starts a Job, which runs when time next passes. If it fails, OnError hears of that.
func (d *Device) Evaluate(name, source string) (*Job, error) {
	m, job := sim.Machine(d.Interp()), &Job{device: d, result: new(value.Cons)}
	program := value.NewObject(m.OpenProgram(name, strings.NewReader(source), len(source)))
	p, err := m.Launch("repl", d.template(`(lambda () (setcar 'result (list (read-on program nil))))`,
		map[string]value.Value{"read-on": vm.ReadOn, "program": program, "result": job.result.Value()}))
	if err != nil {
		return nil, err
	}
	job.process = p.ID
	return job, nil
}

// Running reports whether the job has yet to end.
func (j *Job) Running() bool { return sim.Machine(j.device.Interp()).Process(j.process) != nil }

// Result returns the last value, and false unless the job has come to its end.
func (j *Job) Result() (lisp.Value, bool) {
	return sim.Wrap(sim.Machine(j.device.Interp()), j.result.Car.Car()), j.result.Car.IsCons()
}
