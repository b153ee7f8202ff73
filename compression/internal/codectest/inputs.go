package codectest

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "write the golden files that are missing")

// Text returns n bytes of prose-like text. Golden files depend on it.
func Text(n int) []byte {
	random := rand.NewPCG(1, 2)
	pick := func(from string) string {
		list := strings.Split(from, "|")
		return list[min(random.Uint64()%uint64(len(list)), random.Uint64()%uint64(len(list)))]
	}
	var text []byte
	for len(text) < n {
		for range 1 + random.Uint64()%3 {
			text = append(text, pick("the|a|in|re|li|ght|con|ti|on|s|Pri|sm|é|42|_|zq")...)
		}
		text = append(text, pick(" | | | |, |.\n| (|) |\t")...)
	}
	return text[:n]
}

// Noise returns n bytes that do not compress. Golden files depend on it.
func Noise(n int) []byte {
	random := rand.NewPCG(3, 4)
	noise := make([]byte, n)
	for i := range noise {
		noise[i] = byte(random.Uint64())
	}
	return noise
}

// Mixed returns about n bytes of text, runs and noise. Golden files depend on it.
func Mixed(n int) []byte {
	return bytes.Join([][]byte{
		Text(n / 2), make([]byte, n/8), Noise(n / 4), bytes.Repeat([]byte{0x11}, n/16), bytes.Repeat([]byte{0xff}, n/16),
	}, nil)
}

// testdata is the top-level folder, as seen from the package of a codec.
const testdata = "../../testdata"

// Golden returns the file testdata/golden/name, after comparing it with blob,
// which today's encoder made. Under -update a missing file is written. One that
// exists is never replaced: users hold such files.
func Golden(t *testing.T, name string, blob []byte) []byte {
	t.Helper()
	name = filepath.Join(testdata, "golden", name)
	golden, err := os.ReadFile(name)
	if *update && errors.Is(err, fs.ErrNotExist) {
		golden, err = blob, errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, blob, 0o666))
	}
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(blob, golden) {
		t.Errorf("the encoder no longer writes %s", name)
	}
	return golden
}

// Vectors returns the JSON values in the file testdata/name.
func Vectors[V any](t *testing.T, name string) (vectors []V) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(testdata, name))
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		var v V
		if err := json.Unmarshal(line, &v); err != nil {
			t.Fatal(err)
		}
		vectors = append(vectors, v)
	}
	return vectors
}

// Filter passes input through an outside program. If that is not installed it
// skips the test, or under CI=true fails it.
func Filter(t testing.TB, input []byte, program string, args ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		if os.Getenv("CI") == "true" {
			t.Fatal(err)
		}
		t.Skip(err)
	}
	var stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &stderr
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd, err, &stderr)
	}
	return output
}
