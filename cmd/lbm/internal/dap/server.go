// Package dap gives an editor the debugger, by the Debug Adapter Protocol.
//
// One goroutine answers requests, and another runs the script. At a stop that one waits, and the first looks inside it.
package dap

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"

	protocol "github.com/google/go-dap"

	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/cmd/lbm/internal/stdio"
	"github.com/lbm-go/lbm/lisp/debug"
)

type server struct {
	config   session.Config
	debugger *debug.Debugger
	// lineShift and columnShift are 1 for a client that counts from 0.
	lineShift, columnShift int
	breakpoints            map[string][]debug.Breakpoint // by file; those of functions are under ""

	// The script starts once there is a run, and the client has configured the breakpoints.
	run        func() (exitCode int)
	launched   bool
	configured bool
	atEntry    bool

	stops  chan *debug.Stop
	resume chan debug.Step
	stop   *stop // nil while the script runs
	// threads numbers the processes, and lastThreads has those of the last stop.
	threads     map[processKey]int
	lastThreads []protocol.Thread
	// afterReply, if set, is done once the request in hand is answered.
	afterReply func()

	writing sync.Mutex
	out     io.Writer
	sent    int
}

// Serve debugs one launch, and returns when the client leaves. The script may then still be running.
func Serve(in io.Reader, out io.Writer, config session.Config) error {
	s := &server{
		config: config, out: out, breakpoints: map[string][]debug.Breakpoint{}, threads: map[processKey]int{},
		stops: make(chan *debug.Stop), resume: make(chan debug.Step), lastThreads: []protocol.Thread{{Id: 1, Name: "main"}},
	}
	s.debugger = debug.New(func(stop *debug.Stop) debug.Step {
		s.stops <- stop
		return <-s.resume
	})
	messages := make(chan []byte)
	go s.read(bufio.NewReader(in), messages)
	for {
		select {
		case stop := <-s.stops:
			s.announce(stop)
		case message, ok := <-messages:
			if !ok || s.answer(message) == "disconnect" {
				return nil
			}
		}
	}
}

func (s *server) read(in *bufio.Reader, messages chan<- []byte) {
	defer close(messages)
	for stdio.SeekHeader(in) == nil {
		if message, err := protocol.ReadBaseMessage(in); err == nil {
			messages <- message
		} else {
			fmt.Fprintln(output{s, "console"}, "lbm: cannot read a message:", err)
		}
	}
}

// answer returns the command of the request.
func (s *server) answer(message []byte) string {
	var request struct {
		protocol.Request
		Arguments json.RawMessage `json:"arguments"`
	}
	var body any
	err := json.Unmarshal(message, &request)
	if err == nil {
		body, err = s.handle(request.Command, request.Arguments)
	}
	response := struct {
		protocol.Response
		Body any `json:"body,omitempty"`
	}{protocol.Response{RequestSeq: request.Seq, Command: request.Command, Success: err == nil}, body}
	if response.Type = "response"; err != nil {
		response.Message, response.Body = err.Error(), protocol.ErrorResponseBody{}
	}
	s.send(&response, &response.Seq)
	if after := s.afterReply; after != nil {
		s.afterReply = nil
		after()
	}
	return request.Command
}

func (s *server) handle(command string, arguments json.RawMessage) (body any, err error) {
	steps := map[string]debug.Step{"continue": debug.Continue, "stepIn": debug.StepIn, "next": debug.StepOver, "stepOut": debug.StepOut}
	switch command {
	case "initialize":
		return with(arguments, s.initialize)
	case "launch":
		return with(arguments, s.launch)
	case "configurationDone":
		s.configured, s.afterReply = true, s.startIfReady
		return nil, nil
	case "setBreakpoints":
		return with(arguments, s.setBreakpoints)
	case "setFunctionBreakpoints":
		return with(arguments, s.setFunctionBreakpoints)
	case "setExceptionBreakpoints":
		return with(arguments, s.setExceptionBreakpoints)
	case "threads":
		return protocol.ThreadsResponseBody{Threads: s.lastThreads}, nil
	case "pause":
		if s.stop == nil {
			s.debugger.Pause()
		}
		return nil, nil
	case "disconnect":
		return nil, nil
	}
	if s.stop == nil {
		return nil, fmt.Errorf("cannot do %q: the script is not stopped", command)
	} else if step, ok := steps[command]; ok {
		s.stop, s.afterReply = nil, func() { s.resume <- step }
		return protocol.ContinueResponseBody{AllThreadsContinued: true}, nil
	}
	switch command {
	case "stackTrace":
		return with(arguments, s.stackTrace)
	case "scopes":
		return with(arguments, s.stop.scopes)
	case "variables":
		return with(arguments, s.stop.variables)
	case "evaluate":
		return with(arguments, s.stop.evaluate)
	}
	return nil, errors.New("lbm has no request " + command)
}

func with[Arguments, Body any](raw json.RawMessage, handle func(Arguments) (Body, error)) (any, error) {
	var arguments Arguments
	if raw != nil {
		if err := json.Unmarshal(raw, &arguments); err != nil {
			return nil, err
		}
	}
	return handle(arguments)
}

// countingFrom is the part of initialize's arguments whose default is not false.
type countingFrom struct{ LinesStartAt1, ColumnsStartAt1 *bool }

func (s *server) initialize(from countingFrom) (protocol.Capabilities, error) {
	if from.LinesStartAt1 != nil && !*from.LinesStartAt1 {
		s.lineShift = 1
	}
	if from.ColumnsStartAt1 != nil && !*from.ColumnsStartAt1 {
		s.columnShift = 1
	}
	s.afterReply = func() { s.event("initialized", nil) }
	return protocol.Capabilities{
		SupportsConfigurationDoneRequest: true, SupportsConditionalBreakpoints: true, SupportsFunctionBreakpoints: true, SupportsEvaluateForHovers: true,
		ExceptionBreakpointFilters: []protocol.ExceptionBreakpointsFilter{
			{Filter: "uncaught", Label: "Errors", Default: true}, {Filter: "trapped", Label: "Trapped errors"},
		},
	}, nil
}

func (s *server) event(name string, body any) {
	event := struct {
		protocol.Event
		Body any `json:"body,omitempty"`
	}{protocol.Event{Event: name}, body}
	event.Type = "event"
	s.send(&event, &event.Seq)
}

// send numbers a message and writes it. If the client has gone, the end of its input will say so.
func (s *server) send(message protocol.Message, seq *int) {
	s.writing.Lock()
	defer s.writing.Unlock()
	s.sent++
	*seq = s.sent
	protocol.WriteProtocolMessage(s.out, message)
}
