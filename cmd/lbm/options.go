package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/report"
	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/cmd/lbm/internal/testrun"
	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device/rig"
	"github.com/lbm-go/lbm/lisp/header"
	"github.com/lbm-go/lbm/lisp/lisptest/harness"
)

// options are the command line.
type options struct {
	session.Config
	interactive     bool
	version         bool
	peaks           bool
	target          header.Target
	secondDevice    bool
	debug, lsp, dap bool
	cpuProfile      string
	replay          string
	watch           watchOptions
	view            bool
	listen          string
	link            linkOptions
	headerErr       error  // of the first comment of FILE
	nameMap         string // the path of what lbmc -map wrote
	tests           testrun.Options
}

// needs gives, for a flag, others without one of which it means nothing.
var needs = map[string][]string{
	"cover": {"test"}, "run": {"test"}, "v": {"test"}, "update": {"test"},
	"trace": {"device", "rig"}, "peaks": {"device", "rig"}, "boots": {"device", "rig"}, "view": {"device", "rig"},
	"vehicle": {"device"}, "replay": {"device"},
	"watch": {"csv", "plot", "view"}, "csv": {"watch"}, "plot": {"watch"}, "every": {"watch"},
	"listen": {"device", "rig"}, "can": {"connect"}, "upload": {"connect"}, "stream": {"connect"}, "read": {"connect"},
	"stop": {"connect"}, "start": {"connect"}, "erase": {"connect"}, "list-can": {"connect"}, "follow": {"connect"}, "force": {"connect"},
	"minify": {"upload"}, "on-save": {"upload"},
}

// excludes gives, for a flag, those that cannot go with it.
var excludes = map[string][]string{
	"test": {"e", "i", "codec", "screen", "peaks", "boots", "watch", "view"},
	"i":    {"boots", "watch", "view"}, "for": {"i"}, "wide": {"device", "rig"}, "rig": {"device"}, "view": {"boots"},
	"listen": {"i", "test", "boots", "connect"}, "on-save": {"i", "watch", "e", "start", "stream"},
	"debug":   {"test", "view", "listen", "watch", "boots", "cpuprofile", "timeout"},
	"connect": {"debug", "cpuprofile", "s", "test", "rig", "vehicle", "replay", "view", "wide", "trace", "peaks", "boots", "screen", "codec"},
}

func parseOptions(args []string, stdinIsTerminal bool) (*options, error) {
	o := &options{watch: watchOptions{interval: 100 * time.Millisecond}}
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
	given["trace"] = o.Trace != nil
	if o.lsp || o.dap {
		return o, o.checkServer(given, flags.NArg())
	} else if !o.Testing && o.target == (header.Target{}) {
		o.target, o.headerErr = session.TargetOf(flags.Arg(0))
		given["device"], given["rig"] = o.target.Device != "", o.target.Rig != ""
	}
	if o.watch.names != nil && !given["device"] && !given["rig"] && !given["connect"] {
		return nil, errors.New("-watch needs -device, -rig or -connect")
	} else if err := checkCombination(given); err != nil {
		return nil, err
	} else if given["connect"] && flags.NArg() > 0 {
		return nil, errors.New("-connect takes no FILE: use -upload or -stream")
	} else if given["connect"] {
		acts := []string{"upload", "stream", "read", "stop", "start", "erase", "list-can", "follow", "watch", "e"}
		o.interactive = o.interactive || !slices.ContainsFunc(acts, func(name string) bool { return given[name] })
		return o, nil
	} else if !o.Testing {
		return o, o.chooseMain(flags.Args(), stdinIsTerminal)
	} else if slices.ContainsFunc(o.Setup, session.Script.IsStdin) {
		return nil, errors.New("-test cannot read standard input, since each test reads its files again")
	} else if !given["timeout"] {
		o.Timeout = testrun.DefaultTimeout
	}
	return o, nil
}

// checkServer allows beside -lsp and -dap only the flags that say what scripts are for.
func (o *options) checkServer(given map[string]bool, operands int) error {
	server := "dap"
	if o.lsp {
		server = "lsp"
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if given[name] && !slices.Contains([]string{server, "device", "wide", "packages"}, name) {
			return fmt.Errorf("-%s cannot go with -%s", server, name)
		}
	}
	if operands > 0 {
		return fmt.Errorf("-%s takes no FILE: the editor names it", server)
	}
	return checkCombination(given)
}

func checkCombination(given map[string]bool) error {
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if others := needs[name]; given[name] && others != nil && !slices.ContainsFunc(others, func(other string) bool { return given[other] }) {
			return fmt.Errorf("-%s needs -%s", name, strings.Join(others, " or -"))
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
	o.interactive = o.interactive || o.debug
	switch {
	case len(operands) > 0:
		if o.Main.Path, o.Args = operands[0], operands[1:]; o.Main.Path == "" {
			return errors.New("FILE has an empty name")
		}
	case o.interactive || len(o.Expressions) > 0 || o.target.Rig != "" || o.view || o.listen != "":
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
	if o.secondDevice {
		reporter.Warning(lisp.Warning{Message: "only the last -device counts: for several devices, write a rig and pass -rig"})
	}
	reporter.Sources.Note(o.target.Device)
	reporter.Sources.Note(o.target.Rig)
	if err = cmp.Or(o.headerErr, o.Aim(o.target)); err == nil && o.replay != "" {
		o.Replay, err = rig.LoadReplay(o.replay)
	}
	if o.interactive && (o.Profile != nil || o.Nodes != nil) {
		o.Harness = func() *harness.Harness { return &harness.Harness{Fail: reporter.Note} }
	}
	return err
}

// store returns that of -packages.
func (o *options) store() vesc.Store {
	store, _ := o.Options.Packages.(vesc.Store)
	return store
}
