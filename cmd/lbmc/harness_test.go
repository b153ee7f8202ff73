package main

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"testing"

	"github.com/lbm-go/lbm/cmd/internal/clitest"
)

const (
	script   = "; Blinks.\n(defun Blink (n)\n  (if (> n 0) (blink (- n 1))))\n(blink 3)\n"
	stripped = "(defun blink(n)(if(> n 0)(blink(- n 1))))(blink 3)"
)

func TestMain(m *testing.M) { clitest.Main(m, main) }

type (
	files  = clitest.Files
	result = clitest.Result
)

// A folder is where one test runs lbmc. It also takes lbmc's temporary files.
type folder struct{ clitest.Folder }

func newFolder(tb testing.TB, content files) folder {
	f := clitest.NewFolder(tb, content)
	f.Env = []string{"TMPDIR=" + f.Dir}
	return folder{f}
}

func (f folder) read(name string) string {
	f.Helper()
	data, err := os.ReadFile(f.Path(name))
	f.Must(err)
	return string(data)
}

// holds checks that the folder has just these files.
func (f folder) holds(want files) {
	f.Helper()
	got := files{}
	f.Must(fs.WalkDir(os.DirFS(f.Dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			got[name] = f.read(name)
		}
		return err
	}))
	f.Equal(got, want)
}

// succeeded checks that a run ended well and had no message, and returns its output.
func (f folder) succeeded(r result) string {
	f.Helper()
	if r.Code != 0 || r.Stderr != "" {
		f.Fatalf("exit code %d, with the message %q", r.Code, r.Stderr)
	}
	return r.Stdout
}

func (f folder) ok(args ...string) string {
	f.Helper()
	return f.succeeded(f.Run(args...))
}

// failed checks that a run had exit code 1, no output, and these parts in its message.
func (f folder) failed(r result, parts ...string) {
	f.Helper()
	if r.Code != 1 || r.Stdout != "" {
		f.Errorf("exit code %d and the output %.200q, want 1 and none", r.Code, r.Stdout)
	}
	f.Contains(r.Stderr, parts...)
}

// tool runs an outside program. If that is not installed it skips the test, or under CI=true fails it.
func (f folder) tool(program string, args ...string) string {
	f.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") != "true" {
		f.Skip(err)
	}
	cmd := exec.Command(program, args...)
	cmd.Dir = f.Dir
	return f.succeeded(f.Finish(cmd))
}

// noise returns bytes that do not compress.
func noise(size int) string {
	data := make([]byte, size)
	rand.NewChaCha8([32]byte{}).Read(data)
	return string(data)
}
