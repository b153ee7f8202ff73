package testrun

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/lisp"
)

// These words need a device or the host's files. They are made in the same way as those of package harness.
const (
	startSource = "(lambda (path) (progn (testing/start path) (testing/settle (self))))"
	cycleSource = "(lambda () (progn (testing/power-cycle) (testing/settle (self))))"
	feedSource  = "(lambda () (progn (testing/feed '%s (rest-args)) (testing/settle (self))))"
)

func (a *attempt) installWords() error {
	words := &lisp.Extension{Name: "testing", Functions: []lisp.Function{
		{Form: "(start-script path)", Source: startSource},
		{Form: "(power-cycle)", Source: cycleSource},
	}}
	for _, input := range a.DeviceProfile().Inputs() {
		words.Functions = append(words.Functions, lisp.Function{Form: "(feed-" + input + " x...)", Source: fmt.Sprintf(feedSource, input)})
	}
	in := a.Interp()
	return errors.Join(
		a.harness.Install(in),
		in.Use(words),
		in.Register("testing/start", a.start),
		in.Register("testing/power-cycle", a.Device.PowerCycle),
		in.Register("testing/feed", a.feed),
		in.Register("testing/settle", a.settle),
	)
}

func (a *attempt) start(path string) error {
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(a.path), path)
	}
	return a.Start(session.Script{Path: path})
}

func (a *attempt) feed(input lisp.Symbol, values []lisp.Value) error {
	args := make([]any, len(values))
	for i, v := range values {
		args[i] = v
	}
	return a.Device.Feed(string(input), args...)
}

// settle holds up only the test's own process. A mock that feeds the script must not change its timing.
func (a *attempt) settle(ctx context.Context, caller int) error {
	const testProcess = 1
	if caller != testProcess {
		return nil
	}
	return a.Settle(ctx)
}
