package main

import (
	"cmp"
	gobuild "go/build"
	"io"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lbm-go/lbm/compression"
)

// outputName returns where the encoded form of in goes.
func (o *options) outputName(in *input) string {
	if o.output != "" {
		return o.output
	} else if in.isStdin() {
		return standardStream
	}
	switch {
	case takesSource(o.codec):
		return o.withFormat(withoutExtension(in.name)+extension(o.codec), in)
	case o.codec == compression.Plain && o.rewrites():
		return o.withFormat(withoutExtension(in.name)+".min"+cmp.Or(in.name[len(withoutExtension(in.name)):], ".lisp"), in)
	}
	return o.withFormat(in.name+extension(o.codec), in)
}

// withFormat returns the name of the blob of in, once that is spelled in the chosen -format.
func (o *options) withFormat(name string, in *input) string {
	// Both extensions stay, so that main.lisp never replaces somebody's main.c.
	if o.format != formatBin {
		name += "." + string(o.format)
	}
	if o.format == formatGo && !goAlwaysBuilds(name) {
		folder, _ := filepath.Split(name)
		name = folder + o.identifierFor(in) + ".go"
	}
	return name
}

func extension(codec compression.Format) string {
	switch codec {
	case compression.Gzip:
		return ".gz"
	case compression.LZW:
		return ".Z"
	case compression.WordHuff:
		return ".wh"
	case compression.Metaword:
		return ".mw"
	}
	return "." + string(codec)
}

func withoutExtension(name string) string {
	if ext := filepath.Ext(name); ext != filepath.Base(name) {
		return strings.TrimSuffix(name, ext)
	}
	return name
}

// goAlwaysBuilds reports whether Go takes a file of this name into the build on every system.
// It does not if the name starts with most punctuation, or has a suffix such as _arm before its first dot.
func goAlwaysBuilds(name string) bool {
	name = filepath.Base(name)
	nowhere := gobuild.Context{GOOS: "none", GOARCH: "none", OpenFile: func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader("package p")), nil
	}}
	matches, _ := nowhere.MatchFile("", name)
	first := rune(name[0])
	return matches && (first >= utf8.RuneSelf || unicode.IsLetter(first) || unicode.IsDigit(first)) &&
		!strings.ContainsFunc(name, unicode.IsControl)
}
