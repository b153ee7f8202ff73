//go:build linux || darwin

package main

import (
	"io"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
)

// shell prepares a line of sh, in which lbmc is a command.
func (f folder) shell(line string) *exec.Cmd {
	cmd := f.Command()
	cmd.Args = []string{"sh", "-c", `self=$0; lbmc() { "$self" "$@"; }; ` + line, cmd.Path}
	cmd.Path = "/bin/sh"
	return cmd
}

func (f folder) sh(line string) result {
	f.Helper()
	return f.Finish(f.shell(line))
}

func (f folder) mode(name string) fs.FileMode {
	f.Helper()
	info, err := os.Lstat(f.Path(name))
	f.Must(err)
	return info.Mode()
}

// startWriting starts cmd on endless input, and returns once it has a temporary file.
func (f folder) startWriting(cmd *exec.Cmd) io.WriteCloser {
	f.Helper()
	stdin, err := cmd.StdinPipe()
	f.Must(err)
	f.Must(cmd.Start())
	f.Cleanup(func() { cmd.Process.Kill() })
	_, err = io.WriteString(stdin, noise(1<<20)) // more than a pipe holds
	f.Must(err)
	temporary, _ := filepath.Glob(f.Path(".lbmc-*"))
	f.Equal(len(temporary), 1)
	return stdin
}

func signalOf(cmd *exec.Cmd) syscall.Signal {
	return cmd.ProcessState.Sys().(syscall.WaitStatus).Signal()
}

func TestNeverOverwritesItsInput(t *testing.T) {
	f := newFolder(t, files{"a.lisp": script, "a.lisp.Z": "another input", "text.lbmz": script})
	f.succeeded(f.sh("ln a.lisp hard && ln -s a.lisp soft && lbmc -codec gzip a.lisp"))
	packed := f.read("a.lisp.gz")
	for _, line := range []string{
		"lbmc a.lisp -o ./a.lisp",
		"lbmc a.lisp -o hard",
		"lbmc a.lisp -o soft",
		"lbmc soft -o a.lisp",
		"lbmc text.lbmz",
		"lbmc - -o a.lisp < a.lisp",
		"lbmc -codec lz78 -i a.lisp >> a.lisp",
		"lbmc -d a.lisp.gz -o a.lisp.gz",
		"lbmc -codec lzw a.lisp a.lisp.Z; code=$?; rm a.lisp.Z.Z; exit $code",
	} {
		f.failed(f.sh(line), "will not overwrite")
	}
	f.holds(files{"a.lisp": script, "hard": script, "soft": script, "a.lisp.Z": "another input", "text.lbmz": script, "a.lisp.gz": packed})
}

func TestTwoInputsWithOneOutput(t *testing.T) {
	f := newFolder(t, files{"a.lisp": "1", "a.lbm": "2"})
	f.failed(f.Run("a.lisp", "a.lbm"), "a.lbmz: will not overwrite the output for a.lisp")
	f.Equal(f.ok("-d", "a.lbmz"), "1")
}

func TestOutputThroughLinks(t *testing.T) {
	f := newFolder(t, files{"a.lisp": script, "real/deep/old": "old"})
	blob := f.ok("-i", "a.lisp")
	f.succeeded(f.sh("ln -s real/deep dir && ln -s old dir/link && ln -s ../new dir/dangling && " +
		"ln -s dir/dangling chain && ln -s loop loop"))
	for link, target := range map[string]string{"dir/link": "real/deep/old", "chain": "real/new"} {
		f.ok("a.lisp", "-o", link)
		f.Equal(f.read(target), blob)
		f.Equal(f.mode(link).Type(), fs.ModeSymlink)
	}
	f.failed(f.Run("a.lisp", "-o", "loop"), "lbmc: loop: too many levels")
	f.failed(f.Run("a.lisp", "-o", "dir"), "lbmc: dir: is a directory")
	f.failed(f.Run("a.lisp", "-o", "missing/x"), "lbmc: missing/x: no such file")
}

func TestOutputThatIsNoPlainFile(t *testing.T) {
	f := newFolder(t, files{"a.lisp": script, "log": "log:"})
	blob := f.ok("-i", "a.lisp")
	f.Equal(f.succeeded(f.sh("mkfifo fifo; cat fifo & lbmc a.lisp -o fifo; wait")), blob)
	if f.mode("fifo").Type() != fs.ModeNamedPipe {
		t.Fatal("the pipe was replaced, and so might /dev/null be")
	}
	f.succeeded(f.sh("lbmc a.lisp -o /dev/stdout >> log && lbmc a.lisp -o /dev/fd/3 3>> log"))
	f.Equal(f.read("log"), "log:"+blob+blob)
	f.succeeded(f.sh("lbmc a.lisp -o /dev/null && lbmc - < /dev/null > /dev/null"))
}

func TestPermissions(t *testing.T) {
	f := newFolder(t, files{"open.lisp": script, "secret.lisp": script, "kept": "old"})
	f.succeeded(f.sh(`umask 027; chmod 777 open.lisp; chmod 400 secret.lisp; chmod 4666 kept
		lbmc open.lisp secret.lisp && lbmc open.lisp -o kept`))
	f.Equal(f.mode("open.lbmz"), fs.FileMode(0o640))
	f.Equal(f.mode("secret.lbmz"), fs.FileMode(0o600))
	f.Equal(f.mode("kept"), fs.FileMode(0o666))
}

func TestLZ78RestoresPermissions(t *testing.T) {
	f := newFolder(t, files{"tool": "a", "log": "log:", "special.lz78": "\xac\xba\xad\xba\xe9\x8f\x00\x00\x85\x01\x00"})
	f.succeeded(f.sh(`umask 077; chmod 4751 tool; chmod 600 log
		lbmc -codec lz78 -i tool -o packed && lbmc -d -i packed -o named &&
		lbmc -codec lz78 < tool | lbmc -d > redirected && lbmc -d packed >> log && lbmc -d special.lz78 -o special`))
	for _, name := range []string{"packed", "named", "redirected", "special"} {
		f.Equal(f.mode(name), fs.FileMode(0o751))
	}
	f.Equal(f.mode("log"), fs.FileMode(0o600))
}

func TestFailureToWrite(t *testing.T) {
	content := files{"data": noise(100_000), "out": "old", "lbmz.h": "old", "a.lisp": script}
	f := newFolder(t, content)
	for _, format := range []string{"bin", "c", "go", "hex"} {
		f.failed(f.sh("ulimit -f 8; lbmc -codec lzw data -o out -format "+format), "lbmc: out: file too large")
	}
	f.failed(f.sh("ulimit -f 8; lbmc -emit-decoder ."), "file too large")
	f.failed(f.sh("ulimit -f 8; lbmc -compare data"), "file too large")
	f.holds(content)

	if runtime.GOOS == "linux" {
		for _, line := range []string{"lbmc -i a.lisp", "lbmc -i a.lisp | lbmc -d", "lbmc -i a.lisp | lbmc -l -", "lbmc -h"} {
			f.failed(f.sh(line+" > /dev/full"), "lbmc: <stdout>: no space left on device")
		}
	}
}

func TestClosedPipeIsAQuietEnd(t *testing.T) {
	f := newFolder(t, files{"a.lisp": script})
	for _, args := range [][]string{{"-i", "a.lisp"}, {"-compare", "a.lisp"}} {
		r, w, err := os.Pipe()
		f.Must(err)
		defer w.Close()
		r.Close()
		cmd := f.Command(args...)
		cmd.Stdout = w
		f.Equal(f.Finish(cmd).Stderr, "")
		f.Equal(signalOf(cmd), syscall.SIGPIPE)
	}
	f.holds(files{"a.lisp": script})
}

func TestSignalLeavesNoPartialFile(t *testing.T) {
	// A child inherits what its parent ignores, as one started in the background does, but not what it handles.
	handled := make(chan os.Signal, 1)
	signal.Notify(handled, syscall.SIGINT, syscall.SIGHUP)
	defer signal.Stop(handled)

	f := newFolder(t, files{"out": "old"})
	for _, sig := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		for _, args := range [][]string{{"-codec", "lzw", "-o", "out"}, {"-compare", "-"}} {
			cmd := f.Command(args...)
			f.startWriting(cmd)
			f.Must(cmd.Process.Signal(sig))
			cmd.Wait()
			f.Equal(signalOf(cmd), sig)
			f.holds(files{"out": "old"})
		}
	}
}

func TestIgnoredSignalStaysIgnored(t *testing.T) {
	f := newFolder(t, nil)
	cmd := f.shell(`trap "" HUP; exec "$self" -codec plain -o out`)
	stdin := f.startWriting(cmd)
	f.Must(cmd.Process.Signal(syscall.SIGHUP))
	io.WriteString(stdin, noise(1<<20))
	stdin.Close()
	f.Must(cmd.Wait())
	f.Equal(len(f.read("out")), 2<<20)
}

// The input does not end until output has come, through the encoder and the decoder.
func TestByteExactCodecsStream(t *testing.T) {
	f := newFolder(t, nil)
	data := noise(3 << 20)
	for _, codec := range []string{"gzip", "lzw", "lz78", "wordhuff", "metaword"} {
		cmd := f.shell("lbmc -codec " + codec + " | lbmc -d")
		stdin, err := cmd.StdinPipe()
		f.Must(err)
		stdout, err := cmd.StdoutPipe()
		f.Must(err)
		f.Must(cmd.Start())
		giveUp := time.AfterFunc(time.Minute, func() { stdin.Close() })
		go io.Copy(stdin, strings.NewReader(data))
		_, err = io.ReadFull(stdout, make([]byte, 1))
		if !giveUp.Stop() || err != nil {
			t.Errorf("%s gave no output before its input ended: %v", codec, err)
		}
		stdin.Close()
		io.Copy(io.Discard, stdout)
		f.Must(cmd.Wait())
	}
}
