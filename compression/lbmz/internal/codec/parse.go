package codec

import (
	"iter"
	"math"
	"slices"
)

// A Step is one symbol of a parse.
type Step struct {
	Pos, Length int // of the text that it yields
	Symbol      Symbol
	Context     uint8
	Bits        int
	units       int // the length of a match, in its Unit
	back        int // the distance of a match, in the marks of its Source; zero for Repeat
}

// Distance returns the code and the bucket of the distance that follows s.Symbol, if one does.
func (s Step) Distance() (code uint8, bucket Symbol, ok bool) {
	if s.back == 0 {
		return 0, 0, false
	}
	b, _, _ := bucketOf(s.back)
	return uint8(s.Symbol.source()), Symbol(b), true
}

// blockSize is how much text is parsed at once, which bounds the parser's memory.
const blockSize = 1 << 16

// An effort bounds the work spent on each byte, which keeps parsing linear.
type effort struct {
	candidates int // how many earlier places are tried
	longMatch  int // within a match this long, only its last quarter is searched again
}

// effortFor hurries through a text that is far too large for any microcontroller.
func effortFor(size int) effort {
	if size > 1<<20 {
		return effort{candidates: 8, longMatch: 12}
	}
	return effort{candidates: 128, longMatch: 64}
}

// A parser finds the cheapest way through a text, as a shortest path whose edges are symbols.
type parser struct {
	*Encoder
	effort
	history
	mode  Mode
	start int    // where the block is in text
	nodes []node // one for each seam of the block
}

// A node is a seam of the text, and the cheapest step found so far that ends there.
type node struct {
	cost        int32 // in bits from the start of the block
	symbol      Symbol
	length      uint16
	units, back uint16
	repeat      uint16 // the distance that a Repeat from here would have
	depth       uint8
	seam        seam
}

// Parse returns the steps that code text in about the fewest bits, End included.
func (e *Encoder) Parse(text []byte, window int, mode Mode) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		p := parser{Encoder: e, effort: effortFor(len(text)), history: newHistory(text, window), mode: mode}
		p.nodes = make([]node, 1, min(len(text), blockSize)+1)
		var steps []Step
		for ; p.start < len(text); p.start += len(p.nodes) - 1 {
			p.beginBlock()
			p.searchBlock()
			steps = p.traceBack(steps[:0])
			for _, step := range slices.Backward(steps) {
				if !yield(step) {
					return
				}
			}
		}
		context := p.contextAt(&p.nodes[len(p.nodes)-1], len(text))
		yield(Step{Pos: len(text), Symbol: End, Context: context, Bits: e.Cost(context, End)})
	}
}

func (p *parser) contextAt(n *node, pos int) uint8 {
	return p.table.context(p.mode, n.symbol, p.byteBefore(pos), int(n.depth))
}

// beginBlock resets the nodes, carrying over the state in which the last block ended.
func (p *parser) beginBlock() {
	last := p.nodes[len(p.nodes)-1]
	block := p.text[p.start:min(p.start+blockSize, len(p.text))]
	p.nodes = p.nodes[:len(block)+1]
	depth := int(last.depth)
	for i, c := range block {
		p.nodes[i] = node{cost: math.MaxInt32, depth: uint8(depth), seam: p.seamAt(p.start + i)}
		depth = deepen(depth, c)
	}
	p.nodes[len(block)] = node{cost: math.MaxInt32, depth: uint8(depth)}
	p.nodes[0].cost, p.nodes[0].symbol, p.nodes[0].repeat = 0, last.symbol, last.repeat
}

func (p *parser) searchBlock() {
	resume := 0
	for i := range len(p.nodes) - 1 {
		pos := p.start + i
		if i >= resume {
			from := origin{pos, p.nodes[i:], p.costs[p.contextAt(&p.nodes[i], pos)]}
			p.offerKeys(&from)
			if longest := p.offerMatches(&from); longest >= p.longMatch {
				resume = i + longest - p.longMatch/4
			}
		}
		p.insert(pos, p.nodes[i].seam)
	}
}

// traceBack appends the steps of the cheapest path, last first.
func (p *parser) traceBack(steps []Step) []Step {
	for i := len(p.nodes) - 1; i > 0; {
		to := &p.nodes[i]
		i -= int(to.length)
		steps = append(steps, Step{
			Pos: p.start + i, Length: int(to.length), Symbol: to.symbol,
			Context: p.contextAt(&p.nodes[i], p.start+i), Bits: int(to.cost - p.nodes[i].cost),
			units: int(to.units), back: int(to.back),
		})
	}
	return steps
}

// An origin is a node that steps are tried from.
type origin struct {
	pos   int
	ahead []node  // that node and the rest of the block
	costs []uint8 // of the symbols in its context
}

// offer tries a step. If that is the cheapest way yet to its end, it returns the node there.
func (o *origin) offer(s Symbol, length int, extraBits uint) *node {
	from, to := &o.ahead[0], &o.ahead[length]
	cost := from.cost + int32(o.costs[s]) + int32(extraBits)
	if cost >= to.cost || o.costs[s] == 0 {
		return nil
	}
	to.cost, to.symbol, to.length, to.back, to.repeat = cost, s, uint16(length), 0, from.repeat
	return to
}

// offerKeys tries the next byte, and every key that starts with it.
func (p *parser) offerKeys(from *origin) {
	rest := p.text[from.pos:][:len(from.ahead)-1]
	from.offer(Symbol(rest[0]), 1, 0)
	at := int32(rest[0])
	for i, c := range rest[1:] {
		if at = p.keys.follow(at, c); at == 0 {
			return
		} else if key := p.keys[at].key; key != 0 {
			from.offer(key, i+2, 0)
		}
	}
}

// A candidate is earlier text that equals the text at an origin.
type candidate struct {
	source   Source
	distance int // in bytes
	back     int // in marks
	length   int
}

// offerMatches tries each length of match from the nearest place of each Source
// that has it, and returns the longest.
func (p *parser) offerMatches(from *origin) int {
	limit := min(maxMatch, len(from.ahead)-1)
	if limit < minMatch {
		return 0
	}
	if distance := int(from.ahead[0].repeat); distance > 0 {
		p.offerMatch(from, candidate{Repeat, distance, 0, p.common(from.pos, distance, limit)}, minMatch)
	}
	reached := [Repeat]int{minMatch, minMatch, minMatch, minMatch, minMatch}
	longest := 0
	distance := p.nearest(from.pos)
	for tries := p.candidates; tries > 0 && distance < p.window && longest < limit; tries-- {
		source := p.seamAt(from.pos - distance).mark()
		// A match no longer than a nearer one is still tried: it may end a word where that one does not.
		if last := from.pos + reached[source] - 1; p.text[last] == p.text[last-distance] {
			length := p.common(from.pos, distance, limit)
			if length >= reached[Anywhere] {
				p.offerMatch(from, candidate{Anywhere, distance, distance, length}, reached[Anywhere])
				reached[Anywhere], longest = length, length
			}
			if source != Anywhere && length >= reached[source] {
				p.offerMatch(from, candidate{source, distance, p.marksSince(from.pos-distance, source), length}, reached[source])
				reached[source] = length
			}
		}
		distance = p.further(from.pos, distance)
	}
	return longest
}

// offerMatch tries c at each length from shortest up, in each Unit that ends there.
func (p *parser) offerMatch(from *origin, c candidate, shortest int) {
	var distanceBits uint
	if c.source != Repeat {
		bucket, _, extraBits := bucketOf(c.back)
		distanceBits = uint(p.lengths[c.source][bucket]) + extraBits
	}
	offer := func(unit Unit, units, length int) {
		bucket, _, extraBits := bucketOf(units)
		if to := from.offer(Match(c.source, unit, bucket), length, extraBits+distanceBits); to != nil {
			to.units, to.back = uint16(units), uint16(c.back)
			if units > 1 {
				to.repeat = uint16(c.distance)
			}
		}
	}
	var words, marks int
	for length := 1; length <= c.length; length++ {
		at := from.ahead[length].seam
		if length == c.length {
			// The decoder sees the seam where it copies from, and here the two texts part.
			at = p.seamAt(from.pos - c.distance + length)
		}
		words, marks = words+at.ends(Words), marks+at.ends(Marks)
		if length < shortest {
			continue
		}
		offer(Bytes, length, length)
		if at.ends(Words) > 0 {
			offer(Words, words, length)
		}
		if at.ends(Marks) > 0 {
			offer(Marks, marks, length)
		}
	}
}
