package dap

import (
	"errors"
	"path/filepath"
	"slices"

	protocol "github.com/google/go-dap"

	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/lisp/debug"
)

// longestValue is the most bytes of a value that are shown. Its parts can be opened.
const longestValue = 400

// A stop numbers from 1 what the client has been told of, until the script goes on.
type stop struct {
	processes map[int]debug.Process // by thread
	first     debug.Process
	frames    []debug.Frame
	lists     []func() []debug.Variable
}

type processKey struct {
	node string
	id   int
}

var reasons = [...]string{
	debug.Paused: "pause", debug.Stepped: "step", debug.AtBreakpoint: "breakpoint", debug.AtError: "exception", debug.AtTrappedError: "exception",
}

func (s *server) announce(at *debug.Stop) {
	s.stop, s.lastThreads = &stop{processes: map[int]debug.Process{}, first: at.Processes[0]}, nil
	for _, p := range at.Processes {
		key := processKey{p.Node, p.ID}
		if s.threads[key] == 0 {
			s.threads[key] = len(s.threads) + 1
		}
		s.stop.processes[s.threads[key]] = p
		s.lastThreads = append(s.lastThreads, protocol.Thread{Id: s.threads[key], Name: session.Title(p)})
	}
	body := protocol.StoppedEventBody{Reason: reasons[at.Reason], ThreadId: s.lastThreads[0].Id, AllThreadsStopped: true}
	slices.SortFunc(s.lastThreads, func(a, b protocol.Thread) int { return a.Id - b.Id })
	if s.atEntry && at.Reason == debug.Paused {
		body.Reason = "entry"
	}
	if s.atEntry = false; at.Err != nil {
		body.Text = at.Err.Symbol + ": " + at.Err.Message
		output{s, "console"}.Write([]byte("Stopped by " + body.Text + "\n"))
	}
	s.event("stopped", body)
}

func (s *server) stackTrace(args protocol.StackTraceArguments) (protocol.StackTraceResponseBody, error) {
	p, ok := s.stop.processes[args.ThreadId]
	if !ok {
		return protocol.StackTraceResponseBody{}, errors.New("there is no such process")
	}
	frames := p.Frames()
	body := protocol.StackTraceResponseBody{TotalFrames: len(frames), StackFrames: []protocol.StackFrame{}}
	if frames = frames[min(max(args.StartFrame, 0), len(frames)):]; args.Levels > 0 {
		frames = frames[:min(args.Levels, len(frames))]
	}
	for _, f := range frames {
		s.stop.frames = append(s.stop.frames, f)
		frame := protocol.StackFrame{Id: len(s.stop.frames), Name: f.Function, PresentationHint: "subtle"}
		if path, err := filepath.Abs(f.Pos.File); err == nil && f.Pos.File != "" {
			frame.Source, frame.PresentationHint = &protocol.Source{Name: filepath.Base(path), Path: path}, ""
			frame.Line, frame.Column = f.Pos.Line-s.lineShift, max(f.Pos.Column, 1)-s.columnShift
		}
		body.StackFrames = append(body.StackFrames, frame)
	}
	return body, nil
}

// frame takes 0 for the innermost of the process that has stopped.
func (s *stop) frame(id int) (debug.Frame, error) {
	frames := s.frames
	if id == 0 {
		frames, id = s.first.Frames(), 1
	}
	if id < 1 || id > len(frames) {
		return debug.Frame{}, errors.New("there is no such frame")
	}
	return frames[id-1], nil
}

func (s *stop) refer(list func() []debug.Variable) int {
	s.lists = append(s.lists, list)
	return len(s.lists)
}

func (s *stop) scopes(args protocol.ScopesArguments) (protocol.ScopesResponseBody, error) {
	f, err := s.frame(args.FrameId)
	return protocol.ScopesResponseBody{Scopes: []protocol.Scope{
		{Name: "Locals", PresentationHint: "locals", VariablesReference: s.refer(f.Locals)},
		{Name: "Globals", VariablesReference: s.refer(f.Globals)},
	}}, err
}

func (s *stop) variables(args protocol.VariablesArguments) (protocol.VariablesResponseBody, error) {
	body := protocol.VariablesResponseBody{Variables: []protocol.Variable{}}
	if args.VariablesReference < 1 || args.VariablesReference > len(s.lists) {
		return body, errors.New("there are no such variables")
	}
	for _, v := range s.lists[args.VariablesReference-1]() {
		body.Variables = append(body.Variables, s.show(v))
	}
	return body, nil
}

func (s *stop) show(v debug.Variable) protocol.Variable {
	shown := protocol.Variable{Name: v.Name, Value: v.Value.Abbreviate(longestValue), Type: v.Value.Type()}
	if len(v.Parts()) > 0 {
		shown.VariablesReference = s.refer(v.Parts)
	}
	return shown
}

func (s *stop) evaluate(args protocol.EvaluateArguments) (body protocol.EvaluateResponseBody, err error) {
	f, err := s.frame(args.FrameId)
	if err != nil {
		return body, err
	}
	v, err := session.Evaluate(f, args.Expression)
	if err != nil {
		return body, err
	}
	shown := s.show(v)
	return protocol.EvaluateResponseBody{Result: shown.Value, Type: shown.Type, VariablesReference: shown.VariablesReference}, nil
}
