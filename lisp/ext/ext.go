// Package ext lists the libraries in its folders. A host that wants only some imports those alone.
package ext

import (
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/crypto"
	"github.com/lbm-go/lbm/lisp/ext/display"
	"github.com/lbm-go/lbm/lisp/ext/dsp"
	"github.com/lbm-go/lbm/lisp/ext/json"
	"github.com/lbm-go/lbm/lisp/ext/pattern"
	"github.com/lbm-go/lbm/lisp/ext/regexp"
	"github.com/lbm-go/lbm/lisp/ext/text"
	"github.com/lbm-go/lbm/lisp/ext/time"
)

// All returns every library, for [lisp.Interp.Use]. A later release may have more.
// The one that reaches files is there only if the caller gives it, as package file makes it. Drawings go to screen.
func All(files *lisp.Extension, screen *display.Screen) []*lisp.Extension {
	all := []*lisp.Extension{
		json.Extension(),
		text.Extension(),
		regexp.Extension(),
		time.Extension(),
		pattern.Extension(),
	}
	if files != nil {
		all = append(all, files)
	}
	return append(all, crypto.Extension(), dsp.Extension(), display.Extension(screen))
}
