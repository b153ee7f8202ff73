package tokpar

import (
	"cmp"
	"strconv"
	"strings"
	"unicode/utf8"
)

type charClass uint8

const (
	digit charClass = 1 << iota
	hexDigit
	symbolStart
	symbolRest
)

var classes = func() (table [utf8.RuneSelf]charClass) {
	const letters, digits = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", "0123456789"
	for class, members := range map[charClass]string{
		digit:       digits,
		hexDigit:    digits + "abcdefABCDEF",
		symbolStart: letters + "+-*/=<>!#",
		symbolRest:  letters + digits + "+-*/=<>!?_",
	} {
		for _, c := range members {
			table[c] |= class
		}
	}
	return table
}()

func is(class charClass, c int) bool { return uint(c) < uint(len(classes)) && classes[c]&class != 0 }

// atNumber reports whether a number starts at c, the next character.
func (t *Tokenizer) atNumber(c int) bool {
	if c != '-' {
		return is(digit, c)
	}
	return is(digit, t.src.Peek(1)) || t.atFraction(1)
}

func (t *Tokenizer) atFraction(ahead int) bool {
	return t.src.Peek(ahead) == '.' && is(digit, t.src.Peek(ahead+1))
}

// scanNumber takes the longest number there is. What touches it starts the next token.
func (t *Tokenizer) scanNumber(tok *Token) *Error {
	negative := t.takeText("-")
	base, class := uint64(10), digit
	if t.takeText("0x") || t.takeText("0X") {
		base, class = 16, hexDigit
	}
	start := len(t.text)
	t.takeWhile(class)
	if base == 10 && (t.atFraction(0) || t.wideExponent() > 0) {
		return t.scanFloat(tok)
	}
	if len(t.text) == start {
		return errorAt(tok.Pos, "%s needs hexadecimal digits", t.text)
	}
	for _, c := range t.text[start:] {
		tok.Int = tok.Int*base + uint64(strings.IndexByte("0123456789abcdef", c|0x20))
	}
	if negative {
		tok.Int = -tok.Int
	}
	if tok.Kind = t.takeSuffix(I); tok.Kind >= F32 {
		return errorAt(tok.Pos, "a float needs a decimal point, as in 1.0f32")
	}
	return nil
}

// wideExponent returns the length of the e and the sign that come next, if they start an exponent and t is Wide.
func (t *Tokenizer) wideExponent() int {
	if !t.Wide || t.src.Peek(0)|0x20 != 'e' {
		return 0
	}
	n := 1
	if sign := t.src.Peek(1); sign == '+' || sign == '-' {
		n++
	}
	if !is(digit, t.src.Peek(n)) {
		return 0
	}
	return n
}

// scanFloat takes the rest of a float, after the digits before its point or exponent.
func (t *Tokenizer) scanFloat(tok *Token) *Error {
	if t.takeText(".") {
		t.takeWhile(digit)
	}
	if n := t.wideExponent(); n > 0 {
		for range n {
			t.take()
		}
		t.takeWhile(digit)
	} else if t.takeText("e") {
		t.takeText("-")
		if !is(digit, t.src.Peek(0)) {
			return errorAt(tok.Pos, "an exponent needs digits, as in 1.0e3 or 1.0e-3")
		}
		t.takeWhile(digit)
	}
	// The text is well formed, and out of range it gives an infinity, as in LispBM.
	tok.Float, _ = strconv.ParseFloat(string(t.text), 64)
	plain := F32
	if t.Wide {
		plain = F64
	}
	switch tok.Kind = t.takeSuffix(plain); tok.Kind {
	case F32:
		tok.Float = float64(float32(tok.Float))
	case F64:
	default:
		return errorAt(tok.Pos, "a number with a decimal point takes only the suffixes f32 and f64")
	}
	return nil
}

var suffixes = []struct {
	text string
	kind Kind
}{{"i32", I32}, {"i64", I64}, {"i", I}, {"u32", U32}, {"u64", U64}, {"u", U}, {"b", Byte}, {"f32", F32}, {"f64", F64}}

func (t *Tokenizer) takeSuffix(otherwise Kind) Kind {
	if is(symbolStart, t.src.Peek(0)) {
		for _, suffix := range suffixes {
			if t.takeText(suffix.text) {
				return suffix.kind
			}
		}
	}
	return otherwise
}

func (t *Tokenizer) scanString(tok *Token) *Error {
	var data []byte
	var fault *Error // to recover from a bad escape is to go on to the end of the string
	for t.take(); !t.overlong() && !t.takeText(`"`); {
		c, err := t.takeChar()
		if c < 0 {
			return cmp.Or(fault, incompleteAt(tok.Pos, "unclosed string"))
		} else if err != nil && t.Recover == nil {
			return err
		}
		data, fault = append(data, byte(c)), cmp.Or(fault, err)
	}
	tok.Kind, tok.Data = String, string(data)
	if fault == nil && !t.overlong() && !utf8.Valid(data) {
		t.warn(tok.Pos, "this string is not valid UTF-8; its bytes are kept as they are")
	}
	return fault
}

func (t *Tokenizer) scanChar(tok *Token) *Error {
	if !t.takeText(`\#`) {
		return errorAt(tok.Pos, `unexpected \: a character is written as in \#a`)
	}
	c, err := t.takeChar()
	if c < 0 {
		return incompleteAt(tok.Pos, `\# needs a character`)
	}
	tok.Kind, tok.Int = Byte, uint64(c)
	return err
}

const escapeNames, escapeValues = `0abtnvfres"\d`, "\x00\a\b\t\n\v\f\r\x1b \"\\\x7f"

// takeChar takes a character or an escape and returns its value, or -1 at the end.
func (t *Tokenizer) takeChar() (int, *Error) {
	pos := t.pos
	c := t.take()
	if c != '\\' {
		return c, nil
	}
	if c = t.src.Peek(0); c < 0 {
		return c, nil
	}
	i := strings.IndexByte(escapeNames, byte(c))
	if i < 0 {
		return 0, errorAt(pos, `unknown escape: \ followed by %s`, t.describeNext())
	}
	t.take()
	return int(escapeValues[i]), nil
}
