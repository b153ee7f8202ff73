package rig

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/internal/syntax"
)

// A Replay is a recorded ride. A sensor keeps each value until the next, and the last for ever. It never changes.
type Replay struct {
	name string
	// columns holds the samples of each sensor, by its function and then by its first argument, or 0.
	columns map[string]map[int][]sample
	// isLog says that VESC Tool wrote it, with all that a controller has.
	isLog bool
}

type sample struct {
	at time.Duration
	x  float64
}

// maxReplaySize is the most bytes in a file, which is days of VESC Tool's log.
const maxReplaySize = 256 << 20

// loggedSensors has the function that reads each column of VESC Tool's log.
var loggedSensors = map[string]string{
	"input_voltage": "get-vin", "temp_mos_max": "get-temp-fet", "temp_motor": "get-temp-mot", "current_motor": "get-current",
	"current_in": "get-current-in", "d_axis_current": "get-id", "q_axis_current": "get-iq", "erpm": "get-rpm", "duty_cycle": "get-duty",
	"amp_hours_used": "get-ah", "amp_hours_charged": "get-ah-chg", "watt_hours_used": "get-wh", "watt_hours_charged": "get-wh-chg",
	"fault_code": "get-fault", "d_axis_voltage": "get-vd", "q_axis_voltage": "get-vq", "battery_level": "get-batt",
	"speed_meters_per_sec": "get-speed", "tacho_meters": "get-dist", "tacho_abs_meters": "get-dist-abs", "gnss_alt": "gnss-height",
}

// LoadReplay reads a table whose first column is seconds and whose others are named after sensors, or a log of VESC Tool's.
func LoadReplay(path string) (*Replay, error) {
	data, err := readFile(path, maxReplaySize)
	if err != nil {
		return nil, err
	}
	r := &Replay{name: path, columns: map[string]map[int][]sample{}}
	rows, err := rowsOf(data)
	if err == nil {
		err = r.read(rows)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

// rowsOf reads a table in any encoding of source, with any separator and end of line that spreadsheets write.
func rowsOf(data []byte) (*csv.Reader, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return nil, errors.New("this is a workbook: save it as CSV")
	}
	text, err := syntax.Decode(data)
	if err != nil {
		return nil, err
	}
	content := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	if rest, ok := strings.CutPrefix(content, "sep="); ok {
		_, rest, _ = strings.Cut(rest, "\n")
		content = "\n" + rest // which keeps the numbers of the lines
	}
	header, _, _ := strings.Cut(strings.TrimLeft(content, "\n"), "\n")
	rows := csv.NewReader(strings.NewReader(content))
	if i := strings.IndexAny(header, ";\t"); i >= 0 {
		rows.Comma = rune(header[i])
	}
	rows.FieldsPerRecord, rows.TrimLeadingSpace = -1, rows.Comma != '\t'
	return rows, nil
}

// A column is where the cells under one heading go. Its function is empty if they go nowhere.
type column struct {
	heading, function string
	argument          int
}

func (r *Replay) columnsOf(header []string) ([]column, error) {
	columns := make([]column, len(header))
	r.isLog = strings.TrimSpace(header[0]) == "ms_today"
	if _, err := parseCell(header[0]); err == nil {
		return nil, errors.New("the first line must name the columns, as in: seconds,get-speed")
	}
	for i := 1; i < len(header); i++ {
		c := column{heading: strings.ToLower(strings.TrimSpace(header[i]))}
		function, args := parseSensor(c.heading)
		if c.function = function; r.isLog {
			c.function = loggedSensors[c.heading]
		} else if len(args) > 0 {
			c.argument = args[0].(int)
		}
		if _, taken := r.columns[c.function][c.argument]; taken {
			return nil, fmt.Errorf("two columns are called %q", c.heading)
		} else if c.function != "" && r.columns[c.function] == nil {
			r.columns[c.function] = map[int][]sample{}
		}
		if columns[i] = c; c.function != "" {
			r.columns[c.function][c.argument] = nil
		}
	}
	if len(r.columns) == 0 {
		return nil, errors.New("no column is named after a sensor, or commas, semicolons or tabs do not part the columns")
	}
	return columns, nil
}

// parseSensor splits a name such as "get-adc 1" or "(get-adc 1)".
func parseSensor(name string) (function string, args []any) {
	function, argument, found := strings.Cut(strings.Trim(name, "()"), " ")
	if n, err := strconv.Atoi(argument); err == nil {
		return function, []any{n}
	} else if found {
		return name, nil
	}
	return function, nil
}

func (r *Replay) read(rows *csv.Reader) error {
	header, err := rows.Read()
	if err == io.EOF {
		return errors.New("the file is empty")
	} else if err != nil {
		return err
	}
	columns, err := r.columnsOf(header)
	if err != nil {
		return err
	}
	clock := rowClock{isLog: r.isLog}
	for {
		row, err := rows.Read()
		if err == io.EOF && clock.rows == 0 {
			return errors.New("there is no line after the names of the columns")
		} else if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		} else if err := r.addRow(row, columns, &clock); err != nil {
			line, _ := rows.FieldPos(0)
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
}

func (r *Replay) addRow(row []string, columns []column, clock *rowClock) error {
	if strings.TrimSpace(strings.Join(row, "")) == "" {
		return nil
	}
	at, err := clock.read(row[0])
	if err != nil {
		return err
	}
	for i := 1; i < len(row); i++ {
		if isBlank := strings.TrimSpace(row[i]) == ""; !isBlank && !r.isLog && (i >= len(columns) || columns[i].function == "") {
			return fmt.Errorf("cell %d is in a column that has no name", i+1)
		} else if isBlank || i >= len(columns) || columns[i].function == "" {
			continue
		}
		c := columns[i]
		x, err := parseCell(row[i])
		if err != nil {
			return fmt.Errorf("column %s: %w", c.heading, err)
		}
		r.columns[c.function][c.argument] = append(r.columns[c.function][c.argument], sample{at, x})
	}
	return nil
}

var plainSigns = strings.NewReplacer(",", ".", "−", "-")

// parseCell takes a comma for a decimal point.
func parseCell(cell string) (float64, error) {
	x, err := strconv.ParseFloat(plainSigns.Replace(strings.TrimSpace(cell)), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%.40q is not a plain number", cell)
	}
	return x, nil
}

// A rowClock reads the first column. That of a log is the milliseconds since midnight, and starts at its first row.
type rowClock struct {
	isLog      bool
	rows       int
	zero, last float64
}

func (c *rowClock) read(cell string) (time.Duration, error) {
	const day, longest = 86400, 1e9
	seconds, err := parseCell(cell)
	if err != nil {
		return 0, fmt.Errorf("the time: %w", err)
	} else if c.isLog {
		if seconds /= 1000; c.rows == 0 {
			c.zero = seconds
		} else if seconds-c.zero < c.last-day/2 {
			c.zero -= day
		}
		seconds -= c.zero
	}
	if seconds < c.last || seconds > longest {
		return 0, fmt.Errorf("the time %g s is before that of the line above, or not from 0 to %g", seconds, longest)
	}
	c.rows, c.last = c.rows+1, seconds
	return time.Duration(math.Round(seconds * 1e9)), nil
}

// fits reports a column that the device has no function for. r may be nil.
func (r *Replay) fits(profile *device.Profile) error {
	if r == nil {
		return nil
	}
	lacking := slices.DeleteFunc(slices.Sorted(maps.Keys(r.columns)), profile.Reports)
	if len(lacking) > 0 && (!r.isLog || !profile.Reports("get-speed")) {
		return fmt.Errorf("%s: %s has no sensor called %.40q", r.name, profile.Name(), lacking[0])
	}
	return nil
}

// at returns what a call reads at a time. Before its first sample, a sensor reads that. r may be nil.
func (r *Replay) at(call device.Call, now time.Duration) (float64, bool) {
	if r == nil || r.columns[call.Name] == nil {
		return 0, false
	}
	samples, known := r.columns[call.Name][int(numberOf(call, 0))]
	if !known && len(r.columns[call.Name]) == 1 && strings.HasPrefix(call.Name, "get-") && !strings.Contains(call.Name, "adc") {
		samples = r.columns[call.Name][0] // the argument only chooses a filter
	}
	if len(samples) == 0 {
		return 0, false
	}
	return samples[max(sort.Search(len(samples), func(i int) bool { return samples[i].at > now })-1, 0)].x, true
}
