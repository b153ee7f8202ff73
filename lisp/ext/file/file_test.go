package file_test

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/file"
	"github.com/lbm-go/lbm/lisp/ext/internal/exttest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// tree returns an empty folder, which has the file "outside" beside it.
func tree(t *testing.T) string {
	parent := t.TempDir()
	must(t, os.WriteFile(filepath.Join(parent, "outside"), []byte("kept"), 0o666))
	must(t, os.Mkdir(filepath.Join(parent, "inside"), 0o777))
	return filepath.Join(parent, "inside")
}

func confinedTo(t *testing.T, folder string) exttest.Rig {
	root, err := os.OpenRoot(folder)
	must(t, err)
	t.Cleanup(func() { root.Close() })
	return exttest.New(t, file.Extension(root), lisp.Options{MaxMemory: 4 << 20})
}

func unconfinedIn(t *testing.T, folder string) exttest.Rig {
	t.Chdir(folder)
	return exttest.New(t, file.Unconfined(), lisp.Options{})
}

func TestReadingAndWriting(t *testing.T) {
	confinedTo(t, tree(t)).Transcript(`
		(def f (f-open "a" "wb"))
		(list (f-write-str f "ab\n\ncd\r\n") (f-write f [120 121]) (f-tell f) (f-size f)) => (t t 10i64 10i32)
		(list (f-read f 1) (f-read-byte f) (f-readline f) (load-file f)) => (nil nil nil nil)
		(f-close f) => t
		(f-close f) !! type_error an open file
		(def f (f-open "a" "r"))
		(list (f-read-byte f) (f-readline f) (f-readline f) (f-readline f 1)) => (97b "b\n" "\n" "c")
		(list (f-readline f) (f-tell f)) => ("d\r\n" 8i64)
		(list (f-readline f) (f-readline f) (f-read-byte f) (f-read f 1)) => ("xy" nil nil nil)
		(list (f-seek f -1 'seek-end) (f-read f 3)) => (t [121 0 0])
		(let ((b [1 1 1])) (list (f-seek f -2 'seek-cur) (f-read f b) b)) => (t 2u [120 121 1])
		(list (f-seek f -1) (load-file f) (buflen (load-file f))) => (nil "ab\n\ncd\r\nxy" 11)
		(f-seek f 0 'middle) !! type_error
		(f-read f -1) !! eval_error
		(f-write f "x") !! eval_error cannot write the file
		(def g (f-open "a" "a+"))
		(list (f-read-byte g) (f-write-str g "z") (f-size "a")) => (97b t 11i32)
		(let ((h (f-open "a" "r+"))) { (f-write-str h "Q") (f-seek h 0) (f-readline h) }) => "Qb\n"
		(list (f-open "a" "wx") (f-open "a" "z") (f-open "a" "")) => (nil nil nil)
		(list (f-open "b" "r+") (f-open "." "r") (f-open "" "r")) => (nil nil nil)
		(load-file (f-open "a" "w+")) => nil
		(def long (str-merge (str-replicate 600000 97) "\n"))
		(f-write-str g long) (f-write-str g "end")
		(list (eq long (f-readline (f-open "a" "r"))) (buflen (load-file g))) => (t 600005)`)
}

func TestFolders(t *testing.T) {
	for name, rigIn := range map[string]func(*testing.T, string) exttest.Rig{"confined": confinedTo, "unconfined": unconfinedIn} {
		t.Run(name, func(t *testing.T) {
			r := rigIn(t, tree(t))
			r.Transcript(`
				(list (f-mkdir "d") (f-mkdir "d") (f-mkdir "x/y") (f-cd "none") (f-ls "none")) => (t nil nil nil nil)
				(def top (f-pwd))
				(list (f-cd "d") (f-close (f-open "b" "w")) (f-close (f-open "a" "w")) (f-ls) (f-ls "..")) => (t t t ("a" "b") ("d"))
				(list (f-cd "a") (f-ls "a") (f-stat "a") (ix (f-stat ".") 1) (f-stat "c") (f-size "c")) => (nil nil (0i32 nil) t nil nil)
				(list (f-exists (str-merge top "/d/a")) (f-rm "../d") (f-rm "a") (f-rm "a") (f-exists "a")) => (t nil t nil nil)
				(list (f-cd "..") (eq top (f-pwd)) (f-cd "d")) => (t t t)`)
			r.Reset()
			r.Transcript(`(f-ls) => ("d")`)
		})
	}
}

func TestUnconfinedLeavesTheWorkingFolder(t *testing.T) {
	unconfinedIn(t, tree(t)).Transcript(`
		(list (f-rename "../outside" "moved") (f-rename "none" "x") (load-file (f-open "moved" "r"))) => (t nil "kept")
		(list (f-cd "..") (f-ls)) => (t ("inside"))
		(f-open "` + os.DevNull + `" "r") => nil`)
	_, err := os.Stat("moved")
	must(t, err)
}

func TestRootConfines(t *testing.T) {
	folder := tree(t)
	paths := []string{"../outside", "/../outside", "d/../../outside", filepath.Join(folder, "../outside"), "..", "../"}
	if runtime.GOOS != "windows" {
		must(t, os.Symlink("..", filepath.Join(folder, "up")))
		paths = append(paths, "up/outside", "up/")
	}
	r := confinedTo(t, folder)
	r.Must(`(f-mkdir "d") (f-close (f-open "mine" "w"))`)
	for _, path := range paths {
		must(t, r.Set("path", path))
		r.Transcript(`
			(list (f-open path "r") (f-open path "w") (f-exists path) (f-stat path) (f-ls path) (f-cd path)) => (nil nil nil nil nil nil)
			{ (trap (f-rename "mine" path)) (trap (f-rename path "taken")) (list (f-exists "mine") (f-exists "taken")) } => (t nil)
			(list (f-mkdir (str-merge path "/new")) (f-pwd)) => (nil "/")`)
	}
	r.Transcript(`(f-rm "../outside") => nil`)
	if data, err := os.ReadFile(filepath.Join(folder, "../outside")); err != nil || string(data) != "kept" {
		t.Errorf("the file outside holds %q, %v", data, err)
	}
}

func TestNilRootHasNoFiles(t *testing.T) {
	exttest.New(t, file.Extension(nil), lisp.Options{}).Transcript(`
		(list (f-open "a" "w") (f-ls) (f-mkdir "a") (f-rm "a") (f-rename "a" "b") (f-cd ".")) => (nil nil nil nil nil nil)`)
}

func TestLimits(t *testing.T) {
	confinedTo(t, tree(t)).Transcript(`
		(def files (map (fn (_) (f-open "a" "w+")) (range 256)))
		(f-open "a" "r") !! eval_error 256 files are open
		{ (f-close (car files)) (def f (f-open "a" "w+")) } => File-Handle
		{ (f-seek f 5000000) (f-write f [1]) (f-seek f 0) } => t
		(load-file f) !! out_of_memory
		(f-read f 5000000) !! out_of_memory
		(f-readline f) !! out_of_memory
		(f-exists (str-replicate 32768 97)) => nil
		(f-exists (str-replicate 32769 97)) !! eval_error over the limit`)
}

func TestResetClosesFiles(t *testing.T) {
	openCount := func() int {
		entries, err := os.ReadDir("/proc/self/fd")
		if err != nil {
			t.Skip("this system does not list a program's open files")
		}
		return len(entries)
	}
	r := confinedTo(t, tree(t))
	files := r.Must(`(map (fn (_) (f-open "a" "w")) (range 10))`)
	before := openCount()
	r.Reset()
	if closed := before - openCount(); closed < 10 {
		t.Errorf("Reset closed %d of 10 files", closed)
	}
	runtime.KeepAlive(files)
}

func TestHandlesBelongToOneInterpreter(t *testing.T) {
	folder := tree(t)
	owner, other := confinedTo(t, folder), confinedTo(t, folder)
	must(t, other.Set("f", owner.Must(`(f-open "a" "w")`)))
	other.Transcript(`(f-write f "x") !! type_error an open file`)
}

func TestAnyArguments(t *testing.T) {
	confinedTo(t, tree(t)).TakesAnyArguments(`(ix (trap (f-open "a" "w+")) 1)`)
}
