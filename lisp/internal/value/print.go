package value

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Printer writes values as LispBM does.
type Printer struct {
	// Limit is the length of Out at which printing stops.
	Limit int
	// Unicode shows printable UTF-8 as a string, where LispBM shows its bytes.
	Unicode bool
	// AnyText has Display give all that WideText accepts as it is. That is not for a terminal.
	AnyText bool
	// Mode says which float is plain. In the Wide one, a float is written in the shortest form that reads as it.
	Mode Mode
	// Poll may be nil. It may take what is in Out so far.
	Poll Poll
	Out  []byte
}

// Format returns v as printed, cut short with "..." if it takes more than limit bytes.
func (m Mode) Format(v Value, limit int) string {
	p := Printer{Limit: limit, Unicode: true, Mode: m}
	if p.Print(v); p.Full() {
		for limit > 0 && !utf8.RuneStart(p.Out[limit]) {
			limit--
		}
		return string(p.Out[:limit]) + "..."
	}
	return string(p.Out)
}

// Brief returns v as printed, short enough for a message.
func (v Value) Brief() string { return Narrow.Format(v, 60) }

// Full reports whether the output has passed its limit.
func (p *Printer) Full() bool { return len(p.Out) > p.Limit }

// Display is Print, but writes a string as its bare text.
func (p *Printer) Display(v Value) {
	text, ok := p.textOf(v)
	if p.AnyText {
		text, ok = WideText(v, p.poll)
	}
	if !ok {
		p.Print(v)
		return
	}
	for ; len(text) > Large && !p.Full(); text = text[Large:] {
		p.Out = append(p.Out, text[:Large]...)
		p.poll()
	}
	if !p.Full() {
		p.Out = append(p.Out, text...)
	}
}

// Print appends v to Out.
func (p *Printer) Print(v Value) {
	if !v.HasParts() {
		p.atom(v)
		return
	}
	steps, previous, inTable := 0, Atom, false
	for step, v := range Traverse(v) {
		if steps++; p.Full() {
			return
		} else if steps%PollInterval == 0 {
			p.poll()
		}
		// A table prints as the form that makes it.
		if inTable && (v.IsPair() || v.IsVariable()) && step != Cycle {
			p.write("'")
		}
		inTable = step == NextItem && v.IsTable()
		switch isArray := v.IsArray(); {
		case step == Open && v.IsTable():
			p.write("(table")
		case step == Atom:
			p.atom(v)
		case step == Open && isArray:
			p.write("[|")
		case step == Open:
			p.write("(")
		case step == NextItem:
			if previous != Open || inTable {
				p.write(" ")
			}
		case step == Dot:
			p.write(" . ")
		case step == Cycle:
			p.write("...")
		case isArray:
			p.write("|]")
		default:
			p.write(")")
		}
		previous = step
	}
}

func (p *Printer) write(text string) { p.Out = append(p.Out, text...) }

func (p *Printer) poll() {
	if p.Poll != nil {
		p.Poll()
	}
}

var numberSuffixes = [...]string{
	KindByte: "b", KindU: "u", KindI32: "i32", KindU32: "u32", KindI64: "i64", KindU64: "u64", KindF32: "f32", KindF64: "f64",
}

func (p *Printer) atom(v Value) {
	switch k := v.Kind(); {
	case v.IsSymbol():
		p.name(v.Symbol().Name)
	case p.Mode == Wide && k == KindF64:
		p.Out = AppendShortest(p.Out, v.AsF64(), 64)
	case p.Mode == Wide && k == KindF32:
		p.Out = append(AppendShortest(p.Out, v.Float64(), 32), numberSuffixes[k]...)
	case v.IsNumber():
		p.Out = append(appendNumber(p.Out, v), numberSuffixes[k]...)
	case k == KindBuffer:
		p.buffer(v)
	case k == KindObject:
		p.name(v.Object().String())
	default:
		p.write("<escape>")
	}
}

// name writes text that a script or host chose, with nothing in it that a terminal would obey.
func (p *Printer) name(text string) { p.write(Harmless(text)) }

// Harmless returns text with its control characters and broken UTF-8 as escapes.
func Harmless(text string) string {
	if !strings.ContainsFunc(text, func(c rune) bool { return c == utf8.RuneError || !unicode.IsGraphic(c) }) {
		return text
	}
	quoted := strconv.QuoteToGraphic(text)
	return quoted[1 : len(quoted)-1]
}

func appendNumber(dst []byte, v Value) []byte {
	switch {
	case v.Kind() == KindU64:
		return strconv.AppendUint(dst, uint64(v.Int64()), 10)
	case v.IsInteger():
		return strconv.AppendInt(dst, v.Int64(), 10)
	}
	f := v.Float64()
	if word, ok := NonFinite(f); ok {
		return append(dst, word...)
	}
	return strconv.AppendFloat(dst, f, 'f', 6, 64)
}

// AppendShortest appends the fewest digits that read back as f, a float of so many bits, and never as an integer.
func AppendShortest(dst []byte, f float64, bitSize int) []byte {
	if math.IsNaN(f) {
		return append(dst, "nan"...)
	} else if word, ok := NonFinite(f); ok {
		return append(dst, word...)
	} else if size := math.Abs(f); size >= 1e21 || (size < 1e-6 && size != 0) {
		digits, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, bitSize), "e")
		n, _ := strconv.ParseInt(exponent, 10, 64)
		return strconv.AppendInt(append(append(dst, digits...), 'e'), n, 10)
	} else if dst = strconv.AppendFloat(dst, f, 'f', -1, bitSize); f == math.Trunc(f) {
		dst = append(dst, ".0"...)
	}
	return dst
}

// NonFinite returns C's word for an infinity or NaN.
func NonFinite(f float64) (string, bool) {
	word := "-inf"
	if math.IsNaN(f) {
		word = "-nan"
	} else if !math.IsInf(f, 0) {
		return "", false
	}
	if !math.Signbit(f) {
		word = word[1:]
	}
	return word, true
}

var escapes = [utf8.RuneSelf]byte{'"': '"', '\\': '\\', '\n': 'n', '\r': 'r', '\t': 't'}

func (p *Printer) buffer(v Value) {
	if v.AsBuffer().Freed() {
		p.write("<freed>")
		return
	}
	data, isText := p.textOf(v)
	opening, closing := `"`, `"`
	if !isText {
		data, opening, closing = v.AsBuffer().Data, "[", "]"
	}
	p.write(opening)
	for i, c := range data {
		if p.Full() {
			return
		} else if (i+1)%PollInterval == 0 {
			p.poll()
		}
		switch {
		case !isText && i > 0:
			p.Out = strconv.AppendUint(append(p.Out, ' '), uint64(c), 10)
		case !isText:
			p.Out = strconv.AppendUint(p.Out, uint64(c), 10)
		case c < utf8.RuneSelf && escapes[c] != 0:
			p.Out = append(p.Out, '\\', escapes[c])
		default:
			p.Out = append(p.Out, c)
		}
	}
	p.write(closing)
}

// textOf is Printable, but in the Wide mode the empty string is one too.
func (p *Printer) textOf(v Value) ([]byte, bool) {
	if p.Mode == Wide && v.IsBuffer() && string(v.AsBuffer().Data) == "\x00" {
		return nil, true
	}
	return Printable(v, p.Unicode, p.poll)
}

// Printable returns the text of v if it prints as a string: one or more characters that
// are visible or white space, then a zero byte. They are ASCII unless allowUnicode is set.
func Printable(v Value, allowUnicode bool, poll Poll) ([]byte, bool) {
	if !v.IsBuffer() {
		return nil, false
	}
	text, terminated := bytes.CutSuffix(v.AsBuffer().Data, []byte{0})
	for i, due := 0, Large; i < len(text); {
		if i > due {
			due += Large
			poll()
		}
		if c := text[i]; (c >= ' ' && c <= '~') || (c >= '\t' && c <= '\r') {
			i++
			continue
		}
		const zeroWidthJoiner = '\u200D'
		c, size := utf8.DecodeRune(text[i:])
		if !allowUnicode || size == 1 || !(unicode.IsGraphic(c) || c == zeroWidthJoiner) {
			return nil, false
		}
		i += size
	}
	return text, terminated && len(text) > 0
}
