// Package lineedit reads lines from a terminal, with the keys of Emacs, completion and history.
//
// A [Terminal] holds the terminal's mode, and an [Editor] reads lines from it. Inside, a keyboard splits
// the input into keys, a draft is the line that they change, and a display keeps the screen equal to it.
package lineedit

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/chzyer/readline"
	"github.com/lbm-go/lbm/cmd/internal/cli"
)

// ErrInterrupted says that the user pressed Ctrl-C.
var ErrInterrupted = errors.New("interrupted")

// A Language tells the editor about the text that is typed.
type Language interface {
	// Complete returns the unfinished word at the end of text, and in order all that it could become.
	Complete(text string) (word string, choices []string)
	// EndsWord reports whether r stands between words.
	EndsWord(r rune) bool
}

// An Editor reads lines. One goroutine may use it at a time, but any may write through Above.
type Editor struct {
	terminal   *Terminal
	language   Language
	history    history
	interrupts <-chan os.Signal
	keys       <-chan key
	typedAhead []key
	killed     string // what Ctrl-Y inserts

	mutex   sync.Mutex // guards the rest
	display display
	draft   *draft // nil between lines
}

// New makes the terminal raw, and starts to read it. A signal on interrupts counts as Ctrl-C.
func New(terminal *Terminal, interrupts <-chan os.Signal, language Language) (*Editor, error) {
	if err := terminal.makeRaw(); err != nil {
		return nil, err
	}
	keys := make(chan key)
	terminal.Go(func() { readKeys(readline.Stdin, keys) })
	return &Editor{
		terminal: terminal, language: language, interrupts: interrupts, keys: keys,
		display: display{out: readline.Stdout, size: screenSize},
	}, nil
}

// ReadLine fails with [ErrInterrupted] on Ctrl-C, and with [io.EOF] at the end of input or once ctx is done.
// A line that comes from the history may hold line ends.
func (e *Editor) ReadLine(ctx context.Context, prompt string) (string, error) {
	d := &draft{prompt: prompt, recalled: len(e.history.inputs)}
	e.locked(func() {
		e.draft = d
		e.display.show(d.view())
	})
	for {
		var err error
		k, ok := e.nextKey(ctx)
		e.locked(func() {
			if err = io.EOF; ok {
				err = e.press(k)
			}
			if err == nil {
				e.display.show(d.view())
			} else {
				e.finish(err)
			}
		})
		if err == errEntered {
			return d.text, nil
		} else if err != nil {
			return "", err
		}
	}
}

func (e *Editor) locked(work func()) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	work()
}

// finish leaves the draft on the screen, and the cursor below it.
func (e *Editor) finish(why error) {
	text := e.draft.text
	if why == ErrInterrupted {
		text += "^C"
	}
	e.display.leave(e.draft.prompt + text)
	e.draft = nil
}

func (e *Editor) nextKey(ctx context.Context) (k key, ok bool) {
	if len(e.typedAhead) > 0 {
		k, e.typedAhead = e.typedAhead[0], e.typedAhead[1:]
		return k, true
	}
	select {
	case k, ok = <-e.keys:
		return k, ok
	case <-e.interrupts:
		return keyInterrupt, true
	case <-ctx.Done():
		return "", false
	}
}

// Watch reads the keyboard between lines, until ctx is done. It calls interrupt on Ctrl-C, obeys
// Ctrl-Z and Ctrl-\, and keeps other keys for the next line.
func (e *Editor) Watch(ctx context.Context, interrupt func()) {
	// Quick work is not stopped by a Ctrl-C that was typed ahead for a later line.
	select {
	case <-time.After(50 * time.Millisecond):
	case <-ctx.Done():
		return
	}
	for keys := e.keys; ; {
		select {
		case <-ctx.Done():
			return
		case <-e.interrupts:
			interrupt()
		case k, ok := <-keys:
			switch {
			case !ok, k == keyInterrupt:
				if e.typedAhead = nil; !ok {
					keys = nil
				}
				interrupt()
			case k == keySuspend:
				e.terminal.suspend()
			case k == keyQuit:
				e.quit()
			default:
				e.typedAhead = append(e.typedAhead, k)
			}
		}
	}
}

// quit is the way out of work that is blocked in a system call.
func (e *Editor) quit() {
	e.terminal.Restore()
	io.WriteString(os.Stdout, "\n")
	cli.ExitAs(syscall.SIGQUIT)
}

// Above returns a writer to dst, which is the same terminal. Its text appears above the line that is being edited.
func (e *Editor) Above(dst io.Writer) io.Writer { return aboveWriter{e, dst} }

type aboveWriter struct {
	*Editor
	dst io.Writer
}

func (w aboveWriter) Write(p []byte) (int, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.draft == nil || len(p) == 0 {
		return w.dst.Write(p)
	}
	w.display.erase()
	n, err := w.dst.Write(p)
	if p[len(p)-1] != '\n' {
		io.WriteString(w.dst, "\n")
	}
	w.display.show(w.draft.view())
	return n, err
}

// OpenHistory recalls the inputs of earlier runs. After an error the editor works, but saves none.
func (e *Editor) OpenHistory() error { return e.history.open() }

// Remember adds an input, which may have several lines, to the history.
func (e *Editor) Remember(input string) {
	if input = strings.TrimSpace(input); input != "" && len(input) <= LongestEntry {
		e.history.add(input)
	}
}
