// Package classic reads and writes the two fixed Huffman codes that Joel Svensson
// published in 2020 for LispBM source, bit for bit.
//
// They cover little more than letters, digits, parentheses and arithmetic, so
// most real scripts need package lbmz. A blob has neither a magic nor a checksum:
// the reader must be told the table, and most changed bytes give wrong text and
// no error. The format is described in docs/formats/classic.md.
package classic

import (
	"fmt"

	"github.com/lbm-go/lbm/compression/internal/stream"
)

// ErrCorrupt is wrapped by a Reader, with an offset. Truncation is io.ErrUnexpectedEOF.
var ErrCorrupt = stream.ErrCorrupt

// A Table is one of the two codes. Its value is its number of keys.
type Table int

// The tables.
const (
	Table66 Table = 66 // the first: every code has 6 or 7 bits
	Table64 Table = 64 // the second: parentheses have 3 or 4 bits, keywords 9 or 10
)

// String returns "classic66" or "classic64".
func (t Table) String() string { return fmt.Sprintf("classic%d", int(t)) }

const (
	maxKeyLength  = 6
	maxCodeLength = 10
)

// An entry gives a key its code, written in the order of the stream.
type entry struct{ key, code string }

// bits returns the code as bitio takes it.
func (e *entry) bits() (v uint32, n uint) {
	for i, digit := range e.code {
		v |= uint32(digit-'0') << i
	}
	return v, uint(len(e.code))
}

func (t Table) entries() ([]entry, error) {
	switch t {
	case Table66:
		return entries66[:], nil
	case Table64:
		return entries64[:], nil
	}
	return nil, fmt.Errorf("classic: there is no table %d", int(t))
}

// quoting follows the text to tell where its bytes are stored as they are: after
// a quotation mark, up to and including the next one that is not escaped.
type quoting struct{ inside, escaped bool }

func (q *quoting) pass(c byte) {
	if c == '"' && !q.escaped {
		q.inside = !q.inside
	}
	q.escaped = q.inside && c == '\\' && !q.escaped
}

// entries66 is never changed.
var entries66 = [Table66]entry{
	{"9", "101101"}, {"8", "101000"}, {"7", "101001"}, {"6", "100111"}, {"5", "101100"},
	{"4", "101010"}, {"3", "110000"}, {"2", "101011"}, {"1", "101111"}, {"0", "101110"},
	{" ", "110001"}, {"'", "111011"}, {"\\", "110010"}, {"\"", "110011"}, {"#", "111100"},
	{".", "110110"}, {">", "110111"}, {"<", "111000"}, {"=", "111101"}, {"/", "111001"},
	{"*", "110100"}, {"-", "110101"}, {"+", "111010"}, {"nil", "000001"}, {"))))", "001010"},
	{")))", "001011"}, {"))", "000010"}, {")", "000011"}, {"((", "1111110"}, {"(", "1111111"},
	{"cdr", "001000"}, {"car", "001001"}, {"cons", "000100"}, {"let", "000101"}, {"define", "001100"},
	{"progn", "1111100"}, {"quote", "1111101"}, {"list", "000110"}, {"if", "000111"}, {"lambda", "000000"},
	{"z", "001110"}, {"y", "001111"}, {"x", "011111"}, {"w", "010100"}, {"v", "100000"},
	{"u", "100001"}, {"t", "011100"}, {"s", "100100"}, {"r", "011001"}, {"q", "100010"},
	{"p", "100110"}, {"o", "001101"}, {"n", "010110"}, {"m", "010000"}, {"l", "011110"},
	{"k", "010101"}, {"j", "010011"}, {"i", "011000"}, {"h", "100011"}, {"g", "011011"},
	{"f", "010001"}, {"e", "010010"}, {"d", "100101"}, {"c", "011010"}, {"b", "011101"},
	{"a", "010111"},
}

// entries64 is never changed.
var entries64 = [Table64]entry{
	{"nil", "010011100"}, {"cdr", "0100111010"}, {"car", "0100111011"}, {"cons", "0100111100"}, {"let", "0100111101"},
	{"define", "0100111110"}, {"progn", "0100111111"}, {"quote", "010011000"}, {"list", "010011001"}, {"if", "010011010"},
	{"lambda", "010011011"}, {"((", "1110"}, {"))", "001"}, {")", "1111"}, {"(", "000"},
	{"z", "110110"}, {"y", "011101"}, {"x", "110100"}, {"w", "101110"}, {"v", "100110"},
	{"u", "011100"}, {"t", "100111"}, {"s", "101100"}, {"r", "101101"}, {"q", "101111"},
	{"p", "011110"}, {"o", "011111"}, {"n", "100011"}, {"m", "110111"}, {"l", "110000"},
	{"k", "100000"}, {"j", "01000"}, {"i", "101001"}, {"h", "101010"}, {"g", "011011"},
	{"f", "100100"}, {"e", "101000"}, {"d", "110010"}, {"c", "100010"}, {"b", "100101"},
	{"a", "110001"}, {"9", "1101011"}, {"8", "1000010"}, {"7", "1000011"}, {"6", "1010110"},
	{"5", "1010111"}, {"4", "1100110"}, {"3", "1100111"}, {"2", "010010"}, {"1", "1101010"},
	{"0", "0110101"}, {" ", "0110011"}, {"'", "0101011"}, {"\\", "0101100"}, {"\"", "0101110"},
	{"#", "0101111"}, {".", "0110001"}, {">", "0110010"}, {"<", "0101000"}, {"=", "0101101"},
	{"/", "0110100"}, {"*", "0101010"}, {"-", "0110000"}, {"+", "0101001"},
}
