// Gencodes makes the code tables of the .lbmz format: the Huffman codes and the
// common pieces of text that the encoder and the decoders must share.
//
// This folder holds the weights of each table, which say how often each symbol
// occurs: table1.weights, and table2.weights for the table named small. The
// program that works on them is in compression/lbmz/internal/tablegen, because
// it needs the codec's internals, and this command only runs it. Its package
// comment is a guide to its files, and "How a table is made" in
// docs/formats/lbmz.md explains the method.
//
// Usage, in this folder:
//
//	go run . [-table small]                                write the Go and C source of a table from its weights
//	go run . [-table small] -train FOLDER -weights FILE    learn new weights from the scripts in FOLDER
//
// Blobs name their table by a number, so the weights of a released table never
// change. A new table needs a new number, and a line in tablegen's recipe.go.
package main

//go:generate go run .
//go:generate go run . -table small

import (
	"fmt"
	"os"
	"os/exec"
)

const generator = "github.com/lbm-go/lbm/compression/lbmz/internal/tablegen"

func main() {
	cmd := exec.Command("go", append([]string{"run", generator}, os.Args[1:]...)...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	if err := cmd.Run(); err != nil {
		if cmd.ProcessState == nil {
			fmt.Fprintln(os.Stderr, "gencodes:", err)
		}
		os.Exit(1)
	}
}
