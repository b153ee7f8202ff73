package harness

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"github.com/lbm-go/lbm/lisp"
)

// deepest is how far down a comparison or a copy follows lists that are in lists.
const deepest = 10_000

// A difference is the first place where two values are not alike.
type difference struct{ got, want lisp.Value }

// A comparison is eq, except that numbers of any types are alike if their values are close enough.
type comparison struct {
	call      lisp.Call
	tolerance float64
	// keepsFalseApart says that false and nil differ, as false and null do in JSON.
	keepsFalseApart bool
}

// differ returns nil if the values are alike.
func (c comparison) differ(got, want lisp.Value, depth int) *difference {
	if depth > deepest {
		c.call.Fail("eval_error", "the values are nested more than %d deep, or are cyclic", deepest)
	}
	for {
		c.call.Poll()
		gotFirst, gotRest, gotPair := got.Pair()
		wantFirst, wantRest, wantPair := want.Pair()
		if !gotPair || !wantPair {
			break
		} else if d := c.differ(gotFirst, wantFirst, depth+1); d != nil {
			return d
		}
		got, want = gotRest, wantRest
	}
	switch {
	case isArray(got) && isArray(want):
		return c.differ(c.itemsOf(got), c.itemsOf(want), depth+1)
	case got.IsTable() && want.IsTable():
		return c.differInTables(got, want, depth+1)
	case got.IsNil() && want.IsNil() && c.keepsFalseApart && isFalse(got) != isFalse(want):
		return &difference{got, want}
	case !c.alike(got, want):
		return &difference{got, want}
	}
	return nil
}

func isFalse(v lisp.Value) bool {
	b, ok := v.Bool()
	return ok && !b
}

func isArray(v lisp.Value) bool { return v.Type() == "type-lisparray" }

func (c comparison) itemsOf(array lisp.Value) lisp.Value {
	items, _ := c.call.Items(array)
	return c.call.NewList(items...)
}

// differInTables pays no heed to the order of the keys.
func (c comparison) differInTables(got, want lisp.Value, depth int) *difference {
	spell := func(key lisp.Value) string { return key.Type() + " " + key.String() }
	unmatched := map[string]lisp.Value{}
	gotEntries, _ := c.call.Entries(got)
	wantEntries, _ := c.call.Entries(want)
	for key, v := range wantEntries {
		unmatched[spell(key)] = v
	}
	for key, v := range gotEntries {
		wanted, ok := unmatched[spell(key)]
		if !ok {
			return &difference{got, want}
		} else if d := c.differ(v, wanted, depth); d != nil {
			return d
		}
		delete(unmatched, spell(key))
	}
	if len(unmatched) > 0 {
		return &difference{got, want}
	}
	return nil
}

// alike compares values that hold no others.
func (c comparison) alike(got, want lisp.Value) bool {
	x, gotNumber := got.Number()
	y, wantNumber := want.Number()
	if gotNumber && wantNumber {
		// A float64 cannot tell large integers apart.
		return exactly(got) == exactly(want) || (c.tolerance > 0 && math.Abs(x-y) <= c.tolerance)
	} else if got.Type() != want.Type() {
		return false
	} else if gotBytes, ok := c.call.View(got); ok {
		wantBytes, _ := c.call.View(want)
		return bytes.Equal(gotBytes, wantBytes)
	}
	return got.Handle() == want.Handle() && got.String() == want.String()
}

// exactly spells a number so that only equal numbers are spelt alike.
func exactly(number lisp.Value) string {
	var large uint64
	if n, ok := number.Int(); ok {
		return strconv.FormatInt(n, 10)
	} else if number.Decode(&large) == nil {
		return strconv.FormatUint(large, 10)
	}
	f, _ := number.Number()
	return strconv.FormatFloat(f, 'g', -1, 64)
}

// longestShown is the most bytes of a value in a failure.
const longestShown = 300

// describe words the failure of an expectation. It adds what the printed values would not show.
func (d *difference) describe(c comparison, got, want lisp.Value) string {
	shownGot, shownWant := got.Abbreviate(longestShown), want.Abbreviate(longestShown)
	text := fmt.Sprintf("got %s, want %s", shownGot, shownWant)
	if c.tolerance > 0 {
		text += fmt.Sprintf(" within %g", float32(c.tolerance))
	}
	partGot, partWant := d.got.Abbreviate(longestShown/4), d.want.Abbreviate(longestShown/4)
	x, gotNumber := d.got.Number()
	y, wantNumber := d.want.Number()
	gotBytes, isBytes := c.call.View(d.got)
	wantBytes, _ := c.call.View(d.want)
	switch {
	case gotNumber && wantNumber && math.Abs(x-y) < 1e-6: // printing rounds to this
		text += fmt.Sprintf("; %s is not %s, but a third argument can give a tolerance", exactly(d.got), exactly(d.want))
	case partGot == partWant && isBytes:
		text += fmt.Sprintf("; they first differ at byte %d", sharedLength(gotBytes, wantBytes))
	case len(shownGot) > longestShown/4:
		text += fmt.Sprintf("; the first difference is %s for %s", partGot, partWant)
	}
	return text
}

func sharedLength(a, b []byte) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}
