package main

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/report"
	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/cmd/lbm/internal/testrun"
	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/header"
)

// options are the command line.
type options struct {
	session.Config
	interactive bool
	version     bool
	peaks       bool
	device      string // the name or the path of the Profile
	nameMap     string // the path of what lbmc -map wrote
	tests       testrun.Options
}

// needs gives, for a flag, another without which it means nothing.
var needs = map[string]string{"cover": "test", "run": "test", "v": "test", "trace": "device", "peaks": "device", "boots": "device"}

// excludes gives, for a flag, those that cannot go with it.
var excludes = map[string][]string{"test": {"e", "i", "codec", "screen", "peaks", "boots"}, "for": {"i"}, "boots": {"i"}, "wide": {"device"}}

func parseOptions(args []string, stdinIsTerminal bool) (*options, error) {
	o := new(options)
	o.Options.Packages = vesc.Store{}
	flags := o.flagSet()
	err := flags.Parse(args)
	if err == nil && o.Testing {
		o.tests.Paths, err = cli.ParseAnywhere(flags, flags.Args())
	}
	if err != nil || o.version {
		return o, err
	}
	given := map[string]bool{}
	flags.Visit(func(f *flag.Flag) { given[f.Name] = f.Value.String() != "false" })
	if err := checkCombination(given); err != nil {
		return nil, err
	} else if !o.Testing {
		return o, o.chooseMain(flags.Args(), stdinIsTerminal)
	} else if slices.ContainsFunc(o.Setup, session.Script.IsStdin) {
		return nil, errors.New("-test cannot read standard input, since each test reads its files again")
	} else if !given["timeout"] {
		o.Timeout = testrun.DefaultTimeout
	}
	return o, nil
}

func checkCombination(given map[string]bool) error {
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if other := needs[name]; given[name] && other != "" && !given[other] {
			return fmt.Errorf("-%s needs -%s", name, other)
		}
		for _, other := range excludes[name] {
			if given[name] && given[other] {
				return fmt.Errorf("-%s cannot go with -%s", name, other)
			}
		}
	}
	return nil
}

// chooseMain decides from the operands whether to run a file, standard input or the REPL.
func (o *options) chooseMain(operands []string, stdinIsTerminal bool) error {
	switch {
	case len(operands) > 0:
		if o.Main.Path, o.Args = operands[0], operands[1:]; o.Main.Path == "" {
			return errors.New("FILE has an empty name")
		}
	case o.interactive || len(o.Expressions) > 0:
	case stdinIsTerminal && o.For > 0:
		return errors.New("-for needs a FILE or -e")
	case stdinIsTerminal:
		o.interactive = true
	default:
		o.Main.Path = session.StandardInput
	}
	if o.Main.Path == "" && o.Main.Codec != "" {
		return errors.New("-codec needs a FILE")
	}
	scripts := append(slices.Clone(o.Setup), o.Main)
	if i := slices.IndexFunc(scripts, session.Script.IsStdin); i >= 0 && slices.ContainsFunc(scripts[i+1:], session.Script.IsStdin) {
		return errors.New("standard input can be read only once")
	}
	return nil
}

// loadFiles reads those that flags name. A fault in one is no wrong usage.
func (o *options) loadFiles(reporter *report.Reporter) (err error) {
	if o.nameMap != "" {
		if err := reporter.LoadNames(o.nameMap); err != nil {
			return cli.InFile(o.nameMap, err)
		}
	}
	if err := o.followHeader(); err != nil {
		return err
	}
	if o.device != "" {
		reporter.Sources.Note(o.device)
		o.Profile, err = device.Load(o.device)
	}
	return err
}

// followHeader takes the target from the first comment of FILE, unless a flag gives one.
func (o *options) followHeader() error {
	if info, err := os.Stat(o.Main.Path); err != nil || !info.Mode().IsRegular() || o.device != "" || o.Options.Wide {
		return nil
	}
	file, err := os.Open(o.Main.Path)
	if err != nil {
		return nil // running it tells of that
	}
	defer file.Close()
	target, err := header.Read(o.Main.Path, file)
	o.device, o.Options.Wide = target.Device, target.Wide
	return err
}
