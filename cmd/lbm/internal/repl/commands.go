package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/lisp"
)

// An operand is what follows a command, as :help spells it.
type operand string

const (
	takesNothing  operand = ""
	takesName     operand = "NAME"
	takesPrefix   operand = "[PREFIX]"
	takesFile     operand = "FILE"
	takesForms    operand = "EXPR"
	takesNumber   operand = "N"
	mayTakeNumber operand = "[N]"
	takesPlace    operand = "[PLACE [EXPR]]"
)

// A command is an input of the REPL that is not Lisp.
type command struct {
	name    string
	operand operand
	help    string
	run     func(r *repl, ctx context.Context, operand string) error
}

func commands() []command {
	return []command{
		{":help", takesNothing, "list the commands and keys", (*repl).help},
		{":doc", takesName, "describe a built-in, or show a definition", (*repl).doc},
		{":disasm", takesName, "show the instructions that a function is compiled to", (*repl).disassemble},
		{":load", takesFile, "run a script, plain or compressed", (*repl).loadFile},
		{":reload", takesNothing, "run again each script that was loaded, in order", (*repl).reload},
		{":reset", takesNothing, "end all processes and forget all definitions", (*repl).reset},
		{":env", takesPrefix, "list the definitions", (*repl).env},
		{":procs", takesNothing, "list the processes and their mailboxes", (*repl).procs},
		{":time", takesForms, "evaluate EXPR, and say how long it took", (*repl).time},
		{":quit", takesNothing, "leave", func(*repl, context.Context, string) error { return new(lisp.ExitError) }},
	}
}

// commands returns those that can be used now.
func (r *repl) commands() []command {
	if r.debugger != nil {
		return r.debugger.commands()
	}
	return commands()
}

const keyHelp = `
A command may be cut short, as in :q. A form may take several lines.
Tab completes a name. Up, Down and Ctrl-R find earlier inputs.
Ctrl-C stops the running form, or drops the input. Ctrl-D leaves.
`

// cutCommand splits an input that starts with a colon, as no Lisp form does.
func cutCommand(input string) (name, operand string, ok bool) {
	name = strings.TrimLeftFunc(input, unicode.IsSpace)
	if end := strings.IndexFunc(name, func(c rune) bool { return c == '(' || unicode.IsSpace(c) }); end >= 0 {
		name, operand = name[:end], strings.TrimLeftFunc(name[end:], unicode.IsSpace)
	}
	return strings.ToLower(name), operand, strings.HasPrefix(name, ":")
}

// findCommand returns the one command that starts with prefix.
func findCommand(among []command, prefix string) (command, error) {
	found := slices.DeleteFunc(among, func(c command) bool { return !strings.HasPrefix(c.name, prefix) })
	switch len(found) {
	case 1:
		return found[0], nil
	case 2:
		return command{}, fmt.Errorf("%s could be %s or %s", prefix, found[0].name, found[1].name)
	}
	return command{}, fmt.Errorf("%s is not a command; :help lists them", prefix)
}

func (r *repl) runCommand(ctx context.Context, name, operand string) error {
	c, err := findCommand(r.commands(), name)
	if err != nil {
		return err
	}
	if c.operand != takesForms {
		operand = strings.TrimSpace(operand)
	}
	if !strings.HasPrefix(string(c.operand), "[") && (c.operand == takesNothing) != (operand == "") {
		return fmt.Errorf("usage: %s", strings.TrimSpace(c.name+" "+string(c.operand)))
	}
	return c.run(r, ctx, operand)
}

func (r *repl) help(context.Context, string) error {
	var rows [][]string
	for _, c := range r.commands() {
		rows = append(rows, []string{c.name + " " + string(c.operand), c.help})
	}
	r.printTable(rows)
	_, err := io.WriteString(r.streams, keyHelp)
	return err
}

func (r *repl) doc(_ context.Context, name string) error {
	name = strings.ToLower(name)
	text, ok := r.Interp().Doc(name)
	if !ok || slices.Contains(r.completer.globals, name) {
		v, err := r.Interp().Get(name)
		if err != nil {
			return err
		}
		text = cli.Printable(name + " is defined as " + v.Abbreviate(longestResult))
	}
	_, err := fmt.Fprintln(r.streams, text)
	return err
}

func (r *repl) disassemble(_ context.Context, name string) error {
	listing, err := r.Interp().Disassemble(name)
	if err == nil {
		_, err = fmt.Fprint(r.streams, listing)
	}
	return err
}

func (r *repl) loadFile(ctx context.Context, path string) error {
	file := session.Script{Path: expandHome(strings.Trim(path, `"`))}
	if file.IsStdin() {
		return errors.New("standard input is in use by the REPL")
	}
	same := func(other session.Script) bool { return filepath.Clean(other.Path) == filepath.Clean(file.Path) }
	if i := slices.IndexFunc(r.loaded, same); i >= 0 {
		file.Codec = r.loaded[i].Codec
	}
	v, err := r.Launch(ctx, file)
	// A script with a fault in it is the one most likely to be reloaded.
	if ran := err == nil || errors.As(err, new(*lisp.Error)); ran && !slices.ContainsFunc(r.loaded, same) {
		r.loaded = append(r.loaded, file)
	}
	return r.printResult(v, err)
}

func expandHome(path string) string {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, "~/") {
		return home + path[1:]
	}
	return path
}

func (r *repl) reload(ctx context.Context, _ string) (err error) {
	if len(r.loaded) == 0 {
		return errors.New("no script has been loaded")
	}
	var v lisp.Value
	for _, script := range r.loaded {
		fmt.Fprintln(r.streams, "Loading", cli.Printable(script.Path))
		if v, err = r.Launch(ctx, script); err != nil {
			break
		}
	}
	return r.printResult(v, err)
}

func (r *repl) reset(context.Context, string) error {
	fmt.Fprintln(r.streams, "All processes and definitions are gone.")
	return r.Reset()
}

func (r *repl) env(_ context.Context, prefix string) error {
	const longestValue = 56
	names, err := r.Interp().Globals()
	var rows [][]string
	for _, name := range withPrefix(names, strings.ToLower(prefix)) {
		v, err := r.Interp().Get(name)
		if err != nil {
			return err
		}
		rows = append(rows, []string{name, v.Abbreviate(longestValue)})
	}
	r.printTable(rows)
	return err
}

func (r *repl) procs(context.Context, string) error {
	processes, err := r.Interp().Processes()
	rows := [][]string{{"ID", "NAME", "MESSAGES", "DROPPED", "STATE"}}
	for _, p := range processes {
		if p.Pos.File != "" {
			p.State += " at " + p.Pos.String()
		}
		rows = append(rows, []string{fmt.Sprint(p.ID), p.Name, fmt.Sprint(p.Messages), fmt.Sprint(p.Dropped), p.State})
	}
	r.printTable(rows)
	return err
}

func (r *repl) time(ctx context.Context, text string) error {
	start := time.Now()
	err := r.evaluate(ctx, text)
	if err == nil {
		_, err = fmt.Fprintln(r.streams, "Took", time.Since(start).Round(time.Microsecond))
	}
	return err
}

func (r *repl) printTable(rows [][]string) {
	const longestCell = 160
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for i, cell := range row {
			row[i] = cli.Shorten(cli.Printable(cell), longestCell)
		}
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	table.Flush()
	io.WriteString(r.streams, text.String())
}
