package lsp

import (
	"fmt"
	"path"
	"regexp"
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/editor"
	"github.com/lbm-go/lbm/lisp/format"
)

// locate returns false for a place in no file of the user's, such as one in a package.
func (p *program) locate(r editor.Range) (protocol.Location, bool) {
	d := p.documents[r.Start.File]
	if d == nil {
		return protocol.Location{}, false
	}
	return protocol.Location{URI: d.uri, Range: d.span(r)}, true
}

func (s *server) definition(params protocol.DefinitionParams) ([]protocol.Location, error) {
	c, err := s.cursorAt(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	all := []protocol.Location{}
	for _, o := range c.index().Occurrences(c.at) {
		if location, ok := c.locate(o.Range); ok && o.Defines {
			all = append(all, location)
		}
	}
	if d := c.fileNamedAt(params.Position); len(all) == 0 && d != nil {
		all = append(all, protocol.Location{URI: d.uri})
	}
	return all, nil
}

var stringStart, stringEnd = regexp.MustCompile(`"([^"]*)$`), regexp.MustCompile(`^([^"]*)"`)

// fileNamedAt returns the file of the program whose path is the string at a position, or nil.
func (c cursor) fileNamedAt(at protocol.Position) *document {
	before, after := c.document.split(at)
	if left, right := stringStart.FindStringSubmatch(before), stringEnd.FindStringSubmatch(after); left != nil && right != nil {
		return c.documents[path.Join(path.Dir(c.document.path), left[1]+right[1])]
	}
	return nil
}

// sharers returns a cursor on the variable at c in each program that has its definition.
func (s *server) sharers(c cursor) []cursor {
	all := []cursor{c}
	if d, ok := c.index().Definition(c.at); ok && c.has(d.At.Start.File) {
		for _, p := range s.programsWith(d.At.Start.File) {
			if p != c.program && len(p.index().Occurrences(d.At.Start)) > 0 {
				all = append(all, cursor{p, p.documents[d.At.Start.File], d.At.Start})
			}
		}
	}
	return all
}

func (s *server) references(params protocol.ReferenceParams) ([]protocol.Location, error) {
	first, err := s.cursorAt(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	all, seen := []protocol.Location{}, map[protocol.Location]bool{}
	for _, c := range s.sharers(first) {
		for _, o := range c.index().Occurrences(c.at) {
			if location, ok := c.locate(o.Range); ok && !seen[location] && (params.Context.IncludeDeclaration || !o.Defines) {
				seen[location], all = true, append(all, location)
			}
		}
	}
	return all, nil
}

func (s *server) rename(params protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	first, err := s.cursorAt(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	changes, seen := map[string][]protocol.TextEdit{}, map[protocol.Location]bool{}
	sharers := s.sharers(first)
	for i := 0; i < len(sharers); i++ {
		c := sharers[i]
		ranges, err := c.renamed(params.NewName)
		if err != nil {
			return nil, fmt.Errorf("cannot rename: %w", err)
		}
		for _, r := range ranges {
			location, _ := c.locate(r)
			if seen[location] {
				continue
			} else if len(changes[location.URI]) == 0 {
				sharers = s.addSharers(sharers, r.Start)
			}
			seen[location], changes[location.URI] = true, append(changes[location.URI], protocol.TextEdit{Range: location.Range, NewText: params.NewName})
		}
	}
	return &protocol.WorkspaceEdit{Changes: changes}, nil
}

// addSharers adds a cursor for each other program that runs a place which is to change, and may have its own definition.
func (s *server) addSharers(known []cursor, at lisp.Position) []cursor {
	for _, p := range s.programsWith(at.File) {
		if !slices.ContainsFunc(known, func(c cursor) bool { return c.program == p }) && len(p.index().Occurrences(at)) > 0 {
			known = append(known, cursor{p, p.documents[at.File], at})
		}
	}
	return known
}

func (c cursor) renamed(name string) ([]editor.Range, error) {
	if len(c.faults) > 0 {
		return nil, fmt.Errorf("%v: %s", c.faults[0].Pos, c.faults[0].Message)
	}
	ranges, err := c.index().Rename(c.at, name, c.vocabulary().names)
	if i := slices.IndexFunc(ranges, func(r editor.Range) bool { return !c.has(r.Start.File) }); i >= 0 {
		return nil, fmt.Errorf("it is also in %s, which cannot be edited", ranges[i].Start.File)
	}
	return ranges, err
}

func (s *server) outline(params protocol.DocumentSymbolParams) ([]protocol.DocumentSymbol, error) {
	c, err := s.cursorAt(protocol.TextDocumentPositionParams{TextDocument: params.TextDocument})
	if err != nil {
		return nil, err
	}
	all := []protocol.DocumentSymbol{}
	for _, d := range c.index().Outline(c.document.path) {
		symbol := protocol.DocumentSymbol{Name: d.Name, Kind: protocol.SymbolKindVariable, Range: c.document.span(d.Form), SelectionRange: c.document.span(d.At)}
		if d.Usage != "" {
			symbol.Kind, symbol.Detail = protocol.SymbolKindFunction, &d.Usage
		}
		all = append(all, symbol)
	}
	return all, nil
}

// format changes nothing in a document that has a syntax error, so that saving it does not fail.
func (s *server) format(params protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	d := s.open[pathOf(params.TextDocument.URI)]
	if d == nil {
		return nil, errNotOpen
	}
	text, err := s.read(d.path)
	if err != nil {
		return nil, err
	}
	formatted, err := format.Source(d.path, text)
	if err != nil || string(formatted) == d.text {
		return []protocol.TextEdit{}, nil
	}
	end := d.position(lisp.Position{Line: len(d.starts), Column: len(d.text) + 2})
	return []protocol.TextEdit{{Range: protocol.Range{End: end}, NewText: string(formatted)}}, nil
}
