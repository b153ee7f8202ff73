package session

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp/debug"
	"github.com/lbm-go/lbm/tokpar"
)

// Evaluate evaluates source in a frame of a debugger's stop, within a time limit.
func Evaluate(f debug.Frame, source string) (debug.Variable, error) {
	const longest = 3 * time.Second
	ctx, cancel := context.WithTimeoutCause(context.Background(), longest, TimeoutError(longest))
	defer cancel()
	return f.Eval(ctx, source)
}

// Title names a process at a stop.
func Title(p debug.Process) string {
	title := strings.TrimSpace(fmt.Sprint("process ", p.ID, " ", p.Name))
	if p.Node != "" {
		title += " on " + p.Node
	}
	return title
}

// LineWithCode returns the first line of a script, from the given one on, where a breakpoint can stand, or 0.
// That is one that has more than comments and closing brackets.
func LineWithCode(script []byte, from int) int {
	tokens := tokpar.NewTokenizer(tokpar.NewTextStream(bytes.NewReader(script)))
	for {
		tok, err := tokens.Next()
		if err != nil || tok.Kind == tokpar.End {
			return 0
		} else if tok.Pos.Line >= from && !strings.Contains(")}]", tok.Text) && !strings.HasPrefix(tok.Text, "@") {
			return tok.Pos.Line
		}
	}
}
