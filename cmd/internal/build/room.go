package build

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/lisp/device"
)

// mostParts is how many files a TooLargeError lists by name.
const mostParts = 10

// A TooLargeError says that an upload does not fit its device.
type TooLargeError struct {
	size, limit int
	device      string
	parts       []part
}

// A part is what takes room in an upload.
type part struct {
	name string
	size int
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("the upload is %d bytes, %d over the %d that %s holds", e.size, e.size-e.limit, e.limit, e.device)
}

// Parts returns a line for each thing that takes the room, largest first.
func (e *TooLargeError) Parts() (lines []string) {
	for _, part := range e.parts {
		lines = append(lines, fmt.Sprintf("%10d %3.0f%%  %s", part.size, 100*float64(part.size)/float64(e.size), part.name))
	}
	return lines
}

// CheckRoom returns a [*TooLargeError] if the upload of p, which has this size, is too large for the device. profile may be nil.
func CheckRoom(profile *device.Profile, scriptName string, p *vesc.Program, size int) error {
	if profile == nil {
		return nil
	}
	limit := profile.Limits().Upload
	if limit == 0 || size <= limit {
		return nil
	}
	parts := []part{{scriptName, len(p.Script)}}
	framing := size - len(p.Script)
	for _, imported := range p.Imports {
		parts = append(parts, part{imported.Path, len(imported.Data)})
		framing -= len(imported.Data)
	}
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(b.size, a.size) })
	if len(parts) > mostParts+1 {
		others := part{name: fmt.Sprintf("(%d smaller files)", len(parts)-mostParts)}
		for _, smaller := range parts[mostParts:] {
			others.size += smaller.size
		}
		parts = append(parts[:mostParts], others)
	}
	return &TooLargeError{size, limit, profile.Name(), append(parts, part{"(header and table of imports)", framing})}
}
