package device

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Peaks are the most that scripts were seen to hold, in the units of [Limits]. What has no limit is not measured.
type Peaks struct {
	Pairs, Memory int
	Stacks        []StackPeak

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
	usage, earlier := d.sim.Usage(), d.earlierPeaks
	peaks := Peaks{
		Pairs: max(usage.PeakPairs, earlier.Pairs), Memory: max(usage.PeakBytes, earlier.Memory),
		Stacks: slices.Clone(earlier.Stacks), limits: d.profile.limits,
	}
	for _, use := range usage.Stacks {
		i := slices.IndexFunc(peaks.Stacks, func(s StackPeak) bool { return s.Name == use.Name && s.Pos == use.Pos && s.Size == use.Size })
		if i >= 0 {
			peaks.Stacks[i].Words = max(peaks.Stacks[i].Words, use.Peak)
		} else {
			peaks.Stacks = append(peaks.Stacks, StackPeak{use.Name, use.Pos, use.Peak, use.Size})
		}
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
