package reader

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

// number returns the value of a literal, and warns if that is not what the literal spells.
// A wide plain integer does not wrap, so for that it is an error.
func (r *Reader) number(tok *tokpar.Token) (value.Value, error) {
	v := r.convert(tok)
	mustFit := r.Tokens.Wide && tok.Kind == tokpar.I
	if r.Tokens.Warn == nil && !mustFit {
		return v, nil
	}
	switch l := spelledBy(tok); {
	case l.equals(v):
	case mustFit:
		return v, syntaxError(tok, fmt.Sprintf("%s does not fit in a plain integer: %s", brief(tok.Text), l.remedy(tok)))
	default:
		r.Tokens.Warn(tok.Pos, fmt.Sprintf("%s does not fit its type and becomes %s: %s", brief(tok.Text), v.Brief(), l.remedy(tok)))
	}
	return v, nil
}

// element returns the value of a literal in a byte array, where a byte may be written signed or unsigned.
func (r *Reader) element(tok *tokpar.Token) byte {
	v := r.convert(tok)
	n := v.Int64()
	if r.Tokens.Warn != nil && (n < math.MinInt8 || n > math.MaxUint8 || !spelledBy(tok).equals(v)) {
		r.Tokens.Warn(tok.Pos, fmt.Sprintf("%s does not fit in a byte and becomes %d: an array in [| |] holds larger numbers",
			brief(tok.Text), byte(n)))
	}
	return byte(n)
}

var numberKinds = [...]value.Kind{
	tokpar.Byte: value.KindByte, tokpar.I: value.KindI, tokpar.U: value.KindU, tokpar.I32: value.KindI32, tokpar.U32: value.KindU32,
	tokpar.I64: value.KindI64, tokpar.U64: value.KindU64, tokpar.F32: value.KindF32, tokpar.F64: value.KindF64,
}

func (r *Reader) convert(tok *tokpar.Token) value.Value {
	kind := numberKinds[tok.Kind]
	if kind == value.KindI && r.Tokens.Wide {
		return value.Wide.Int(int64(tok.Int))
	} else if kind >= value.KindF32 {
		return value.Convert(kind, value.F64(tok.Float))
	}
	return value.Integer(kind, int64(tok.Int))
}

// A literal is a number as it is spelled, before it is cut to a type.
type literal struct {
	digits   string // with the sign and without the suffix
	negative bool
	zero     bool
	beyond64 bool // not even a 64-bit type holds it
	bits     uint64
}

func spelledBy(tok *tokpar.Token) literal {
	l := literal{digits: tok.Text, bits: tok.Int}
	if tok.Text[0] == '\\' { // a character
		return l
	}
	base, suffixes := 10, "iubf"
	if strings.ContainsAny(tok.Text, "xX") {
		base, suffixes = 16, "iu"
	}
	if i := strings.IndexAny(tok.Text, suffixes); i >= 0 {
		l.digits = tok.Text[:i]
	}
	if tok.Kind >= tokpar.F32 {
		mantissa, _, _ := strings.Cut(strings.ToLower(l.digits), "e")
		f, err := strconv.ParseFloat(l.digits, 64)
		l.zero = !strings.ContainsAny(mantissa, "123456789")
		l.beyond64 = err != nil || (f == 0 && !l.zero)
		return l
	}
	magnitude, err := strconv.ParseUint("0"+strings.TrimLeft(l.digits, "-0xX"), base, 64)
	l.negative = tok.Text[0] == '-' && magnitude != 0
	l.beyond64 = err != nil || (l.negative && magnitude > 1<<63)
	return l
}

// equals reports whether v is the number that l spells. A float may be rounded, but not to zero or infinity.
func (l literal) equals(v value.Value) bool {
	if l.beyond64 {
		return false
	} else if !v.IsInteger() {
		return !math.IsInf(v.Float64(), 0) && (v.Float64() == 0) == l.zero
	}
	return uint64(v.Int64()) == l.bits && (v.Float64() < 0) == l.negative
}

// The suffixes to suggest, in order of preference. Each gives the same type in every mode.
var suggestions = []struct {
	suffix string
	kind   value.Kind
}{{"i32", value.KindI32}, {"u32", value.KindU32}, {"i64", value.KindI64}, {"u64", value.KindU64}}

// remedy says how to write l so that it keeps its value.
func (l literal) remedy(tok *tokpar.Token) string {
	if tok.Kind >= tokpar.F32 && !l.beyond64 {
		return "write " + brief(l.digits) + "f64"
	}
	wantsUnsigned := !l.negative && (tok.Kind == tokpar.U || tok.Kind == tokpar.U32)
	for _, s := range suggestions {
		if l.equals(value.Integer(s.kind, int64(l.bits))) && (s.suffix[0] == 'u' || !wantsUnsigned) {
			return "write " + brief(l.digits) + s.suffix
		}
	}
	return "no suffix holds it"
}

// brief cuts a literal that is too long for a message.
func brief(text string) string {
	const longest = 48
	if len(text) > longest {
		return text[:longest] + "..."
	}
	return text
}
