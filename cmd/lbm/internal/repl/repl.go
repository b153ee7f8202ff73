// Package repl reads inputs, evaluates them in a session, and prints the results. [Run] is its entry.
// Lines come from the line editor on a terminal, and otherwise as they are; those that start with a colon are commands.
package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/lineedit"
	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/cmd/lbm/internal/stdio"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/tokpar"
)

const (
	prompt, morePrompt, resultMark = "# ", ". ", "> "
	// longestResult is about twenty lines of a terminal.
	longestResult = 1600
)

// A lineSource is where the REPL's input comes from.
type lineSource interface {
	// ReadLine fails with lineedit.ErrInterrupted on Ctrl-C, and with io.EOF at the end or once ctx is done.
	ReadLine(ctx context.Context, prompt string) (string, error)
	// Remember is told each whole input.
	Remember(input string)
	// Watch is called while a form runs. Until ctx is done, it calls interrupt on Ctrl-C.
	Watch(ctx context.Context, interrupt func())
}

// A repl reads inputs, evaluates them and prints the results.
type repl struct {
	*session.Session
	remote   Remote    // or nil
	debugger *Debugger // or nil
	// unwatch ends the watch for Ctrl-C that watch has started, and interrupt ends the work.
	unwatch, interrupt func()
	streams            *stdio.Streams
	terminal           lineedit.Terminal
	lines              lineSource
	completer          completer
	loaded             []session.Script // what :reload runs
}

// Run runs the command line of s, and then the user's inputs. It returns nil at the end of input,
// a [*lisp.ExitError] after an exit, and any other error if reading or writing has failed. debugger may be nil.
func Run(s *session.Session, debugger *Debugger, streams *stdio.Streams) error {
	r := &repl{Session: s, debugger: debugger, streams: streams, completer: completer{builtins: s.Interp().Builtins()}}
	for _, script := range append(slices.Clone(s.Setup), s.Main) {
		if script.Path != "" && !script.IsStdin() {
			r.loaded = append(r.loaded, script)
		}
	}
	return r.runToEnd()
}

func (r *repl) runToEnd() error {
	if err := r.run(); err != io.EOF {
		return err
	}
	return nil
}

// run returns what ended the REPL.
func (r *repl) run() error {
	interrupts := cli.Notify(os.Interrupt)
	defer r.terminal.Restore()
	cli.BeforeDying(func() {
		stdio.Attempt(func() {
			r.terminal.Restore()
			r.streams.Flush()
		})
	}, syscall.SIGTERM, syscall.SIGHUP)

	// The editor reads ahead, so it starts after the scripts, of which one may be standard input.
	// A debugger needs it sooner.
	r.lines = &plainLines{streams: r.streams, interrupts: interrupts}
	steps := []func() error{r.runCommandLine, func() error { return r.startEditor(interrupts) }}
	if r.debugger != nil {
		r.debugger.repl = r
		slices.Reverse(steps)
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	for {
		if err := r.step(); err != nil {
			return err
		}
	}
}

func (r *repl) runCommandLine() error {
	return r.perform(func(ctx context.Context) error {
		if r.debugger != nil {
			return r.debugger.runCommandLine(ctx)
		}
		defer r.streams.Enforce(ctx)()
		return r.RunCommandLine(ctx)
	})
}

// startEditor takes lines from the line editor from now on, if there is a terminal.
func (r *repl) startEditor(interrupts <-chan os.Signal) error {
	if !cli.IsTerminal(os.Stdin) || !stdio.ObeysEscapes(os.Stdout) {
		return nil
	}
	editor, err := lineedit.New(&r.terminal, interrupts, &r.completer)
	if err != nil {
		return cli.InFile("standard input", err)
	}
	r.lines = editor
	r.streams.Share(editor.Above)
	if err := editor.OpenHistory(); err != nil {
		r.Reporter.Warning(lisp.Warning{Message: "history will not be saved: " + err.Error()})
	}
	_, err = fmt.Fprintln(r.streams, "Type :help for help, and Ctrl-D to leave.")
	return err
}

// step handles one input, and fails if the REPL must end.
func (r *repl) step() error {
	if err := r.streams.Flush(); err != nil {
		return err
	}
	r.completer.globals, _ = r.Interp().Globals()
	ctx, pause := r.runBackground()
	input, readErr := r.readInput(ctx, prompt)
	if err := pause(); err != nil {
		return err
	} else if readErr == lineedit.ErrInterrupted {
		return nil
	}
	r.lines.Remember(input)
	// At the end of input, this says which bracket is still open.
	err := r.perform(func(ctx context.Context) error { return r.obey(ctx, input) })
	return cmp.Or(err, readErr)
}

// runBackground runs the spawned processes until pause is called. If one of
// them ends the whole run, ctx is done at once, and pause returns the reason.
func (r *repl) runBackground() (ctx context.Context, pause func() error) {
	if r.Rig != nil || r.debugger != nil { // virtual time would race ahead while the user thinks, and a stop needs the prompt
		return context.Background(), func() error { return nil }
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	ended := make(chan error)
	r.terminal.Go(func() {
		err := r.Interp().Run(ctx)
		if err != nil {
			cancel(err)
		}
		ended <- err
	})
	return ctx, func() error {
		cancel(errors.New("ended in a long built-in, which cannot pause for the REPL's input"))
		if err := <-ended; !errors.Is(err, context.Canceled) {
			return err
		}
		return nil
	}
}

// readInput reads lines until they make a command or whole forms. If it fails it returns those it has.
func (r *repl) readInput(ctx context.Context, prompt string) (string, error) {
	input, err := r.lines.ReadLine(ctx, prompt)
	for err == nil && isIncomplete(input) {
		var line string
		if line, err = r.lines.ReadLine(ctx, morePrompt); err == nil {
			input += "\n" + line
		}
	}
	return input, err
}

func isIncomplete(input string) bool {
	if name, operand, ok := cutCommand(input); ok {
		if c, err := findCommand(commands(), name); err != nil || c.operand != takesForms {
			return false
		}
		input = operand
	}
	_, err := lisp.Check("", strings.NewReader(input+"\n"))
	return errors.Is(err, tokpar.ErrIncomplete)
}

// perform does work that Ctrl-C and -timeout can stop, and reports its error. It returns only an exit.
func (r *repl) perform(work func(context.Context) error) error {
	ctx, interrupt := context.WithCancelCause(context.Background())
	defer interrupt(nil)
	ctx, cancel := r.WithTimeout(ctx)
	defer cancel()
	r.interrupt = func() { interrupt(lineedit.ErrInterrupted) }
	r.watch()
	err := work(ctx)
	if err == nil && r.Rig != nil {
		err = r.Settle(ctx)
	}
	r.unwatch()
	if r.debugger != nil {
		if err := r.debugger.endInput(); err != nil {
			return err
		}
	}

	r.Reporter.Summarise()
	if errors.As(err, new(*lisp.ExitError)) {
		return err
	} else if err != nil && !errors.Is(err, r.streams.Flush()) { // a failure of standard output is reported at the end
		r.Reporter.Failure(err)
	}
	return nil
}

// watch has Ctrl-C interrupt the work. With a debugger the first one only pauses it.
func (r *repl) watch() {
	working, finish := context.WithCancel(context.Background())
	watched := make(chan struct{})
	pauses := r.debugger != nil
	onKey := func() {
		if pauses {
			r.debugger.Pause()
		} else {
			r.interrupt()
		}
		pauses = false
	}
	r.terminal.Go(func() {
		defer close(watched)
		r.lines.Watch(working, onKey)
		if r.debugger != nil && working.Err() == nil {
			r.lines.Watch(working, onKey)
		}
	})
	r.unwatch = func() {
		finish()
		<-watched
	}
}

func (r *repl) obey(ctx context.Context, input string) error {
	if r.remote != nil {
		return r.obeyRemotely(ctx, input)
	} else if name, operand, ok := cutCommand(input); ok {
		return r.runCommand(ctx, name, operand)
	}
	return r.evaluate(ctx, input)
}

func (r *repl) evaluate(ctx context.Context, text string) error {
	first, err := tokpar.NewTokenizer(tokpar.NewTextStream(strings.NewReader(text))).Next()
	if err == nil && first.Kind == tokpar.End {
		return nil
	}
	name, src := r.Reporter.Sources.AddInput(text)
	if err := r.printResult(r.Interp().Load(ctx, name, src)); err != nil {
		return err
	}
	// What the input has started or woken gets a turn, however soon the next input comes.
	_, err = r.Interp().Call(ctx, "yield", 0)
	return err
}

func (r *repl) printResult(v lisp.Value, err error) error {
	if err == nil {
		_, err = fmt.Fprintln(r.streams, resultMark+cli.Printable(v.Abbreviate(longestResult)))
	}
	return err
}
