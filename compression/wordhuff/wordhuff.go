// Package wordhuff compresses text by giving Huffman codes to its words and to
// the links between them. A fragment is spelled out where it first occurs, so
// the dictionary travels in the stream. Any bytes are accepted.
//
// Each block of up to 1 MiB has a checksum, which is verified before any of the
// block is delivered. The format is described in docs/formats/wordhuff.md.
package wordhuff

import "github.com/lbm-go/lbm/compression/internal/stream"

// Magic is how every stream starts.
const Magic = "\x9fWH1"

// Errors that a Reader wraps, with an offset. Truncation is io.ErrUnexpectedEOF.
var (
	ErrHeader   = stream.ErrHeader
	ErrCorrupt  = stream.ErrCorrupt
	ErrChecksum = stream.ErrChecksum
)

const maxBlockSize = 1 << 20

// A block's header is its size in plain bytes and these flags.
const (
	headerBits    = 24
	linkFirstFlag = 1 << 21
	codedFlag     = 1 << 22 // without it, the bytes are stored
	lastFlag      = 1 << 23
	sizeMask      = linkFirstFlag - 1
)

// The two kinds of fragment. They alternate, and each has its own codes.
const (
	word = iota
	link
	kinds
)

// kindOf says which fragments hold b. Counting the bytes above ASCII as letters
// keeps the words of UTF-8 text whole.
func kindOf(b byte) int {
	if (b|0x20)-'a' < 26 || b-'0' < 10 || b == '_' || b == '@' || b >= 0x80 {
		return word
	}
	return link
}

// The symbols of a kind's main code.
const (
	singleFlag = iota // a spelling follows, of a fragment that does not recur
	multiFlag         // a spelling follows, then the length of the fragment's code
	firstQuote        // this and the rest stand for fragments already spelled
)

const (
	endOfFragment   = 256 // in the spelling code, after the bytes
	spellingSymbols = endOfFragment + 1

	maxCodeLength = 20
	lengthBits    = 5 // holds a code's length
	countBits     = 5 // holds the number of bits in a count
)

// perLength holds a number for each length of code.
type perLength [maxCodeLength + 1]int

// appendQuotes completes the lengths of a main code: after those of the flags come
// the quotes', from the shortest to the longest. It also returns the first symbol
// of each length's quotes.
func appendQuotes(flags []uint8, quotes *perLength) (lengths []uint8, first perLength) {
	lengths = flags
	for length, count := range quotes {
		first[length] = len(lengths)
		for range count {
			lengths = append(lengths, uint8(length))
		}
	}
	return lengths, first
}
