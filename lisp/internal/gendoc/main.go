// Command gendoc writes the reference of the language, from the table of built-ins, to the file it is given.
package main

import (
	"log"
	"os"

	"github.com/lbm-go/lbm/lisp/internal/builtin"
)

//go:generate go run . ../../../docs/language.md

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: gendoc FILE")
	}
	if err := os.WriteFile(os.Args[1], []byte(reference(builtin.Families())), 0o666); err != nil {
		log.Fatal(err)
	}
}
