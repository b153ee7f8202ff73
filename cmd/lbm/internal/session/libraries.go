package session

import (
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/crypto"
	"github.com/lbm-go/lbm/lisp/ext/display"
	"github.com/lbm-go/lbm/lisp/ext/dsp"
	"github.com/lbm-go/lbm/lisp/ext/file"
	"github.com/lbm-go/lbm/lisp/ext/json"
	"github.com/lbm-go/lbm/lisp/ext/pattern"
)

// libraries returns all that a script has when it runs as no device.
func libraries(screen *display.Screen) []*lisp.Extension {
	return []*lisp.Extension{
		json.Extension(), pattern.Extension(), crypto.Extension(), dsp.Extension(), file.Unconfined(), display.Extension(screen),
	}
}
