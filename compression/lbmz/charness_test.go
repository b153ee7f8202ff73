package lbmz_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/lbm-go/lbm/compression/internal/codectest"
	"github.com/lbm-go/lbm/compression/lbmz"
)

// Constants of lbmz.h.
const (
	cErrorMagic = -1 - iota
	cErrorVersion
	cErrorCorrupt
	cErrorWindow
	cErrorNotFound
	cErrorTable

	cPeekReach = 514
)

// outputLimit is the most bytes that are decoded from a stream when the decoders are compared.
const outputLimit = 1 << 18

// compileC builds the emitted files of the given names with compiler, and returns the name of the result.
func compileC(t testing.TB, table lbmz.Table, names []string, compiler string, args ...string) string {
	t.Helper()
	dir := t.TempDir()
	for _, file := range must(lbmz.CFiles(table)) {
		name := filepath.Join(dir, file.Name)
		if err := os.WriteFile(name, []byte(file.Text), 0o666); err != nil {
			t.Fatal(err)
		}
		if slices.Contains(names, file.Name) {
			args = append(slices.Clip(args), name)
		}
	}
	result := filepath.Join(dir, "result")
	strict := []string{"-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-Werror"}
	codectest.Filter(t, nil, compiler, slices.Concat(strict, args, []string{"-I", dir, "-o", result})...)
	return result
}

// compileSanitized is compileC with gcc's address and undefined-behaviour sanitizers.
func compileSanitized(t testing.TB, table lbmz.Table, names []string, args ...string) string {
	t.Helper()
	if runtime.GOOS != "linux" {
		t.Skip("gcc's sanitizers are relied on under Linux alone")
	}
	return compileC(t, table, names, "gcc", append(args, "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all")...)
}

// A cDecoder is a running harness.c.
type cDecoder struct {
	process   *exec.Cmd
	requests  io.WriteCloser
	replies   io.Reader
	complaint bytes.Buffer
	table     lbmz.Table
	peekReach int
}

func startCDecoder(t testing.TB, table lbmz.Table, peekReach int, flags ...string) *cDecoder {
	t.Helper()
	program := compileSanitized(t, table, []string{"lbmz.c"}, append(flags, "-O1", testdata+"harness.c")...)
	d := &cDecoder{process: exec.Command(program), table: table, peekReach: peekReach}
	d.process.Env, d.process.Stderr = append(os.Environ(), "ASAN_OPTIONS=detect_leaks=0:quarantine_size_mb=4"), &d.complaint
	d.requests, d.replies = must(d.process.StdinPipe()), must(d.process.StdoutPipe())
	if err := d.process.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		d.requests.Close()
		d.process.Wait()
	})
	return d
}

// An outcome is all that a decoder tells of a stream, in the terms of lbmz.h.
type outcome struct {
	Opened, Length, Ended int32
	Text                  string
}

// decode reads the script of blob, or with a path an import.
func (d *cDecoder) decode(t testing.TB, blob []byte, path string, bufferSize int) outcome {
	t.Helper()
	numbers := []uint32{uint32(bufferSize), outputLimit, uint32(min(len(path), 1)), uint32(len(path) + 1)}
	request := append(must(binary.Append(nil, binary.NativeEndian, numbers)), path+"\x00"...)
	_, err := d.requests.Write(append(binary.NativeEndian.AppendUint32(request, uint32(len(blob))), blob...))
	var reply [4]int32
	if errors.Join(err, binary.Read(d.replies, binary.NativeEndian, &reply)) != nil {
		t.Fatalf("the C decoder stopped on %.400q: %v\n%s", blob, d.process.Wait(), &d.complaint)
	}
	return outcome{reply[0], reply[1], reply[2], string(readAll(t, io.LimitReader(d.replies, int64(reply[3]))))}
}

func cError(err error) int32 {
	codes := map[error]int32{nil: 0, lbmz.ErrHeader: cErrorMagic, lbmz.ErrVersion: cErrorVersion, lbmz.ErrCorrupt: cErrorCorrupt}
	for cause, code := range codes {
		if errors.Is(err, cause) {
			return code
		}
	}
	panic(err)
}

// compare checks that the C decoder, in the smallest buffer that it allows, makes of blob what the Go one does,
// or refuses it for its table.
func (d *cDecoder) compare(t testing.TB, blob []byte) {
	t.Helper()
	check := func(path string, window int, want outcome) {
		t.Helper()
		if got := d.decode(t, blob, path, max(window, d.peekReach)); got != want {
			t.Fatalf("the decoders differ on stream %q of %.400q (-Go +C):\n%s", path, blob, cmp.Diff(want, got))
		}
	}
	b, err := lbmz.Open(blob)
	if err != nil || b.Table() != d.table {
		refused := outcome{Opened: cError(err), Ended: cError(err)}
		if err == nil {
			refused = outcome{Opened: cErrorTable, Ended: cErrorTable}
		}
		check("", lbmz.MaxWindow, refused)
		check("a", lbmz.MaxWindow, refused)
		return
	}
	read := func(r *lbmz.Reader, length int64) outcome {
		text, err := io.ReadAll(io.LimitReader(r, outputLimit))
		return outcome{0, int32(length), cError(err), string(text)}
	}
	check("", b.Window(), read(b.Script(), 0))
	for _, entry := range b.Entries() {
		r, _ := b.Import(entry.Path)
		check(entry.Path, b.Window(), read(r, entry.Size))
	}
}
