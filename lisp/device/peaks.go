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
	// Share is how much of the time so far they have had the processor, from 0 to 1.
	Share float64
}

// Peaks returns the peaks so far, over all of the device's starts.
func (d *Device) Peaks() Peaks {
	usage := d.sim.Usage()
	peaks := Peaks{Pairs: usage.PeakPairs, Memory: usage.PeakBytes, Flash: usage.PeakFlash, limits: d.profile.limits}
	for _, use := range usage.Stacks {
		peaks.Stacks = append(peaks.Stacks, StackPeak{use.Name, use.Pos, use.Peak, use.Size, float64(use.Busy) / float64(max(d.Now(), 1))})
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
		lines = append(lines, fmt.Sprintf("stack:  about %d of %d words%s", s.Words, s.Size, s.owner()))
	}
	for _, s := range p.Stacks {
		lines = append(lines, fmt.Sprintf("cpu:    %.1f%%%s", 100*s.Share, s.owner()))
	}
	return strings.Join(lines, "\n")
}

func (s StackPeak) owner() (text string) {
	if s.Name != "" {
		text = " in " + value.Harmless(s.Name)
	}
	if s.Pos.File != "" {
		text += ", spawned at " + s.Pos.String()
	}
	return text
}
