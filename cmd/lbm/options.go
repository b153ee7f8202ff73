package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/lisp"
)

// options are the command line.
type options struct {
	setup       []script
	expressions []string
	main        script // the zero script if there is none
	args        []string
	interactive bool
	version     bool
	timeout     time.Duration // 0 for none
	limits      lisp.Options
}

func parseOptions(args []string, stdinIsTerminal bool) (*options, error) {
	o := new(options)
	flags := o.flagSet()
	if err := flags.Parse(args); err != nil || o.version {
		return o, err
	}
	switch {
	case flags.NArg() > 0:
		if o.main.path, o.args = flags.Arg(0), flags.Args()[1:]; o.main.path == "" {
			return nil, errors.New("FILE has an empty name")
		}
	case o.interactive || len(o.expressions) > 0:
	case stdinIsTerminal:
		o.interactive = true
	default:
		o.main.path = standardInput
	}
	if o.main.path == "" && o.main.codec != "" {
		return nil, errors.New("-codec needs a FILE")
	}
	scripts := append(slices.Clone(o.setup), o.main)
	if i := slices.IndexFunc(scripts, script.isStdin); i >= 0 && slices.ContainsFunc(scripts[i+1:], script.isStdin) {
		return nil, errors.New("standard input can be read only once")
	}
	return o, nil
}

func (o *options) flagSet() *flag.FlagSet {
	flags := flag.NewFlagSet("lbm", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&o.interactive, "i", false, "")
	flags.BoolVar(&o.version, "version", false, "")
	flags.Func("s", "", func(path string) error {
		if path == "" {
			return errors.New("want a name")
		}
		o.setup = append(o.setup, script{path: path})
		return nil
	})
	flags.Func("e", "", func(text string) error {
		o.expressions = append(o.expressions, text)
		return nil
	})
	flags.Func("codec", "", func(name string) (err error) {
		o.main.codec, err = compression.ParseFormat(name)
		return err
	})
	flags.Func("timeout", "", func(text string) (err error) {
		if o.timeout, err = time.ParseDuration(text); err != nil || o.timeout < 0 {
			return errors.New("want a time with its unit, such as 500ms, 2s or 1h")
		}
		return nil
	})
	flags.Func("max-memory", "", setSize(&o.limits.MaxMemory))
	flags.Func("max-depth", "", setCount(&o.limits.MaxDepth, math.MaxInt32))
	flags.Func("max-processes", "", setCount(&o.limits.MaxProcesses, 100_000_000))
	flags.Func("max-nesting", "", setCount(&o.limits.MaxNesting, 100_000))
	flags.Func("max-token-size", "", setSize(&o.limits.MaxTokenSize))
	flags.Func("max-file-size", "", setSize(&o.limits.MaxFileSize))
	return flags
}

func setCount(limit *int, most int) func(string) error {
	return func(text string) (err error) {
		if *limit, err = strconv.Atoi(text); err != nil || *limit < 1 || *limit > most {
			return fmt.Errorf("want 1 to %d", most)
		}
		return nil
	}
}

func setSize[N int | int64](limit *N) func(string) error {
	return func(text string) error {
		var size cli.Size
		if err := size.Set(text); err != nil {
			return err
		} else if size == 0 {
			return errors.New("want at least 1")
		} else if *limit = N(size); cli.Size(*limit) != size {
			return errors.New("too large")
		}
		return nil
	}
}
