package device_test

import (
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
)

var shippedProfiles = map[string]func() (*device.Profile, error){
	"vesc":         sync.OnceValues(func() (*device.Profile, error) { return device.Load("vesc") }),
	"vesc-express": sync.OnceValues(func() (*device.Profile, error) { return device.Load("vesc-express") }),
}

// profileOf returns a shipped profile by its name, or else the profile whose source is given.
func profileOf(t *testing.T, nameOrSource string) *device.Profile {
	t.Helper()
	load := shippedProfiles[nameOrSource]
	if load == nil {
		load = func() (*device.Profile, error) {
			return device.LoadFS(fstest.MapFS{"board.lisp": {Data: []byte(nameOrSource)}}, "board.lisp")
		}
	}
	p, err := load()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// A bench is a device, with all that it has said.
type bench struct {
	*device.Device
	t                       *testing.T
	output                  strings.Builder
	trace, errors, warnings []string
}

func newBench(t *testing.T, profile string) *bench {
	t.Helper()
	b := &bench{t: t}
	var err error
	b.Device, err = profileOf(t, profile).New(device.Options{
		Lisp: lisp.Options{
			Stdout:    &b.output,
			OnError:   func(e *lisp.Error) { b.errors = append(b.errors, e.Error()+"\n"+e.Backtrace()) },
			OnWarning: func(w lisp.Warning) { b.warnings = append(b.warnings, w.String()) },
		},
		OnCall: func(c device.Call) { b.trace = append(b.trace, c.String()) },
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	return b
}

func (b *bench) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func (b *bench) start(script string) {
	b.t.Helper()
	b.must(b.Start("script.lisp", strings.NewReader(script)))
}

func (b *bench) runFor(span time.Duration) {
	b.t.Helper()
	b.must(b.RunFor(b.t.Context(), span))
}

// eval returns the printed value of source, or its error.
func (b *bench) eval(source string) string {
	v, err := b.Interp().Eval(b.t.Context(), source)
	if err != nil {
		return "error " + err.Error()
	}
	return v.String()
}

// expectOutput checks the lines that were printed since its last call, and that nothing has failed.
func (b *bench) expectOutput(lines ...string) {
	b.t.Helper()
	if got, want := strings.TrimSuffix(b.output.String(), "\n"), strings.Join(lines, "\n"); got != want || b.errors != nil {
		b.t.Errorf("printed:\n%s\nwant:\n%s\nerrors: %q", got, want, b.errors)
	}
	b.output.Reset()
}
