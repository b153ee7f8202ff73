//go:build linux || darwin

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

// onTerminal starts cmd with a terminal for each stream that it lacks, and returns the screen.
func (f folder) onTerminal(cmd *exec.Cmd) *os.File {
	f.Helper()
	screen, err := pty.StartWithAttrs(cmd, nil, nil)
	f.Must(err)
	giveUp := time.AfterFunc(time.Minute, func() { cmd.Process.Kill() })
	f.Cleanup(func() {
		giveUp.Stop()
		screen.Close()
	})
	return screen
}

// atTerminal runs lbmc on a terminal. Stdout is all that this showed.
func (f folder) atTerminal(args ...string) result {
	f.Helper()
	cmd := f.Command(args...)
	shown, _ := io.ReadAll(f.onTerminal(cmd)) // Linux ends it with an error
	cmd.Wait()
	return result{Code: cmd.ProcessState.ExitCode(), Stdout: strings.ReplaceAll(string(shown), "\r\n", "\n")}
}

func TestNoBinaryOnATerminal(t *testing.T) {
	f := newFolder(t, files{"a.lisp": script, "data": "ELF\x00\x01"})
	f.ok("-codec", "lzw", "data")
	for _, line := range []string{"-", "-codec lz78", "a.lisp -o -", "a.lisp -o /dev/stderr", "-d data.Z"} {
		r := f.atTerminal(strings.Fields(line)...)
		f.Equal(r.Code, 1)
		if !regexp.MustCompile(`^lbmc: \S+: will not write binary data to a terminal.*\n$`).MatchString(r.Stdout) {
			t.Errorf("lbmc %s showed %q", line, r.Stdout)
		}
	}
	f.Contains(f.atTerminal("-d").Stdout, "will not read compressed data from a terminal")
	f.Equal(f.atTerminal("-i", "a.lisp", "-format", "hex"), result{Stdout: f.ok("-i", "a.lisp", "-format", "hex")})
}

func TestDecodedTextIsHarmlessOnATerminal(t *testing.T) {
	const text = "\"å\t\x1b[2J\r\u009b\u202e\xff\"\r\nend"
	long := strings.Repeat("€", 5000) // some span two reads
	f := newFolder(t, files{"text": long + text})
	f.ok("-codec", "gzip", "text")
	f.Equal(f.ok("-d", "text.gz"), long+text)
	f.Equal(f.atTerminal("-d", "text.gz"), result{Stdout: long + "\"å\t" + `\x1b[2J\r\u009b\u202e\xff"` + "\r\nend\n"})
}

func TestNamesAreHarmless(t *testing.T) {
	const name, shown = "a\x1b[2J\nb", `a\x1b[2J\nb`
	f := newFolder(t, files{name + ".lisp": `(import "` + name + `" 'x)`, name: "("})
	for _, args := range [][]string{
		{"-v", "-g", name + ".lisp"}, {"-l", name + ".lbmz"}, {"-compare", name}, {name}, {name + "?"}, {"-" + name},
	} {
		r := f.Run(args...)
		f.Contains(r.Stdout+r.Stderr, shown)
		if strings.Contains(r.Stdout+r.Stderr, "\x1b") {
			t.Errorf("lbmc %q: %#v", args, r)
		}
	}
}

func TestProgress(t *testing.T) {
	f := newFolder(t, nil)
	// A job that starts earlier and ends later shows that a pipe gets no progress.
	var piped strings.Builder
	quiet := f.Command("-codec", "lzw", "-o", "quiet")
	quiet.Stderr = &piped
	quietInput := f.startWriting(quiet)

	cmd := f.Command("-codec", "lzw", "-o", "out")
	stdin, err := cmd.StdinPipe()
	f.Must(err)
	screen := bufio.NewReader(f.onTerminal(cmd))
	io.WriteString(stdin, noise(3<<10))
	status, err := screen.ReadString(',')
	f.Must(err)
	f.Equal(status, "\r\r<stdin>: 3.0 KiB,")
	stdin.Close()
	rest, _ := io.ReadAll(screen)
	f.Must(cmd.Wait())
	if !regexp.MustCompile(`\r {20,}\r$`).Match(rest) {
		t.Errorf("the progress is not erased by %q", rest)
	}

	quietInput.Close()
	f.Must(quiet.Wait())
	f.Equal(piped.String(), "")
}
