package wordhuff

import (
	"slices"

	"github.com/lbm-go/lbm/compression/internal/huffman"
	"github.com/lbm-go/lbm/compression/internal/stream"
)

// A decoder reads a block's fragments of one kind.
type decoder struct {
	main, spelling, lengths huffman.Decoder
	mainLengths             []uint8 // kept only for its memory

	spans   []span    // by symbol of the main code; empty until the fragment is spelled
	next    perLength // the symbol for the next fragment with a code of each length
	unnamed perLength // how many symbols of each length still await a fragment
}

// A span is a fragment's place in the block.
type span struct{ start, end int32 }

// readCodes reads the descriptions of the three codes for a block of size bytes.
func (d *decoder) readCodes(in *stream.Source, size int) error {
	var (
		spelling [spellingSymbols]uint8
		lengths  [maxCodeLength + 1]uint8
		flags    [firstQuote]uint8
	)
	for _, list := range [][]uint8{spelling[:], lengths[:], flags[:]} {
		if err := readLengths(in, list); err != nil {
			return err
		}
	}
	if lengths[0] != 0 {
		return in.Fault(ErrCorrupt, "a code has no bits")
	}

	d.unnamed = perLength{}
	room := uint32(size / 2) // a fragment with a code occurs twice
	for length, used := range lengths {
		if used == 0 {
			continue
		}
		width, ok := in.Bits.ReadBits(countBits)
		if !ok || !in.Bits.Need(uint(width)) {
			return in.Short()
		}
		count, _ := in.Bits.ReadBits(uint(width))
		if count > room {
			return in.Fault(ErrCorrupt, "more codes than a block of %d bytes can use", size)
		}
		d.unnamed[length], room = int(count), room-count
	}
	d.mainLengths, d.next = appendQuotes(append(d.mainLengths[:0], flags[:]...), &d.unnamed)
	if !d.main.Reset(d.mainLengths) || !d.spelling.Reset(spelling[:]) || !d.lengths.Reset(lengths[:]) {
		return in.Fault(ErrCorrupt, "no prefix code has these lengths")
	}
	d.spans = slices.Grow(d.spans[:0], len(d.mainLengths))[:len(d.mainLengths)]
	clear(d.spans)
	return nil
}

func readLengths(in *stream.Source, lengths []uint8) error {
	for i := range lengths {
		used, ok := in.Bits.ReadBits(1)
		if !ok {
			return in.Short()
		}
		length, ok := in.Bits.ReadBits(uint(used) * lengthBits)
		if !ok {
			return in.Short()
		}
		if length > maxCodeLength || length < used {
			return in.Fault(ErrCorrupt, "a code of %d bits", length)
		}
		lengths[i] = uint8(length)
	}
	return nil
}

// readFragment puts the next fragment at block[start:], and returns its end.
func (d *decoder) readFragment(in *stream.Source, block []byte, start int) (end int, err error) {
	symbol := d.main.Decode(&in.Bits)
	if symbol >= firstQuote {
		s := d.spans[symbol]
		if s.end == 0 {
			return 0, in.Fault(ErrCorrupt, "a fragment is quoted before it is spelled")
		}
		if end = start + int(s.end-s.start); end > len(block) {
			return 0, overrun(in)
		}
		copy(block[start:], block[s.start:s.end])
		return end, nil
	}
	if symbol < 0 {
		return 0, noCode(in)
	}
	if end, err = d.readSpelling(in, block, start); err != nil || symbol == singleFlag {
		return end, err
	}
	length := d.lengths.Decode(&in.Bits)
	if length < 0 {
		return 0, noCode(in)
	}
	if d.unnamed[length] == 0 {
		return 0, in.Fault(ErrCorrupt, "too many codes of %d bits", length)
	}
	d.spans[d.next[length]] = span{int32(start), int32(end)}
	d.next[length]++
	d.unnamed[length]--
	return end, nil
}

func (d *decoder) readSpelling(in *stream.Source, block []byte, start int) (int, error) {
	for end := start; ; end++ {
		switch symbol := d.spelling.Decode(&in.Bits); {
		case symbol < 0:
			return 0, noCode(in)
		case symbol == endOfFragment && end == start:
			return 0, in.Fault(ErrCorrupt, "a fragment is empty")
		case symbol == endOfFragment:
			return end, nil
		case end == len(block):
			return 0, overrun(in)
		default:
			block[end] = byte(symbol)
		}
	}
}

func overrun(in *stream.Source) error {
	return in.Fault(ErrCorrupt, "a fragment runs past the end of its block")
}

// noCode explains a failed Decode. In a whole stream a checksum follows every
// code, so there is always that much to look ahead at.
func noCode(in *stream.Source) error {
	if !in.Bits.Need(huffman.MaxLength) {
		return in.Short()
	}
	return in.Fault(ErrCorrupt, "the bits match no code")
}
