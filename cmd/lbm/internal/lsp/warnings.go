package lsp

import (
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/lbm-go/lbm/lisp"
)

// maxDiagnostics is the most that one file gets.
const maxDiagnostics = 500

// publish sends those of each open document, if they have changed.
func (s *server) publish() {
	for _, name := range slices.Sorted(maps.Keys(s.open)) {
		if all := s.diagnose(s.open[name]); !reflect.DeepEqual(all, s.published[name]) {
			s.published[name] = all
			s.notify("textDocument/publishDiagnostics", protocol.PublishDiagnosticsParams{URI: s.open[name].uri, Diagnostics: all})
		}
	}
}

func (s *server) diagnose(d *document) []protocol.Diagnostic {
	p, all, source := s.programWith(d.path), []protocol.Diagnostic{}, "lbm"
	add := func(warnings []lisp.Warning, severity protocol.DiagnosticSeverity) {
		for _, w := range warnings {
			if w.Pos.File == d.path && len(all) < maxDiagnostics {
				all = append(all, protocol.Diagnostic{Range: d.marked(w.Pos), Severity: &severity, Source: &source, Message: w.Message})
			}
		}
	}
	warnings := p.warnings()
	if isTest(d.path) { // which has the words of tests, and all of the language
		warnings = slices.DeleteFunc(slices.Clone(warnings), func(w lisp.Warning) bool { return unknownName.MatchString(w.Message) })
	}
	add(p.faults, protocol.DiagnosticSeverityError)
	add(warnings, protocol.DiagnosticSeverityWarning)
	return all
}

// marked returns what to underline for a place: the name there or after a ( or a ', or else one character.
func (d *document) marked(place lisp.Position) protocol.Range {
	at := d.position(place)
	inside := at
	if _, after := d.split(at); strings.HasPrefix(after, "(") || strings.HasPrefix(after, "'") {
		inside.Character++
	}
	if word, r := d.word(inside); word != "" && r.Start == inside {
		return r
	}
	place.Column++
	return protocol.Range{Start: at, End: d.position(place)}
}

var (
	unknownName = regexp.MustCompile(`nothing defines| has no \S+, which`)
	suggestion  = regexp.MustCompile(`did you mean (\S+)\?$`)
)

func (s *server) fixes(params protocol.CodeActionParams) ([]protocol.CodeAction, error) {
	d := s.open[pathOf(params.TextDocument.URI)]
	if d == nil {
		return nil, errNotOpen
	}
	actions, kind := []protocol.CodeAction{}, protocol.CodeActionKindQuickFix
	for _, diagnostic := range s.diagnose(d) {
		meant, line := suggestion.FindStringSubmatch(diagnostic.Message), diagnostic.Range.Start.Line
		if word, _ := d.word(diagnostic.Range.Start); meant != nil && word != "" && params.Range.Start.Line <= line && line <= params.Range.End.Line {
			actions = append(actions, protocol.CodeAction{
				Title: "Change " + word + " to " + meant[1], Kind: &kind, Diagnostics: []protocol.Diagnostic{diagnostic}, IsPreferred: &protocol.True,
				Edit: &protocol.WorkspaceEdit{Changes: map[string][]protocol.TextEdit{d.uri: {{Range: diagnostic.Range, NewText: meant[1]}}}},
			})
		}
	}
	return actions, nil
}
