package main

import (
	"context"
	"io"
	"os"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/chzyer/readline"
	"github.com/lbm-go/lbm/cmd/internal/cli"
)

// An editor is the lineSource for a terminal.
//
// It is readline's standard input, and feeds it one key at a time. So it knows when the
// screen is at rest, can cancel a read, and can do the work of a key that readline gets wrong.
// It never calls readline's Close, which may hang, and would release nothing that matters.
type editor struct {
	readline   *readline.Instance
	terminal   *terminal
	completer  *completer
	history    *history
	interrupts <-chan os.Signal
	keys       <-chan key
	typedAhead []key

	// screen is held while readline may draw. It guards the rest.
	screen  sync.Mutex
	reading context.Context // nil between lines
	ended   bool
	handled chan struct{} // holds a token when readline is done with the last key
	edit    edit          // the work of that key, if it is the editor's
}

func newEditor(terminal *terminal, interrupts <-chan os.Signal, completer *completer) (e *editor, err error) {
	if err := terminal.makeRaw(); err != nil {
		return nil, inFile("standard input", err)
	}
	e = &editor{
		terminal: terminal, completer: completer, interrupts: interrupts,
		keys: readKeys(readline.Stdin), handled: make(chan struct{}, 1),
	}
	e.handled <- struct{}{}
	keepMode := func() error { return nil }
	e.readline, err = readline.NewEx(&readline.Config{
		Stdin: io.NopCloser(e), Listener: e, Painter: painter{}, AutoComplete: noCompleter{},
		FuncGetWidth: screenWidth, FuncMakeRaw: keepMode, FuncExitRaw: keepMode,
		HistoryLimit: historyLength + 1, DisableAutoSaveHistory: true, HistorySearchFold: true,
		EOFPrompt: "\n",
	})
	return e, err
}

func (e *editor) readLine(ctx context.Context, prompt string) (string, error) {
	e.screen.Lock()
	defer e.screen.Unlock()
	e.reading = ctx
	e.readline.SetPrompt(prompt)
	line, err := e.readline.Readline()
	e.reading = nil
	e.readline.SaveHistory("") // this only returns to the newest entry
	if e.ended {
		return "", io.EOF // readline would enter half a line
	} else if err == readline.ErrInterrupt {
		return "", errInterrupted
	}
	return showBreaks(line), err
}

// Read gives readline its next key.
func (e *editor) Read(p []byte) (int, error) {
	<-e.handled
	ctx := e.reading
	e.screen.Unlock()
	k, ok := e.nextKey(ctx)
	e.screen.Lock()
	if e.ended = !ok; e.ended {
		return 0, io.EOF
	}
	if e.edit = e.editFor(k); e.edit != nil {
		k = keyTab // to which readline does nothing but call OnChange
	}
	return copy(p, k), nil
}

func (e *editor) nextKey(ctx context.Context) (k key, ok bool) {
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

// OnChange implements [readline.Listener]. It follows each key.
func (e *editor) OnChange(line []rune, cursor int, pressed rune) ([]rune, int, bool) {
	if pressed == 0 {
		return nil, 0, false // a line begins
	}
	edit := e.edit
	if edit != nil {
		line, cursor = edit(line, cursor)
	}
	select {
	case e.handled <- struct{}{}:
	default: // the end of input, which no Read preceded
	}
	return line, cursor, edit != nil
}

func (e *editor) watch(ctx context.Context, interrupt func()) {
	// A quick form is not stopped by a Ctrl-C that was typed ahead for a later line.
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

// quit is the way out of a form that is blocked in a system call.
func (e *editor) quit() {
	e.terminal.restore()
	io.WriteString(os.Stdout, "\n")
	cli.ExitAs(syscall.SIGQUIT)
}

// above returns a writer for whole lines, which go to dst, or above the line that is being edited.
func (e *editor) above(dst io.Writer) io.Writer { return aboveWriter{e, dst} }

type aboveWriter struct {
	*editor
	dst io.Writer
}

func (w aboveWriter) Write(p []byte) (int, error) {
	w.screen.Lock()
	defer w.screen.Unlock()
	if w.reading != nil {
		return w.readline.Stdout().Write(p)
	}
	return w.dst.Write(p)
}

// openHistory recalls the inputs of earlier runs. The REPL works without them.
func (e *editor) openHistory(console *console) {
	history, inputs, err := openHistory()
	if e.history = history; err != nil {
		console.tell(console.paint(yellow, "lbm: warning: history will not be saved: "+cli.Printable(err.Error())) + "\n")
	}
	e.readline.SaveHistory("") // readline panics if a search of no entries is cancelled
	for _, input := range inputs {
		e.readline.SaveHistory(hideBreaks(input))
	}
}

func (e *editor) remember(input string) {
	if input = strings.TrimSpace(input); input != "" && len(input) <= longestEntry {
		e.readline.SaveHistory(hideBreaks(input))
		e.history.add(input)
	}
}
