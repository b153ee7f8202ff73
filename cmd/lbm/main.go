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
	"fmt"
	"io"
	"os"
	"runtime"
	_ "time/tzdata" // for the time library, on a system that has no zones

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/stdio"
)

func main() {
	ballast := newBallast()
	exitCode := run(os.Args[1:])
	runtime.KeepAlive(ballast)
	os.Exit(exitCode)
}

func run(args []string) (exitCode int) {
	streams := stdio.New()
	switch opts, err := parseOptions(args, cli.IsTerminal(os.Stdin)); {
	case errors.Is(err, flag.ErrHelp):
		io.WriteString(streams, usage)
	case err != nil:
		fmt.Fprintf(streams.Stderr(), "lbm: %s\nRun 'lbm -h' for help.\n", cli.Printable(err.Error()))
		return cli.ExitUsage
	case opts.version:
		io.WriteString(streams, cli.Version("lbm")+"\n")
	default:
		exitCode = runScripts(opts, streams)
	}
	if !streams.Finish() {
		return cli.ExitFailure
	}
	return exitCode
}
