// Gencodes makes the code table of the .lbmz format.
//
// Usage, in this folder:
//
//	go run .                                write the Go and C tables from table1.weights
//	go run . -train FOLDER -weights FILE    write new weights from the scripts in FOLDER
//
// Blobs name their table by a number, so the weights of a released table never change.
package main

//go:generate go run .
//go:generate go run . -table small

import (
	"fmt"
	"os"
	"os/exec"
)

// The generator shares the codec's internals, which no package outside lbmz may
// import. As a command of its own beside them, it needs none of them exported.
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
