// Package lbmz compiles Lisp source to .lbmz, a form small enough for firmware,
// and reads it back a character at a time in fixed memory.
//
// A blob holds one script, without comments and spare white space, and the files
// that it imports. [Encode] makes one as its [Options] say, with one of two frozen
// code tables, each a [Table]. [Open] verifies it and returns a [Blob], which has a
// [Reader] for the script and for each import. [CFiles] returns a decoder in C.
//
// The format is specified in docs/formats/lbmz.md.
package lbmz

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/lbm-go/lbm/compression/lbmz/internal/codec"
)

// Magic is how every blob starts, and no text does.
const Magic = "\xC1Z"

// Errors from [Open] and from a [Reader] match one of these through [errors.Is].
var (
	ErrHeader  = errors.New("lbmz: not an .lbmz blob")
	ErrVersion = errors.New("lbmz: the blob is from a newer version")
	ErrCorrupt = errors.New("lbmz: the blob is truncated or damaged")
)

const (
	formatVersion = 1
	hasDirectory  = 0x80 // in the byte that holds the version and the table

	headerSize     = len(Magic) + 3
	recordTailSize = 9 // of a directory record, between its path and its data
)

// A method says how a stream is packed.
type method uint8

const (
	stored method = iota
	packedText
	packedData
)

func (m method) mode() codec.Mode {
	if m == packedData {
		return codec.Data
	}
	return codec.Text
}

// A stream is the packed form of the script or of one import.
type stream struct {
	method method
	size   int64 // when unpacked; unknownSize for the script
	data   []byte
}

const unknownSize = -1

// A Blob is a verified .lbmz file. It is safe for concurrent use.
type Blob struct {
	table   Table
	window  int
	source  string
	script  stream
	entries []Entry
	imports map[string]stream
}

// An Entry describes a file bundled in a blob.
type Entry struct {
	Path       string // as the import form spells it
	Size       int64  // of what [Blob.Import] yields
	PackedSize int64  // of its data in the blob
}

// Open checks the version, the checksum and the layout of blob, so that nothing
// is ever read from one that is cut short or damaged. The Blob refers to the
// bytes of blob, which must not change.
func Open(blob []byte) (*Blob, error) {
	if !bytes.HasPrefix(blob, []byte(Magic)) {
		return nil, ErrHeader
	}
	if len(blob) < headerSize+crc32.Size {
		return nil, corrupt("it ends within its header")
	}
	format := blob[len(Magic)]
	version, table := format>>4&7, Table(format&15)
	if version > formatVersion || table > lastTable {
		return nil, fmt.Errorf("%w: it has format %d and table %v, and this release reads format %d with table %s",
			ErrVersion, version, table, formatVersion, tableChoices)
	}
	covered := blob[:len(blob)-crc32.Size]
	if crc32.ChecksumIEEE(covered) != binary.LittleEndian.Uint32(blob[len(covered):]) {
		return nil, corrupt("its checksum does not match")
	}
	b := &Blob{table: table, window: int(binary.LittleEndian.Uint16(blob[len(Magic)+1:]))}
	if version == 0 || table == 0 || b.window > MaxWindow {
		return nil, corrupt("its header is invalid")
	}
	rest := covered[headerSize:]
	if format&hasDirectory != 0 {
		var ok bool
		if rest, ok = b.readDirectory(rest); !ok {
			return nil, corrupt("its directory is invalid")
		}
	}
	b.script = stream{packedText, unknownSize, rest}
	return b, nil
}

func corrupt(cause string) error { return fmt.Errorf("%w: %s", ErrCorrupt, cause) }

// readDirectory takes the source's name and the imports, and returns what follows them.
func (b *Blob) readDirectory(data []byte) (rest []byte, ok bool) {
	source, data, _ := bytes.Cut(data, []byte{0})
	b.source, b.imports = string(source), map[string]stream{}
	for {
		path, tail, found := bytes.Cut(data, []byte{0})
		if !found || len(path) == 0 {
			return tail, found
		} else if len(tail) < recordTailSize {
			return nil, false
		}
		how := method(tail[0])
		entry := Entry{string(path), int64(binary.LittleEndian.Uint32(tail[1:])), int64(binary.LittleEndian.Uint32(tail[5:]))}
		data = tail[recordTailSize:]
		if how > packedData || entry.PackedSize > int64(len(data)) || entry.Size > maxImportSize ||
			(how == stored && entry.Size != entry.PackedSize) {
			return nil, false
		}
		if _, repeated := b.imports[entry.Path]; !repeated {
			b.imports[entry.Path] = stream{how, entry.Size, data[:entry.PackedSize]}
			b.entries = append(b.entries, entry)
		}
		data = data[entry.PackedSize:]
	}
}

// Window returns how many bytes of history a decoder of b must keep.
func (b *Blob) Window() int { return b.window }

// Table returns the table that a decoder of b must have.
func (b *Blob) Table() Table { return b.table }

// Source returns the name of the file whose line numbers b keeps.
// It is empty unless b was made with [Options.KeepLines] and a name.
func (b *Blob) Source() string { return b.source }

// Script returns a new Reader of the script's text.
func (b *Blob) Script() *Reader { return b.newReader(b.script) }

// Import returns a new Reader of the file that (import "path" 'name) asks for,
// or false if b does not bundle it.
func (b *Blob) Import(path string) (*Reader, bool) {
	s, ok := b.imports[path]
	if !ok {
		return nil, false
	}
	return b.newReader(s), true
}

// Entries lists the bundled files, in the order of the blob.
func (b *Blob) Entries() []Entry { return slices.Clone(b.entries) }
