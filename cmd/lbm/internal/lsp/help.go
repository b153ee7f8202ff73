package lsp

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf16"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/lbm-go/lbm/lisp"
)

// A cursor is a place in an open document, with its program.
type cursor struct {
	*program
	document *document
	at       lisp.Position
}

func (s *server) cursorAt(params protocol.TextDocumentPositionParams) (cursor, error) {
	d := s.open[pathOf(params.TextDocument.URI)]
	if d == nil {
		return cursor{}, errNotOpen
	}
	return cursor{s.programWith(d.path), d, d.place(params.Position)}, nil
}

// help returns the usage and the description of the name at a place, or nothing.
func (c cursor) help(at lisp.Position) (usage, doc string) {
	if d, ok := c.index().Definition(at); ok && d.IsLocal {
		return cmp.Or(d.Usage, d.Name), fmt.Sprintf("A local variable, from line %d.", d.At.Start.Line)
	} else if ok {
		return cmp.Or(d.Usage, d.Name), d.Doc
	}
	name, _ := c.document.word(c.document.position(at))
	usage, doc, _ = strings.Cut(c.vocabulary().help[name], "\n")
	return usage, doc
}

func (s *server) hover(params protocol.HoverParams) (*protocol.Hover, error) {
	c, err := s.cursorAt(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	usage, doc := c.help(c.at)
	if usage == "" {
		return nil, nil
	}
	_, r := c.document.word(params.Position)
	// A script's comments go in a block of code, where they stay text.
	text := usage + "\n\n" + doc
	fence := "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	block := fence + "lisp\n" + usage + "\n" + fence + "\n"
	if _, isOwn := c.index().Definition(c.at); doc != "" && (isOwn || c.host != nil) {
		doc = fence + "text\n" + doc + "\n" + fence
	} else {
		doc = strings.Replace(doc, "\nExample: ", "\n\nExample: ", 1)
	}
	return &protocol.Hover{Contents: protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: block + doc}, Range: &r}, nil
}

func (s *server) signatureHelp(params protocol.SignatureHelpParams) (*protocol.SignatureHelp, error) {
	c, err := s.cursorAt(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	operator, argument, ok := c.index().Call(c.at)
	if !ok {
		return nil, nil
	}
	usage, doc := c.help(operator.Start)
	if !strings.HasPrefix(usage, "(") {
		return nil, nil
	}
	signature := protocol.SignatureInformation{Label: usage, Documentation: doc}
	start, depth := 0, 0
	for i, unit := range utf16.Encode([]rune(usage)) {
		if depth == 1 && (unit == ' ' || unit == ')') {
			if start > 0 {
				signature.Parameters = append(signature.Parameters, protocol.ParameterInformation{Label: [2]int{start, i}})
			}
			start = i + 1
		}
		depth += strings.Count(string(rune(unit)), "(") - strings.Count(string(rune(unit)), ")")
	}
	if strings.HasSuffix(usage, "...)") {
		argument = min(argument, len(signature.Parameters)-1)
	}
	active := uint32(argument)
	return &protocol.SignatureHelp{Signatures: []protocol.SignatureInformation{signature}, ActiveParameter: &active}, nil
}

func (s *server) completion(params protocol.CompletionParams) ([]protocol.CompletionItem, error) {
	c, err := s.cursorAt(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	word, r := c.document.word(params.Position)
	typed := word[:min(len(word), int(params.Position.Character-r.Start.Character))]
	r.End.Character = r.Start.Character + uint32(len(typed))
	before, _ := c.document.split(r.Start)

	items, offered := []protocol.CompletionItem{}, map[string]bool{}
	offer := func(name, quote, help string, kind protocol.CompletionItemKind) {
		if offered[name] || !hasInOrder(name, typed) {
			return
		}
		order := fmt.Sprintf("%05d", len(items))
		item := protocol.CompletionItem{Label: name, Kind: &kind, SortText: &order, TextEdit: protocol.TextEdit{Range: r, NewText: quote + name}}
		if usage, doc, _ := strings.Cut(help, "\n"); usage != "" {
			if item.Detail, item.Documentation = &usage, doc; strings.HasPrefix(usage, "(") {
				kind = protocol.CompletionItemKindFunction
			}
		}
		offered[name], items = true, append(items, item)
	}
	v, isQuoted := c.vocabulary(), strings.HasSuffix(before, "'")
	if operator, argument, ok := c.index().Call(c.at); ok && !strings.HasSuffix(before, "(") {
		function, _ := c.document.word(c.document.position(operator.Start))
		for _, symbol := range v.symbolsFor(function, argument) {
			offer(symbol, map[bool]string{false: "'"}[isQuoted], "", protocol.CompletionItemKindEnumMember)
		}
		if isQuoted && len(items) > 0 {
			return items, nil
		}
	}
	for _, d := range c.index().Visible(c.at) {
		offer(d.Name, "", d.Usage, protocol.CompletionItemKindVariable)
	}
	for _, name := range v.names {
		offer(name, "", v.help[name], protocol.CompletionItemKindConstant)
	}
	for _, symbol := range v.symbols { // a pattern has the name of an event without a quote
		offer(symbol, "", "", protocol.CompletionItemKindEnumMember)
	}
	return items, nil
}

// hasInOrder reports whether name has each of the letters, as an editor's own filter asks.
func hasInOrder(name, letters string) bool {
	for _, letter := range letters {
		_, rest, found := strings.Cut(name, string(letter))
		if name = rest; !found {
			return false
		}
	}
	return true
}
