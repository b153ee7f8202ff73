package host

import (
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// An instant is a time.Time that was copied. It is eq to one that is read from an object, and has the usual methods of that.
// They are listed by hand, since finding them by reflection would link every method into each program that imports lisp.
type instant struct{ time time.Time }

func (t instant) String() string { return "<time.Time " + t.time.Format(time.RFC3339Nano) + ">" }
func (t instant) content() any   { return t.time }

// IsShareable is part of vm.Shareable.
func (instant) IsShareable() bool { return true }

// Subject and Measure are part of value.View.
func (t instant) Subject() any                           { return t.time.Round(0).UTC() }
func (instant) Measure(*value.Census, func(value.Value)) {}

// Invoke is part of vm.Receiver.
func (t instant) Invoke(c vm.Call) value.Value {
	s, name := SessionOf(c.Machine), ""
	if isName(c.Args[1]) {
		name = looseName(strings.ToLower(nameOf(c.Args[1])))
	}
	result := t.answer(name)
	if takesOne := result == nil; takesOne {
		result = t.answerWith(c, name)
	} else if c.Has(2) {
		c.Fail(value.EvalError, "%s takes no arguments", c.Args[1].Brief())
	}
	return s.Convert(result)
}

// answer returns the result of a method that takes no argument, or nil.
func (t instant) answer(name string) any {
	switch x := t.time; name {
	case "year":
		return x.Year()
	case "month":
		return int(x.Month())
	case "day":
		return x.Day()
	case "hour":
		return x.Hour()
	case "minute":
		return x.Minute()
	case "second":
		return x.Second()
	case "nanosecond":
		return x.Nanosecond()
	case "weekday":
		return int(x.Weekday())
	case "yearday":
		return x.YearDay()
	case "unix":
		return x.Unix()
	case "unixmilli":
		return x.UnixMilli()
	case "unixnano":
		return x.UnixNano()
	case "iszero":
		return x.IsZero()
	case "utc":
		return x.UTC()
	}
	return nil
}

func (t instant) answerWith(c vm.Call, name string) any {
	if len(c.Args) == 3 {
		switch x := t.time; name {
		case "format":
			return x.Format(string(c.Text(2)))
		case "add":
			return x.Add(time.Duration(c.Number(2).Int64()))
		case "sub":
			return int64(x.Sub(timeArgument(c)))
		case "before":
			return x.Before(timeArgument(c))
		case "after":
			return x.After(timeArgument(c))
		case "equal":
			return x.Equal(timeArgument(c))
		}
	}
	c.Fail(value.EvalError, "a time.Time has no method %s that takes %d arguments", c.Args[1].Brief(), len(c.Args)-2)
	return nil
}

func timeArgument(c vm.Call) time.Time {
	view, _ := c.Args[2].Object().(value.View)
	if view != nil {
		if x, ok := view.Subject().(time.Time); ok {
			return x
		}
	}
	c.Reject(2, "a time")
	return time.Time{}
}
