package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/vesc"
)

// options are the command line.
type options struct {
	session.Config
	interactive bool
	version     bool
}

func parseOptions(args []string, stdinIsTerminal bool) (*options, error) {
	o := new(options)
	o.Options.Packages = vesc.Store{}
	flags := o.flagSet()
	if err := flags.Parse(args); err != nil || o.version {
		return o, err
	}
	switch {
	case flags.NArg() > 0:
		if o.Main.Path, o.Args = flags.Arg(0), flags.Args()[1:]; o.Main.Path == "" {
			return nil, errors.New("FILE has an empty name")
		}
	case o.interactive || len(o.Expressions) > 0:
	case stdinIsTerminal:
		o.interactive = true
	default:
		o.Main.Path = session.StandardInput
	}
	if o.Main.Path == "" && o.Main.Codec != "" {
		return nil, errors.New("-codec needs a FILE")
	}
	scripts := append(slices.Clone(o.Setup), o.Main)
	if i := slices.IndexFunc(scripts, session.Script.IsStdin); i >= 0 && slices.ContainsFunc(scripts[i+1:], session.Script.IsStdin) {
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
		o.Setup = append(o.Setup, session.Script{Path: path})
		return nil
	})
	flags.Func("e", "", func(text string) error {
		o.Expressions = append(o.Expressions, text)
		return nil
	})
	flags.Func("codec", "", func(name string) (err error) {
		o.Main.Codec, err = compression.ParseFormat(name)
		return err
	})
	flags.Func("packages", "", func(dir string) error {
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			return errors.New("want the folder of a checkout of the package store")
		}
		o.Options.Packages = vesc.Store{FS: os.DirFS(dir), Name: dir}
		return nil
	})
	flags.Func("screen", "", func(path string) (err error) {
		o.Picture, err = session.NewPicture(path)
		return err
	})
	flags.Func("timeout", "", func(text string) (err error) {
		if o.Timeout, err = time.ParseDuration(text); err != nil || o.Timeout < 0 {
			return errors.New("want a time with its unit, such as 500ms, 2s or 1h")
		}
		return nil
	})
	flags.Func("max-memory", "", setSize(&o.Options.MaxMemory))
	flags.Func("max-depth", "", setCount(&o.Options.MaxDepth, math.MaxInt32))
	flags.Func("max-processes", "", setCount(&o.Options.MaxProcesses, 100_000_000))
	flags.Func("max-nesting", "", setCount(&o.Options.MaxNesting, 100_000))
	flags.Func("max-token-size", "", setSize(&o.Options.MaxTokenSize))
	flags.Func("max-file-size", "", setSize(&o.Options.MaxFileSize))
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
