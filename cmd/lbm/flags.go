package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/cmd/lbm/internal/watch"
	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/vesc"
)

func (o *options) flagSet() *flag.FlagSet {
	flags := flag.NewFlagSet("lbm", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&o.interactive, "i", false, "")
	flags.BoolVar(&o.version, "version", false, "")
	flags.BoolVar(&o.target.Wide, "wide", false, "")
	flags.Func("s", "", func(path string) error {
		o.Setup = append(o.Setup, session.Script{})
		return setName(&o.Setup[len(o.Setup)-1].Path)(path)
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
	flags.Func("map", "", setName(&o.nameMap))
	flags.Func("screen", "", func(path string) (err error) {
		o.Picture, err = session.NewPicture(path)
		return err
	})

	flags.Func("device", "", func(name string) error {
		o.secondDevice = o.target.Device != ""
		return setName(&o.target.Device)(name)
	})
	flags.Func("rig", "", setName(&o.target.Rig))
	flags.Func("vehicle", "", setName(&o.target.Vehicle))
	flags.Func("replay", "", setName(&o.replay))
	flags.Func("watch", "", func(names string) error {
		o.watch.names = append(o.watch.names, strings.Split(names, ",")...)
		if slices.Contains(o.watch.names, "") {
			return errors.New("want names with commas between them")
		}
		return nil
	})
	flags.Func("csv", "", setName(&o.watch.csv))
	flags.Func("plot", "", func(path string) error {
		o.watch.plot = path
		return watch.CheckPlotName(path)
	})
	flags.Func("every", "", setTime(&o.watch.interval, time.Millisecond))
	o.link.declare(flags)
	flags.Func("listen", "", setName(&o.listen))
	flags.BoolVar(&o.view, "view", false, "")
	flags.Func("for", "", setTime(&o.For, 1))
	flags.BoolFunc("trace", "", func(pattern string) (err error) {
		if on, notBool := strconv.ParseBool(pattern); notBool != nil {
			o.Trace, err = regexp.Compile("(?i)" + pattern)
		} else if o.Trace = nil; on {
			o.Trace = regexp.MustCompile("")
		}
		return err
	})
	flags.BoolVar(&o.QuietTraps, "quiet-traps", false, "")
	flags.Func("boots", "", func(text string) (err error) {
		if o.Boots, err = strconv.Atoi(text); err != nil || o.Boots < 1 {
			return errors.New("expected a whole number above 0")
		}
		return nil
	})
	flags.BoolVar(&o.peaks, "peaks", false, "")

	flags.BoolVar(&o.debug, "debug", false, "")
	flags.BoolVar(&o.lsp, "lsp", false, "")
	flags.BoolVar(&o.dap, "dap", false, "")
	flags.Func("cpuprofile", "", setName(&o.cpuProfile))

	flags.BoolVar(&o.Testing, "test", false, "")
	flags.BoolVar(&o.tests.Cover, "cover", false, "")
	flags.BoolVar(&o.tests.Update, "update", false, "")
	flags.BoolVar(&o.tests.Verbose, "v", false, "")
	flags.Func("run", "", func(pattern string) (err error) {
		o.tests.Match, err = regexp.Compile("(?i)" + pattern)
		return err
	})

	flags.Func("timeout", "", setTime(&o.Timeout, 0))
	flags.Func("max-memory", "", setSize(&o.Options.MaxMemory))
	flags.Func("max-depth", "", setCount(&o.Options.MaxDepth, math.MaxInt32))
	flags.Func("max-processes", "", setCount(&o.Options.MaxProcesses, 100_000_000))
	flags.Func("max-nesting", "", setCount(&o.Options.MaxNesting, 100_000))
	flags.Func("max-token-size", "", setSize(&o.Options.MaxTokenSize))
	flags.Func("max-file-size", "", setSize(&o.Options.MaxFileSize))
	return flags
}

func setName(name *string) func(string) error {
	return func(text string) error {
		if *name = text; text == "" {
			return errors.New("want a name")
		}
		return nil
	}
}

func setTime(span *time.Duration, least time.Duration) func(string) error {
	return func(text string) (err error) {
		if *span, err = time.ParseDuration(text); err != nil || *span < least {
			return errors.New("want a time above zero with its unit, such as 500ms, 2s or 1h")
		}
		return nil
	}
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
