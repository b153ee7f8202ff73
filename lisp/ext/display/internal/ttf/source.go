package ttf

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"
)

// maxPoints bounds the outline of a character. A character may be built of others, which would let a small file expand without end.
const maxPoints = 20_000

// A source is a TrueType file as package sfnt gets to see it.
//
// It lists only the tables that sfnt needs, so that no other can get the font refused.
// And it watches the outlines that are read, to hold them to maxPoints.
type source struct {
	file      []byte
	directory []byte // stands in for the start of the file
	tables    map[string]extent
	points    int // read since this was last set to zero
}

type extent struct{ offset, length int64 }

func newSource(file []byte) (*source, error) {
	const headerSize, entrySize = 12, 16
	in := cursor{rest: file}
	header := in.take(headerSize)
	if in.short || string(header[:4]) != "\x00\x01\x00\x00" && string(header[:4]) != "true" {
		return nil, errors.New("it does not start as a TrueType file does")
	}
	s, entries := &source{file: file, tables: map[string]extent{}}, map[string][]byte{}
	for range binary.BigEndian.Uint16(header[4:]) {
		entry := in.take(entrySize)
		if in.short {
			return nil, errors.New("its list of tables is cut short")
		}
		tag := string(entry[:4])
		switch tag {
		case "cmap", "glyf", "head", "hhea", "hmtx", "loca", "maxp", "post":
			entries[tag] = entry
		case "kern", "GPOS":
		default:
			continue
		}
		place := extent{int64(binary.BigEndian.Uint32(entry[8:])), int64(binary.BigEndian.Uint32(entry[12:]))}
		if place.offset+place.length > int64(len(file)) {
			return nil, fmt.Errorf("its %s table is cut short", tag)
		}
		s.tables[tag] = place
	}
	s.directory = slices.Clone(header)
	binary.BigEndian.PutUint16(s.directory[4:], uint16(len(entries)))
	for _, tag := range slices.Sorted(maps.Keys(entries)) {
		s.directory = append(s.directory, entries[tag]...)
	}
	return s, nil
}

func (s *source) table(tag string) table { return s.file[s.tables[tag].offset:][:s.tables[tag].length] }

func (s *source) ReadAt(p []byte, offset int64) (int, error) {
	n, err := bytes.NewReader(s.file).ReadAt(p, offset)
	if err != nil {
		return n, err
	}
	if offset < int64(len(s.directory)) {
		copy(p, s.directory[offset:])
	}
	if outlines := s.tables["glyf"]; offset >= outlines.offset && offset <= outlines.offset+outlines.length {
		if s.points += 1 + pointsIn(p); s.points > maxPoints {
			return 0, fmt.Errorf("an outline has more than %d points", maxPoints)
		}
	}
	return n, nil
}

// pointsIn returns the number of points that an entry of the glyf table has of its own.
// It starts with the number of contours and a box, and then gives the last point of each contour.
func pointsIn(outline []byte) int {
	const headerSize = 10
	if len(outline) < headerSize {
		return 0
	}
	contours := int(int16(binary.BigEndian.Uint16(outline)))
	if contours <= 0 || len(outline) < headerSize+2*contours {
		return 0
	}
	return 1 + int(binary.BigEndian.Uint16(outline[headerSize+2*contours-2:]))
}
