package sim

import (
	"maps"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// A Coverage collects which lines ran, over any number of runs, one after another. The zero Coverage is empty.
type Coverage struct{ ran map[vm.Place]bool }

// A FileCoverage lists, in order, the lines of a file on which a form starts, and those of them that never ran.
// A line is missed if any function has code on it and ran none of that, as when it defines one that is never called.
type FileCoverage struct {
	Name          string
	Lines, Missed []int
}

func (c *Coverage) add(at vm.Place, ran bool) {
	if c.ran == nil {
		c.ran = make(map[vm.Place]bool)
	}
	c.ran[at] = c.ran[at] || ran
}

// Files returns the coverage of each file, in order of name.
func (c *Coverage) Files() (files []FileCoverage) {
	missed := make(map[string]map[int]bool)
	for at, ran := range c.ran {
		if missed[at.File] == nil {
			missed[at.File] = make(map[int]bool)
		}
		missed[at.File][at.Line] = missed[at.File][at.Line] || !ran
	}
	for _, name := range slices.Sorted(maps.Keys(missed)) {
		file := FileCoverage{Name: name, Lines: slices.Sorted(maps.Keys(missed[name]))}
		for _, line := range file.Lines {
			if missed[name][line] {
				file.Missed = append(file.Missed, line)
			}
		}
		files = append(files, file)
	}
	return files
}
