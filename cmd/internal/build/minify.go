package build

import (
	"bytes"
	"errors"
	"slices"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/minify"
	"github.com/lbm-go/lbm/tokpar"
)

// A MinifyLevel says which names are shortened. It is the value of a flag -minify, which may stand alone.
type MinifyLevel string

// The levels.
const (
	MinifyNone   MinifyLevel = ""
	MinifyLocals MinifyLevel = "locals"
	MinifyAll    MinifyLevel = "all"
)

func (l *MinifyLevel) String() string   { return string(*l) }
func (l *MinifyLevel) IsBoolFlag() bool { return true }

func (l *MinifyLevel) Set(text string) error {
	level, ok := map[string]MinifyLevel{"false": MinifyNone, "true": MinifyLocals, "locals": MinifyLocals, "all": MinifyAll}[text]
	if !ok {
		return errors.New("want -minify or -minify=all")
	}
	*l = level
	return nil
}

// MinifyOptions say what may be renamed.
type MinifyOptions struct {
	Level MinifyLevel
	// Keep has names that stay, besides the device's.
	Keep []string
	// Page is the QML of a package. Every name in it stays.
	Page string
	// ScriptOnly is for a format that does not store the imports, which therefore stay as they are.
	ScriptOnly bool
	// IgnoresValue is for a format that only devices run.
	IgnoresValue bool
}

// Minify rewrites the Sources, and returns what it renamed.
func (p *Program) Minify(opts MinifyOptions) (names *minify.Map, err error) {
	err = p.rewrite(opts, func(sources []lisp.Source, opts minify.Options) (renamed []lisp.Source, err error) {
		renamed, names, err = minify.Rename(sources, opts)
		return renamed, err
	})
	return names, err
}

// Prune takes what nothing uses out of the Sources, and returns notes on that. It ignores opts.Level.
func (p *Program) Prune(opts MinifyOptions) (notes []lisp.Warning, err error) {
	err = p.rewrite(opts, func(sources []lisp.Source, opts minify.Options) (pruned []lisp.Source, err error) {
		pruned, notes, err = minify.Prune(sources, opts)
		return pruned, err
	})
	return notes, err
}

func (p *Program) rewrite(opts MinifyOptions, change func([]lisp.Source, minify.Options) ([]lisp.Source, error)) error {
	ofDevice, err := p.deviceNames()
	if err != nil {
		return err
	}
	// Every name in a source that nothing imports is kept.
	var outside []lisp.Source
	if opts.Page != "" {
		outside = append(outside, lisp.Source{Name: "the QML page", Text: []byte(opts.Page)})
	}
	if opts.ScriptOnly {
		for _, imported := range p.Sources[1:] {
			outside = append(outside, lisp.Source{Name: imported.Name, Text: imported.Text})
		}
	}
	changed, err := change(slices.Concat(p.Sources, outside), minify.Options{
		Globals: opts.Level == MinifyAll, Keep: slices.Concat(opts.Keep, ofDevice), Wide: p.opts.Wide, IgnoresValue: opts.IgnoresValue,
	})
	if err == nil {
		p.Sources = changed[:len(p.Sources)]
	}
	return err
}

// deviceNames returns the names of the device, which without a profile may be either stock one.
func (p *Program) deviceNames() (names []string, err error) {
	if p.opts.Profile != nil {
		return p.opts.Profile.Names(), nil
	}
	for _, stock := range []string{"vesc", "vesc-express"} {
		profile, err := device.Load(stock)
		if err != nil {
			return nil, err
		}
		names = append(names, profile.Names()...)
	}
	return names, nil
}

// Mentions reports whether name is a symbol in any of the Sources.
func (p *Program) Mentions(name string) bool {
	return slices.ContainsFunc(p.Sources, func(source lisp.Source) bool {
		tokens := tokpar.NewTokenizer(tokpar.NewTextStream(bytes.NewReader(source.Text)))
		for {
			if tok, err := tokens.Next(); err != nil || tok.Kind == tokpar.End {
				return false
			} else if tok.Kind == tokpar.Symbol && tok.Text == name {
				return true
			}
		}
	})
}
