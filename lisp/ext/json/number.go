package json

import (
	"math"
	"strconv"
	"strings"

	"github.com/lbm-go/lbm/lisp"
)

// A literal is the text of a number that no type of the language holds.
type literal string

func (l literal) String() string { return string(l) }
func (l literal) Size() int      { return len(l) }

// MarshalJSON keeps it a number for a host that decodes it and marshals that.
func (l literal) MarshalJSON() ([]byte, error) { return []byte(l), nil }

// numberOf returns the value of a well-formed number.
func numberOf(c lisp.Call, text []byte, isInteger bool) lisp.Value {
	const longest = 400 // of what is worth trying: an f64 written without an exponent is shorter
	switch {
	case isInteger && len(text) <= 18 && text[0] != '-': // which cannot overflow
		n := int64(0)
		for _, digit := range text {
			n = 10*n + int64(digit-'0')
		}
		return integerOf(c, n)
	case len(text) > longest:
		c.Reserve(int64(len(text)))
	case isInteger && string(text) != "-0":
		if n, err := strconv.ParseInt(string(text), 10, 64); err == nil {
			return integerOf(c, n)
		} else if n, err := strconv.ParseUint(string(text), 10, 64); err == nil {
			return c.NewInt(lisp.TypeU64, int64(n))
		}
	default:
		if f, err := strconv.ParseFloat(string(text), 64); err == nil && spells(string(text), f) {
			return lisp.Float(f)
		}
	}
	return c.NewHandle(literal(text))
}

// integerOf returns a plain integer if the interpreter's are wide enough for n.
func integerOf(c lisp.Call, n int64) lisp.Value {
	plain := c.NewInt(lisp.TypeI, n)
	if kept, _ := plain.Int(); kept == n {
		return plain
	}
	return lisp.Int(n)
}

// spells reports whether text, which rounds to f, is a way to print f: with the fewest digits, or with up to 17 right ones.
func spells(text string, f float64) bool {
	const alwaysKept, everNeeded, smallestNormal = 15, 17, 0x1p-1022
	if len(text) <= alwaysKept && math.Abs(f) >= smallestNormal {
		return true
	}
	digits := significant(text)
	printsAs := func(precision int) bool { return significant(strconv.FormatFloat(f, 'e', precision, 64)) == digits }
	return printsAs(-1) || len(digits) <= everNeeded && printsAs(len(digits)-1)
}

// significant returns the digits of a number, without its exponent and the zeros at both ends.
func significant(text string) string {
	if e := strings.IndexAny(text, "eE"); e >= 0 {
		text = text[:e]
	}
	return strings.Trim(strings.Replace(text, ".", "", 1), "-0")
}

// appendFloat appends the fewest digits that give f back as a float of so many bits.
// Like JavaScript, it uses an exponent only for very small and very large numbers.
func appendFloat(out []byte, f float64, bits int) []byte {
	if size := math.Abs(f); size == 0 || 1e-6 <= size && size < 1e21 {
		return strconv.AppendFloat(out, f, 'f', -1, bits)
	}
	out = strconv.AppendFloat(out, f, 'e', -1, bits)
	if n := len(out); string(out[n-4:n-1]) == "e-0" {
		out = append(out[:n-2], out[n-1])
	}
	return out
}
