package device

import (
	"fmt"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Peaks are the most that scripts were seen to hold, in the units of [Limits]. What has no limit is not measured.
type Peaks struct {
	Pairs, Memory int
	// Flash is the bytes of constants and of the image, with the upload if that lies in the same flash.
	Flash  int
	Stacks []StackPeak

	limits Limits
}

// A StackPeak is the estimated most Words on the stacks of the processes that were spawned at Pos, and the Size that they were given.
type StackPeak struct {
	Name        string
	Pos         lisp.Position
	Words, Size int
}

// Peaks returns the peaks so far, over all of the device's starts.
func (d *Device) Peaks() Peaks {
	usage := d.sim.Usage()
	peaks := Peaks{Pairs: usage.PeakPairs, Memory: usage.PeakBytes, Flash: usage.PeakFlash, limits: d.profile.limits}
	for _, use := range usage.Stacks {
		peaks.Stacks = append(peaks.Stacks, StackPeak{use.Name, use.Pos, use.Peak, use.Size})
	}
	return peaks
}

// String returns a line for each peak, with its limit.
func (p Peaks) String() string {
	var lines []string
	if p.limits.Pairs > 0 {
		lines = append(lines, fmt.Sprintf("pairs:  %d of %d", p.Pairs, p.limits.Pairs))
	}
	if p.limits.Memory > 0 {
		lines = append(lines, fmt.Sprintf("memory: %d of %d bytes", p.Memory, p.limits.Memory))
	}
	if p.limits.Flash > 0 {
		lines = append(lines, fmt.Sprintf("flash:  %d of %d bytes", p.Flash, p.limits.Flash))
	}
	for _, s := range p.Stacks {
		line := fmt.Sprintf("stack:  about %d of %d words", s.Words, s.Size)
		if s.Name != "" {
			line += " in " + value.Harmless(s.Name)
		}
		if s.Pos.File != "" {
			line += ", spawned at " + s.Pos.String()
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}
