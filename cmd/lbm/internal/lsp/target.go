package lsp

import (
	"bytes"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/editor"
	"github.com/lbm-go/lbm/lisp/ext"
	"github.com/lbm-go/lbm/lisp/header"
)

// A target is what a program is for: a device, a Go host, or neither.
type target struct {
	profile *device.Profile
	host    *lisp.Extension
	wide    bool
	// vocabulary is made when it is first needed.
	vocabulary func() *vocabulary
}

type targetKey struct {
	Settings
	hostFile string
}

// targetOf goes by the script's first comment, then by a host's file above it, and then by the settings.
// It returns a target also with an error.
func (w *workspace) targetOf(main string) (*target, error) {
	text, _ := w.read(main)
	said, err := header.Read(main, bytes.NewReader(text))
	key := targetKey{Settings: Settings{said.Device, said.Wide}}
	if said.Device == "" {
		key.hostFile = hostFileAbove(main)
	}
	if key == (targetKey{}) {
		key.Settings = w.settings
		if key.Device != "" && len(w.roots) > 0 && filepath.IsLocal(key.Device) && w.versionOf(path.Join(w.roots[0], key.Device)).size > 0 && isLisp(key.Device) {
			key.Device = path.Join(w.roots[0], key.Device)
		}
	}
	if w.targets[key] == nil {
		t := new(target)
		t.vocabulary = sync.OnceValue(t.learn)
		if err := t.load(key); err != nil {
			return t, err
		}
		w.targets[key] = t
	}
	return w.targets[key], err
}

func hostFileAbove(name string) string {
	for folder := path.Dir(name); filepath.IsAbs(folder); folder = path.Dir(folder) {
		if info, err := os.Stat(path.Join(folder, editor.HostFile)); err == nil && info.Mode().IsRegular() {
			return path.Join(folder, editor.HostFile)
		} else if folder == path.Dir(folder) {
			break
		}
	}
	return ""
}

func (t *target) load(key targetKey) (err error) {
	if key.Device != "" {
		t.profile, err = device.Load(key.Device)
		return err
	} else if t.wide = key.Wide; key.hostFile == "" {
		return nil
	}
	content, err := os.ReadFile(key.hostFile)
	if err == nil {
		t.host, t.wide, err = editor.Import(content)
	}
	if err != nil {
		t.host = nil
		return cli.InFile(key.hostFile, err)
	}
	return nil
}

// A vocabulary is the names that a program can use without defining them.
type vocabulary struct {
	names []string
	help  map[string]string // whose first line is the usage
	// profiles know which symbols a function takes, and symbols has them all.
	profiles []*device.Profile
	symbols  []string
}

// learn takes a script that is for nothing in particular to be for the desktop or for either stock device.
func (t *target) learn() *vocabulary {
	v := &vocabulary{help: map[string]string{}}
	switch in := lisp.New(lisp.Options{Wide: t.wide}); {
	case t.profile != nil:
		v.addDevice(t.profile)
	case t.host != nil:
		in.Use(t.host)
		v.add(in)
	default:
		in.Use(ext.All(nil, nil)...)
		v.add(in)
		for _, stock := range []string{"vesc", "vesc-express"} {
			if profile, err := device.Load(stock); err == nil && !t.wide {
				v.addDevice(profile)
			}
		}
	}
	slices.Sort(v.names)
	slices.Sort(v.symbols)
	v.symbols = slices.Compact(v.symbols)
	return v
}

func (v *vocabulary) add(in *lisp.Interp) {
	for _, name := range in.Builtins() {
		if _, known := v.help[name]; !known {
			v.names = append(v.names, name)
			v.help[name], _ = in.Doc(name)
		}
	}
}

func (v *vocabulary) addDevice(profile *device.Profile) {
	if d, err := profile.New(device.Options{Lisp: lisp.Options{Stdout: io.Discard}}); err == nil {
		v.add(d.Interp())
		d.Close()
	}
	v.profiles = append(v.profiles, profile)
	for _, name := range profile.Names() {
		v.symbols = append(v.symbols, profile.Symbols(name, 0)...)
	}
}

// symbolsFor returns those that a function takes as an argument, or nil.
func (v *vocabulary) symbolsFor(function string, argument int) (symbols []string) {
	for _, profile := range v.profiles {
		symbols = append(symbols, profile.Symbols(function, argument)...)
	}
	slices.Sort(symbols)
	return slices.Compact(symbols)
}
