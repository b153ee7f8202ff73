package bundle

import "github.com/lbm-go/lbm/tokpar"

// A Form is an (import "path" 'symbol) in some source.
type Form struct {
	Path   string
	Symbol string // empty unless it is written as a quoted symbol
	From   string // the file that holds the form
	Pos    tokpar.Pos

	// Runs says that the form is a use or a load.
	Runs bool

	fromUser bool // the path starts from the folder of the file that holds the form
	computed bool // the path is not a literal string
	optional bool // it may never run here, so a file that is missing is no fault
}

// A finder picks the import forms out of a file's tokens.
type finder struct {
	from          string
	found         []Form
	recent        [6]tokpar.Token // the newest first
	quotedDepth   int             // how many brackets of a quoted list are open
	templateDepth int             // and how many of a backquoted one, which may be data or code
}

func (f *finder) visit(tok tokpar.Token) {
	copy(f.recent[1:], f.recent[:])
	f.recent[0] = tok
	isQuoted := f.quotedDepth > 0
	switch {
	case f.opens(2, "import") && tok.Kind == tokpar.String:
		f.found = append(f.found, Form{Path: tok.Data, From: f.from, Pos: f.recent[2].Pos, optional: isQuoted || f.templateDepth > 0})
	case (f.opens(2, "use") || f.opens(2, "load")) && tok.Kind == tokpar.String && hasLispName(tok.Data) && !isQuoted:
		// A script may have a function of its own by either name, so the file may be missing.
		f.found = append(f.found, Form{Path: tok.Data, From: f.from, Pos: f.recent[2].Pos, optional: true, Runs: true, fromUser: f.opens(2, "use")})
	case f.opens(2, "import") && !isQuoted && (tok.Kind == tokpar.Symbol || tok.Kind == tokpar.Comma) && tok.Text != "_":
		f.found = append(f.found, Form{From: f.from, Pos: f.recent[2].Pos, computed: true})
	case f.opens(3, "import") && !isQuoted && f.recent[1].Kind == tokpar.OpenParen && tok.Text != "?": // (? x) is a pattern
		f.found = append(f.found, Form{From: f.from, Pos: f.recent[3].Pos, computed: true})
	case tok.Kind != tokpar.Symbol:
	case f.opens(4, "import") && f.recent[2].Kind == tokpar.String && f.recent[1].Kind == tokpar.Quote,
		f.opens(5, "import") && f.recent[3].Kind == tokpar.String && f.opens(2, "quote"):
		f.found[len(f.found)-1].Symbol = tok.Text
	}

	switch tok.Kind {
	case tokpar.OpenParen, tokpar.OpenBrace:
		if isQuoted || f.recent[1].Kind == tokpar.Quote || f.opens(2, "quote") {
			f.quotedDepth++
		}
		if f.templateDepth > 0 || f.recent[1].Kind == tokpar.Backquote {
			f.templateDepth++
		}
	case tokpar.CloseParen, tokpar.CloseBrace:
		f.quotedDepth, f.templateDepth = max(f.quotedDepth-1, 0), max(f.templateDepth-1, 0)
	}
}

// opens reports whether a call of operator began so many tokens ago.
func (f *finder) opens(ago int, operator string) bool {
	return f.recent[ago].Kind == tokpar.OpenParen && f.recent[ago-1].Text == operator
}
