package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/tokpar"
)

// minTiming is how long a quick codec is run again and again, to time it.
const minTiming = 30 * time.Millisecond

// compare is -compare. The table comes last, when no temporary file is left for
// a closed pipe to strand.
func (c *command) compare(in *input) error {
	table, err := c.comparison(in)
	if err != nil {
		return err
	}
	return printText(table)
}

func (c *command) comparison(in *input) (string, error) {
	var status atomic.Value
	status.Store("reading")
	defer c.stderr.showProgress(in, func() string { return status.Load().(string) })()

	// A copy can be read many times, even if in is a pipe, and does not change meanwhile.
	plain, err := c.createScratch()
	if err != nil {
		return "", err
	}
	defer c.temporary.remove(plain)
	size, err := io.Copy(plain, in)
	if err != nil {
		return "", err
	}

	var table strings.Builder
	fmt.Fprintf(&table, "%s: %d bytes\n", cli.Printable(in.name), size)
	fmt.Fprintf(&table, "%-10s %11s %7s %11s %11s\n", "codec", "size", "ratio", "write MB/s", "read MB/s")
	for _, codec := range compression.Formats() {
		if codec == compression.Plain {
			continue
		}
		status.Store("trying " + string(codec))
		row, err := c.trial(codec, io.NewSectionReader(plain, 0, size))
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&table, "%-10s %s\n", codec, row)
	}
	return table.String(), nil
}

func (c *command) createScratch() (*os.File, error) {
	file, err := c.temporary.create(os.TempDir()+string(os.PathSeparator), 0o600)
	return file, inFile(os.TempDir(), err)
}

// trial returns the codec's figures for plain, or why it does not take it.
func (c *command) trial(codec compression.Format, plain *io.SectionReader) (row string, err error) {
	if takesSource(codec) && plain.Size() > maxWholeSize {
		return fmt.Sprintf("does not apply: over %d MiB", maxWholeSize>>20), nil
	}
	packed, err := c.createScratch()
	if err != nil {
		return "", err
	}
	defer c.temporary.remove(packed)

	var blob meter
	writing, err := fastest(func() error {
		blob = meter{dst: io.NewOffsetWriter(packed, 0)}
		opts := &compression.Options{LBMZ: lbmz.Options{Window: c.window, Table: c.table}}
		_, err := compress(&blob, io.NewSectionReader(plain, 0, plain.Size()), codec, opts)
		return err
	})
	if errors.As(err, new(*tokpar.Error)) {
		return "does not apply: " + cli.Printable(err.Error()), nil
	} else if err != nil {
		return "", err
	}
	reading, err := fastest(func() error {
		r, err := compression.NewFormatReader(io.NewSectionReader(packed, 0, blob.size), codec)
		if err == nil {
			_, err = io.Copy(io.Discard, r)
		}
		return err
	})
	if plain.Size() == 0 {
		return fmt.Sprintf("%11d", blob.size), err
	}
	size := float64(plain.Size())
	return fmt.Sprintf("%11d %7.3f %11.1f %11.1f",
		blob.size, float64(blob.size)/size, size/1e6/writing.Seconds(), size/1e6/reading.Seconds()), err
}

// fastest returns the least time that job takes. It runs it at least once.
func fastest(job func() error) (time.Duration, error) {
	best := time.Duration(math.MaxInt64)
	for first := time.Now(); ; {
		start := time.Now()
		err := job()
		best = min(best, max(time.Since(start), 1))
		if err != nil || time.Since(first) >= minTiming {
			return best, err
		}
	}
}
