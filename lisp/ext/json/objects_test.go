package json_test

import (
	stdjson "encoding/json"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/lbm-go/lbm/lisp"
)

type order struct {
	ID      stdjson.Number `json:"orderID"`
	First   string         `json:"first"`
	Paid    *bool          `json:"paid"`
	Placed  time.Time      `json:"placed"`
	Wait    time.Duration  `json:"wait"`
	From    net.IP         `json:"from"`
	Lines   []any          `json:"lines"`
	Notes   []string       `json:"notes"`
	Counts  map[int]int    `json:"counts"`
	Next    *order         `json:"next"`
	Private string         `json:"-"`
}

func TestEncodesGoObjectsAsGoDoes(t *testing.T) {
	o := &order{
		ID: "123456789012345678901234567890", Paid: new(bool), Placed: time.Unix(5, 6).UTC(), Wait: time.Hour, From: net.IPv4(192, 0, 2, 1),
		Lines: []any{false, nil, 3.0, 0.5, []any{}, map[string]any{}, map[string]any{"b": 1, "A": "é"}}, Counts: map[int]int{2: 1, 1: 2},
		Next: &order{ID: "7"}, Private: "x",
	}
	for _, opts := range []lisp.Options{{}, {Wide: true}} {
		for _, x := range []any{o, o.Lines, o.Placed, &o.Placed} {
			want, _ := stdjson.Marshal(x)
			v, err := newRig(t, opts).Call(t.Context(), "json-encode", lisp.Object(x))
			if got, _ := v.Text(); err != nil || got != string(want) {
				t.Errorf("got %s, %v\nwant %s", got, err, want)
			}
		}
	}
}

func TestEncodesWideCopies(t *testing.T) {
	doc := map[string]any{"a": []any{}, "b": map[string]any{}, "c": nil, "d": false, "e": []int{1}}
	v, err := newRig(t, lisp.Options{Wide: true}).Call(t.Context(), "json-encode", doc)
	if got, _ := v.Text(); err != nil || got != `{"a":[],"b":{},"c":null,"d":false,"e":[1]}` {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestEncodesOnlyWhatIsExposed(t *testing.T) {
	r, o := newRig(t, lisp.Options{}), &order{First: "a"}
	v, err := r.Call(t.Context(), "json-encode", lisp.Object(o, lisp.Expose[order]("first")))
	if got, _ := v.Text(); err != nil || got != `{"first":"a"}` {
		t.Errorf("got %s, %v", got, err)
	}
	o.Next = o
	if _, err := r.Call(t.Context(), "json-encode", lisp.Object(o)); err == nil || !strings.Contains(err.Error(), "contains itself") {
		t.Errorf("got %v for a cycle", err)
	}
}
