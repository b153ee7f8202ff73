// Gencodes makes the code table of the .lbmz format.
//
// Usage, in this folder:
//
//	go run .                  write the Go and C tables from the weights
//	go run . -train FOLDER    write the weights from the scripts in FOLDER
//
// Blobs name their table by a number, so the weights of a released table never change.
package main

//go:generate go run .

import (
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/lbm-go/lbm/compression/lbmz/tablegen"
)

const (
	defaultWeights = "table1.weights"
	defaultGoTable = "../compression/lbmz/internal/codec/table1.go"
	defaultCTable  = "../compression/lbmz/c/lbmz_table1.h"
)

func main() {
	folder := flag.String("train", "", "learn the weights from the scripts in `folder`, which has a subfolder for each family of related scripts")
	weights := flag.String("weights", defaultWeights, "the `file` of weights")
	goTable := flag.String("go", defaultGoTable, "write the Go table to `file`")
	cTable := flag.String("c", defaultCTable, "write the C table to `file`")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	var err error
	if *folder != "" {
		err = train(*folder, *weights)
	} else {
		err = generate(*weights, *goTable, *cTable)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "gencodes:", err)
		os.Exit(1)
	}
}

func train(folder, weightsFile string) error {
	if _, err := os.Stat(weightsFile); err == nil {
		return fmt.Errorf("%s exists, and blobs may depend on it: name a new file with -weights", weightsFile)
	}
	weights, err := tablegen.Train(os.DirFS(folder))
	if err != nil {
		return fmt.Errorf("%s: %w", folder, err)
	}
	return os.WriteFile(weightsFile, weights, 0o666)
}

func generate(weightsFile, goFile, cFile string) error {
	weights, err := os.ReadFile(weightsFile)
	if err != nil {
		return err
	}
	goSource, cSource, err := tablegen.Generate(weights)
	if err != nil {
		return fmt.Errorf("%s: %w", weightsFile, err)
	}
	return errors.Join(os.WriteFile(goFile, goSource, 0o666), os.WriteFile(cFile, cSource, 0o666))
}
