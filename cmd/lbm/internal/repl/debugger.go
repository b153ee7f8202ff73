package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/lineedit"
	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/debug"
)

const debugPrompt = "debug# "

// A Debugger gives the REPL its commands for breakpoints, and a prompt at each stop.
type Debugger struct {
	*debug.Debugger
	*repl
	breakpoints []debug.Breakpoint
	atTraps     bool
	// ended is why the REPL must end, once the work in hand has.
	ended error

	stop   *debug.Stop // nil unless a script has stopped
	frames []debug.Frame
	frame  int
	step   debug.Step
}

// NewDebugger returns one that must be attached to the session's interpreters.
func NewDebugger() *Debugger {
	d := new(Debugger)
	d.Debugger = debug.New(d.converse)
	return d
}

func (d *Debugger) runCommandLine(ctx context.Context) error {
	if d.Main.Path == "" && d.Nodes == nil {
		return d.RunCommandLine(ctx)
	}
	d.Pause()
	return d.RunToEnd(ctx, time.Second, nil)
}

func (d *Debugger) endInput() error {
	d.Resume()
	return d.ended
}

func (d *Debugger) commands() []command {
	with := func(run func(string) error) func(*repl, context.Context, string) error {
		return func(_ *repl, _ context.Context, operand string) error { return run(operand) }
	}
	goes := func(step debug.Step) func(*repl, context.Context, string) error {
		return with(func(string) error {
			d.stop, d.step = nil, step
			return nil
		})
	}
	always := []command{
		{":break", takesPlace, "stop at FILE:LINE, LINE or a function, if EXPR holds; alone, list the breakpoints", with(d.addBreakpoint)},
		{":unbreak", takesNumber, "remove a breakpoint", with(d.removeBreakpoint)},
		{":traps", takesNothing, "stop, or no longer stop, at errors that a trap takes", with(d.toggleTraps)},
	}
	if d.stop == nil {
		return append(commands(), always...)
	}
	common := slices.DeleteFunc(commands(), func(c command) bool { return c.name != ":help" && c.name != ":quit" })
	return slices.Concat([]command{
		{":continue", takesNothing, "go on", goes(debug.Continue)},
		{":step", takesNothing, "go to the next line that runs", goes(debug.StepIn)},
		{":next", takesNothing, "go to the next line of this function", goes(debug.StepOver)},
		{":out", takesNothing, "go back to the caller", goes(debug.StepOut)},
		{":abort", takesNothing, "end the running input", with(d.abort)},
		{":where", takesNothing, "list the calls in progress", with(d.listFrames)},
		{":frame", takesNumber, "look at another call; any expression is evaluated there", with(d.chooseFrame)},
		{":locals", takesNothing, "list its variables", with(d.listLocals)},
		{":procs", mayTakeNumber, "list the processes, or look at one", with(d.chooseProcess)},
	}, always, common)
}

// converse takes inputs until one lets the script go on.
func (d *Debugger) converse(stop *debug.Stop) debug.Step {
	if d.ended != nil {
		return debug.Continue
	}
	d.unwatch()
	defer d.watch()
	d.stop, d.step, d.frames, d.frame = stop, debug.Continue, stop.Processes[0].Frames(), 0
	if stop.Err != nil {
		fmt.Fprintln(d.streams, "Stopped by", cli.Printable(stop.Err.Symbol+": "+stop.Err.Message))
	}
	d.showFrame()
	for d.stop != nil {
		input, err := d.readInput(context.Background(), debugPrompt)
		if err == nil {
			d.lines.Remember(input)
			err = d.obeyAtStop(input)
		}
		if err == io.EOF || errors.As(err, new(*lisp.ExitError)) {
			d.ended = err
			d.abort("")
		} else if err != nil && err != lineedit.ErrInterrupted {
			d.Reporter.Failure(err)
		}
	}
	return d.step
}

func (d *Debugger) obeyAtStop(input string) error {
	if name, operand, ok := cutCommand(input); ok {
		return d.runCommand(context.Background(), name, operand)
	} else if strings.TrimSpace(input) == "" {
		return nil
	} else if len(d.frames) == 0 {
		return errors.New("this process is in no call")
	}
	v, err := session.Evaluate(d.frames[d.frame], input)
	return d.printResult(v.Value, err)
}

func (d *Debugger) abort(string) error {
	d.stop = nil
	d.interrupt()
	return nil
}

func (d *Debugger) showFrame() {
	if len(d.frames) > 0 {
		f := d.frames[d.frame]
		fmt.Fprintf(d.streams, "%s\n%s", cli.Printable(fmt.Sprintf("%v: in %s", f.Pos, f.Function)), d.Reporter.Quote(f.Pos))
	}
}

func (d *Debugger) listFrames(string) error {
	var rows [][]string
	for i, f := range d.frames {
		rows = append(rows, []string{strconv.Itoa(i + 1), f.Function, f.Pos.String()})
	}
	d.printTable(rows)
	return nil
}

func (d *Debugger) listLocals(string) error {
	var rows [][]string
	for _, f := range d.frames[d.frame:min(d.frame+1, len(d.frames))] {
		for _, v := range f.Locals() {
			rows = append(rows, []string{v.Name, v.Value.Abbreviate(longestResult)})
		}
	}
	d.printTable(rows)
	return nil
}

// indexOf returns the index for a number, which counts from 1, in a list that has so many items.
func indexOf(number string, items int) (int, error) {
	n, err := strconv.Atoi(number)
	if err != nil || n < 1 || n > items {
		return 0, fmt.Errorf("%s is not among the %d that are listed", number, items)
	}
	return n - 1, nil
}

func (d *Debugger) chooseFrame(number string) error {
	i, err := indexOf(number, len(d.frames))
	if err == nil {
		d.frame = i
		d.showFrame()
	}
	return err
}

func (d *Debugger) chooseProcess(number string) error {
	if number == "" {
		var rows [][]string
		for i, p := range d.stop.Processes {
			rows = append(rows, []string{strconv.Itoa(i + 1), session.Title(p), p.State})
		}
		d.printTable(rows)
		return nil
	}
	i, err := indexOf(number, len(d.stop.Processes))
	if err == nil {
		d.frames, d.frame = d.stop.Processes[i].Frames(), 0
		d.showFrame()
	}
	return err
}

func (d *Debugger) addBreakpoint(operand string) error {
	if operand != "" {
		place, condition, _ := strings.Cut(operand, " ")
		b, err := d.parsePlace(place)
		if err != nil {
			return err
		}
		b.Condition = strings.TrimSpace(condition)
		d.breakpoints = append(d.breakpoints, b)
		d.SetBreakpoints(d.breakpoints)
	}
	var rows [][]string
	for i, b := range d.breakpoints {
		rows = append(rows, []string{strconv.Itoa(i + 1), strings.TrimSpace(b.Function + lisp.Position{File: b.File, Line: b.Line}.String() + " " + b.Condition)})
	}
	d.printTable(rows)
	return nil
}

func (d *Debugger) parsePlace(place string) (b debug.Breakpoint, err error) {
	colon := strings.LastIndex(place, ":")
	if b.Line, err = strconv.Atoi(place[colon+1:]); err != nil {
		return debug.Breakpoint{Function: place}, nil
	}
	if b.File = d.Main.Path; colon >= 0 {
		b.File = place[:colon]
	} else if d.stop != nil && len(d.frames) > 0 {
		b.File = d.frames[d.frame].Pos.File
	}
	text, err := os.ReadFile(b.File)
	if err != nil {
		return b, cli.InFile(b.File, err)
	} else if b.Line = session.LineWithCode(text, b.Line); b.Line == 0 {
		return b, fmt.Errorf("%s has no code on or after that line", b.File)
	}
	return b, nil
}

func (d *Debugger) removeBreakpoint(number string) error {
	i, err := indexOf(number, len(d.breakpoints))
	if err == nil {
		d.breakpoints = slices.Delete(d.breakpoints, i, i+1)
		d.SetBreakpoints(d.breakpoints)
	}
	return err
}

func (d *Debugger) toggleTraps(string) error {
	d.atTraps = !d.atTraps
	d.StopAtErrors(true, d.atTraps)
	_, err := fmt.Fprintln(d.streams, map[bool]string{true: "Trapped errors stop a script.", false: "Trapped errors pass."}[d.atTraps])
	return err
}
