package lisp_test

import (
	"encoding/json"
	"log/slog"
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/lbm-go/lbm/lisp"
)

var wideOptions = lisp.Options{Wide: true}

// The ways that ordinary Go data goes wrong in the narrow mode, as a copy and as the field of an object.
func TestGoNumbersStayExact(t *testing.T) {
	for _, c := range []struct {
		x         any
		src, want string
	}{
		{int64(2500000), "(* x 100)", "250000000"},
		{int64(5), "(list (eq x 5) (match x (5 'five)) (assoc '((5 . a)) x))", "(t five a)"},
		{int64(1 << 40), "(list (eq x 1099511627776) (type-of x))", "(t type-i)"},
		{int64(1700000000000), "(> x 1800000000000)", "nil"},
		{int64(1700000000123456789), "(+ x 1)", "1700000000123456790"},
		{4.99, "(= x 4.99)", "t"},
		{123456789.0, "(= (round x) 123456789)", "t"},
		{json.Number("9007199254740993"), "(+ x 1)", "9007199254740994"},
		{json.Number("2.5"), "(* x 2)", "5.0"},
		{90 * time.Minute, "(/ x 1000000000)", "5400"},
	} {
		r := newRig(t, wideOptions)
		r.must(r.Set("x", c.x))
		r.gives(c.src, c.want)
		r.must(r.Set("o", lisp.Object(&struct{ X any }{c.x})))
		r.gives("(def x (get o 'x)) "+c.src, c.want)
	}
	wantSame(t, decoded[int64](newRig(t, wideOptions), "1073741824"), 1073741824)
}

func decoded[T any](r *rig, src string) (x T) {
	r.t.Helper()
	r.must(r.eval(src).Decode(&x))
	return x
}

func parsedJSON(t *testing.T, text string, useNumber bool) (doc any) {
	t.Helper()
	d := json.NewDecoder(strings.NewReader(text))
	if useNumber {
		d.UseNumber()
	}
	if err := d.Decode(&doc); err != nil {
		t.Fatal(err)
	}
	return doc
}

func wantJSON(t *testing.T, x any, want string) {
	t.Helper()
	if got, err := json.Marshal(x); err != nil || string(got) != want {
		t.Errorf("got %s, %v\nwant %s", got, err, want)
	}
}

const document = `{"a":[],"b":{},"c":null,"e":"","l":[false,null,[],{},1.5,["x",1],"\u0001é"],"ok":false,"u":{"age":3}}`

func TestJSONComesBack(t *testing.T) {
	changed := strings.Replace(document, `"age":3`, `"age":4`, 1)
	for _, useNumber := range []bool{false, true} {
		for _, opts := range []lisp.Options{{}, wideOptions} {
			r, doc := newRig(t, opts), parsedJSON(t, document, useNumber)
			r.must(r.Set("doc", lisp.Object(doc)))
			wantJSON(t, decoded[any](r, "doc"), document)
			r.eval("(loopentries k v doc (put doc k v)) (put doc 'u 'age (+ (get doc 'u 'age) 1))")
			wantJSON(t, doc, changed)
			wantJSON(t, decoded[any](r, "(def copy (table)) (loopentries k v doc (put copy k v)) copy"), changed)
		}
		r := newRig(t, wideOptions)
		r.must(r.Set("doc", parsedJSON(t, document, useNumber)))
		wantJSON(t, decoded[any](r, "doc"), document)
		wantJSON(t, decoded[map[string]any](r, `(put doc "u" "age" (+ (assoc (assoc doc "u") "age") 1))`), changed)
	}

	const huge = `[123456789012345678901234567890,1e999]`
	r := newRig(t, wideOptions)
	r.must(r.Set("doc", parsedJSON(t, huge, true)))
	wantJSON(t, decoded[any](r, "doc"), huge)
}

func TestFalseStaysNilWhereItWas(t *testing.T) {
	narrow, wide := newRig(t, lisp.Options{}), newRig(t, wideOptions)
	wantJSON(t, decoded[any](narrow, "(list false (< 2 1) nil (table 'a false 'b (list false nil)))"), `[null,null,null,{"a":false,"b":[false,null]}]`)
	wantJSON(t, decoded[any](wide, "(list false (< 2 1) nil '((a . 1) (b 2)) '((a 1)))"), `[false,false,null,{"a":1,"b":[2]},[["a",1]]]`)
	wantJSON(t, decoded[[]*bool](narrow, "(list t false nil)"), "[true,null,null]")
	wantJSON(t, decoded[[]*bool](wide, "(list t false nil)"), "[true,false,null]")
}

func TestPointersToScalars(t *testing.T) {
	type flags struct{ Yes, No, Unset *bool }
	yes, no := true, false
	f := flags{&yes, &no, nil}
	for _, x := range []any{f, lisp.Object(&f)} {
		r := newRig(t, wideOptions)
		r.must(r.Set("f", x))
		r.gives("(map (fn (key) (if (get f key) 1 0)) '(yes no unset))", "(1 0 0)")
		wantJSON(t, decoded[any](r, "(values f)"), "[true,false,null]")
	}
	r := newRig(t, lisp.Options{})
	r.must(r.Set("f", lisp.Object(&f)))
	r.eval("(put f 'yes nil) (put f 'no t) (put f 'unset false)")
	wantJSON(t, []any{f, yes, no}, `[{"Yes":null,"No":true,"Unset":false},true,true]`)
}

func TestDecodeText(t *testing.T) {
	type config struct {
		Addr    net.IP
		Peer    netip.Addr
		Level   slog.Level
		Timeout time.Duration
		Since   *time.Time
		Amount  json.Number
	}
	since := time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC)
	r := newRig(t, lisp.Options{})
	got := decoded[config](r, `(table 'addr "192.0.2.1" 'peer "::1" 'level 'warn 'timeout "1m5s" 'since "2020-01-02T03:04:05Z" 'amount 2.5)`)
	want := config{net.ParseIP("192.0.2.1"), netip.IPv6Loopback(), slog.LevelWarn, 65 * time.Second, &since, "2.5"}
	wantSame(t, got, want, cmpopts.EquateComparable(netip.Addr{}))
	wantSame(t, decoded[net.IP](r, "[10 10 10 0]"), net.IP{10, 10, 10, 0})
	wantSame(t, decoded[time.Duration](r, "5"), 5)

	wantError(t, r.eval(`(table 'addr "bad")`).Decode(&got), "type_error", "key addr", `"bad" is no net.IP`)
	wantError(t, r.eval(`"soon"`).Decode(&got.Timeout), "type_error", `"soon" is no time.Duration`)
	r.must(r.Set("c", lisp.Object(&want)))
	r.gives("(list (get c 'addr) (get c 'peer) (get c 'level) (get c 'amount))", `("192.0.2.1" "::1" 4 2.500000f64)`)
}

type tagged struct {
	UserName string `json:"userName,omitempty"`
	Years    int    `json:"age"`
	Top      int    `json:"max" lisp:"peak"`
	Password string `json:"-"`
}

func TestJSONTags(t *testing.T) {
	narrow, wide := newRig(t, lisp.Options{}), newRig(t, wideOptions)
	want := tagged{UserName: "ada", Years: 3, Top: 9}
	for _, src := range []string{
		`(table "userName" "ada" 'age 3 'peak 9)`, `(table 'user-name "ada" "Age" 3 "PEAK" 9)`,
		`'((userName . "ada") (age . 3) (peak . 9))`, `'((user-name . "ada") (years . 3) (peak . 9))`,
	} {
		wantSame(t, decoded[tagged](narrow, src), want)
	}
	wantError(t, narrow.eval(`(table 'password "x")`).Decode(&want), "type_error", "key password", "no such field")
	narrow.prints(`((user-name . "ada") (years . 3) (peak . 9) (password . [0]))`)(narrow.ValueOf(want))
	wide.prints(`(table 'username "ada" 'age 3 'peak 9)`)(wide.ValueOf(want))
	narrow.must(narrow.Set("o", lisp.Object(&want)))
	narrow.gives("(list (keys o) (get o 'user-name) (has? o 'password))", `(("userName" age peak) "ada" nil)`)
}

func TestDecodeTables(t *testing.T) {
	r := newRig(t, wideOptions)
	wantSame(t, decoded[any](r, `(table 'a 1 "B" (table) 3 [||])`), any(map[string]any{"a": int64(1), "B": map[string]any{}, "3": []any{}}))
	wantSame(t, decoded[map[int][]float32](r, "(table 1 '(0.1))"), map[int][]float32{1: {0.1}})
	wantSame(t, decoded[*position](r, "(table 'y 2)"), &position{Y: 2})
	for src, text := range map[string]string{
		`(table 'a 1 "a" 2)`: `key "a": an earlier key means the same`, "(table '(1) 2)": "key (1): expected a string",
		"(let ((x (table))) (put x 'x x))": "cyclic",
	} {
		wantError(t, r.eval(src).Decode(new(any)), "type_error", text)
	}
	wantError(t, r.eval("(table 0 1)").Decode(new([]int)), "type_error", "expected a list")
	wantError(t, r.eval("1e300").Decode(new(float32)), "type_error", "fits float32")
}

func TestRefTakesOnlyHandles(t *testing.T) {
	type user struct{ Admin bool }
	ada := &user{}
	for _, register := range []func(*lisp.Interp, string, any) error{(*lisp.Interp).Register, (*lisp.Interp).RegisterBlocking} {
		r := newRig(t, lisp.Options{})
		r.must(register(r.Interp, "is-ada", func(u lisp.Ref[*user]) bool { return u.Value == ada }))
		r.must(r.Set("given", []any{ada, lisp.Object(ada), lisp.Object(&user{})}))
		r.must(r.Set("others", []any{lisp.Object(user{}), lisp.Object((*user)(nil)), lisp.Opaque((*user)(nil)), new(int), nil}))
		r.gives("(map is-ada given)", "(t t nil)")
		for _, arg := range []string{"'((admin . t))", "(table 'admin t)", "(table 'value (car given))", "(ix others 0)", "(ix others 1)",
			"(ix others 2)", "(ix others 3)", "(ix others 4)"} {
			r.raises("(is-ada "+arg+")", "type_error", "argument 1: expected a *lisp_test.user that the host gave out")
		}
	}
}
