// Package watch saves samples of named values, from any source, as a table and as a plot. A [Recorder] does both.
package watch

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
)

// maxTableSize is the size at which the table takes no more rows.
var maxTableSize = 256 << 20

// A Recorder collects samples, and writes its files when it is closed. One goroutine may use it at a time.
type Recorder struct {
	csvPath, plotPath string

	table bytes.Buffer
	// cutAt is the time of the first sample for which the table had no room, or 0.
	cutAt  time.Duration
	curves []curve
}

// NewRecorder returns a Recorder of the values with these names. Either path may be empty. It fails if a file could not be written.
func NewRecorder(names []string, csvPath, plotPath string) (*Recorder, error) {
	if plotPath != "" {
		if err := CheckPlotName(plotPath); err != nil {
			return nil, cli.InFile(plotPath, err)
		}
	}
	for _, path := range []string{csvPath, plotPath} {
		if path == "" {
			continue
		} else if err := cli.CanReplaceFile(path); err != nil {
			return nil, cli.InFile(path, err)
		}
	}
	r := &Recorder{csvPath: csvPath, plotPath: plotPath}
	header := []string{"seconds"}
	for _, name := range names {
		r.curves = append(r.curves, curve{name: cli.Printable(name)})
		header = append(header, asText(cli.Printable(name)))
	}
	return r, csv.NewWriter(&r.table).WriteAll([][]string{header})
}

// asText keeps a spreadsheet from taking a cell for a formula.
func asText(cell string) string {
	if strings.IndexAny(cell, "=+-@") == 0 {
		return "'" + cell
	}
	return cell
}

// Add takes a value for each name, in their order. NaN and the infinities stand for none. Time must not go back.
func (r *Recorder) Add(at time.Duration, values []float64) {
	if r.csvPath != "" {
		r.addRow(at, values)
	}
	if r.plotPath != "" {
		for i, v := range values {
			r.curves[i].add(at.Seconds(), v)
		}
	}
}

func (r *Recorder) addRow(at time.Duration, values []float64) {
	if r.table.Len() >= maxTableSize {
		if r.cutAt == 0 {
			r.cutAt = at
		}
		return
	}
	row := strconv.AppendFloat(r.table.AvailableBuffer(), float64(at.Microseconds())/1e6, 'f', -1, 64)
	for _, v := range values {
		row = appendNumber(append(row, ','), v)
	}
	r.table.Write(append(row, '\n'))
}

// appendNumber gives a device's 32-bit float no more digits than it has.
func appendNumber(text []byte, v float64) []byte {
	switch {
	case !isFinite(v):
		return text
	case v == math.Trunc(v) && math.Abs(v) < 1e20:
		return strconv.AppendFloat(text, v+0, 'f', 0, 64) // adding zero drops the sign of -0
	case float64(float32(v)) == v:
		return strconv.AppendFloat(text, v, 'g', -1, 32)
	}
	return strconv.AppendFloat(text, v, 'g', -1, 64)
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// Close writes the files. Each is whole, or as it was before.
func (r *Recorder) Close() error {
	return errors.Join(save(r.csvPath, r.writeTable), save(r.plotPath, r.writePlot))
}

func save(path string, write func() error) error {
	if path == "" {
		return nil
	} else if err := write(); err != nil {
		return cli.InFile(path, err)
	}
	return nil
}

func (r *Recorder) writeTable() error {
	err := cli.ReplaceFile(r.csvPath, r.table.Bytes(), 0o666)
	if err == nil && r.cutAt > 0 {
		return fmt.Errorf("it ends before %v, where it reached the limit of %d bytes", r.cutAt, maxTableSize)
	}
	return err
}
