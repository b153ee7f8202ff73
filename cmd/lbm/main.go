// Lbm runs Lisp scripts, plain or compressed, and has a REPL.
//
//	lbm blink.lbmz        # runs a script
//	lbm -e '(+ 1 2)'      # prints 3
//	lbm                   # starts the REPL
//
// lbm -h lists the flags, and docs/lbm.md is the manual.
package main

import (
	"errors"
	"flag"
	"io"
	"os"
	"runtime"

	"github.com/lbm-go/lbm/cmd/internal/cli"
)

func main() {
	ballast := newBallast()
	exitCode := run(os.Args[1:])
	runtime.KeepAlive(ballast)
	os.Exit(exitCode)
}

func run(args []string) (exitCode int) {
	console := newConsole()
	switch opts, err := parseOptions(args, cli.IsTerminal(os.Stdin)); {
	case errors.Is(err, flag.ErrHelp):
		io.WriteString(console, usage)
	case err != nil:
		console.tell("lbm: " + cli.Printable(err.Error()) + "\nRun 'lbm -h' for help.\n")
		return cli.ExitUsage
	case opts.version:
		io.WriteString(console, cli.Version("lbm")+"\n")
	case opts.interactive:
		exitCode = runREPL(newSession(opts, console))
	default:
		exitCode = runBatch(newSession(opts, console))
	}
	if !console.finish() {
		return cli.ExitFailure
	}
	return exitCode
}
