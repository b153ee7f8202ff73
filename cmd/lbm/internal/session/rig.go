package session

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device/rig"
	"github.com/lbm-go/lbm/lisp/ext/display"
)

// assemble gives the session its Nodes, and an interpreter outside them, whose sleep lets their time pass.
// The first node that can have a display draws on screen.
func (s *Session) assemble(screen *display.Screen) error {
	s.Rig = new(rig.Rig)
	for _, spec := range s.Nodes {
		script, own := spec.Script, new(display.Screen)
		if spec.Script = ""; screen != nil && spec.Profile.Reports("disp-render") {
			own, screen = screen, nil
		}
		node, err := s.addNode(spec, s.optionsFor(spec.Name), own)
		if err == nil && script != "" {
			err = s.StartOn(node, script)
		}
		if err != nil {
			return err
		}
	}
	options := s.Options
	options.Clock = rigClock{s}
	if err := s.newInterp(options); err != nil {
		return err
	}
	return s.equipDesk()
}

// optionsFor returns options under which all that a node says has its name.
func (s *Session) optionsFor(node string) lisp.Options {
	options := s.Options
	options.Stdout = &labelWriter{out: s.Options.Stdout, label: "[" + node + "] "}
	options.OnWarning = func(w lisp.Warning) {
		w.Message = node + ": " + w.Message
		s.Options.OnWarning(w)
	}
	options.OnError = func(e *lisp.Error) {
		e.ProcessName = strings.TrimSpace(e.ProcessName + " on " + node)
		s.Options.OnError(e)
	}
	return options
}

// A labelWriter starts each line with its label.
type labelWriter struct {
	out     io.Writer
	label   string
	midLine bool
}

func (w *labelWriter) Write(p []byte) (int, error) {
	var labelled []byte
	for line := range bytes.Lines(p) {
		if !w.midLine {
			labelled = append(labelled, w.label...)
		}
		labelled, w.midLine = append(labelled, line...), !bytes.HasSuffix(line, []byte("\n"))
	}
	_, err := w.out.Write(labelled)
	return len(p), err
}

// A rigClock runs the rig for as long as the interpreter outside it sleeps.
type rigClock struct{ *Session }

func (c rigClock) Now() time.Time { return virtualEpoch.Add(c.Rig.Now()) }

func (c rigClock) After(span time.Duration) <-chan time.Time {
	ctx := context.Background()
	if c.running != nil {
		ctx = c.running
	}
	passed := make(chan time.Time, 1)
	if err := c.Rig.RunFor(ctx, span); ctx.Err() == nil {
		if passed <- c.Now(); err != nil {
			c.Reporter.Failure(err)
		}
	}
	return passed
}

// Node returns the one with a name.
func (s *Session) Node(name string) (*rig.Node, error) {
	if node := s.Rig.Node(strings.ToLower(name)); node != nil {
		return node, nil
	}
	var names []string
	for _, node := range s.Rig.Nodes() {
		names = append(names, node.Name)
	}
	return nil, fmt.Errorf("the rig has no node %s, only %s", name, strings.Join(names, ", "))
}

// Sampler returns what gives the value of each name now, or NaN. In a rig, a name starts with its node and a colon.
func (s *Session) Sampler(names []string) (func() []float64, error) {
	nodes, names := make([]*rig.Node, len(names)), slices.Clone(names)
	for i, name := range names {
		nodes[i] = s.Rig.Nodes()[0]
		if node, inner, found := strings.Cut(name, ":"); found {
			var err error
			if nodes[i], err = s.Node(node); err != nil {
				return nil, err
			}
			names[i] = inner
		} else if len(s.Nodes) > 1 {
			return nil, fmt.Errorf("-watch needs the node of %s, as in %s:%[1]s", name, nodes[i].Name)
		}
	}
	return func() []float64 {
		values := make([]float64, len(names))
		for i, name := range names {
			var ok bool
			if values[i], ok = nodes[i].Sample(name); !ok {
				values[i] = math.NaN()
			}
		}
		return values
	}, nil
}
