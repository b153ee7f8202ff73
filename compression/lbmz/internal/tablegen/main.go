// Tablegen is the program behind gencodes, whose comment describes its use. It makes a code table of .lbmz in two steps.
//
// Training learns weights, which are the counts of the symbols in each code:
//
//   - corpus.go reads the scripts as samples, and weighs them so that they stand for scripts in general.
//   - train.go runs rounds until the table fills the budget of its recipe, which is in recipe.go.
//   - round.go is one round. It parses the samples with the table so far, drops what does not pay for its bytes, and adds new keys.
//   - merge.go joins two codes that are too alike to pay for both.
//
// Generating turns the weights into source, the same on every machine:
//
//   - weights.go reads and writes the file of weights, and builds its Huffman codes.
//   - layout.go arranges those in the arrays of the C decoder.
//   - emit.go writes them as Go and as C.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
)

func main() {
	flags := flag.NewFlagSet("gencodes", flag.ExitOnError)
	r := recipes[0]
	flags.Func("table", "the `name` of the table: 1, the default, or small", func(name string) (err error) {
		r, err = recipeNamed(name)
		return err
	})
	folder := flags.String("train", "", "learn the weights from `folder`, with a subfolder for each family of related scripts")
	weights := flags.String("weights", "", "the `file` of weights (default tableID.weights)")
	goTable := flags.String("go", "", "write the Go table to `file`, and not into the codec")
	cTable := flags.String("c", "", "write the C table to `file`, and not beside the C decoder")
	flags.Parse(os.Args[1:])
	if flags.NArg() > 0 {
		flags.Usage()
		os.Exit(2)
	}
	stem := fmt.Sprint("table", r.id)
	weightsFile := cmp.Or(*weights, stem+".weights")
	var err error
	if *folder != "" {
		err = r.writeWeights(*folder, weightsFile)
	} else {
		const lbmz = "../compression/lbmz/"
		err = r.writeTables(weightsFile, cmp.Or(*goTable, lbmz+"internal/codec/"+stem+".go"), cmp.Or(*cTable, lbmz+"c/lbmz_"+stem+".h"))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "gencodes:", err)
		os.Exit(1)
	}
}

func (r recipe) writeWeights(folder, weightsFile string) error {
	if _, err := os.Stat(weightsFile); err == nil {
		return fmt.Errorf("%s exists, and blobs may depend on it: name a new file with -weights", weightsFile)
	}
	weights, err := r.learn(os.DirFS(folder))
	if err != nil {
		return fmt.Errorf("%s: %w", folder, err)
	}
	return os.WriteFile(weightsFile, weights, 0o666)
}

func (r recipe) writeTables(weightsFile, goFile, cFile string) error {
	weights, err := os.ReadFile(weightsFile)
	if err != nil {
		return err
	}
	goSource, cSource, err := r.generate(weights)
	if err != nil {
		return fmt.Errorf("%s: %w", weightsFile, err)
	}
	return errors.Join(os.WriteFile(goFile, goSource, 0o666), os.WriteFile(cFile, cSource, 0o666))
}
