package lsp

import (
	"errors"
	"net/url"
	"path/filepath"
	"runtime"
	"strings"
	"unicode/utf16"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/editor"
)

// A document is the text of a file. The protocol counts its lines from 0, and columns in units of UTF-16.
type document struct {
	uri, path string
	text      string
	starts    []int // of the lines
}

func newDocument(uri, text string) *document {
	d := &document{uri: uri, path: pathOf(uri), text: text, starts: []int{0}}
	for i := range len(text) {
		if text[i] == '\n' || (text[i] == '\r' && !strings.HasPrefix(text[i:], "\r\n")) {
			d.starts = append(d.starts, i+1)
		}
	}
	return d
}

// pathOf returns a path with forward slashes. A document that is no file has its URI for one.
func pathOf(uri string) string {
	u, err := url.Parse(uri)
	if err != nil || u.Scheme != "file" {
		return uri
	} else if runtime.GOOS == "windows" {
		u.Path = strings.TrimPrefix(u.Path, "/")
	}
	return filepath.ToSlash(filepath.Clean(u.Path))
}

func uriOf(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(path, "/")}).String()
}

// line returns one without its end, and its offset. Past the last there are empty ones.
func (d *document) line(n int) (text string, offset int) {
	if n < 0 || n >= len(d.starts) {
		return "", len(d.text)
	}
	text = d.text[d.starts[n]:]
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		text = text[:end]
	}
	return text, d.starts[n]
}

// split returns the line of a position, as what is before it and what is after.
func (d *document) split(at protocol.Position) (before, after string) {
	line, _ := d.line(int(at.Line))
	units := 0
	for i, c := range line {
		if units += utf16.RuneLen(c); units > int(at.Character) {
			return line[:i], line[i:]
		}
	}
	return line, ""
}

func (d *document) offset(at protocol.Position) int {
	_, start := d.line(int(at.Line))
	before, _ := d.split(at)
	return start + len(before)
}

const byteOrderMark = "\uFEFF"

func (d *document) place(at protocol.Position) lisp.Position {
	before, _ := d.split(at)
	return lisp.Position{File: d.path, Line: int(at.Line) + 1, Column: len([]rune(strings.TrimPrefix(before, byteOrderMark))) + 1}
}

func (d *document) position(at lisp.Position) protocol.Position {
	line, _ := d.line(at.Line - 1)
	units, column := 0, 1
	if strings.HasPrefix(line, byteOrderMark) {
		column = 0
	}
	for _, c := range line {
		if column++; column > at.Column {
			break
		}
		units += utf16.RuneLen(c)
	}
	return protocol.Position{Line: uint32(max(at.Line-1, 0)), Character: uint32(units)}
}

func (d *document) span(r editor.Range) protocol.Range {
	return protocol.Range{Start: d.position(r.Start), End: d.position(r.End)}
}

func isInName(c rune) bool {
	return (c|' ' >= 'a' && c|' ' <= 'z') || (c >= '0' && c <= '9') || strings.ContainsRune("+-*/=<>!?_#", c)
}

// word returns the name that touches a position, in lower case.
func (d *document) word(at protocol.Position) (string, protocol.Range) {
	before, after := d.split(at)
	left, right := before[len(strings.TrimRightFunc(before, isInName)):], after[:len(after)-len(strings.TrimLeftFunc(after, isInName))]
	at.Character = uint32(len(utf16.Encode([]rune(before))))
	r := protocol.Range{Start: at, End: at}
	r.Start.Character -= uint32(len(left))
	r.End.Character += uint32(len(right))
	return strings.ToLower(left + right), r
}

func (s *server) didOpen(params protocol.DidOpenTextDocumentParams) (any, error) {
	d := newDocument(params.TextDocument.URI, params.TextDocument.Text)
	s.open[d.path] = d
	s.forget()
	return nil, nil
}

var errNotOpen = errors.New("the document is not open")

func (s *server) didChange(params protocol.DidChangeTextDocumentParams) (any, error) {
	d := s.open[pathOf(params.TextDocument.URI)]
	if d == nil {
		return nil, errNotOpen
	}
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case protocol.TextDocumentContentChangeEventWhole:
			d = newDocument(d.uri, change.Text)
		case protocol.TextDocumentContentChangeEvent:
			start, end := d.offset(change.Range.Start), d.offset(change.Range.End)
			d = newDocument(d.uri, d.text[:start]+change.Text+d.text[max(start, end):])
		}
	}
	s.open[d.path] = d
	delete(s.published, d.path) // an editor may wait for the warnings of this version
	return nil, nil
}

func (s *server) didClose(params protocol.DidCloseTextDocumentParams) (any, error) {
	path := pathOf(params.TextDocument.URI)
	delete(s.open, path)
	delete(s.published, path)
	s.forget()
	s.notify("textDocument/publishDiagnostics", protocol.PublishDiagnosticsParams{URI: params.TextDocument.URI, Diagnostics: []protocol.Diagnostic{}})
	return nil, nil
}
