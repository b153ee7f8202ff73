package lisp_test

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
)

// heapHeldBy returns by how much work has grown the live Go heap, with the interpreter still alive.
func heapHeldBy(in *lisp.Interp, work func()) int64 {
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := live()
	work()
	defer runtime.KeepAlive(in)
	return live() - before
}

// Each script makes the interpreter hold ever more, where no global leads to it as data.
func TestMemoryThatOnlyTheMachineHoldsCounts(t *testing.T) {
	const limit = 4 << 20
	hidden := func(form, edit string) string {
		return `(def k nil) (loopwhile t (let ((q (list 'quote (bufcreate 100000))) (body ` + form + `) (f (eval nil (list 'fn nil body))))
			{ (setq k (cons (f) (cons f k))) ` + edit + ` }))`
	}
	for name, src := range map[string]string{
		"a constant": `(def k nil) (loopwhile t (let ((q (list 'quote (bufcreate 100000))) (f (eval (list 'fn nil q))))
			{ (f) (setix q 1 0) (setq k (cons f k)) }))`,
		"an unused constant":    hidden("(list 'progn q 1)", "(setix q 1 0)"),
		"a pattern":             hidden("(list 'match 1 (list (ix q 1) 1))", "(setix body 2 0)"),
		"the form of a site":    hidden("(list 'progn (list 'if nil (list 'car 1 2 q)) 1)", "(setix body 1 0)"),
		"an inner lambda":       hidden("(list 'progn (list 'fn nil q) 1)", "(setix body 1 0)"),
		"a continuation's code": hidden("(list 'progn q '(car (list (call-cc (fn (c) c)))))", "(setix q 1 0) (setcar (cdr k) 0)"),
		"a waiting process's code": `(loopwhile t (let ((q (list 'quote (bufcreate 100000))))
			{ (spawn (eval nil (list 'fn nil (list 'progn q '(recv (never 1)))))) (sleep 0) (setix q 1 0) }))`,
		"the names of processes": `(def name (str-replicate 100000 65)) (loopwhile t (spawn name (fn () (recv (never 1)))))`,
		"symbols in a list":      `(def k nil) (looprange i 0 100000000 (setq k (cons (str2sym (str-merge (str-replicate 10000 65) (str-from-n i))) k)))`,
		"tables":                 `(def k (table)) (looprange i 0 100000000 (put k i (table i i)))`,
	} {
		r := newRig(t, lisp.Options{MaxMemory: limit, MaxSteps: 1_000_000})
		held := heapHeldBy(r.Interp, func() { wantError(t, errorOf(r.Eval(r.ctx, src)), "out_of_memory") })
		if held > 2*limit {
			t.Errorf("%s: %d bytes are held", name, held)
		}
	}
}

func TestDeadRegistersHoldNothing(t *testing.T) {
	const limit = 4 << 20
	var forms strings.Builder
	for i := 40; i > 0; i-- {
		fmt.Fprintf(&forms, "(length (list %s (bufcreate 3000000)))", strings.Repeat("0 ", 8*i))
	}
	r := newRig(t, lisp.Options{MaxMemory: limit})
	var held int64
	before := heapHeldBy(r.Interp, func() {})
	r.register("measure", func() {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		held = int64(stats.HeapAlloc) - before - held
	})
	r.eval("(measure) ((fn () { " + forms.String() + " (measure) 1 }))")
	if held > 3*limit {
		t.Errorf("%d bytes are held", held)
	}
}

func TestEventsCount(t *testing.T) {
	const limit = 4 << 20
	page := make([]byte, 100_000)
	for name, receiver := range map[string]string{
		"nobody receives":    "(sleep 100000)",
		"a large mailbox":    "{ (set-mailbox-size 1000000) (sleep 100000) }",
		"nothing is matched": "{ (set-mailbox-size 1000000) (recv (never 1)) }",
	} {
		r := newRig(t, lisp.Options{MaxMemory: limit})
		r.eval("(event-register-handler (spawn (fn () " + receiver + "))) (sleep 0)")
		var refusal error
		held := heapHeldBy(r.Interp, func() {
			for i := 0; i < 1000 && refusal == nil; i++ {
				refusal = r.Send(lisp.EventHandler, page)
				r.Eval(r.ctx, "(sleep 0)") // which may run out of memory
			}
		})
		if died := len(r.died) > 0 && r.died[0].Symbol == "out_of_memory"; !(died || errors.Is(refusal, lisp.ErrBacklog)) || held > 2*limit {
			t.Errorf("%s: %d bytes are held, and Send gave %v", name, held, refusal)
		}
	}
}

func TestEventsThatWereReceivedDoNotCount(t *testing.T) {
	const limit = 1 << 20
	r := newRig(t, lisp.Options{MaxMemory: limit})
	r.eval("(def got 0) (event-register-handler (spawn (fn () (loopwhile t (recv ((? b) (setq got (+ got 1))))))))")
	wantIs(t, r.Send(lisp.EventHandler, make([]byte, limit/2)), lisp.ErrBacklog)
	for range 50 {
		r.must(r.Send(lisp.EventHandler, make([]byte, limit/2-100)))
		r.must(r.Run(r.ctx))
	}
	r.gives("got", "50")
}

func TestUnusedSymbolsAreFreed(t *testing.T) {
	for _, limit := range []int64{2 << 20, 0} {
		r := newRig(t, lisp.Options{MaxMemory: limit})
		kept, padding := r.eval("(def bound 'reached) 'only-the-host-has-this"), strings.Repeat("x", 500)
		held := heapHeldBy(r.Interp, func() {
			for i := range 20_000 {
				r.eval(fmt.Sprintf("(let ((v%s%d 1)) 2)", padding, i))
			}
		})
		if held > 8<<20 {
			t.Errorf("with the limit %d, %d bytes are held", limit, held)
		}
		r.must(r.Set("kept", kept))
		r.gives("(list (+ 1 2) (eq kept 'only-the-host-has-this) (eq bound 'reached) (eq kept 'another))", "(3 t t nil)")
	}
}

func TestCodeThatOnlyTheHostHoldsStillWorks(t *testing.T) {
	r := newRig(t, lisp.Options{})
	fn := r.eval("(fn (x) (if x (def forgotten x) (trap forgotten)))")
	r.prints("(exit-error variable_not_bound)")(r.Apply(r.ctx, fn, nil))
	for i := range 3 {
		r.eval(fmt.Sprintf("(gc) (def other%d 0)", i))
		runtime.GC()
	}
	r.prints("(exit-error variable_not_bound)")(r.Apply(r.ctx, fn, nil))
	r.prints("7")(r.Apply(r.ctx, fn, 7))
	r.gives("(gc) forgotten", "7")
}

func TestWriteToStreams(t *testing.T) {
	r := newRig(t, lisp.Options{})
	v := r.eval("(let ((x 1)) { (looprange i 0 60 (setq x (cons x x))) x })")
	full, largest, total := errors.New("full"), 0, 0
	n, err := v.WriteTo(writerFunc(func(p []byte) (int, error) {
		if largest, total = max(largest, len(p)), total+len(p); total > 1<<20 {
			return len(p), full
		}
		return len(p), nil
	}))
	if err != full || n != int64(total) || largest > 100_000 {
		t.Errorf("wrote %d of %d bytes, at most %d at once, and then %v", n, total, largest, err)
	}
}

func TestEmptiedGoMapsCount(t *testing.T) {
	const limit = 4 << 20
	r := newRig(t, lisp.Options{Wide: true, MaxMemory: limit})
	r.must(r.Set("doc", lisp.Object(map[string]any{})))
	r.eval(`(defun churn (k) { (looprange i 0 10000 (put doc k (str-from-n i) i)) (looprange i 0 10000 (delete doc k (str-from-n i))) })`)
	r.gives(`(put doc "one" (table)) (looprange j 0 20 (churn "one")) 'its-room-is-reused`, "its-room-is-reused")
	held := heapHeldBy(r.Interp, func() {
		_, err := r.Eval(r.ctx, `(looprange j 0 50 { (put doc (str-from-n j) (table)) (churn (str-from-n j)) })`)
		wantError(t, err, "out_of_memory")
	})
	if held > 2*limit {
		t.Errorf("the script holds %d bytes under a limit of %d", held, limit)
	}
}

func TestSymbolsFromTheHostAreFreed(t *testing.T) {
	for name, use := range map[string]func(r *rig, name string){
		"Call": func(r *rig, name string) { r.must(errorOf(r.Call(r.ctx, "id", lisp.Symbol(name)))) },
		"Set":  func(r *rig, name string) { r.must(r.Set("x", lisp.Symbol(name))) },
		"Get":  func(r *rig, name string) { _, _ = r.Get(name) },
	} {
		t.Run(name, func(t *testing.T) {
			r, long := newRig(t, lisp.Options{}), strings.Repeat("s", 200)
			r.eval("(defun id (x) x)")
			held := heapHeldBy(r.Interp, func() {
				for i := range 50_000 {
					if use(r, fmt.Sprint(long, i)); i%5000 == 0 {
						runtime.GC()
					}
				}
			})
			if held > 6<<20 {
				t.Errorf("names that nothing refers to hold %d bytes", held)
			}
		})
	}
}

func TestASnapshotLetsGoOfItsAncestors(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.register("twice", func(n int) int { return 2 * n })
	r.eval("(def data (range 10000)) (defun size () (twice (length data))) (size)")
	held := heapHeldBy(nil, func() {
		for range 40 {
			s, err := r.Snapshot()
			r.must(err)
			r.Interp = s.New()
			r.gives("(size)", "20000")
		}
	})
	if r.gives("(size)", "20000"); held > 4<<20 {
		t.Errorf("the last of 40 generations holds %d bytes", held)
	}
}

func TestAMissingNameCopiesNoGlobal(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.eval("(def data (range 100000)) 0")
	s, err := r.Snapshot()
	r.must(err)
	r.Interp = s.New()
	held := heapHeldBy(r.Interp, func() {
		wantError(t, errorOf(r.Get("dato")), "variable_not_bound", "data")
		r.raises("(dato)", "variable_not_bound", "data")
	})
	if held > 1<<20 {
		t.Errorf("the copy has grown by %d bytes", held)
	}
}
