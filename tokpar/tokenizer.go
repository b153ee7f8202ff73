package tokpar

import (
	"cmp"
	"fmt"
	"unicode"
	"unicode/utf8"
)

// The limits of a Tokenizer whose fields are not above zero.
const (
	DefaultMaxTokenSize = 1 << 20
	DefaultMaxNesting   = 10_000
)

// A Tokenizer reads tokens from a CharStream, and checks that brackets pair up.
type Tokenizer struct {
	// MaxTokenSize is the most bytes of source that one token may take.
	MaxTokenSize int
	// MaxNesting is the most brackets that may be open at once.
	MaxNesting int
	// Wide makes a float without a suffix an F64, and reads an exponent
	// as other languages do: 1e6, 1.5e+3 and 2E-3 are each one float.
	Wide bool
	// Warn, if set, hears of what is accepted but probably a mistake:
	// a ( closed by } or the reverse, and a string that is not UTF-8.
	Warn func(pos Pos, msg string)
	// KeepComments makes each comment a token, of any length.
	KeepComments bool
	// Recover, if set, hears of each faulty token, which Next then returns as Invalid and with no error.
	// Pairing the brackets is left to the caller.
	Recover func(*Error)

	src  CharStream
	pos  Pos    // of the next character
	text []byte // of the token being read
	open []bracket
	err  error
}

// NewTokenizer returns a Tokenizer at the start of src.
func NewTokenizer(src CharStream) *Tokenizer {
	return &Tokenizer{src: src, pos: Pos{1, 1}}
}

// Next returns the next token, and one of kind End once the stream is spent.
// An error is an [*Error], and every later call returns it again.
// Next never looks beyond a closing bracket.
func (t *Tokenizer) Next() (Token, error) {
	if t.err != nil {
		return Token{}, t.err
	}
	c := t.skipSpace()
	tok := Token{Pos: t.pos}
	t.text = t.text[:0]
	err := t.scan(&tok, c)
	if err == nil && t.overlong() && tok.Kind != Comment {
		err = errorAt(tok.Pos, "a token is longer than the limit of %d bytes", t.maxTokenSize())
	}
	if t.Recover == nil && err == nil && tok.Kind <= CloseArray {
		err = t.pair(&tok)
	} else if t.Recover != nil && err != nil {
		t.Recover(err)
		tok, err = t.invalid(tok.Pos), nil
	}
	// A failed stream seems to end, which may have cut this token or its form short.
	if failure := t.src.Err(); failure != nil && (err != nil || tok.Kind == End || (tok.Kind >= Symbol && !t.src.More())) {
		err = &Error{Pos: t.pos, Msg: failure.Error(), Err: failure}
	}
	if err != nil {
		t.err = err
		return Token{}, err
	}
	return tok, nil
}

// Pos returns the place just after the token that Next returned last.
func (t *Tokenizer) Pos() Pos { return t.pos }

// invalid returns what has been taken of a faulty token, which is at least one character.
func (t *Tokenizer) invalid(pos Pos) Token {
	if len(t.text) == 0 {
		t.take()
	}
	for c := t.src.Peek(0); c >= 0 && !utf8.RuneStart(byte(c)); c = t.src.Peek(0) {
		t.take()
	}
	return Token{Kind: Invalid, Pos: pos, Text: string(t.text)}
}

// atComment reports whether a comment or a shebang line starts at c, the next character.
func (t *Tokenizer) atComment(c int) bool {
	return c == ';' || (c == '#' && t.pos == Pos{1, 1} && t.src.Peek(1) == '!')
}

func endsLine(c int) bool { return c < 0 || c == '\n' || c == '\r' }

// skipSpace passes white space and the comments that are not kept, and peeks at what follows.
func (t *Tokenizer) skipSpace() int {
	for {
		c := t.src.Peek(0)
		switch {
		case c == ' ' || (c >= '\t' && c <= '\r'):
			t.advance()
		case t.atComment(c) && !t.KeepComments:
			for !endsLine(c) {
				c = t.advance()
			}
		default:
			return c
		}
	}
}

// advance consumes a character and keeps count of the position.
func (t *Tokenizer) advance() int {
	c := t.src.Get()
	if c == '\n' {
		t.pos = Pos{t.pos.Line + 1, 1}
	} else if c >= 0 && utf8.RuneStart(byte(c)) {
		t.pos.Column++
	}
	return c
}

// take consumes a character as part of the token.
func (t *Tokenizer) take() int {
	c := t.advance()
	if c >= 0 {
		t.text = append(t.text, byte(c))
	}
	return c
}

// takeText takes text if that is what comes next.
func (t *Tokenizer) takeText(text string) bool {
	for i := range len(text) {
		if t.src.Peek(i) != int(text[i]) {
			return false
		}
	}
	for range len(text) {
		t.take()
	}
	return true
}

func (t *Tokenizer) takeWhile(class charClass) {
	for is(class, t.src.Peek(0)) && !t.overlong() {
		t.take()
	}
}

func (t *Tokenizer) maxTokenSize() int { return cmp.Or(max(t.MaxTokenSize, 0), DefaultMaxTokenSize) }
func (t *Tokenizer) overlong() bool    { return len(t.text) > t.maxTokenSize() }

// marks holds the tokens of one character.
var marks = [utf8.RuneSelf]Kind{
	'(': OpenParen, ')': CloseParen, '{': OpenBrace, '}': CloseBrace, '[': OpenBytes, ']': CloseBytes,
	'.': Dot, '\'': Quote, '`': Backquote, ',': Comma, '?': Symbol, '_': Symbol,
}

// scan reads the token that starts with c.
func (t *Tokenizer) scan(tok *Token, c int) *Error {
	var err *Error
	switch {
	case c < 0:
		return nil
	case c == '[' && t.takeText("[|"):
		tok.Kind = OpenArray
	case c == '|' && t.takeText("|]"):
		tok.Kind = CloseArray
	case c == ',' && t.takeText(",@"):
		tok.Kind = CommaAt
	case c < len(marks) && marks[c] != End:
		t.take()
		tok.Kind = marks[c]
	case c == '"':
		err = t.scanString(tok)
	case c == '\\':
		err = t.scanChar(tok)
	case c == '@':
		err = t.scanDirective(tok)
	case t.KeepComments && t.atComment(c):
		for !endsLine(t.src.Peek(0)) {
			t.take()
		}
		tok.Kind = Comment
	case t.atNumber(c):
		err = t.scanNumber(tok)
	case is(symbolStart, c):
		t.scanSymbol(tok)
	default:
		return errorAt(tok.Pos, "unexpected %s", t.describeNext())
	}
	tok.Text = string(t.text)
	return err
}

func (t *Tokenizer) scanSymbol(tok *Token) {
	t.take()
	t.takeWhile(symbolRest)
	for i, c := range t.text {
		if c >= 'A' && c <= 'Z' {
			t.text[i] = c - 'A' + 'a'
		}
	}
	tok.Kind = Symbol
}

func (t *Tokenizer) scanDirective(tok *Token) *Error {
	if t.takeText("@const-") {
		switch {
		case t.takeText("start"):
			tok.Kind = ConstStart
		case t.takeText("end"):
			tok.Kind = ConstEnd
		case t.takeText("symbol-strings"):
			tok.Kind = ConstSymbolStrings
		}
	}
	if tok.Kind == End {
		return errorAt(tok.Pos, "@ must start @const-start, @const-end or @const-symbol-strings")
	}
	return nil
}

// lookalikes names the characters that word processors and web pages put in place of ASCII.
var lookalikes = map[rune]string{
	'\u00A0': "no-break space", '\u202F': "narrow no-break space", '\u200B': "zero-width space",
	'\uFEFF': "byte-order mark", '\u00B4': "acute accent",
	'\u2018': "curly quote", '\u2019': "curly quote", '\u201C': "curly quote", '\u201D': "curly quote", '\u201E': "curly quote",
	'\u2013': "en dash", '\u2014': "em dash", '\u2212': "minus sign",
}

// describeNext names the next character in words that are safe to show on a terminal.
func (t *Tokenizer) describeNext() string {
	var ahead []byte
	for !utf8.FullRune(ahead) && t.src.Peek(len(ahead)) >= 0 {
		ahead = append(ahead, byte(t.src.Peek(len(ahead))))
	}
	c, size := utf8.DecodeRune(ahead)
	name := cmp.Or(lookalikes[c], "character")
	switch {
	case size <= 1 && (c == utf8.RuneError || !unicode.IsPrint(c)):
		return fmt.Sprintf("byte 0x%02X", ahead[0])
	case size == 1:
		return fmt.Sprintf("character %q", c)
	case unicode.IsPrint(c):
		return fmt.Sprintf("%s %c (%U)", name, c, c)
	}
	return fmt.Sprintf("%s (%U)", name, c)
}

func (t *Tokenizer) warn(pos Pos, format string, args ...any) {
	if t.Warn != nil {
		t.Warn(pos, fmt.Sprintf(format, args...))
	}
}

func errorAt(pos Pos, format string, args ...any) *Error {
	return &Error{Pos: pos, Msg: fmt.Sprintf(format, args...)}
}

func incompleteAt(pos Pos, msg string) *Error {
	return &Error{Pos: pos, Msg: msg, Err: ErrIncomplete}
}
