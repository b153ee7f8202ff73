package lbmz

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"strings"

	"github.com/lbm-go/lbm/compression/lbmz/internal/codec"
	"github.com/lbm-go/lbm/tokpar"
)

// Values for [Options.Window].
const (
	NoWindow      = -1 // a window of 0 bytes: the blob has no back-references
	DefaultWindow = 2048
	MaxWindow     = 32768
)

// Options say how to make a blob. The zero value packs one script with the default window.
type Options struct {
	// Name is the path of the script. Errors show it, and imports are found from its folder.
	Name string
	// Window is how many bytes of history a decoder must keep: NoWindow, or
	// 1 to MaxWindow. Zero means DefaultWindow.
	Window int
	// Table is the code table that a decoder must have. Zero means Table1.
	Table Table
	// KeepLines leaves every token on its line and stores Name, so that errors
	// in a running blob point at the source.
	KeepLines bool
	// ReadFile supplies the files to bundle; [os.ReadFile] fits. It gets the
	// path of each (import "path" 'name) joined to the folder of Name, with
	// forward slashes, also for the imports of imported Lisp files, and for
	// those in quoted code.
	//
	// A file named .lisp or .lbm that tokenizes is stripped like the script.
	// Any other comes back byte for byte. If ReadFile is nil, nothing is bundled.
	ReadFile func(path string) ([]byte, error)
	// ReadPackage supplies what a path that starts with pkg@ or pkg:: names, and the name
	// of its file; see vesc.Store.Import. If it is nil, or its error matches
	// fs.ErrNotExist, the import is not bundled.
	ReadPackage func(path string) (name string, content []byte, err error)
	// Warn, if set, hears of each import that is not bundled and is no error: one whose path
	// is computed, a package that is not at hand, and a file that quoted code names in vain.
	Warn func(file string, pos tokpar.Pos, message string)
}

// Encode compiles source, which may be in any encoding that [tokpar.NewTextStream]
// takes. Equal input gives an equal blob. A syntax error or a failed import
// reads "file:line:column: cause" and wraps a [*tokpar.Error].
func Encode(source []byte, opts Options) ([]byte, error) {
	if opts.Window < NoWindow || opts.Window > MaxWindow {
		return nil, fmt.Errorf("lbmz: a window of %d bytes is outside the range 0 to %d", opts.Window, MaxWindow)
	}
	if strings.Contains(opts.Name, "\x00") {
		return nil, fmt.Errorf("lbmz: the name %q holds a NUL", opts.Name)
	}
	table, err := opts.Table.resolve()
	if err != nil {
		return nil, err
	}
	encoder := tables[table].encoder()
	window := max(cmp.Or(opts.Window, DefaultWindow), 0)
	script, files, err := gather(source, opts)
	if err != nil {
		return nil, err
	}

	blob := append([]byte(Magic), formatVersion<<4|byte(table))
	blob = binary.LittleEndian.AppendUint16(blob, uint16(window))
	var sourceName string
	if opts.KeepLines {
		sourceName = opts.Name
	}
	if sourceName != "" || len(files) > 0 {
		blob[len(Magic)] |= hasDirectory
		blob = append(append(blob, sourceName...), 0)
		for _, f := range files {
			blob = appendRecord(blob, f, encoder, window)
		}
		blob = append(blob, 0)
	}
	blob = append(blob, encoder.Pack(script, window, codec.Text)...)
	return binary.LittleEndian.AppendUint32(blob, crc32.ChecksumIEEE(blob)), nil
}

// appendRecord adds f to the directory, by whichever method packs it best.
func appendRecord(blob []byte, f file, encoder *codec.Encoder, window int) []byte {
	how, data := stored, f.content
	for _, m := range []method{packedText, packedData} {
		if packed := encoder.Pack(f.content, window, m.mode()); len(packed) < len(data) {
			how, data = m, packed
		}
	}
	blob = append(append(blob, f.path...), 0, byte(how))
	blob = binary.LittleEndian.AppendUint32(blob, uint32(len(f.content)))
	blob = binary.LittleEndian.AppendUint32(blob, uint32(len(data)))
	return append(blob, data...)
}
