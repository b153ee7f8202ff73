package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/cmd/internal/clitest"
	"github.com/lbm-go/lbm/compression"
)

func TestMain(m *testing.M) { clitest.Main(m, main) }

type (
	files  = clitest.Files
	result = clitest.Result
)

// A folder is where one test runs lbm. It is also the user's home.
type folder struct{ clitest.Folder }

func newFolder(tb testing.TB, content files) folder {
	f := clitest.NewFolder(tb, content)
	f.Env = []string{"HOME=" + f.Dir, "XDG_STATE_HOME=", "TERM=xterm", "NO_COLOR="}
	return folder{f}
}

func (f folder) compress(format compression.Format, text string) string {
	f.Helper()
	var blob strings.Builder
	w, err := compression.NewWriter(&blob, format, nil)
	f.Must(err)
	_, err = io.WriteString(w, text)
	f.Must(errors.Join(err, w.Close()))
	return blob.String()
}

// prints checks that a run ends well, with this output and no message.
func (f folder) prints(want string, args ...string) {
	f.Helper()
	f.Equal(f.Run(args...), result{Stdout: want})
}

// failed checks for an exit code, and these parts in the message.
func (f folder) failed(r result, code int, parts ...string) {
	f.Helper()
	f.Equal(r.Code, code)
	f.Contains(r.Stderr, parts...)
}

func (f folder) openPipe() (r, w *os.File) {
	r, w, err := os.Pipe()
	f.Must(err)
	f.Cleanup(func() {
		r.Close()
		w.Close()
	})
	return r, w
}

// projectFile returns the full name of a file of this project.
func (f folder) projectFile(name string) string {
	path, err := filepath.Abs("../../" + name)
	f.Must(err)
	return path
}

func (f folder) manual(page string) string {
	f.Helper()
	text, err := os.ReadFile(f.projectFile("docs/" + page))
	f.Must(err)
	return string(text)
}
