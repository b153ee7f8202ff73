package session

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/lisp"
)

// longestValue bounds what -e prints, since a little data that shares its parts can print to any length.
const longestValue = 256 << 20

var errTooLong = fmt.Errorf("the value is cut short after %v; print shows all of it", cli.Size(longestValue))

// printValue evaluates text, and prints its value a piece at a time.
func (s *Session) printValue(ctx context.Context, name, text string) error {
	s.Reporter.Sources.AddText(name, text)
	v, err := s.Interp().Load(ctx, name, strings.NewReader(text))
	if err != nil {
		return err
	}
	if _, err = v.WriteTo(&boundedWriter{ctx, s.stdout, longestValue}); errors.Is(err, errTooLong) {
		_, err = io.WriteString(s.stdout, "...\n")
		s.Reporter.Warning(lisp.Warning{Pos: lisp.Position{File: name}, Message: errTooLong.Error()})
	} else if err == nil {
		_, err = io.WriteString(s.stdout, "\n")
	}
	return err
}

// A boundedWriter fails once its context is done or its room is used up.
type boundedWriter struct {
	ctx  context.Context
	dst  io.Writer
	room int
}

func (w *boundedWriter) Write(p []byte) (int, error) {
	if w.ctx.Err() != nil {
		return 0, context.Cause(w.ctx)
	}
	n, err := w.dst.Write(p[:min(len(p), w.room)])
	if w.room -= n; err == nil && n < len(p) {
		err = errTooLong
	}
	return n, err
}
