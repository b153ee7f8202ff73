package main

import (
	"fmt"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/compression"
)

// outputName returns where the encoded form of in goes.
func (o *options) outputName(in *input) string {
	if o.output != "" {
		return o.output
	} else if in.isStdin() {
		return standardStream
	}
	name := in.name
	if takesSource(o.codec) {
		name = withoutExtension(name)
	}
	name += extension(o.codec)
	// Both extensions stay, so that main.lisp never replaces somebody's main.c.
	if o.format != formatBin {
		name += "." + string(o.format)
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

// variableName returns the identifier for in's blob. One made from the file's
// name ends in the codec's, and so is no keyword of C or Go.
func (o *options) variableName(in *input) string {
	if o.variable != "" {
		return o.variable
	}
	words := regexp.MustCompile(`[A-Za-z0-9]+`).FindAllString(withoutExtension(filepath.Base(in.name)), -1)
	if len(words) == 0 || words[0][0] <= '9' {
		words = slices.Insert(words, 0, "script")
	}
	return strings.Join(append(words, string(o.codec)), "_")
}

// checkIdentifiers refuses a -name or -package with which the output would not compile.
func (o *options) checkIdentifiers() error {
	switch name := o.variable; {
	case !isGoName(o.goPackage):
		return fmt.Errorf("-package %q cannot name a Go package", o.goPackage)
	case name == "":
	case o.format == formatC && !isCName(name):
		return fmt.Errorf("-name %q cannot name a C variable", name)
	case o.format == formatGo && (!isGoName(name) || slices.Contains([]string{"byte", "init", "main"}, name)):
		return fmt.Errorf("-name %q cannot name a Go variable", name)
	}
	return nil
}

func isGoName(name string) bool { return token.IsIdentifier(name) && name != "_" }

func isCName(name string) bool {
	// The keywords of C23, and what it keeps for the compiler, <stddef.h> and <stdint.h>.
	const reserved = `alignas|alignof|asm|auto|bool|break|case|char|const|constexpr|continue|default|do|double|else|` +
		`enum|extern|false|float|for|goto|if|inline|int|long|main|nullptr|register|restrict|return|short|signed|` +
		`sizeof|static|static_assert|struct|switch|thread_local|true|typedef|typeof|typeof_unqual|union|unsigned|` +
		`void|volatile|while|_[A-Z_].*|.*_t|NULL|(U?INT.*|SIZE|PTRDIFF|SIG_ATOMIC|WCHAR|WINT)_(MIN|MAX|WIDTH)`
	return regexp.MustCompile(`^[A-Za-z_]\w*$`).MatchString(name) && !regexp.MustCompile(`^(`+reserved+`)$`).MatchString(name)
}
