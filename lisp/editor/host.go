package editor

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// HostFile is the name under which lbm -lsp looks for what [Export] returns, in a script's folder and those above it.
const HostFile = "lbm-host.json"

const hostVersion = 1

type hostFile struct {
	Version int        `json:"version"`
	Wide    bool       `json:"wide"`
	Names   []hostName `json:"names"`
}

type hostName struct {
	Usage string `json:"usage"`
	Doc   string `json:"doc,omitempty"`
}

// Export describes all that in has beside the language: its mode, extensions, host functions and globals.
// docs has the help for any of their names, and may be nil.
func Export(in *lisp.Interp, docs map[string]string) ([]byte, error) {
	var file hostFile
	for _, name := range in.Builtins() {
		own, _ := in.Doc(name)
		if standard, _ := lisp.Doc(name); own != standard {
			usage, doc, _ := strings.Cut(own, "\n")
			file.Names = append(file.Names, hostName{usage, doc})
		}
	}
	s, err := (*host.Interp)(in).Acquire()
	if err != nil {
		return nil, err
	}
	defer s.Release()
	for _, symbol := range s.Symbols.Symbols() {
		if v := s.Bound(symbol); s.Defined(symbol) || s.IsFixed(v) {
			least, most, usage, _ := s.Signature(symbol)
			file.Names = append(file.Names, hostName{formOf(symbol.Name, usage, least, most), docs[symbol.Name]})
		}
	}
	slices.SortStableFunc(file.Names, func(a, b hostName) int { return strings.Compare(a.Usage, b.Usage) })
	file.Version, file.Wide = hostVersion, s.Mode == value.Wide
	return json.MarshalIndent(file, "", "\t")
}

// formOf returns usage if that allows just so many arguments, and otherwise a form that does.
func formOf(name, usage string, least, most int) string {
	if usage == "" {
		return name
	} else if form := code.ParseForm(usage); form.Name == name && form.Min == least && (form.Max == most || strings.HasPrefix(usage, "(") && most == code.Many) {
		return usage
	}
	optional := " more..."
	if most != code.Many {
		optional = strings.Repeat(" [x]", most-least)
	}
	return "(" + name + strings.Repeat(" x", least) + optional + ")"
}

// Import reads what Export has returned. The extension is for checks and help: its functions fail.
func Import(exported []byte) (names *lisp.Extension, wide bool, err error) {
	var file hostFile
	if err := json.Unmarshal(exported, &file); err != nil {
		return nil, false, err
	} else if file.Version != hostVersion {
		return nil, false, fmt.Errorf("its version is %d, and this lbm reads %d", file.Version, hostVersion)
	}
	names = &lisp.Extension{Name: "the host"}
	seen := map[string]bool{}
	for _, name := range file.Names {
		f := lisp.Function{Form: name.Usage, Doc: name.Doc, Source: "nil"}
		if strings.HasPrefix(name.Usage, "(") {
			f.Source, f.Run = "", func(c lisp.Call) lisp.Value {
				c.Fail("eval_error", "only the host has this function")
				return lisp.Value{}
			}
		}
		if !seen[f.Name()] {
			seen[f.Name()], names.Functions = true, append(names.Functions, f)
		}
	}
	return names, file.Wide, lisp.New(lisp.Options{}).Use(names)
}
