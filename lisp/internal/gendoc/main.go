// Command gendoc writes the references of the language and of the libraries into the folder it is given.
// Their source is that of lbm's :doc: the catalog of built-ins, and the functions of each extension.
package main

import (
	"log"
	"os"
	"path/filepath"

	"github.com/lbm-go/lbm/lisp/internal/builtin"
)

//go:generate go run . ../../../docs

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: gendoc FOLDER")
	}
	for name, text := range pages() {
		if err := os.WriteFile(filepath.Join(os.Args[1], name), []byte(text), 0o666); err != nil {
			log.Fatal(err)
		}
	}
}

// pages returns the text of each page, by the name of its file.
func pages() map[string]string {
	return map[string]string{
		"language.md":  languagePage(builtin.Families()),
		"libraries.md": librariesPage(libraries(nil)),
	}
}
