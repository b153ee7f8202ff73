package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/lbm-go/lbm/cmd/internal/build"
	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/lbmz"
)

// A mode is what lbmc is asked to do. Its value is the flag that asks.
type mode string

const (
	modeEncode  mode = ""
	modeDecode  mode = "d"
	modeList    mode = "l"
	modeCheck   mode = "check"
	modeCompare mode = "compare"
	modeEmit    mode = "emit-decoder"
	modeFormat  mode = "fmt"
)

// options are the command line.
type options struct {
	mode       mode
	files      []string
	output     string // empty if each file's name decides
	decoderDir string
	version    bool
	verbose    bool
	codec      compression.Format // empty if -d is to detect it
	maxSize    int64              // 0 for no limit

	rewrite, showDiff bool // -w and -check, with -fmt

	window    int // as lbmz.Options has it
	table     lbmz.Table
	keepLines bool
	wide      bool
	bundle    bool

	packagesDir string
	device      string
	minify      build.MinifyLevel
	prune       bool
	keep        []string
	mapFile     string
	pkg         packageOptions

	format    format
	variable  string // empty if each file's name decides
	goPackage string
	address   uint32
}

// packageOptions describe a .vescpkg. An empty one leaves that to the manifest.
type packageOptions struct {
	name             string
	description, qml string // files
	fullscreen       *bool
}

func (p *packageOptions) setFullscreen(text string) error {
	fullscreen, err := strconv.ParseBool(text)
	p.fullscreen = &fullscreen
	return err
}

func parseOptions(args []string) (*options, error) {
	o := &options{format: formatBin, goPackage: "main"}
	var filterInput string
	flags := o.flagSet(&filterInput)
	var err error
	if o.files, err = cli.ParseAnywhere(flags, args); err != nil || o.version {
		return o, err
	}

	var given []string
	flags.Visit(func(f *flag.Flag) {
		switch m := mode(f.Name); m {
		case modeDecode, modeList, modeCheck, modeCompare, modeEmit, modeFormat:
			if f.Value.String() == "false" {
				return
			}
			o.showDiff = o.mode == modeCheck && m == modeFormat // they are visited in this order
			o.mode = m
		}
		given = append(given, f.Name)
	})
	if err := o.settleFiles(filterInput); err != nil {
		return nil, err
	}
	if o.codec == "" && o.mode != modeDecode {
		o.codec = compression.LBMZ
	}
	for _, name := range given {
		if other := o.conflict(name); other != "" {
			return nil, fmt.Errorf("-%s does not go with %s", name, other)
		}
	}
	if o.rewrite && (o.mode != modeFormat || slices.Contains(o.files, standardStream)) {
		return nil, errors.New("-w needs -fmt and a FILE")
	}
	if (!o.rewrites() && len(o.keep) > 0) || (o.minify == build.MinifyNone && o.mapFile != "") {
		return nil, errors.New("-keep and -map need -minify, though -keep also goes with -prune")
	}
	return o, o.checkIdentifiers()
}

func (o *options) flagSet(filterInput *string) *flag.FlagSet {
	flags := flag.NewFlagSet("lbmc", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	for _, m := range []mode{modeDecode, modeList, modeCheck, modeCompare, modeFormat} {
		flags.Bool(string(m), false, "")
	}
	flags.Func(string(modeEmit), "", setOnce(&o.decoderDir))
	flags.Func("i", "", setOnce(filterInput))
	flags.Func("o", "", setOnce(&o.output))
	flags.Func("name", "", setOnce(&o.variable))
	flags.StringVar(&o.goPackage, "package", o.goPackage, "")
	flags.BoolVar(&o.version, "version", false, "")
	flags.BoolVar(&o.verbose, "v", false, "")
	flags.BoolVar(&o.rewrite, "w", false, "")
	flags.BoolVar(&o.keepLines, "g", false, "")
	flags.BoolVar(&o.bundle, "bundle", true, "")
	flags.Func("codec", "", setChoice(&o.codec, allCodecs()...))
	flags.Func("format", "", setChoice(&o.format, formatBin, formatC, formatGo, formatHex))
	flags.TextVar(&o.table, "table", lbmz.Table1, "")
	flags.Func("window", "", o.setWindow)
	flags.Func("max-size", "", o.setMaxSize)
	flags.Func("address", "", o.setAddress)
	flags.Func("packages", "", setOnce(&o.packagesDir))
	flags.BoolVar(&o.wide, "wide", false, "")
	flags.Func("device", "", setOnce(&o.device))
	flags.Var(&o.minify, "minify", "")
	flags.BoolVar(&o.prune, "prune", false, "")
	flags.Func("keep", "", o.addKeep)
	flags.Func("map", "", setOnce(&o.mapFile))
	flags.Func("pkg-name", "", setOnce(&o.pkg.name))
	flags.Func("pkg-description", "", setOnce(&o.pkg.description))
	flags.Func("pkg-qml", "", setOnce(&o.pkg.qml))
	flags.BoolFunc("pkg-fullscreen", "", o.pkg.setFullscreen)
	return flags
}

func setOnce(name *string) func(string) error {
	return func(text string) error {
		if text == "" {
			return errors.New("want a name")
		} else if *name != "" {
			return fmt.Errorf("it is already %q", *name)
		}
		*name = text
		return nil
	}
}

func setChoice[T ~string](choice *T, choices ...T) func(string) error {
	return func(text string) error {
		if *choice = T(text); !slices.Contains(choices, *choice) {
			return fmt.Errorf("want one of %s", strings.Trim(fmt.Sprint(choices), "[]"))
		}
		return nil
	}
}

func (o *options) addKeep(text string) error {
	names := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
	if len(names) == 0 {
		return errors.New("want a name")
	}
	o.keep = append(o.keep, names...)
	return nil
}

func (o *options) setWindow(text string) error {
	var size cli.Size
	if size.Set(text) != nil || size > lbmz.MaxWindow {
		return fmt.Errorf("want 0 to %d", lbmz.MaxWindow)
	}
	if o.window = int(size); size == 0 {
		o.window = lbmz.NoWindow
	}
	return nil
}

func (o *options) setMaxSize(text string) error {
	err := (*cli.Size)(&o.maxSize).Set(text)
	if err == nil && o.maxSize == 0 {
		return errors.New("want at least 1")
	}
	return err
}

func (o *options) setAddress(text string) error {
	address, err := strconv.ParseUint(text, 0, 32)
	// With a bare leading zero it is most likely hexadecimal that lacks its 0x.
	if err != nil || (address != 0 && text[0] == '0' && !strings.EqualFold(text[:2], "0x")) {
		return fmt.Errorf("want 0 to %#x, in decimal or with 0x", uint32(math.MaxUint32))
	}
	o.address = uint32(address)
	return nil
}

// settleFiles decides what is read, and whether it all goes to one output.
func (o *options) settleFiles(filterInput string) error {
	switch {
	case o.mode == modeEmit && len(o.files) > 0:
		return errors.New("-emit-decoder takes no FILE")
	case o.mode == modeEmit:
		return nil
	case filterInput != "" && len(o.files) > 0:
		return errors.New("give either -i or FILE, not both")
	case filterInput != "":
		o.files = []string{filterInput}
	case len(o.files) == 0 && (o.mode == modeDecode || o.mode == modeFormat || o.codec != ""):
		o.files = []string{standardStream}
	case len(o.files) == 0:
		return errors.New("no FILE to read; - is standard input")
	case len(o.files) > 1 && o.output != "":
		return errors.New("-o does not go with several files")
	case len(o.files) > 1 && o.variable != "":
		return errors.New("-name does not go with several files")
	case len(o.files) > 1 && o.mapFile != "":
		return errors.New("-map does not go with several files")
	case o.minify == build.MinifyLocals && slices.Contains(o.files, string(build.MinifyAll)):
		return errors.New("write -minify=all with its =, or ./all for a file of that name")
	case slices.Contains(o.files, ""):
		return errors.New("a FILE has an empty name")
	}
	if i := slices.Index(o.files, standardStream); i >= 0 && slices.Contains(o.files[i+1:], standardStream) {
		return errors.New("standard input can be read only once")
	}
	if o.output == "" && (filterInput != "" || o.mode == modeDecode) {
		o.output = standardStream
	}
	return nil
}

// conflict returns the setting under which the named flag would have no effect, or "".
func (o *options) conflict(name string) string {
	is := func(names ...string) bool { return slices.Contains(names, name) }
	switch {
	case name == string(o.mode):
		return ""
	case o.mode == modeDecode && !is("i", "o", "v", "codec", "max-size"),
		o.mode == modeList && !is("i"),
		o.mode == modeCheck && !is("i", "bundle", "packages", "device", "wide"),
		o.mode == modeCompare && !is("i", "window", "table"),
		o.mode == modeFormat && !is("i", "w", "check"),
		o.mode == modeEmit && !is("table"):
		return "-" + string(o.mode)
	case is("w") && o.showDiff:
		return "-check"
	case is("window", "table") && o.codec != compression.LBMZ,
		is("g", "bundle", "packages", "device", "wide") && !bundles(o.codec) && !o.rewrites(),
		is("g") && takesSource(o.codec) && !bundles(o.codec),
		is("bundle") && isVESC(o.codec),
		strings.HasPrefix(name, "pkg-") && o.codec != codecPackage:
		return "-codec " + string(o.codec)
	case is("wide") && is("device"):
		return "-wide cannot go with -device"
	case is("packages") && !o.bundle:
		return "-bundle=false"
	case is("name") && o.format != formatC && o.format != formatGo,
		is("package") && o.format != formatGo,
		is("address") && o.format != formatHex:
		return "-format " + string(o.format)
	}
	return ""
}
