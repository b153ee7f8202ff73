// Package firmware_test builds the example firmware and runs it under QEMU.
package firmware_test

import (
	"bytes"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/lbm-go/lbm/compression/lbmz"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// makeRun builds what the folder build lacks, runs the firmware, and returns what it printed.
func makeRun(t *testing.T, build string) (string, error) {
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "make", "--silent", "--no-print-directory", "BUILD="+build, "run")
	var complaints bytes.Buffer
	cmd.Stderr, cmd.WaitDelay = &complaints, time.Second
	output, err := cmd.Output()
	if complaints.Len() > 0 {
		t.Log(&complaints)
	}
	return string(output), err
}

func TestFirmware(t *testing.T) {
	for _, program := range []string{"make", "arm-none-eabi-gcc", "qemu-system-arm"} {
		if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") == "true" {
			t.Fatal(err)
		} else if err != nil {
			t.Skip(err)
		}
	}
	options := lbmz.Options{Table: lbmz.TableSmall, Window: 1024, ReadFile: os.ReadFile} // as in the Makefile
	blob := must(lbmz.Encode(must(os.ReadFile("blink.lisp")), options))
	want := string(must(os.ReadFile("banner.txt"))) + string(must(io.ReadAll(must(lbmz.Open(blob)).Script()))) + "\n"
	build := t.TempDir()
	if got, err := makeRun(t, build); err != nil || got != want {
		t.Fatalf("got error %v and\n%s\nwant\n%s", err, got, want)
	}

	name := filepath.Join(build, "firmware.elf")
	image := must(os.ReadFile(name))
	at := bytes.Index(image, blob)
	if at < 0 {
		t.Fatal("the firmware lacks the blob of blink.lisp")
	}
	image[at+len(blob)/2] ^= 1
	if err := os.WriteFile(name, image, 0o666); err != nil {
		t.Fatal(err)
	}
	if got, err := makeRun(t, build); err == nil || got != "cannot read the blob\n" {
		t.Errorf("with a bit flipped in flash, got error %v and %q", err, got)
	}
}
