// Package lsp answers an editor by the Language Server Protocol. It reads scripts, and never runs one.
//
// A workspace holds the open documents, and finds the program that each is a part of. One goroutine handles the
// messages in order, and sends warnings whenever none is waiting.
package lsp

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime/debug"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/lbm-go/lbm/cmd/lbm/internal/stdio"
	"github.com/lbm-go/lbm/compression/vesc"
)

// Settings say what the scripts are for that do not say so themselves.
type Settings struct {
	Device string
	Wide   bool
}

type server struct {
	*workspace
	out        io.Writer
	flags      Settings
	published  map[string][]protocol.Diagnostic // by path
	isShutDown bool
}

// An incoming is a message, or why it cannot be read.
type incoming struct {
	*jsonrpc2.Request
	err error
}

// Serve returns when the editor leaves. store has the packages that scripts import.
func Serve(in io.Reader, out io.Writer, settings Settings, store vesc.Store) error {
	s := &server{workspace: newWorkspace(settings, store), out: out, flags: settings, published: map[string][]protocol.Diagnostic{}}
	defer debug.SetGCPercent(debug.SetGCPercent(400)) // each edit makes the whole program anew
	messages := make(chan incoming, 64)
	go read(bufio.NewReader(in), messages)
	for message := range messages {
		if message.err != nil {
			s.send(map[string]any{"jsonrpc": "2.0", "id": nil, "error": jsonrpc2.Error{Code: jsonrpc2.CodeParseError, Message: message.err.Error()}})
		} else if message.Method != "exit" {
			s.answer(message.Request)
		} else if !s.isShutDown {
			return errors.New("the editor has sent exit without shutdown")
		} else {
			return nil
		}
		if len(messages) == 0 {
			s.answer(&jsonrpc2.Request{Method: idle, Notif: true})
		}
	}
	return nil
}

// idle is the method of what the server tells itself when no message is waiting.
const idle = "$/lbm/idle"

func read(in *bufio.Reader, messages chan<- incoming) {
	defer close(messages)
	for stdio.SeekHeader(in) == nil {
		request := new(jsonrpc2.Request)
		messages <- incoming{request, jsonrpc2.VSCodeObjectCodec{}.ReadObject(in, request)}
	}
}

// send ignores a failure: if the editor has gone, the end of its input will say so.
func (s *server) send(message any) { jsonrpc2.VSCodeObjectCodec{}.WriteObject(s.out, message) }

func (s *server) notify(method string, params any) {
	notification := &jsonrpc2.Request{Method: method, Notif: true}
	notification.SetParams(params)
	s.send(notification)
}

func (s *server) answer(request *jsonrpc2.Request) {
	const requestFailed = -32803
	result, err := s.handle(request)
	response := &jsonrpc2.Response{ID: request.ID}
	if err == nil {
		err = response.SetResult(result)
	}
	if err != nil && !errors.As(err, &response.Error) {
		response.Error = &jsonrpc2.Error{Code: requestFailed, Message: err.Error()}
	}
	if !request.Notif {
		s.send(response)
	} else if err != nil && response.Error.Code != jsonrpc2.CodeMethodNotFound {
		s.notify("window/logMessage", protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: request.Method + ": " + response.Error.Message})
	}
}

func (s *server) handle(request *jsonrpc2.Request) (result any, err error) {
	defer func() {
		if raised := recover(); raised != nil {
			err = &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: fmt.Sprint("internal error: ", raised)}
		}
	}()
	switch request.Method {
	case idle:
		s.publish()
		return nil, nil
	case "initialize":
		return with(request, s.initialize)
	case "shutdown":
		s.isShutDown = true
		return nil, nil
	case "workspace/didChangeConfiguration":
		return with(request, s.configure)
	case "textDocument/didOpen":
		return with(request, s.didOpen)
	case "textDocument/didChange":
		return with(request, s.didChange)
	case "textDocument/didClose":
		return with(request, s.didClose)
	case "textDocument/didSave", "workspace/didChangeWatchedFiles":
		s.forget()
		return nil, nil
	case "textDocument/hover":
		return with(request, s.hover)
	case "textDocument/signatureHelp":
		return with(request, s.signatureHelp)
	case "textDocument/completion":
		return with(request, s.completion)
	case "textDocument/definition":
		return with(request, s.definition)
	case "textDocument/references":
		return with(request, s.references)
	case "textDocument/rename":
		return with(request, s.rename)
	case "textDocument/documentSymbol":
		return with(request, s.outline)
	case "textDocument/formatting":
		return with(request, s.format)
	case "textDocument/codeAction":
		return with(request, s.fixes)
	}
	return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "lbm has no method " + request.Method}
}

func with[Params, Result any](request *jsonrpc2.Request, handle func(Params) (Result, error)) (any, error) {
	var params Params
	if request.Params != nil {
		if err := json.Unmarshal(*request.Params, &params); err != nil {
			return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
		}
	}
	return handle(params)
}

// initializeParams leaves out the client's capabilities, which later versions of the protocol have changed.
type initializeParams struct {
	RootURI               string
	WorkspaceFolders      []protocol.WorkspaceFolder
	InitializationOptions Settings
}

func (s *server) initialize(params initializeParams) (protocol.InitializeResult, error) {
	for _, folder := range append(params.WorkspaceFolders, protocol.WorkspaceFolder{URI: params.RootURI}) {
		s.roots = append(s.roots, pathOf(folder.URI))
	}
	s.use(params.InitializationOptions)
	incremental := protocol.TextDocumentSyncKindIncremental
	return protocol.InitializeResult{
		ServerInfo: &protocol.InitializeResultServerInfo{Name: "lbm"},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync:      protocol.TextDocumentSyncOptions{OpenClose: &protocol.True, Change: &incremental, Save: true},
			CompletionProvider:    &protocol.CompletionOptions{TriggerCharacters: []string{"'", "/"}},
			SignatureHelpProvider: &protocol.SignatureHelpOptions{TriggerCharacters: []string{" "}},
			HoverProvider:         true, DefinitionProvider: true, ReferencesProvider: true, RenameProvider: true,
			DocumentSymbolProvider: true, DocumentFormattingProvider: true, CodeActionProvider: true,
		},
	}, nil
}

type configuration struct {
	Settings struct{ LBM *Settings }
}

func (s *server) configure(c configuration) (any, error) {
	if c.Settings.LBM != nil {
		s.use(*c.Settings.LBM)
	}
	return nil, nil
}

// use takes the editor's settings or, if they say nothing, the flags.
func (s *server) use(settings Settings) {
	if s.settings = settings; settings == (Settings{}) {
		s.settings = s.flags
	}
	s.forget()
}
