// Package metaword implements the compression that Louis Pouzin proposed in 1963
// for the disk files of CTSS: a run of equal 36-bit words is stored as one word,
// or as none if the word is a common one.
//
// Compress and Track.Expand work on words. Reader and Writer adapt them to bytes,
// and add a magic, the exact length and checksums. The format is described in
// docs/formats/metaword.md.
package metaword

import (
	"fmt"
	"slices"
)

// A Word is a machine word of 36 bits.
type Word uint64

// TrackSize is the most words that a Track holds.
const TrackSize = 464

const (
	wordBits = 36
	wordMask = 1<<wordBits - 1
	signBit  = 1 << (wordBits - 1)

	// The fields of an IBM 7090 word, from the low end. Above them is the prefix.
	fieldMask      = 1<<15 - 1 // of the address and the decrement
	tagShift       = 15
	tagMask        = 7
	decrementShift = 18
	prefixShift    = 33
)

// commonWords is never changed. It is indexed by a metaword's code; code zero
// means that the repeated word is stored.
var commonWords = [tagMask + 1]Word{
	1: 0,
	2: 0o606060606060, // six BCD blanks
	3: wordMask,
	4: signBit, // minus zero
	5: 1,
	6: 0x555555555,
	7: 0xaaaaaaaaa,
}

func commonCode(w Word) int { return slices.Index(commonWords[1:], w) + 1 }

// metaword returns the word that an assembler writes as PZE total,code,verbatim.
func metaword(total, code, verbatim int) Word {
	return Word(total) | Word(code)<<tagShift | Word(verbatim)<<decrementShift
}

// A Track is the unit of storage. A file may mix compressed and plain tracks.
type Track struct {
	// Compressed says that Words is a series of quanta, each led by a metaword.
	Compressed bool
	Words      []Word
}

// Expand appends the words that t stands for to dst: for a compressed track, up
// to 32767 for each word stored. If t is implausible it appends nothing, and the
// error wraps ErrCorrupt.
func (t Track) Expand(dst []Word) ([]Word, error) {
	size, err := t.check()
	if err != nil {
		return dst, fmt.Errorf("metaword: %w", err)
	}
	dst = slices.Grow(dst, size)
	for len(t.Words) > 0 {
		dst = t.expandNext(dst)
	}
	return dst, nil
}

// expandNext moves the first quantum of t, which has passed check, to dst. All
// of a plain track moves at once.
func (t *Track) expandNext(dst []Word) []Word {
	q := quantum{verbatim: t.Words, stored: len(t.Words)}
	if t.Compressed {
		q, _ = parseQuantum(t.Words)
	}
	t.Words = t.Words[q.stored:]
	dst = append(dst, q.verbatim...)
	for range q.repeats {
		dst = append(dst, q.repeated)
	}
	return dst
}

// An implausibility is the reason that a track is refused.
type implausibility struct {
	index  int // of the word at fault
	reason string
}

func (e *implausibility) Error() string {
	return fmt.Sprintf("%v: word %d of a track: %s", ErrCorrupt, e.index, e.reason)
}

func (e *implausibility) Unwrap() error { return ErrCorrupt }

// check returns the number of words that t stands for, if it is plausible.
func (t Track) check() (size int, fault *implausibility) {
	if len(t.Words) > TrackSize {
		return 0, &implausibility{TrackSize, "the track is too long"}
	}
	if i := slices.IndexFunc(t.Words, func(w Word) bool { return w > wordMask }); i >= 0 {
		return 0, &implausibility{i, "the word has more than 36 bits"}
	}
	if !t.Compressed {
		return len(t.Words), nil
	}
	for i := 0; i < len(t.Words); {
		q, problem := parseQuantum(t.Words[i:])
		if t.Words[i] == 0 && i != TrackSize-1 {
			problem = "an empty metaword is not the last word of a full track"
		}
		if problem != "" {
			return 0, &implausibility{i, problem}
		}
		size += len(q.verbatim) + q.repeats
		i += q.stored
	}
	return size, nil
}

// A quantum is a metaword and the words that it leads.
type quantum struct {
	verbatim []Word
	repeated Word
	repeats  int
	stored   int // the words that it takes in the track
}

// parseQuantum reads the quantum that starts words, the rest of a track, or says
// what is wrong with it.
func parseQuantum(words []Word) (q quantum, problem string) {
	m := words[0]
	total, code, verbatim := int(m&fieldMask), m>>tagShift&tagMask, int(m>>decrementShift&fieldMask)
	q = quantum{repeated: commonWords[code], repeats: total - verbatim, stored: 1 + verbatim}
	storesRepeated := code == 0 && q.repeats > 0
	if storesRepeated {
		q.stored++
	}
	switch {
	case m>>prefixShift != 0:
		return q, "a metaword's prefix is not zero"
	case q.repeats < 0:
		return q, "a metaword has more verbatim words than its total"
	case q.repeats == 0 && code != 0:
		return q, "a metaword names a common word and leaves no room for it"
	case q.stored > len(words):
		return q, "a quantum runs past the end of its track"
	}
	q.verbatim = words[1 : 1+verbatim]
	if storesRepeated {
		q.repeated = words[1+verbatim]
	}
	return q, ""
}
