package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lbm-go/lbm/compression/vesc"
)

// mostParts is how many files the error of checkRoom lists by name.
const mostParts = 10

// A part is what takes room in an upload or a package.
type part struct {
	name string
	size int64
}

// checkRoom fails if an upload of this size is too large for -device, and says what takes the room.
func (c *command) checkRoom(size int64, scriptName string, p *vesc.Program) error {
	if c.profile == nil {
		return nil
	}
	limit := int64(c.profile.Limits().Upload)
	if limit == 0 || size <= limit {
		return nil
	}
	parts := []part{{scriptName, int64(len(p.Script))}}
	framing := size - parts[0].size
	for _, imported := range p.Imports {
		parts = append(parts, part{imported.Path, int64(len(imported.Data))})
		framing -= int64(len(imported.Data))
	}
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(b.size, a.size) })
	if len(parts) > mostParts+1 {
		others := part{name: fmt.Sprintf("(%d smaller files)", len(parts)-mostParts)}
		for _, smaller := range parts[mostParts:] {
			others.size += smaller.size
		}
		parts = append(parts[:mostParts], others)
	}

	var err detailedError
	err.error = fmt.Errorf("the upload is %d bytes, %d over the %d that %s holds", size, size-limit, limit, c.profile.Name())
	for _, part := range append(parts, part{"(header and table of imports)", framing}) {
		err.details = append(err.details, fmt.Sprintf("%10d %3.0f%%  %s", part.size, 100*float64(part.size)/float64(size), part.name))
	}
	if c.minify != minifyAll {
		err.details = append(err.details, "-minify=all makes the Lisp files smaller.")
	} else if !c.verbose {
		err.details = append(err.details, "-v shows where -minify had to keep names.")
	}
	return err
}
