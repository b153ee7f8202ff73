// Package header reads the comment in which a script says what it is written for:
//
//	; lbm: -device vesc-express
//	; lbm: -wide
//
// The comment must come before the script's first form. The commands and the language server honour it.
package header

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/tokpar"
)

// A Target is what a script is written for. The zero Target says nothing.
type Target struct {
	// Device is a stock device's name or a profile's path, as package device loads it.
	Device string
	// Vehicle is what that device drives, and Rig the file of a rig that a test is for, as package rig loads them.
	Vehicle, Rig string
	Wide         bool
}

// Read returns the target of the script at path, and reads src only as far as the first form.
// A profile's path starts from the script's folder. What is not Lisp source has no target.
// A comment that has a flag after "lbm:" but cannot be followed is a [*lisp.Error].
func Read(path string, src io.Reader) (target Target, err error) {
	tokens := tokpar.NewTokenizer(tokpar.NewTextStream(src))
	tokens.KeepComments = true
	for {
		tok, err := tokens.Next()
		if err != nil || tok.Kind != tokpar.Comment {
			return target, nil
		}
		flags, ours := strings.CutPrefix(strings.TrimLeft(tok.Text, "; \t"), "lbm:")
		if flags = strings.TrimSpace(flags); !ours || !strings.HasPrefix(flags, "-") {
			continue
		}
		if err := target.set(flags, filepath.Dir(path)); err != nil {
			at := lisp.Position{File: path, Line: tok.Pos.Line, Column: tok.Pos.Column}
			return Target{}, &lisp.Error{Symbol: "read_error", Pos: at, Message: err.Error()}
		}
	}
}

// set takes all that follows -device for its value, so that a path may have spaces.
// flagPattern finds each flag with its value, which may have spaces in it.
var flagPattern = regexp.MustCompile(`(?:^|\s+)-(device|rig|vehicle|wide)\b=?`)

func (t *Target) set(flags, folder string) error {
	if *t != (Target{}) {
		return errors.New("an earlier comment has already said what the script is for")
	}
	wrong := fmt.Errorf("want -device D, with any -vehicle V, or -rig FILE or -wide after lbm:, but found %q", flags)
	names, values := flagPattern.FindAllStringSubmatch(flags, -1), flagPattern.Split(flags, -1)
	if len(names) == 0 || values[0] != "" {
		return wrong
	}
	fields := map[string]*string{"device": &t.Device, "rig": &t.Rig, "vehicle": &t.Vehicle}
	for i, name := range names {
		value := ""
		if i+1 < len(values) {
			value = strings.TrimSpace(values[i+1])
		}
		if (value == "") != (name[1] == "wide") {
			return wrong
		} else if value == "" {
			t.Wide = true
		} else if (isPath(value) || name[1] == "rig") && !filepath.IsAbs(value) {
			*fields[name[1]] = filepath.Join(folder, value)
		} else {
			*fields[name[1]] = value
		}
	}
	if hasVehicle := t.Vehicle != ""; (hasVehicle && t.Device == "") || (len(names) > 1 && !(hasVehicle && len(names) == 2)) {
		return wrong
	}
	return nil
}

// isPath tells a file from a stock name, whose version may have a dot too.
func isPath(device string) bool {
	name, _, _ := strings.Cut(device, "@")
	return strings.ContainsAny(name, `./\`)
}
