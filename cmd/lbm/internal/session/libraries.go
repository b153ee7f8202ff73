package session

import (
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/crypto"
	"github.com/lbm-go/lbm/lisp/ext/dsp"
	"github.com/lbm-go/lbm/lisp/ext/file"
	"github.com/lbm-go/lbm/lisp/ext/json"
	"github.com/lbm-go/lbm/lisp/ext/pattern"
)

// libraries returns all that need no screen.
func libraries() []*lisp.Extension {
	return []*lisp.Extension{json.Extension(), pattern.Extension(), crypto.Extension(), dsp.Extension(), file.Unconfined()}
}
