package lbmz_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/lbm-go/lbm/compression/lbmz"
)

// glueBlobs returns the files that the transcripts run.
func glueBlobs(t *testing.T) map[string][]byte {
	compile := func(source string, disk files) []byte {
		return encode(t, []byte(source), lbmz.Options{Table: lbmz.TableSmall, Window: 1024, KeepLines: true, ReadFile: disk.read})
	}
	a := compile("(first)\n(import \"lib\" 'x)(import \"mine\" 'y)", files{"lib": "aaaaaaaaaaaaaaaaaaaaaaaa", "mine": "!"})
	shortened := []byte(strings.Replace(string(unsealed(a)), "\x18\x00\x00\x00", "\x17\x00\x00\x00", 1))
	return map[string][]byte{
		"a":      a,
		"b":      compile(`(second)(import "lib" 'x)`, files{"lib": "of b"}),
		"cut":    a[:len(a)-1],
		"lying":  sealed(shortened),
		"text":   []byte("(text)"),
		"newer":  sealed(lbmz.Magic + "\x13\x00\x00\x00"),
		"wide":   withWindow(a, 1025),
		"table1": encode(t, []byte("(other)"), lbmz.Options{Window: 1024}),
	}
}

// Each line of a transcript is a command of testdata/lbmz/glue/host.c, and what it must print.
var glueTranscripts = map[string]string{
	"one script": `
		running 0      | no
		run 0 0 a      | 0
		running 0      | yes
		read 0 9       | (first)\n( at 2:2
		import 0 lib   | aaaaaaaaaaaaaaaaaaaaaaaa\0
		import 0 mine  | !\0
		import 0 other | The blob lacks this import.
		read 0 99      | import"lib"'x)(import"mine"'y) at 2:32, the end
		end 0          |
		running 0      | no
		run 0 0 b      | 0
		read 0 8       | (second) at 1:9`,
	"a failure has its own code, and disturbs no script": `
		run 0 0 a      | 0
		read 0 3       | (fi at 1:4
		run 0 1 b      | -16
		run 0 0 cut    | -16
		run 1 0 b      | -16
		run 1 1 text   | -1
		run 1 1 newer  | -2
		run 1 1 cut    | -3
		run 1 1 wide   | -4
		run 1 1 table1 | -6
		lack extension |
		run 1 1 b      | -17
		lack process   |
		run 1 1 b      | -18
		running 1      | no
		read 0 4       | rst) at 1:8
		import 0 mine  | !\0`,
	"tables have names": `
		table a      | small, for a decoder of small
		table table1 | 1, for a decoder of small
		table newer  | unknown, for a decoder of small
		table text   | unknown, for a decoder of small`,
	"two scripts at once": `
		run 0 0 a     | 0
		read 0 3      | (fi at 1:4
		run 1 1 b     | 1
		read 1 4      | (sec at 1:5
		read 0 4      | rst) at 1:8
		import 0 lib  | aaaaaaaaaaaaaaaaaaaaaaaa\0
		import 1 lib  | of b\0
		import 1 mine | The blob lacks this import.
		read 1 4      | ond) at 1:9`,
	"other processes import until the release": `
		run 0 0 a     | 0
		run 1 1 b     | 1
		spawn         | 2
		import 2 lib  | Several blobs have this import.
		release 0     | -16
		end 0         |
		run 0 0 cut   | -3
		lack process  |
		run 0 0 b     | -18
		import 2 mine | !\0
		release 0     | 0
		release 0     | 0
		import 2 mine | No blob has this import.
		import 2 lib  | of b\0`,
	"an id is reused": `
		run 0 0 a    | 0
		end 0        |
		spawn        | 0
		running 0    | no
		end 0        |
		run 1 0 b    | 0
		running 0    | no
		running 1    | yes
		import 0 lib | of b\0`,
	"an import fails": `
		run 0 0 lying | 0
		import 0 lib  | This import is damaged.
		lack buffer   |
		import 0 mine | out of memory
		lack array    |
		import 0 mine | out of memory
		lack binding  |
		import 0 mine | out of memory
		import 0 mine | !\0`,
}

func TestLispBMGlue(t *testing.T) {
	host := compileSanitized(t, lbmz.TableSmall, []string{"lbmz.c", "lbmz_lispbm.c"}, "-I", testdata+"glue", testdata+"glue/host.c")
	dir := t.TempDir()
	for name, blob := range glueBlobs(t) {
		if err := os.WriteFile(filepath.Join(dir, name), blob, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for name, transcript := range glueTranscripts {
		cmd, want := exec.Command(host), ""
		for line := range strings.Lines(strings.TrimSpace(transcript)) {
			command, reply, _ := strings.Cut(line, "|")
			cmd.Args, want = append(cmd.Args, strings.TrimSpace(command)), want+strings.TrimSpace(reply)+"\n"
		}
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "ASAN_OPTIONS=detect_leaks=0")
		if got, err := cmd.CombinedOutput(); err != nil || string(got) != want {
			t.Errorf("%s: error %v (-want +got):\n%s", name, err, cmp.Diff(want, string(got)))
		}
	}
}

// A build that takes every C file in the folder may have no LispBM.
func TestGlueCompilesWithoutLispBM(t *testing.T) {
	compileC(t, lbmz.Table1, []string{"lbmz_lispbm.c"}, "arm-none-eabi-gcc", "-ffreestanding", "-c")
}
