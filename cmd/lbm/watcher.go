package main

import (
	"math"
	"time"

	"github.com/lbm-go/lbm/cmd/lbm/internal/report"
	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/cmd/lbm/internal/view"
	"github.com/lbm-go/lbm/cmd/lbm/internal/watch"
	"github.com/lbm-go/lbm/lisp"
)

// watchOptions are -watch and the flags that go with it.
type watchOptions struct {
	names     []string
	csv, plot string
	interval  time.Duration
}

// A watcher samples the watched names into files and onto the page. The nil watcher does nothing.
type watcher struct {
	watchOptions
	recorder *watch.Recorder
	page     *view.Page // or nil
	now      func() time.Duration
	read     func() []float64
	due      time.Duration
	hadValue []bool
}

func newWatcher(opts watchOptions, s *session.Session) (*watcher, error) {
	if opts.names == nil {
		return nil, nil
	}
	read, err := s.Sampler(opts.names)
	if err != nil {
		return nil, err
	}
	return opts.start(s.Rig.Now, read)
}

func (o watchOptions) start(now func() time.Duration, read func() []float64) (*watcher, error) {
	recorder, err := watch.NewRecorder(o.names, o.csv, o.plot)
	return &watcher{watchOptions: o, recorder: recorder, now: now, read: read, hadValue: make([]bool, len(o.names))}, err
}

func (w *watcher) sampler() func() {
	if w == nil {
		return nil
	}
	return w.sample
}

func (w *watcher) sample() {
	values := w.read()
	for i, x := range values {
		w.hadValue[i] = w.hadValue[i] || !math.IsNaN(x)
	}
	w.recorder.Add(w.now(), values)
	if w.page != nil {
		w.page.Add(w.now(), values)
	}
}

func (w *watcher) sampleIfDue() {
	if w != nil && w.now() >= w.due {
		w.due = w.now() - w.now()%w.interval + w.interval
		w.sample()
	}
}

// close writes the files, and warns of each name that is probably misspelt.
func (w *watcher) close(reporter *report.Reporter) error {
	if w == nil {
		return nil
	}
	for i, name := range w.names {
		if !w.hadValue[i] {
			reporter.Warning(lisp.Warning{Message: "-watch: " + name + " was never a global with a number, or a sensor"})
		}
	}
	return w.recorder.Close()
}
