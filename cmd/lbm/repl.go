package main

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
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/tokpar"
)

const (
	prompt, morePrompt, resultMark = "# ", ". ", "> "
	// longestResult is about twenty lines of a terminal.
	longestResult = 1600
)

var errInterrupted = errors.New("interrupted")

// A lineSource is where the REPL's input comes from.
type lineSource interface {
	// readLine fails with errInterrupted on Ctrl-C, and with io.EOF at the end or once ctx is done.
	readLine(ctx context.Context, prompt string) (string, error)
	// remember is told each whole input.
	remember(input string)
	// watch is called while a form runs. Until ctx is done, it calls interrupt on Ctrl-C.
	watch(ctx context.Context, interrupt func())
}

// A repl reads inputs, evaluates them and prints the results.
type repl struct {
	*session
	lines     lineSource
	completer *completer
	loaded    []script // what :reload runs
}

func runREPL(s *session) (exitCode int) {
	r := &repl{session: s, completer: new(completer)}
	for _, script := range append(slices.Clone(s.setup), s.main) {
		if script.path != "" && !script.isStdin() {
			r.loaded = append(r.loaded, script)
		}
	}
	err := r.run()
	if exit := new(lisp.ExitError); errors.As(err, &exit) {
		return exit.Code
	} else if err != io.EOF {
		r.reporter.failure(err)
		return cli.ExitFailure
	}
	return cli.ExitOK
}

// run returns what ended the REPL.
func (r *repl) run() error {
	interrupts, terminal := cli.Notify(os.Interrupt), new(terminal)
	defer terminal.restore()
	beforeDying(func() {
		terminal.restore()
		r.console.flush()
	}, syscall.SIGTERM, syscall.SIGHUP)

	// The editor reads ahead, so it starts after the scripts, of which one may be standard input.
	r.lines = &plainLines{console: r.console, interrupts: interrupts}
	if err := r.perform(func(ctx context.Context) error {
		defer enforce(ctx, r.console)()
		return r.runCommandLine(ctx)
	}); err != nil {
		return err
	}
	if cli.IsTerminal(os.Stdin) && obeysEscapes(os.Stdout) {
		editor, err := newEditor(terminal, interrupts, r.completer)
		if err != nil {
			return err
		}
		r.lines = editor
		r.console.share(editor)
		editor.openHistory(r.console)
		fmt.Fprintln(r.console, "Type :help for help, and Ctrl-D to leave.")
	}
	for {
		if err := r.step(); err != nil {
			return err
		}
	}
}

// step handles one input, and fails if the REPL must end.
func (r *repl) step() error {
	if err := r.console.flush(); err != nil {
		return err
	}
	r.completer.globals, _ = r.interp.Globals()
	ctx, pause := r.runBackground()
	input, readErr := r.readInput(ctx)
	if err := pause(); err != nil {
		return err
	} else if readErr == errInterrupted {
		return nil
	}
	r.lines.remember(input)
	// At the end of input, this says which bracket is still open.
	err := r.perform(func(ctx context.Context) error { return r.obey(ctx, input) })
	return cmp.Or(err, readErr)
}

// runBackground runs the spawned processes until pause is called. If one of
// them ends the whole run, ctx is done at once, and pause returns the reason.
func (r *repl) runBackground() (ctx context.Context, pause func() error) {
	ctx, cancel := context.WithCancelCause(context.Background())
	ended := make(chan error)
	go func() {
		err := r.interp.Run(ctx)
		if err != nil {
			cancel(err)
		}
		ended <- err
	}()
	return ctx, func() error {
		cancel(errors.New("ended in a long built-in, which cannot pause for the REPL's input"))
		if err := <-ended; !errors.Is(err, context.Canceled) {
			return err
		}
		return nil
	}
}

// readInput reads lines until they make a command or whole forms. If it fails it returns those it has.
func (r *repl) readInput(ctx context.Context) (string, error) {
	input, err := r.lines.readLine(ctx, prompt)
	for err == nil && isIncomplete(input) {
		var line string
		if line, err = r.lines.readLine(ctx, morePrompt); err == nil {
			input += "\n" + line
		}
	}
	return input, err
}

func isIncomplete(input string) bool {
	if name, operand, ok := cutCommand(input); ok {
		if c, err := findCommand(name); err != nil || c.operand != takesForms {
			return false
		}
		input = operand
	}
	_, err := lisp.Check("", strings.NewReader(input+"\n"))
	return errors.Is(err, tokpar.ErrIncomplete)
}

// perform does work that Ctrl-C and -timeout can stop, and reports its error. It returns only an exit.
func (r *repl) perform(work func(context.Context) error) error {
	working, finish := context.WithCancel(context.Background())
	ctx, interrupt := context.WithCancelCause(working)
	defer interrupt(nil)
	ctx, cancel := r.withTimeout(ctx)
	defer cancel()
	watched := make(chan struct{})
	go func() {
		defer close(watched)
		r.lines.watch(working, func() { interrupt(errInterrupted) })
	}()
	err := work(ctx)
	finish()
	<-watched

	r.reporter.summarise()
	if errors.As(err, new(*lisp.ExitError)) {
		return err
	}
	r.reporter.failure(err)
	return nil
}

func (r *repl) obey(ctx context.Context, input string) error {
	if name, operand, ok := cutCommand(input); ok {
		return r.runCommand(ctx, name, operand)
	}
	return r.evaluate(ctx, input)
}

func (r *repl) evaluate(ctx context.Context, text string) error {
	first, err := tokpar.NewTokenizer(tokpar.NewTextStream(strings.NewReader(text))).Next()
	if err == nil && first.Kind == tokpar.End {
		return nil
	}
	name, src := r.sources.addInput(text)
	if err := r.printResult(r.interp.Load(ctx, name, src)); err != nil {
		return err
	}
	// What the input has started or woken gets a turn, however soon the next input comes.
	_, err = r.interp.Call(ctx, "yield", 0)
	return err
}

func (r *repl) printResult(v lisp.Value, err error) error {
	if err == nil {
		_, err = fmt.Fprintln(r.console, resultMark+cli.Printable(v.Abbreviate(longestResult)))
	}
	return err
}
