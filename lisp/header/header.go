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
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/tokpar"
)

// A Target is what a script is written for. The zero Target says nothing.
type Target struct {
	// Device is a stock device's name or a profile's path, as package device loads it.
	Device string
	Wide   bool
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
func (t *Target) set(flags, folder string) error {
	name, device := flags, ""
	if i := strings.IndexAny(flags, " \t="); i >= 0 {
		name, device = flags[:i], strings.TrimSpace(flags[i+1:])
	}
	switch {
	case *t != Target{}:
		return errors.New("an earlier comment has already said what the script is for")
	case flags == "-wide":
		t.Wide = true
	case name != "-device" || device == "":
		return fmt.Errorf("want -device D or -wide after lbm:, but found %q", flags)
	case isPath(device) && !filepath.IsAbs(device):
		t.Device = filepath.Join(folder, device)
	default:
		t.Device = device
	}
	return nil
}

// isPath tells a file from a stock name, whose version may have a dot too.
func isPath(device string) bool {
	name, _, _ := strings.Cut(device, "@")
	return strings.ContainsAny(name, `./\`)
}
