package main

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

const (
	historyLength = 1000
	longestEntry  = 16 << 10
)

// A history is the file of past inputs, which only its owner can read. In it, the
// further lines of an input start with a tab. Several REPLs may add to it at once.
type history struct {
	path string // empty if it cannot be used
	last string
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

// openHistory returns the newest inputs, oldest first. After an error the history saves nothing.
func openHistory() (h *history, inputs []string, err error) {
	h = new(history)
	path, err := historyPath()
	if err != nil {
		return h, nil, err
	}
	data, err := readPrivate(path)
	if err != nil {
		return h, nil, err
	}
	h.path = path
	for line := range strings.Lines(strings.ReplaceAll(string(data), "\n\t", string(lineBreak))) {
		if h.last = showBreaks(strings.TrimSpace(line)); h.last != "" {
			inputs = append(inputs, h.last)
		}
	}
	recent := inputs[max(0, len(inputs)-historyLength):]
	if len(inputs) > 2*historyLength {
		h.replace(recent)
	}
	return h, recent, nil
}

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
	if h.path == "" || input == h.last {
		return
	}
	h.last = input
	if file, err := os.OpenFile(h.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600); err == nil {
		file.WriteString(entry(input))
		file.Close()
	}
}

// replace leaves the file as it was if it fails.
func (h *history) replace(inputs []string) {
	file, err := os.CreateTemp(filepath.Dir(h.path), "history-*")
	if err != nil {
		return
	}
	var text strings.Builder
	for _, input := range inputs {
		text.WriteString(entry(input))
	}
	_, err = file.WriteString(text.String())
	if cmp.Or(err, file.Close()) != nil || os.Rename(file.Name(), h.path) != nil {
		os.Remove(file.Name())
	}
}
