package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func gencodes(args ...string) (string, error) {
	output, err := exec.Command("go", append([]string{"run", "."}, args...)...).CombinedOutput()
	return string(output), err
}

func readFile(t *testing.T, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestCommittedTablesMatchTheWeights(t *testing.T) {
	for table, stem := range map[string]string{"1": "table1", "small": "table2"} {
		checkCommitted(t, table, stem)
	}
}

// checkCommitted generates a table, and compares it with the files whose names have stem.
func checkCommitted(t *testing.T, table, stem string) {
	dir := t.TempDir()
	weights, goTable, cTable := filepath.Join(dir, "weights"), filepath.Join(dir, "table.go"), filepath.Join(dir, "table.h")
	// Reading the weights here tells the test cache that the result depends on them.
	if err := os.WriteFile(weights, readFile(t, stem+".weights"), 0o666); err != nil {
		t.Fatal(err)
	}
	if output, err := gencodes("-table", table, "-weights", weights, "-go", goTable, "-c", cTable); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for generated, committed := range map[string]string{
		goTable: "../compression/lbmz/internal/codec/" + stem + ".go",
		cTable:  "../compression/lbmz/c/lbmz_" + stem + ".h",
	} {
		if !bytes.Equal(readFile(t, generated), readFile(t, committed)) {
			t.Errorf("%s is not what go generate writes", committed)
		}
	}
}

func TestTrainingNeverReplacesWeights(t *testing.T) {
	dir := t.TempDir()
	weights := filepath.Join(dir, "released.weights")
	for _, name := range []string{weights, filepath.Join(dir, "a.lisp")} {
		if err := os.WriteFile(name, []byte("(old)"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	output, err := gencodes("-train", dir, "-weights", weights)
	if err == nil || !strings.Contains(output, "released.weights exists") || string(readFile(t, weights)) != "(old)" {
		t.Errorf("got error %v and output %q", err, output)
	}
}
