package dap

import (
	"maps"
	"os"
	"slices"

	protocol "github.com/google/go-dap"

	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/lisp/debug"
)

func (s *server) setBreakpoints(args protocol.SetBreakpointsArguments) (protocol.SetBreakpointsResponseBody, error) {
	var text []byte
	path := args.Source.Path
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		text, _ = os.ReadFile(path)
	}
	var set []debug.Breakpoint
	answers := []protocol.Breakpoint{}
	for _, wanted := range args.Breakpoints {
		line := session.LineWithCode(text, wanted.Line+s.lineShift)
		if line == 0 {
			answers = append(answers, protocol.Breakpoint{Message: "there is no code on or after this line"})
			continue
		}
		set = append(set, debug.Breakpoint{File: path, Line: line, Condition: wanted.Condition})
		answers = append(answers, protocol.Breakpoint{Verified: true, Line: line - s.lineShift, Source: &args.Source})
	}
	s.replaceBreakpoints(path, set)
	return protocol.SetBreakpointsResponseBody{Breakpoints: answers}, nil
}

func (s *server) setFunctionBreakpoints(args protocol.SetFunctionBreakpointsArguments) (protocol.SetFunctionBreakpointsResponseBody, error) {
	var set []debug.Breakpoint
	answers := []protocol.Breakpoint{}
	for _, wanted := range args.Breakpoints {
		set = append(set, debug.Breakpoint{Function: wanted.Name, Condition: wanted.Condition})
		answers = append(answers, protocol.Breakpoint{Verified: true})
	}
	s.replaceBreakpoints("", set)
	return protocol.SetFunctionBreakpointsResponseBody{Breakpoints: answers}, nil
}

func (s *server) replaceBreakpoints(file string, set []debug.Breakpoint) {
	s.breakpoints[file] = set
	s.debugger.SetBreakpoints(slices.Concat(slices.Collect(maps.Values(s.breakpoints))...))
}

func (s *server) setExceptionBreakpoints(args protocol.SetExceptionBreakpointsArguments) (any, error) {
	s.debugger.StopAtErrors(slices.Contains(args.Filters, "uncaught"), slices.Contains(args.Filters, "trapped"))
	return nil, nil
}
