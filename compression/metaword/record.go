package metaword

import (
	"encoding/binary"
	"hash/crc32"

	"github.com/lbm-go/lbm/compression/internal/stream"
)

// Magic is how every stream of bytes starts.
const Magic = "\x9fMW1"

// Errors that a Reader wraps, with an offset. Truncation is io.ErrUnexpectedEOF.
var (
	ErrHeader   = stream.ErrHeader
	ErrCorrupt  = stream.ErrCorrupt
	ErrChecksum = stream.ErrChecksum
)

// The byte after the magic stands for the file's directory entry.
const (
	plainFile      = 0x00
	compressedFile = 0x80
)

// Records follow: a control word, a check word, and the words that the control
// word's address counts. Its sign bit marks a compressed track.
const (
	// endControl marks the last record, whose two words hold the plain length.
	endControl = 1<<tagShift | 2

	pairSize = 9 // the bytes that two words take
)

// splitPair returns the two words in the first nine bytes of p.
func splitPair(p []byte) (Word, Word) {
	return Word(binary.BigEndian.Uint64(p) >> (64 - wordBits)), Word(binary.BigEndian.Uint64(p[1:]) & wordMask)
}

// appendPairs appends the bytes of words to dst, with a zero word after an odd one.
func appendPairs(dst []byte, words ...Word) []byte {
	for i := 0; i < len(words); i += 2 {
		var second Word
		if i+1 < len(words) {
			second = words[i+1]
		}
		dst = append(dst, byte(words[i]>>(wordBits-8)))
		dst = binary.BigEndian.AppendUint64(dst, uint64(words[i]<<wordBits|second))
	}
	return dst
}

// checksum continues crc over a record whose check word is zero.
func checksum(crc uint32, record []byte) uint32 { return crc32.Update(crc, crc32.IEEETable, record) }

// checkField is the low 32 bits of a record's check word.
func checkField(record []byte) []byte { return record[pairSize-4 : pairSize] }
