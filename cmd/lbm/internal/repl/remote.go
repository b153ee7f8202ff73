package repl

import (
	"context"
	"strings"

	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/cmd/lbm/internal/stdio"
)

// A Remote is a real device, which takes the REPL's input in place of the session.
type Remote interface {
	// Evaluate prints the value of source.
	Evaluate(ctx context.Context, source string) error
	Load(ctx context.Context, path string) error
	// Command sends one of the device's own, which start with a colon.
	Command(ctx context.Context, text string) error
}

// RunRemote is Run for a real device. s gives only the names and their help.
func RunRemote(s *session.Session, remote Remote, streams *stdio.Streams) error {
	return (&repl{Session: s, remote: remote, streams: streams, completer: completer{builtins: s.Interp().Builtins()}}).runToEnd()
}

func (r *repl) obeyRemotely(ctx context.Context, input string) error {
	name, operand, isCommand := cutCommand(input)
	if !isCommand && strings.TrimSpace(input) == "" {
		return nil
	} else if !isCommand {
		return r.remote.Evaluate(ctx, input)
	}
	switch c, _ := findCommand(commands(), name); c.name {
	case ":load":
		return r.remote.Load(ctx, expandHome(strings.Trim(strings.TrimSpace(operand), `"`)))
	case ":help":
		_, err := r.streams.Write([]byte(remoteHelp + keyHelp))
		return err
	case ":doc", ":quit":
		return r.runCommand(ctx, name, operand)
	}
	return r.remote.Command(ctx, strings.TrimSpace(input))
}

const remoteHelp = `:doc NAME   describe a function of the device
:load FILE  have the device evaluate a file, without storing it
:quit       leave, while the device goes on
Any other command, such as :info, goes to the device.
`
