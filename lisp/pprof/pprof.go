// Package pprof finds where scripts spend their time, and writes that for go tool pprof.
//
//	var p pprof.Profiler
//	p.Attach(in, "")
//	// run scripts
//	p.Write(file)
//
// The code stays optimised, and a function that is compiled in line still shows. Time in which nothing runs does not count.
// On a simulated device, the time is the device's.
package pprof

import (
	"cmp"
	"encoding/binary"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/google/pprof/profile"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// maxDepth is how many of the innermost calls a sample keeps.
const maxDepth = 128

// A Profiler samples any number of interpreters, about once a millisecond. The zero Profiler is ready.
// Any goroutine may use it.
type Profiler struct {
	mu        sync.Mutex
	machines  map[*vm.Machine]bool
	stop      chan struct{} // nil unless it is sampling
	began     time.Time
	functions map[function]*profile.Function
	locations map[location]*profile.Location
	samples   map[string]*profile.Sample
	result    *profile.Profile
}

type function struct{ name, file string }

type location struct {
	function
	line int
}

// Attach samples in from now until Write, or until it is reset. No script may be running in it.
// A name that is not empty labels its samples as "node".
func (p *Profiler) Attach(in *lisp.Interp, name string) error {
	s, err := (*host.Interp)(in).Acquire()
	if err != nil {
		return err
	}
	defer s.Release()
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.stop == nil {
		p.start()
	}
	m, result := s.Machine, p.result
	p.machines[m] = true
	m.OnClose = append(m.OnClose, attachment{p, m})
	m.Sample(func(process *vm.Process, builtin string, spent time.Duration) {
		p.mu.Lock()
		defer p.mu.Unlock()
		if p.result == result {
			p.record(p.stackOf(m, process, builtin), name, vm.Title(process.ID, process.Name), spent)
		} else {
			m.Sample(nil)
		}
	})
	return nil
}

// An attachment ends with its machine.
type attachment struct {
	*Profiler
	machine *vm.Machine
}

func (a attachment) Close() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	delete(a.machines, a.machine)
	return nil
}

func (p *Profiler) start() {
	cpu := &profile.ValueType{Type: "cpu", Unit: "nanoseconds"}
	p.result = &profile.Profile{
		SampleType: []*profile.ValueType{{Type: "samples", Unit: "count"}, cpu}, PeriodType: cpu, Period: int64(vm.SamplePeriod),
		Mapping: []*profile.Mapping{{ID: 1, File: "lbm", HasFunctions: true, HasFilenames: true, HasLineNumbers: true}},
	}
	p.machines, p.samples = map[*vm.Machine]bool{}, map[string]*profile.Sample{}
	p.functions, p.locations = map[function]*profile.Function{}, map[location]*profile.Location{}
	p.stop, p.began = make(chan struct{}), time.Now()
	go p.keepTime(p.stop)
}

// keepTime measures each wait, since it is longer than asked for on a busy processor.
func (p *Profiler) keepTime(stop <-chan struct{}) {
	ticker := time.NewTicker(vm.SamplePeriod)
	defer ticker.Stop()
	for last := time.Now(); ; {
		select {
		case <-stop:
			return
		case <-ticker.C:
		}
		now := time.Now()
		p.mu.Lock()
		for m := range p.machines {
			m.Passed(now.Sub(last))
		}
		p.mu.Unlock()
		last = now
	}
}

func (p *Profiler) stackOf(m *vm.Machine, process *vm.Process, builtin string) (stack []*profile.Location) {
	if builtin != "" && !strings.HasPrefix(builtin, "#") {
		stack = append(stack, p.locate(builtin, vm.Place{}))
	}
	for in := range m.AllCalls(process) {
		for name, pos := range in.Site.Calls() {
			if name == "" && in.Site.Unit.Function.RunsOnce {
				name = "top-level"
			}
			if at := m.Place(pos); name != "" || at.File != "" {
				stack = append(stack, p.locate(cmp.Or(name, "lambda"), at))
			}
		}
		if len(stack) >= maxDepth {
			break
		}
	}
	return stack
}

func (p *Profiler) locate(name string, at vm.Place) *profile.Location {
	f, r := function{name, at.File}, p.result
	if p.functions[f] == nil {
		p.functions[f] = &profile.Function{ID: uint64(len(r.Function) + 1), Name: name, Filename: at.File}
		r.Function = append(r.Function, p.functions[f])
	}
	l := location{f, at.Line}
	if p.locations[l] == nil {
		line := profile.Line{Function: p.functions[f], Line: int64(at.Line)}
		p.locations[l] = &profile.Location{ID: uint64(len(r.Location) + 1), Mapping: r.Mapping[0], Line: []profile.Line{line}}
		r.Location = append(r.Location, p.locations[l])
	}
	return p.locations[l]
}

func (p *Profiler) record(stack []*profile.Location, node, process string, spent time.Duration) {
	if len(stack) == 0 {
		return
	}
	key := []byte(node + "\x00" + process + "\x00")
	for _, l := range stack {
		key = binary.AppendUvarint(key, l.ID)
	}
	sample := p.samples[string(key)]
	if sample == nil {
		sample = &profile.Sample{Location: stack, Value: make([]int64, 2), Label: map[string][]string{"process": {process}}}
		if node != "" {
			sample.Label["node"] = []string{node}
		}
		p.samples[string(key)], p.result.Sample = sample, append(p.result.Sample, sample)
	}
	sample.Value[0]++
	sample.Value[1] += int64(spent)
}

// Write ends the sampling, and writes the profile. The Profiler is then as new.
func (p *Profiler) Write(w io.Writer) error {
	p.mu.Lock()
	if p.stop == nil {
		p.start()
	}
	close(p.stop)
	result := p.result
	result.TimeNanos, result.DurationNanos = p.began.UnixNano(), int64(time.Since(p.began))
	p.stop, p.result, p.machines = nil, nil, nil
	p.mu.Unlock()
	return result.Write(w)
}
