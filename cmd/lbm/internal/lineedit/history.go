package lineedit

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/lbm-go/lbm/cmd/internal/cli"
)

// The history keeps HistoryLength inputs, of up to LongestEntry bytes each.
const (
	HistoryLength = 1000
	LongestEntry  = 16 << 10
)

// A history is the past inputs, and their file, which only its owner can read. In it, the
// further lines of an input start with a tab. Several REPLs may add to it at once.
type history struct {
	path   string   // empty if it cannot be used
	inputs []string // oldest first
}

func historyPath() (string, error) {
	state := os.Getenv("XDG_STATE_HOME")
	if runtime.GOOS == "windows" {
		state = cmp.Or(state, os.Getenv("LocalAppData"))
	}
	if !filepath.IsAbs(state) {
		home, err := os.UserHomeDir()
		if err != nil {
			return "", err
		}
		state = filepath.Join(home, ".local", "state")
	}
	return filepath.Join(state, "lbm", "history"), nil
}

// open reads the newest inputs. After an error the history saves nothing.
func (h *history) open() error {
	path, err := historyPath()
	if err != nil {
		return err
	}
	data, err := readPrivate(path)
	if err != nil {
		return err
	}
	var inputs []string
	for line := range strings.Lines(string(data)) {
		line = strings.TrimRight(line, "\r\n")
		if further, ok := strings.CutPrefix(line, "\t"); ok && len(inputs) > 0 {
			inputs[len(inputs)-1] += "\n" + further
		} else if line = strings.TrimSpace(line); line != "" {
			inputs = append(inputs, line)
		}
	}
	h.path, h.inputs = path, newest(inputs)
	if len(inputs) > 2*HistoryLength {
		h.trim()
	}
	return nil
}

func newest(inputs []string) []string { return inputs[max(0, len(inputs)-HistoryLength):] }

// readPrivate makes the file if need be, and keeps others from reading it.
func readPrivate(path string) ([]byte, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	// A link to the null device is the usual way to keep no history.
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() {
		return nil, err
	} else if err := file.Chmod(0o600); err != nil {
		return nil, err
	}
	return io.ReadAll(file)
}

func entry(input string) string { return strings.ReplaceAll(input, "\n", "\n\t") + "\n" }

// add opens the file each time, since another REPL may have replaced it.
func (h *history) add(input string) {
	if n := len(h.inputs); n > 0 && input == h.inputs[n-1] {
		return
	}
	if h.inputs = newest(append(h.inputs, input)); h.path == "" {
		return
	}
	if file, err := os.OpenFile(h.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600); err == nil {
		file.WriteString(entry(input))
		file.Close()
	}
}

// trim drops the inputs that are no longer recalled from the file. If that fails, the next run tries again.
func (h *history) trim() {
	var text strings.Builder
	for _, input := range h.inputs {
		text.WriteString(entry(input))
	}
	cli.ReplaceFile(h.path, []byte(text.String()), 0o600)
}
