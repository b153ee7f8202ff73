// Package time gives scripts dates and times, as Go's package time has them.
package time

import (
	"cmp"
	"math"
	"sync"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/internal/args"
)

// Extension returns the time functions, for [lisp.Interp.Use]. A host that may lack a database of zones imports time/tzdata.
func Extension() *lisp.Extension { return extension }

const introduction = "A time is a Go `time.Time`, and the same kind of value whether it comes from here or from the host. Two are `eq` if " +
	"they are the same instant. A layout is [Go's](https://pkg.go.dev/time#pkg-constants), such as `\"2006-01-02 15:04\"`, and a " +
	"zone a name such as `\"Europe/Stockholm\"`. Spans are in seconds, and reach 292 years."

var extension = &lisp.Extension{Name: "time", Doc: introduction, Functions: []lisp.Function{
	{
		Form: "(time-now)", Doc: "Gives the present, by the host's clock.",
		Example: `(time-before? (time-from-unix -1) (time-now)) => t`,
		Run:     func(c lisp.Call) lisp.Value { return c.Convert(c.Now()) },
	},
	{
		Form:    "(time-parse text [layout] [zone])",
		Doc:     "Reads a time, by default in RFC 3339. One that names no offset is in the zone, or in UTC. Bad text is a `read_error`.",
		Example: `(time-unix (time-parse "1970-01-02T00:00:00Z")) => 86400`, Run: parse,
	},
	{
		Form: "(time-format time layout [zone])", Doc: "Writes a time, as it is in the zone or else in its own.",
		Example: `(time-format (time-from-unix 0) "15:04" "Europe/Stockholm") => "01:00"`,
		Run: func(c lisp.Call) lisp.Value {
			return args.NewText(c, timeIn(c, 2).AppendFormat(make([]byte, 0, 64), string(args.Text(c, 1))))
		},
	},
	{
		Form: "(time-from-unix seconds)", Doc: "Gives the time so long after the start of 1970, in UTC.",
		Example: `(time-format (time-from-unix 90) "15:04:05") => "00:01:30"`, Run: fromUnix(1),
	},
	{
		Form: "(time-from-unix-ms milliseconds)", Doc: "The same, from milliseconds.",
		Example: `(time-unix (time-from-unix-ms 2000)) => 2`, Run: fromUnix(1000),
	},
	{
		Form: "(time-unix time)", Doc: "Gives the whole seconds since the start of 1970.",
		Example: `(time-unix (time-from-unix 7)) => 7`,
		Run:     func(c lisp.Call) lisp.Value { return lisp.Int(timeOf(c, 0).Unix()) },
	},
	{
		Form: "(time-unix-ms time)", Doc: "The same, in milliseconds.",
		Example: `(time-unix-ms (time-from-unix 7)) => 7000`,
		Run:     func(c lisp.Call) lisp.Value { return lisp.Int(timeOf(c, 0).UnixMilli()) },
	},
	{
		Form: "(time-add time seconds)", Doc: "Gives a time that is so much later.",
		Example: `(time-unix (time-add (time-from-unix 7) -2)) => 5`, Run: add,
	},
	{
		Form: "(time-add-date time years months days [zone])", Doc: "Moves a time in the calendar, and keeps its time of day in the zone.",
		Example: `(time-format (time-add-date (time-from-unix 0) 0 1 1) "Jan 2") => "Feb 2"`,
		Run: func(c lisp.Call) lisp.Value {
			return c.Convert(timeIn(c, 4).AddDate(amount(c, 1), amount(c, 2), amount(c, 3)))
		},
	},
	{
		Form: "(time-diff a b)", Doc: "Gives the seconds by which `a` is later than `b`, as an `f64`.",
		Example: `(to-i (time-diff (time-from-unix 7) (time-from-unix 2))) => 5`,
		Run: func(c lisp.Call) lisp.Value {
			a, b := timeOf(c, 0), timeOf(c, 1)
			return lisp.Float(float64(a.Unix()-b.Unix()) + float64(a.Nanosecond()-b.Nanosecond())/1e9)
		},
	},
	{
		Form: "(time-before? a b)", Doc: "Tests whether `a` is earlier than `b`.",
		Example: `(time-before? (time-from-unix 1) (time-from-unix 2)) => t`,
		Run:     func(c lisp.Call) lisp.Value { return lisp.Bool(timeOf(c, 0).Before(timeOf(c, 1))) },
	},
	{
		Form: "(time-after? a b)", Doc: "Tests whether `a` is later than `b`.",
		Example: `(time-after? (time-from-unix 1) (time-from-unix 2)) => nil`,
		Run:     func(c lisp.Call) lisp.Value { return lisp.Bool(timeOf(c, 0).After(timeOf(c, 1))) },
	},
	{
		Form:    "(time-parts time [zone])",
		Doc:     "Gives a table of `year`, `month`, `day`, `hour`, `minute`, `second` and `weekday`, in which Sunday is 0.",
		Example: `(get (time-parts (time-from-unix 0)) 'weekday) => 4`, Run: parts,
	},
}}

func timeOf(c lisp.Call, i int) (t time.Time) {
	if _, isText := c.View(c.Arg(i)); isText || c.Arg(i).IsNil() || c.Arg(i).Decode(&t) != nil {
		c.Reject(i, "a time")
	}
	return t
}

// timeIn returns argument 0 in the zone that argument i names, if there is one.
func timeIn(c lisp.Call, i int) time.Time {
	if i < c.Len() {
		return timeOf(c, 0).In(zoneOf(c, i))
	}
	return timeOf(c, 0)
}

// zones holds those that have been loaded, up to maxZones, which is more than the database has.
var zones = struct {
	sync.RWMutex
	byName map[string]*time.Location
}{byName: map[string]*time.Location{}}

const maxZones = 1000

func zoneOf(c lisp.Call, i int) *time.Location {
	name := args.Text(c, i)
	zones.RLock()
	zone := zones.byName[string(name)]
	zones.RUnlock()
	if zone != nil {
		return zone
	}
	zone, err := time.LoadLocation(string(name))
	if err != nil {
		c.Reject(i, "the name of a time zone")
	}
	zones.Lock()
	defer zones.Unlock()
	if len(zones.byName) < maxZones {
		zones.byName[string(name)] = zone
	}
	return zone
}

func parse(c lisp.Call) lisp.Value {
	layout, zone := "", time.UTC
	if c.Len() > 1 && !c.Arg(1).IsNil() {
		layout = c.Text(1)
	}
	if c.Len() > 2 {
		zone = zoneOf(c, 2)
	}
	t, err := time.ParseInLocation(cmp.Or(layout, time.RFC3339), c.Text(0), zone)
	if err != nil {
		c.Fail("read_error", "%.300s", err.Error())
	}
	return c.Convert(t)
}

func fromUnix(perSecond int64) func(lisp.Call) lisp.Value {
	return func(c lisp.Call) lisp.Value {
		const farthest = 1 << 52
		if !(math.Abs(c.Float(0)) < farthest) {
			c.Reject(0, "a number within 2 to the power of 52")
		}
		whole, fraction := math.Modf(c.Float(0))
		nanoseconds := (float64(int64(whole)%perSecond) + fraction) * float64(int64(time.Second)/perSecond)
		return c.Convert(time.Unix(int64(whole)/perSecond, int64(math.Round(nanoseconds))).UTC())
	}
}

func add(c lisp.Call) lisp.Value {
	if !(math.Abs(c.Float(1)) < time.Duration(math.MaxInt64).Seconds()) {
		c.Reject(1, "a span of at most 292 years")
	}
	whole, fraction := math.Modf(c.Float(1))
	return c.Convert(timeOf(c, 0).Add(time.Duration(whole)*time.Second + time.Duration(math.Round(fraction*1e9))))
}

func amount(c lisp.Call, i int) int {
	n := c.Int(i)
	if n != int64(int32(n)) {
		c.Reject(i, "a number of 32 bits")
	}
	return int(n)
}

func parts(c lisp.Call) lisp.Value {
	t, table := timeIn(c, 1), c.NewTable()
	names := [...]string{"year", "month", "day", "hour", "minute", "second", "weekday"}
	for i, n := range [...]int{t.Year(), int(t.Month()), t.Day(), t.Hour(), t.Minute(), t.Second(), int(t.Weekday())} {
		c.Put(table, c.NewSymbol(names[i]), lisp.Int(int64(n)))
	}
	return table
}
