package lisp_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/lbm-go/lbm/lisp"
)

type address struct {
	City string
	Zip  uint16
}

type Audit struct{ Created time.Time }

type customer struct {
	*Audit
	sync.Mutex
	Name     string
	MaxDebt  int
	Home     address
	Work     *address
	Friend   *customer
	Tags     []string
	Scores   map[string]int
	Places   map[string]address
	Extra    any
	Timeout  time.Duration
	OnChange func(int) (int, error)
	secret   int
}

func (c *customer) Rename(name string)          { c.Name = name }
func (c *customer) BestFriend() *customer       { return c.Friend }
func (c *customer) Knows(other *customer) bool  { return other == c.Friend }
func (c *customer) Split() (address, []string)  { return c.Home, c.Tags }
func (c *customer) Crash() int                  { return c.Friend.Friend.secret }
func (c *customer) Visit(visit func(*customer)) { visit(c.Friend) }
func (a address) First() string                 { return a.City[:1] }
func (a *address) Move(city string)             { a.City = city }

func (c *customer) Charge(ctx context.Context, cents ...int) (int, error) {
	for _, n := range cents {
		if c.MaxDebt -= n; c.MaxDebt < 0 {
			return 0, errNoCredit
		}
	}
	return c.MaxDebt, ctx.Err()
}

var errNoCredit = errors.New("no credit")

func withCustomer(t *testing.T, options ...lisp.ObjectOption) (*rig, *customer) {
	c := &customer{
		Name: "Ada", MaxDebt: 100, Home: address{"Lund", 222}, Friend: &customer{Name: "Bo"}, Tags: []string{"a", "b"},
		Places: map[string]address{"Cabin": {City: "Åre"}}, Audit: &Audit{time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC)},
	}
	r := newRig(t, wideOptions)
	r.must(r.Set("c", lisp.Object(c, options...)))
	return r, c
}

func TestGetFromObjects(t *testing.T) {
	r, c := withCustomer(t)
	c.Extra = map[any]any{"k": []int{7}, 1: "one"}
	for src, want := range map[string]string{
		`(list (get c 'max-debt) (get c 'MaxDebt) (get c "MaxDebt") (get c "max_debt") (assoc c 'max-debt))`:  "(100 100 100 100 100)",
		"(list (get c 'home 'city) (get c 'friend 'name) (get c 'tags 1) (get c 'places 'cabin 'city))":       `("Lund" "Bo" "b" "Åre")`,
		"(list (get c 'secret) (get c 'tags 2) (get c 'tags -1) (get c 'scores 'x) (get c 'work))":            "(nil nil nil nil nil)",
		"(list (has? c 'work) (has? c 'secret) (has? c 'tags 0) (has? c 'places 'none 'city))":                "(t nil t nil)",
		"(list (get c 'extra 'k 0) (get c 'extra 1) (get (table 'in (list c)) 'in 0 'home 'zip))":             `(7 "one" 222)`,
		"(list c (get c 'home) (get c 'tags) (type-of c))":                                                    "(<*lisp_test.customer> <*lisp_test.address> <[]string> type-custom)",
		"(list (entries (get c 'home)) (count (get c 'home)) (keys (get c 'places)) (count (get c 'tags)))":   `(((city . "Lund") (zip . 222)) 2 ("Cabin") 2)`,
		"(list (map str-to-upper (get c 'tags)) (foldl str-merge \"\" (get c 'tags)))":                        `(("A" "B") "ab")`,
		"(list (eq (get c 'friend) (get c 'friend)) (eq c (get c 'friend)) (eq (get c 'tags) (get c 'tags)))": "(t nil t)",
		"(get (table (get c 'friend) 'found) (invoke c 'best-friend))":                                        "found",
	} {
		r.gives(src, want)
	}
	c.Name = "Eva"
	r.gives("(get c 'name)", `"Eva"`)
}

func TestKeysOfGoMaps(t *testing.T) {
	type name string
	for _, m := range []any{
		map[string]any{"userName": 1, "id": 2, "ID": 3, "A_b": 4, "Ab": 5, "first": 6},
		map[string]int{"userName": 1, "id": 2, "ID": 3, "A_b": 4, "Ab": 5, "first": 6},
		map[name]uint8{"userName": 1, "id": 2, "ID": 3, "A_b": 4, "Ab": 5, "first": 6},
	} {
		r := newRig(t, lisp.Options{})
		r.must(r.Set("m", lisp.Object(m)))
		r.gives(`(map (fn (key) (get m key)) '(userName user-name "userName" "username" ID "ID" ab a_b first none))`, "(1 1 1 nil 2 3 5 4 6 nil)")
		r.gives(`(put m 'username 9) (put m "Id" 8) (delete m 'first) (delete m 'none) (entries m)`,
			`(("A_b" . 4) ("Ab" . 5) ("ID" . 3) ("Id" . 8) ("id" . 2) ("userName" . 9))`)
		r.raises("(get m 1)", "type_error", "at the path (1)", "expected a string")
	}
}

func TestReplaceInGoMaps(t *testing.T) {
	for _, m := range []any{
		map[string]any{"a": "x", "b": 0}, map[string]int{"a": 0, "b": 0}, map[string]int64{"a": 0, "b": 0},
		map[string]float64{"a": 0, "b": 0}, map[string]uint8{"a": 0, "b": 0},
	} {
		r := newRig(t, wideOptions)
		r.must(r.Set("m", lisp.Object(m)))
		r.eval(`(put m 'a 1) (put m "b" 2) (put m "c" 3.0)`)
		wantJSON(t, m, `{"a":1,"b":2,"c":3}`)
	}
}

func TestPutIntoObjects(t *testing.T) {
	r, c := withCustomer(t)
	c.Extra = map[string]any{"list": []any{1}}
	r.eval(`(put c 'name "Eva") (put (get c 'home) 'zip 333) (put c 'home (table 'city "Ystad")) (put c 'work (table 'zip 1))
		(put c 'tags 0 "z") (put c 'tags 2 "c") (put c 'scores "x" 1) (put c 'places 'cabin 'zip 8) (put c 'timeout "2s")
		(put c 'extra 'list 1 (table 'on false)) (put (table 'in c) 'in 'friend 'friend c) (put c 'created "2021-01-01T00:00:00Z")`)
	wantSame(t, fmt.Sprint([]any{c.Name, c.Home, *c.Work, c.Tags, c.Scores, c.Places}), "[Eva {Ystad 333} { 1} [z b c] map[x:1] map[Cabin:{Åre 8}]]")
	wantSame(t, fmt.Sprint(c.Timeout, c.Extra, c.Friend.Friend == c, c.Created.Year()), "2s map[list:[1 map[on:false]]] true 2021")
}

func TestErrorsOfObjectsNameThePath(t *testing.T) {
	r, c := withCustomer(t)
	for src, text := range map[string]string{
		"(get c 'friend 'work 'city)":                     "get: at the path (friend work city): the *lisp_test.address is a nil pointer",
		"(get (list c) 0 'work 'city)":                    "at the path (0 work city)",
		"(get c 'friend 'created)":                        "at the path (friend created): the embedded struct",
		"(get c 'home 'zip 'digits)":                      "at the path (home zip): expected a table, a list, an array or an object, got 222",
		"(get c 'tags 'x)":                                "at the path (tags x): expected an index",
		"(get c 3)":                                       "expected the name of a field",
		"(put c 'work 'city \"x\")":                       "put: at the path (work city): the *lisp_test.address is a nil pointer",
		"(put c 'home 'zip 70000)":                        "at the path (home zip): expected an integer that fits uint16, got 70000",
		"(put c 'home (table 'city \"x\" 'zip \"y\"))":    "at the path (home): key zip: expected an integer",
		"(put c 'tags '(\"x\" 1))":                        "at the path (tags): item 2: expected a string",
		"(put c 'secret 1)":                               "at the path (secret): lisp_test.customer has no such field",
		"(put c 'tags 3 \"x\")":                           "expected an index below the length 2, got 3",
		"(put c 'name 0 1)":                               "at the path (name 0): a string has no keys",
		"(put c 'scores 'x 1.5)":                          "at the path (scores x): expected an integer",
		"(put (get c 'places 'cabin) 'zip 1)":             "is a copy",
		"(delete c 'name)":                                "only a map can lose a key",
		"(invoke (get c 'places 'cabin) 'move \"x\")":     "move: it needs a pointer",
		"(invoke c 'rename 1)":                            "invoke: rename: argument 1: expected a string, got 1",
		"(invoke c 'fly)":                                 "<*lisp_test.customer> has no method fly",
		"(invoke c 'unlock)":                              "has no method unlock",
		"(invoke c 1)":                                    "argument 2: expected the name of a method",
		"(invoke (get c 'work) 'move \"x\")":              "argument 1: expected a Go object",
		"(apply put (append (list c) (range 1001) '(1)))": "limit of 1000",
	} {
		r.raises(src, "type_error", text)
	}
	r.raises("(put c 'places 'none 'zip 1)", "eval_error", "at the path (places none): there is nothing there")
	wantSame(t, fmt.Sprint(c.Home, c.Tags, c.Scores == nil), "{Lund 222} [a b] true")

	r.must(r.Set("none", lisp.Object((*customer)(nil))))
	r.must(r.Set("plain", c))
	for _, src := range []string{"(get none 'name)", "(put none 'name 1)", "(keys none)", "(invoke none 'rename 1)"} {
		r.raises(src, "type_error", "*lisp_test.customer is a nil pointer")
	}
	r.raises("(get plain 'name)", "type_error")
	r.raises("(invoke plain 'rename \"x\")", "type_error", "expected a Go object")
}

func TestInvoke(t *testing.T) {
	r, c := withCustomer(t)
	r.gives(`(list (invoke c 'rename "Eva") (invoke c "Charge" 10 20) (invoke c 'knows (invoke c 'BestFriend)) (invoke c 'knows nil))`, "(t 70 t nil)")
	r.gives(`(invoke (get c 'home) 'move "Ystad") (list (invoke (get c 'home) 'first) (map count (invoke c 'split)))`, `("Y" (2 2))`)
	r.gives(`(invoke c 'visit (fn (friend) (invoke friend 'rename "Cy"))) (get c 'friend 'name)`, `"Cy"`)
	wantSame(t, c.Name+c.Home.City, "EvaYstad")
	wantIs(t, r.raises("(invoke c 'charge 1000)", "eval_error", "invoke: charge: no credit"), errNoCredit)
	r.raises("(invoke c 'rename)", "eval_error", "invoke: rename: expected 1 argument, got 0")
	r.raises("(invoke c 'crash)", "eval_error", "invoke: crash: panic", "nil pointer")

	r.must(r.Set("h", lisp.Object(http.Header{})))
	r.gives(`(invoke h 'add "x-id" "7") (list (invoke h 'get "X-ID") (get h 'x-id 0))`, `("7" "7")`)
}

func TestTimesInObjects(t *testing.T) {
	r, _ := withCustomer(t, lisp.ReadOnly())
	r.gives(`(def at (get c 'created)) (def later (invoke at 'add "36h"))
		(list later (invoke at 'unix) (invoke at 'before later) (invoke later 'sub at) (eq at (get c 'created)))`,
		"(<time.Time 2020-01-03T15:04:05Z> 1577934245 t 129600000000000 t)")
	r.raises(`(invoke at 'unmarshal-text "2000-01-01T00:00:00Z")`, "type_error", "no method")
	wantSame(t, decoded[*time.Time](r, "later").Day(), 3)
}

func TestObjectsDecodeToThemselves(t *testing.T) {
	r, c := withCustomer(t)
	c.Extra = map[string]any{"city": "Oslo", "zip": 1.0}
	if decoded[*customer](r, "c") != c || decoded[any](r, "c") != any(c) || decoded[*address](r, "(get c 'home)") != &c.Home {
		t.Error("an object decoded to a copy")
	}
	wantSame(t, decoded[address](r, "(get c 'home)"), c.Home)
	wantSame(t, decoded[address](r, "(get c 'extra)"), address{"Oslo", 1})
	wantSame(t, decoded[[]any](r, "(get c 'tags)"), []any{"a", "b"})
	wantError(t, r.eval("c").Decode(new(int)), "type_error", "got <*lisp_test.customer>")

	number := 5
	for x, want := range map[any]string{nil: "nil", 5: "5", "s": `"s"`, &number: "5", lisp.Int(5): "5"} {
		r.prints(want)(r.ValueOf(lisp.Object(x)))
	}
}

func TestLoopsSeeChangesToASlice(t *testing.T) {
	r, places := newRig(t, lisp.Options{}), []*address{{Zip: 1}, {Zip: 2}}
	r.must(r.Set("places", lisp.Object(&places)))
	const zips = "(map (fn (p) (if p (get p 'zip) 0)) places)"
	for _, step := range []struct {
		change func()
		want   string
	}{
		{func() {}, "(1 2)"}, {func() { places[0].Zip = 3 }, "(3 2)"}, {func() { places[1] = &address{Zip: 4} }, "(3 4)"},
		{func() { places = append(places, places[0]) }, "(3 4 3)"}, {func() { places = places[:1] }, "(3)"}, {func() { places[0] = nil }, "(0)"},
	} {
		step.change()
		r.gives(zips, step.want)
		r.gives(zips, step.want)
	}
}

// A script that was written for copies may get an object, or a table under Wide.
func TestWordsForListsOnObjects(t *testing.T) {
	r, c := withCustomer(t)
	r.must(r.Set("m", map[string]int{"a": 1}))
	r.gives(`(def tags (get c 'tags)) (list (length tags) (ix tags 0) (ix tags -1) (ix tags 2) (ix tags -3))`, `(2 "a" "b" nil nil)`)
	r.gives(`(setix tags -1 "z") (setassoc c 'name "Eva") (setassoc m '("b" . 2)) (list (length m) (assoc m "b"))`, "(2 2)")
	wantSame(t, fmt.Sprint(c.Name, c.Tags), "Eva[a z]")
	r.raises("(ix c 0)", "eval_error", "expected a list or an array")
	r.gives(`(list (member "z" tags) (member "b" tags) (str-join tags ",") (first tags) (second tags))`, `(("a" "z") nil "a,z" "a" "z")`)
	r.gives(`(list (append tags '(1) tags) (reverse tags) (take tags 1) (apply str-merge tags))`, `(("a" "z" 1 "a" "z") ("z" "a") ("a") "az")`)
	r.gives(`(setcar (drop tags 1) "y") (get tags 1)`, `"z"`)
	r.raises("(member 1 c)", "type_error", "expected a list")
}

// Loops share a slice's list of objects, so none may take its pairs for other uses.
func TestLoopsLeaveASliceWhole(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.must(r.Set("places", lisp.Object([]address{{Zip: 2}, {Zip: 1}, {Zip: 3}})))
	r.eval(`(defun zip-of (p) (get p 'zip))
		(defun use () (list
			(map (fn (p) (list (zip-of p) (length (filter (fn (q) (< (zip-of q) (zip-of p))) places)))) places)
			(map zip-of (sort (fn (p q) (< (zip-of p) (zip-of q))) places))
			(foldl (fn (all p) (cons (zip-of p) all)) nil places)))`)
	for range 3 {
		r.gives("(use)", "(((2 1) (1 0) (3 2)) (1 2 3) (3 1 2))")
	}
}

func TestReadOnlyObjects(t *testing.T) {
	r, c := withCustomer(t, lisp.ReadOnly())
	r.must(r.Set("w", lisp.Object(&customer{})))
	for _, src := range []string{
		`(put c 'name "x")`, `(put (get c 'friend) 'name "x")`, `(put (get c 'tags) 0 "x")`, "(delete c 'places 'cabin)",
		`(invoke c 'rename "x")`, "(put w 'friend c)", "(put w 'extra (list (get c 'places)))",
	} {
		r.raises(src, "type_error", "read-only")
	}
	r.must(r.Set("handle", c))
	r.raises("(put w 'extra handle)", "type_error", "opaque object")
	r.must(r.Set("narrowed", lisp.Object(r.eval("w"), lisp.ReadOnly())))
	r.raises(`(put narrowed 'name "x")`, "type_error", "read-only")
}

func TestExpose(t *testing.T) {
	options := []lisp.ObjectOption{lisp.Expose[customer]("name", "Home", "work", "friend", "best-friend", "knows", "visit"), lisp.Expose[*address]("city")}
	r, c := withCustomer(t, options...)
	r.must(r.Set("twin", lisp.Object(c, options...)))
	r.must(r.Set("open", lisp.Object(&customer{})))
	r.gives("(list (keys c) (keys (get c 'home)) (keys (invoke c 'best-friend)) (get c 'max-debt) (has? c 'home 'zip))",
		"((name home work friend) (city) (name home work friend) nil nil)")
	r.gives("(invoke c 'visit (fn (friend) (def seen (has? friend 'max-debt)))) (put c 'friend 'friend twin) seen", "nil")
	for src, text := range map[string]string{
		"(put c 'max-debt 1)": "no such field", "(put c 'home (table 'zip 1))": "no such field", `(invoke c 'rename "x")`: "no method rename",
		`(invoke (get c 'home) 'move "x")`: "no method move", "(invoke c 'knows (table))": "expected a *lisp_test.customer",
		"(put c 'work (table))": "expected a *lisp_test.address", "(put open 'friend c)": "shows only a part",
	} {
		r.raises(src, "type_error", text)
	}

	r, _ = withCustomer(t, lisp.ReadOnly(), lisp.Expose[customer]("home", "best-friend"))
	r.gives("(list (keys (get c 'home)) (invoke c 'best-friend))", "(nil <*lisp_test.customer>)")
	wantError(t, r.Set("x", lisp.Object(c, lisp.Expose[customer]("nmae"), lisp.ReadOnly())), "type_error", `no field or method "nmae"`)
}

func TestObjectsInSnapshots(t *testing.T) {
	r, _ := withCustomer(t)
	_, err := r.Snapshot()
	wantText(t, err, "the global c holds <*lisp_test.customer>")

	r.must(r.Set("c", lisp.Object([]map[string]int{{"n": 1}, {"n": 2}}, lisp.ReadOnly())))
	r.eval("(defun total (mine) (put mine 'zip (foldl (fn (sum item) (+ sum (get item 'n))) 0 c)))")
	snapshot, err := r.Snapshot()
	r.must(err)
	var copies sync.WaitGroup
	for range 4 {
		copies.Add(1)
		go func() {
			defer copies.Done()
			var mine address
			if _, err := snapshot.New().Call(r.ctx, "total", lisp.Object(&mine)); err != nil || mine.Zip != 3 {
				t.Errorf("got %d, %v", mine.Zip, err)
			}
		}()
	}
	copies.Wait()
}

func TestWhatScriptsPutCountsAsMemory(t *testing.T) {
	const prelude = "(def text (str-replicate 10000 65)) (looprange i 0 400 %s)"
	setUp := func() *rig {
		r := newRig(t, lisp.Options{MaxMemory: 1 << 20})
		r.must(r.Set("c", lisp.Object(&customer{Extra: map[string]any{}})))
		r.must(r.Set("big", lisp.Object(map[string]string{"own": strings.Repeat("x", 4<<20)})))
		r.eval("(def kept nil)")
		return r
	}
	for _, step := range []string{
		"(put c 'tags (count (get c 'tags)) text)", "(put big (to-str i) text)", "(put c 'scores (str-merge text (to-str i)) 1)",
		"(put c 'extra (to-str i) (table 'in (list text)))", "(put c 'friend (table 'name text 'friend (get c 'friend)))",
		"{ (put c 'extra 'list (list text)) (setq kept (cons (get c 'extra 'list) kept)) }",
		"{ (put c 'home 'city text) (put c 'places (to-str i) (get c 'home)) }",
		"(let ((own (bufcreate 10000))) (put c 'extra (to-str i) (fn () own)))",
		"(let ((own (bufcreate 10000))) (put c 'friend (table 'on-change (fn (n) own) 'friend (get c 'friend))))",
	} {
		r := setUp()
		wantError(t, errorOf(r.Eval(r.ctx, fmt.Sprintf(prelude, step))), "out_of_memory")
	}
	for _, step := range []string{
		"(put c 'name text)", "(put c 'tags (list text text))", `(put big "k" text)`, "{ (put big (to-str i) text) (delete big (to-str i)) }",
		"{ (put c 'extra (to-str i) (table 'in text)) (delete c 'extra (to-str i)) }",
		"(let ((own (bufcreate 10000))) (put c 'on-change (fn (n) own)))",
	} {
		setUp().eval(fmt.Sprintf(prelude, step))
	}

	r := setUp()
	r.eval("(defun fill (request) (put request 'list (list (str-replicate 10000 65))))")
	for range 400 {
		r.must(errorOf(r.Call(r.ctx, "fill", lisp.Object(map[string]any{}))))
	}
}

func TestAPutLeavesHiddenFieldsAlone(t *testing.T) {
	type user struct {
		Name  string
		Admin bool
	}
	type team struct{ Lead user }
	type room struct {
		Me, Boss user
		Team     team
		Pair     [2]user
		List     []user
		ByName   map[string]user
		Pointer  *user
	}
	start := func() *room {
		me, boss := user{"me", false}, user{"boss", true}
		return &room{me, boss, team{me}, [2]user{me, boss}, []user{me}, map[string]user{"me": me, "boss": boss}, &me}
	}
	run := func(edit func(*rig), want func(*room)) {
		t.Helper()
		r, got, wanted := newRig(t, lisp.Options{}), start(), start()
		r.must(r.Set("r", lisp.Object(got, lisp.Expose[user]("name"), lisp.Expose[team]("lead"),
			lisp.Expose[room]("me", "boss", "team", "pair", "list", "by-name", "pointer"))))
		r.eval("(def boss (get r 'boss))")
		edit(r)
		want(wanted)
		wantSame(t, got, wanted)
	}
	for _, src := range []string{
		`(put r 'me boss)`, `(put r 'team (table 'lead boss))`, `(put r 'pair 0 boss)`, `(put r 'pair (list boss boss))`,
		`(put r 'list 0 boss)`, `(put r 'list (list boss))`, `(put r 'by-name "me" boss)`, `(put r 'pointer (get r 'by-name "boss"))`,
	} {
		run(func(r *rig) { r.raises(src, "type_error", "fields that are not exposed") }, func(*room) {})
	}
	for src, want := range map[string]func(*room){
		`(put r 'boss (table 'name "x"))`:                func(r *room) { r.Boss.Name = "x" },
		`(put r 'by-name "boss" (table 'name "x"))`:      func(r *room) { r.ByName["boss"] = user{"x", true} },
		`(put r 'pair (list (table) (table 'name "x")))`: func(r *room) { r.Pair[1].Name = "x" },
		`(put r 'list 1 boss)`:                           func(r *room) { r.List = append(r.List, r.Boss) },
		`(put r 'by-name "new" boss)`:                    func(r *room) { r.ByName["new"] = r.Boss },
	} {
		run(func(r *rig) { r.eval(src) }, want)
	}
}
