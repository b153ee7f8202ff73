package tokpar

import (
	"errors"
	"fmt"
)

// A Kind says what sort of token a [Token] is.
type Kind uint8

// The kinds of token.
const (
	End Kind = iota // the end of the stream

	OpenParen  // (
	CloseParen // )
	OpenBrace  // {
	CloseBrace // }
	OpenBytes  // [
	CloseBytes // ]
	OpenArray  // [|
	CloseArray // |]

	Dot       // .
	Quote     // '
	Backquote // `
	Comma     // ,
	CommaAt   // ,@

	ConstStart         // @const-start
	ConstEnd           // @const-end
	ConstSymbolStrings // @const-symbol-strings

	Symbol // a name, or one of the pattern marks ? and _
	String // "text"

	Byte // 65b or \#A
	I    // 1 or 1i
	U    // 1u
	I32  // 1i32
	U32  // 1u32
	I64  // 1i64
	U64  // 1u64
	F32  // 1.0 or 1.0f32
	F64  // 1.0f64

	Comment // from ; or a leading #! to the end of the line; only with [Tokenizer.KeepComments]
	Invalid // text that is no token; only with [Tokenizer.Recover]
)

// A Pos is a place in the source. Both count from 1; a column is one UTF-8 character.
type Pos struct{ Line, Column int }

// String returns "line:column".
func (p Pos) String() string { return fmt.Sprintf("%d:%d", p.Line, p.Column) }

// A Token is one word of the source.
type Token struct {
	Kind Kind
	Pos  Pos
	// Text spells the token as the source does, except that a symbol is in lower case.
	Text string
	// Data is the content of a String, with its escapes resolved.
	Data string
	// Int is the value of a Byte to a U64, modulo 2^64 and not yet cut to its type's width.
	Int uint64
	// Float is the value of an F32 or F64.
	Float float64
}

// ErrIncomplete matches, through [errors.Is], an [Error] that more input could mend:
// the stream ended inside a string, a character or a bracket.
var ErrIncomplete = errors.New("incomplete input")

// An Error is a fault in the source text.
type Error struct {
	Pos Pos
	Msg string
	// Err is ErrIncomplete, the failure of the CharStream, or nil.
	Err error
}

// Error returns "line:column: cause".
func (e *Error) Error() string { return e.Pos.String() + ": " + e.Msg }

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }
