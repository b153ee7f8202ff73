package main

import (
	_ "embed"
	"fmt"
	"os"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext"
	"github.com/lbm-go/lbm/lisp/ext/display"
	"github.com/lbm-go/lbm/lisp/ext/file"
)

// libraries returns every package of lisp/ext, in the order of the page. Their examples reach the files under root.
func libraries(root *os.Root) []*lisp.Extension {
	return ext.All(file.Extension(root), new(display.Screen))
}

//go:embed libraries.md
var librariesIntro string

func librariesPage(libraries []*lisp.Extension) string {
	var contents, sections strings.Builder
	for _, library := range libraries {
		fmt.Fprintf(&contents, "- [%s](#%[1]s), with %d names\n", library.Name, len(library.Functions))
		fmt.Fprintf(&sections, "\n## %s\n\n%s\n\n%s", library.Name, library.Doc, tableHead)
		for _, f := range library.Functions {
			sections.WriteString(row(code(f.Form), f.Doc, f.Example))
		}
	}
	return generated + librariesIntro + "\n" + contents.String() + sections.String()
}
