package main

import (
	"bufio"
	"cmp"
	"path/filepath"
	"strings"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/vesc"
)

// The codecs that lbmc has beside those of package compression.
const (
	codecUpload  = compression.Format(vesc.FormatUpload)
	codecPackage = compression.Format(vesc.FormatPackage)
)

func allCodecs() []compression.Format {
	return append(compression.Formats(), codecUpload, codecPackage)
}

func isVESC(codec compression.Format) bool { return codec == codecUpload || codec == codecPackage }

// bundles reports whether the codec stores a script together with its imports.
func bundles(codec compression.Format) bool { return codec == compression.LBMZ || isVESC(codec) }

// takesSource reports whether the codec is for Lisp source, and so needs all of its input at once.
func takesSource(codec compression.Format) bool {
	return bundles(codec) || codec == compression.Classic66 || codec == compression.Classic64
}

// detect tells the codec of r from its first bytes, and consumes none.
func detect(r *bufio.Reader) (compression.Format, error) {
	codec, err := compression.Detect(r)
	if err == nil && codec == compression.Plain && r.Buffered() > 0 {
		codec = cmp.Or(compression.Format(vesc.Detect(r)), codec)
	}
	return codec, err
}

// detectStored is detect for a file that should not be plain. A VESC file has no magic number,
// so its name may tell what a damaged one was, and with that what is wrong with it.
func detectStored(r *bufio.Reader, name string) (compression.Format, error) {
	codec, err := detect(r)
	named := compression.Format(strings.TrimPrefix(strings.ToLower(filepath.Ext(name)), "."))
	if codec == compression.Plain && isVESC(named) {
		return named, err
	}
	return codec, err
}
