package build

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/compression/vesc"
)

// needsWide starts the blob of a wide script, which would otherwise run with numbers that wrap.
const needsWide = "(if (= (* 65536 65536) 0) (exit-error 'this-script-needs-wide))"

// Blob packs p as a .lbmz blob. It fills in the name and the files of opts.
func (p *Program) Blob(opts lbmz.Options) ([]byte, error) {
	opts.Name = filepath.ToSlash(p.Script().Name)
	if !p.opts.Alone {
		opts.ReadFile, opts.ReadPackage = p.readFile, p.readPackage
	}
	text := p.Script().Text
	if p.opts.Wide {
		text = slices.Concat([]byte(needsWide), bytes.TrimPrefix(text, []byte("\uFEFF")))
	}
	blob, err := lbmz.Encode(text, opts)
	if err != nil {
		return nil, err
	}
	if _, err := compression.NewReader(bytes.NewReader(blob)); err != nil {
		return nil, fmt.Errorf("the blob could not be read back: %w", err)
	}
	return blob, nil
}

// Upload packs p for VESC firmware, and returns that as a package holds it and as a device stores it.
// The error is a [*TooLargeError] if the device has no room.
func (p *Program) Upload(keepLines bool) (packed *vesc.Program, upload []byte, err error) {
	if p.opts.Wide {
		return nil, nil, errors.New("a device cannot run a wide script")
	}
	packed, err = vesc.Compile(p.Script().Text, vesc.Options{
		Name: filepath.ToSlash(p.Script().Name), KeepLines: keepLines, ReadFile: p.readFile, ReadPackage: p.readPackage,
	})
	if err != nil {
		return nil, nil, err
	}
	upload, err = vesc.EncodeUpload(packed)
	if err == nil {
		err = CheckRoom(p.opts.Profile, p.Script().Name, packed, len(upload))
	}
	if err != nil {
		return nil, nil, err
	}
	return packed, upload, nil
}

// Stripped returns the script alone, without its comments and needless spaces, as text that VESC Tool can upload.
func (p *Program) Stripped(keepLines bool) ([]byte, error) {
	stripped, err := vesc.Compile(p.Script().Text, vesc.Options{Name: p.Script().Name, KeepLines: keepLines})
	if err != nil {
		return nil, err
	}
	return stripped.Script, nil
}
