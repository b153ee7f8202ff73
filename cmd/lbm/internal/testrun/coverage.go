package testrun

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/lisp/device"
)

// printCoverage lists the lines that never ran, in each file that was read but for the tests and their setup.
func printCoverage(out io.Writer, coverage *device.Coverage, tests []string, setup []session.Script) {
	for _, script := range setup {
		tests = append(tests, filepath.Clean(script.Path))
	}
	lines, ran := 0, 0
	for _, file := range coverage.Files() {
		if len(file.Lines) == 0 || isTestFile(file.Name) || slices.Contains(tests, filepath.Clean(file.Name)) {
			continue
		}
		name, covered := cli.Printable(file.Name), len(file.Lines)-len(file.Missed)
		lines, ran = lines+len(file.Lines), ran+covered
		for _, span := range spans(file) {
			fmt.Fprintf(out, "%s:%s: never ran\n", name, span)
		}
		fmt.Fprintf(out, "%s: %d of %d lines ran\n", name, covered, len(file.Lines))
	}
	if lines == 0 {
		fmt.Fprintln(out, "coverage: [no lines outside the tests]")
	} else {
		// Rounded down, so that 100.0% means all.
		fmt.Fprintf(out, "coverage: %.1f%% of lines\n", float64(1000*ran/lines)/10)
	}
}

// spans returns the missed lines as "7" and "12-15". A span goes on over lines that hold no code.
func spans(file device.FileCoverage) (all []string) {
	previous := -2 // the index in file.Lines of the last missed line
	for _, line := range file.Missed {
		index, _ := slices.BinarySearch(file.Lines, line)
		if index == previous+1 {
			first, _, _ := strings.Cut(all[len(all)-1], "-")
			all[len(all)-1] = first + "-" + strconv.Itoa(line)
		} else {
			all = append(all, strconv.Itoa(line))
		}
		previous = index
	}
	return all
}
