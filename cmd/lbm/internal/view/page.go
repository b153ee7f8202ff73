// Package view serves the page of lbm -view: the screens, inputs, chart and output of a rig that runs in real time.
package view

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/device/rig"
)

// The most that is kept for the page.
const maxSamples, maxOutput, maxControls = 600, 32 << 10, 64

// A Page collects what there is to show. Any goroutine may use it.
type Page struct {
	mu       sync.Mutex
	names    []string
	samples  []sample
	output   []byte
	controls []*control
	drawn    map[string]bool // the nodes that have used their screens
}

type sample struct {
	Seconds float64    `json:"seconds"`
	Values  []*float64 `json:"values"` // nil for none
}

// A control is an input that a script reads.
type control struct {
	Node   string  `json:"node"`
	Label  string  `json:"label"`
	Kind   string  `json:"kind"` // slider, or button
	Least  float64 `json:"least"`
	Most   float64 `json:"most"`
	Value  float64 `json:"value"`
	change func(x float64) error
}

// New returns a page that charts the values with these names.
func New(names []string) *Page { return &Page{names: names, drawn: map[string]bool{}} }

// Write adds to the output.
func (p *Page) Write(text []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.output = append(p.output, text...)
	p.output = p.output[max(0, len(p.output)-maxOutput):]
	return len(text), nil
}

// Add takes a value for each name. NaN and the infinities stand for none.
func (p *Page) Add(at time.Duration, values []float64) {
	s := sample{at.Seconds(), make([]*float64, len(values))}
	for i, x := range values {
		if !math.IsNaN(x) && !math.IsInf(x, 0) {
			s.Values[i] = &x
		}
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.samples = append(p.samples[max(0, len(p.samples)+1-maxSamples):], s)
}

// Observe hears of a device's call, and adds a control if that reads an input.
func (p *Page) Observe(node *rig.Node, call device.Call) {
	if call.Err != nil {
		return
	}
	first := lisp.Int(0)
	if len(call.Args) > 0 {
		first = call.Args[0]
	}
	reading, _ := call.Result.Number()
	switch call.Name {
	case "get-adc", "get-adc-decoded":
		p.add(&control{node.Name, "adc " + first.String(), "slider", 0, 3.3, min(reading, 3.3), func(x float64) error { return node.Feed("adc", first, x) }})
	case "gpio-read": // pressed is the level that the pin was not at
		p.addButton(node, "pin "+strings.TrimPrefix(first.String(), "pin-"), func(down bool) error {
			if !down {
				return node.Feed("pin", first, nil)
			}
			return node.Feed("pin", first, 1-reading)
		})
	case "bt1-pressed", "bt2-pressed":
		first = lisp.Int(int64(call.Name[2] - '0'))
		fallthrough
	case "read-button":
		p.addButton(node, "button "+first.String(), func(down bool) error { return node.Feed("button", first, down) })
	case "disp-render", "disp-render-jpg", "disp-clear":
		p.mu.Lock()
		defer p.mu.Unlock()
		p.drawn[node.Name] = true
	case "bms-get-btn":
		p.addButton(node, "button", func(down bool) error { return node.Feed("button", down) })
	}
}

func (p *Page) drawing(node string) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.drawn[node]
}

func (p *Page) addButton(node *rig.Node, label string, press func(down bool) error) {
	p.add(&control{Node: node.Name, Label: label, Kind: "button", Most: 1, change: func(x float64) error { return press(x != 0) }})
}

func (p *Page) add(c *control) {
	p.mu.Lock()
	defer p.mu.Unlock()
	isKnown := slices.ContainsFunc(p.controls, func(other *control) bool { return other.Node == c.Node && other.Label == c.Label })
	if !isKnown && len(p.controls) < maxControls {
		p.controls = append(p.controls, c)
	}
}

// set moves control number i. The rig must stand still.
func (p *Page) set(i int, x float64) error {
	p.mu.Lock()
	if i < 0 || i >= len(p.controls) || !(x >= p.controls[i].Least && x <= p.controls[i].Most) {
		p.mu.Unlock()
		return fmt.Errorf("there is no control %d that takes %g", i, x)
	}
	c := p.controls[i]
	c.Value = x
	p.mu.Unlock()
	return c.change(x) // which may write a warning to p
}
