// Tablegen does the work of gencodes, which describes its use: it learns the
// weights of an .lbmz code table, and turns weights into Go and C source.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
)

const (
	defaultWeights = "table1.weights"
	defaultGoTable = "../compression/lbmz/internal/codec/table1.go"
	defaultCTable  = "../compression/lbmz/c/lbmz_table1.h"
)

func main() {
	flags := flag.NewFlagSet("gencodes", flag.ExitOnError)
	folder := flags.String("train", "", "learn the weights from the scripts in `folder`, which has a subfolder for each family of related scripts")
	weights := flags.String("weights", defaultWeights, "the `file` of weights")
	goTable := flags.String("go", defaultGoTable, "write the Go table to `file`")
	cTable := flags.String("c", defaultCTable, "write the C table to `file`")
	flags.Parse(os.Args[1:])
	if flags.NArg() > 0 {
		flags.Usage()
		os.Exit(2)
	}
	var err error
	if *folder != "" {
		err = writeWeights(*folder, *weights)
	} else {
		err = writeTables(*weights, *goTable, *cTable)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "gencodes:", err)
		os.Exit(1)
	}
}

func writeWeights(folder, weightsFile string) error {
	if _, err := os.Stat(weightsFile); err == nil {
		return fmt.Errorf("%s exists, and blobs may depend on it: name a new file with -weights", weightsFile)
	}
	weights, err := learn(os.DirFS(folder))
	if err != nil {
		return fmt.Errorf("%s: %w", folder, err)
	}
	return os.WriteFile(weightsFile, weights, 0o666)
}

func writeTables(weightsFile, goFile, cFile string) error {
	weights, err := os.ReadFile(weightsFile)
	if err != nil {
		return err
	}
	goSource, cSource, err := generate(weights)
	if err != nil {
		return fmt.Errorf("%s: %w", weightsFile, err)
	}
	return errors.Join(os.WriteFile(goFile, goSource, 0o666), os.WriteFile(cFile, cSource, 0o666))
}
