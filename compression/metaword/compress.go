package metaword

import (
	"fmt"
	"slices"
)

// Compress returns the tracks of a file that holds words. Every track but the
// last is full, and one that compression would not shorten is plain. It fails
// if a word has more than 36 bits.
func Compress(words []Word) ([]Track, error) {
	var tracks []Track
	var c compressor
	c.reset(false, func(t Track) { tracks = append(tracks, Track{t.Compressed, slices.Clone(t.Words)}) })
	for _, w := range words {
		c.add(w)
	}
	if c.finish(); c.err != nil {
		return nil, c.err
	}
	return tracks, nil
}

// A compressor turns a series of words into tracks.
type compressor struct {
	bypass bool
	emit   func(Track) // must not keep the track's words
	err    error       // the first track that failed its check; none is emitted after it

	last Word // the run being counted
	run  int

	track   Track // being filled
	open    bool  // its last quantum can take more words
	leader  int   // where that quantum's metaword goes
	emitted int
	spare   []Word
}

func (c *compressor) reset(bypass bool, emit func(Track)) {
	*c = compressor{bypass: bypass, emit: emit, track: Track{!bypass, c.track.Words[:0]}, spare: c.spare}
}

func (c *compressor) add(w Word) {
	if w != c.last {
		c.place(c.run)
		c.last, c.run = w, 0
	} else if c.run == fieldMask {
		c.run -= c.placeSome(c.run)
	}
	c.run++
}

func (c *compressor) finish() {
	c.place(c.run)
	c.run = 0
	if len(c.track.Words) > 0 {
		c.endTrack(true)
	}
}

// place stores n times the word c.last.
func (c *compressor) place(n int) {
	for n > 0 {
		n -= c.placeSome(n)
	}
}

// placeSome takes one step towards storing n times the word c.last, and returns
// how many it stored, at least one.
func (c *compressor) placeSome(n int) int {
	for t := &c.track; ; {
		room := TrackSize - len(t.Words)
		code := 0
		// A lone common word is not worth closing a quantum for, until the track ends.
		if t.Compressed && (n > 1 || room <= 1) {
			code = commonCode(c.last)
		}
		switch {
		case c.open && code != 0:
			return c.closeQuantum(n, code, 0)
		case room == 0:
			c.endTrack(false)
		case t.Compressed && !c.open:
			// Until the quantum is closed this is the empty metaword, and so it
			// stays if it fills the track and no common word follows.
			c.open, c.leader = true, len(t.Words)
			t.Words = append(t.Words, 0)
		default:
			t.Words = append(t.Words, c.last)
			if c.open && n > 1 {
				return c.closeQuantum(n, 0, 1)
			}
			return 1
		}
	}
}

// closeQuantum ends the open quantum with as many of n repeats as its total can
// count, and returns that number. The repeated word takes stored words, 0 or 1.
func (c *compressor) closeQuantum(n, code, stored int) int {
	verbatim := len(c.track.Words) - c.leader - 1 - stored
	n = min(n, fieldMask-verbatim)
	c.track.Words[c.leader], c.open = metaword(verbatim+n, code, verbatim), false
	return n
}

// endTrack emits the track. If compression gained nothing it makes the track
// plain instead, and unless it is the last, leaves it to be filled up.
func (c *compressor) endTrack(last bool) {
	if c.open {
		c.closeQuantum(0, 0, 0)
	}
	t := &c.track
	size, fault := t.check()
	if fault != nil && c.err == nil {
		c.err = fmt.Errorf("metaword: track %d: %w", c.emitted, fault)
	}
	if fault == nil && t.Compressed && size <= len(t.Words) {
		plain := c.spare[:0]
		for rest := *t; len(rest.Words) > 0; {
			plain = rest.expandNext(plain)
		}
		*t, c.spare = Track{Words: plain}, t.Words
		if !last {
			return
		}
	}
	if c.err == nil {
		c.emit(*t)
	}
	c.emitted++
	*t = Track{!c.bypass, t.Words[:0]}
}
