package builtin

import (
	"bytes"
	"fmt"
	"math"
	"weak"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func inputOutput() Family {
	const intro = "A path starts from the folder of the script that the host loaded. " +
		"Only the host's files, and those in a blob, can be read."
	return Family{"Output, time and files", intro, []Entry{
		{
			Form:    "(print x...)",
			Doc:     "Writes the values with nothing between, strings without quotes, and ends the line.",
			Example: `(print "n = " 1) => t`,
			fn:      printLine(false),
			traits:  contained,
		},
		{
			Form:    "(puts x...)",
			Doc:     "As `print`, but an empty string is nothing, where `print` shows `[0]`.",
			Example: `(puts "hello") => t`,
			fn:      printLine(true),
			traits:  contained | addition,
		},
		{
			Form:    "(exit [status])",
			Doc:     "Ends every process, and the run, with a status from 0 to 255. No `trap` catches it.",
			Example: "(if nil (exit 1) 'stays) => stays",
			fn:      exit,
			traits:  addition,
		},
		{
			Form:    "(systime ignored...)",
			Doc:     "Microseconds since the interpreter started, as a u32 that wraps.",
			Example: "(type-of (systime)) => type-u32",
			fn:      func(c vm.Call) Value { return value.Integer(value.KindU32, int64(microseconds(c))) },
			traits:  contained,
		},
		{
			Form:    "(secs-since time)",
			Doc:     "Seconds since `systime` returned `time`, for up to 71 minutes.",
			Example: "(< (secs-since (systime)) 60) => t",
			traits:  contained | badIsEval,
			fn:      func(c vm.Call) Value { return c.Mode.Float(float64(microseconds(c)-word(c, 0)) / 1e6) },
		},
		{
			Form:    "(import path symbol)",
			Doc:     "Binds a global to the bytes of a file and a zero. `lbmc` bundles the file if `path` is a literal.",
			Example: `(import "square.lisp" 'code) (read-eval-program code) (square 3) => 9`,
			fn:      importFile,
		},
		{
			Form:    "(load path)",
			Doc:     "Runs a script, plain or compressed, and returns its last value.",
			Example: `(load "square.lisp") (square 3) => 9`,
			fn:      loadFile,
			traits:  control | addition,
		},
	}}
}

func printLine(allowEmpty bool) func(vm.Call) Value {
	return func(c vm.Call) Value {
		p := value.Printer{Limit: math.MaxInt, Unicode: true, Mode: c.Mode}
		var pieces [][]byte // one slice would be slow to grow
		reserved := 0
		reserve := func() {
			c.Reserve(int64(len(p.Out) - reserved))
			if len(p.Out) >= value.Large {
				pieces, p.Out = append(pieces, p.Out), nil
			}
			reserved = len(p.Out)
		}
		p.Poll = func() {
			c.Poll()
			reserve()
		}
		for _, v := range c.Args {
			if b := v.Buffer(); !allowEmpty || b == nil || !bytes.Equal(b.Data, []byte{0}) {
				p.Display(v)
				reserve()
			}
		}
		for _, piece := range pieces {
			write(c, piece)
			c.Poll()
		}
		write(c, append(p.Out, '\n'))
		return value.Bool(c.Has(0))
	}
}

func write(c vm.Call, text []byte) {
	if _, err := c.Stdout.Write(text); err != nil {
		c.Halt(fmt.Errorf("cannot write the output: %w", err))
	}
}

func exit(c vm.Call) Value {
	status := optionalAmount(c, 0, 0)
	if status > math.MaxUint8 {
		c.Reject(0, "a status from 0 to 255")
	}
	c.Halt(vm.Exit(status))
	return value.Nil
}

func microseconds(c vm.Call) uint32 { return uint32(c.Clock.Now().Sub(c.Started).Microseconds()) }

// readFile reads the file of argument 0, for an import to symbol, or for load if that is empty.
func readFile(c vm.Call, symbol string) (name string, data []byte) {
	path := string(c.Text(0))
	name, data, err := c.Files.Read(path, symbol, c.Reserve)
	if err != nil {
		c.Fail(value.EvalError, "cannot read %q: %w", path, err)
	}
	return name, data
}

func importFile(c vm.Call) Value {
	name := variable(c, 1)
	path, data := readFile(c, name.Name)
	content := c.NewString(c.Files.Clean(path, data))
	if c.Observer != nil {
		content = c.Observer.Imported(name, content)
	}
	c.Define(name, content)
	c.Imports[path] = weak.Make(content.AsBuffer())
	return value.T
}

func loadFile(c vm.Call) Value {
	path, data := readFile(c, "")
	program := value.NewObject(c.OpenProgram(path, bytes.NewReader(data), len(data)))
	return c.EvalIn(value.Nil, value.List(vm.ReadOn, program, value.Nil))
}
