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
	dir := t.TempDir()
	weights, goTable, cTable := filepath.Join(dir, "weights"), filepath.Join(dir, "table.go"), filepath.Join(dir, "table.h")
	// Reading the weights here tells the test cache that the result depends on them.
	if err := os.WriteFile(weights, readFile(t, "table1.weights"), 0o666); err != nil {
		t.Fatal(err)
	}
	if output, err := gencodes("-weights", weights, "-go", goTable, "-c", cTable); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for generated, committed := range map[string]string{
		goTable: "../compression/lbmz/internal/codec/table1.go",
		cTable:  "../compression/lbmz/c/lbmz_table1.h",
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
