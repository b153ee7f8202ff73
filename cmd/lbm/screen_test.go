//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/chzyer/readline"
	"github.com/creack/pty"
	"github.com/lbm-go/lbm/cmd/internal/clitest"
)

// A screen is a pseudo-terminal with a program on it.
type screen struct {
	folder
	cmd    *exec.Cmd
	pty    *os.File
	closed chan struct{}

	mutex  sync.Mutex
	output []byte
}

func (f folder) onTerminal(cmd *exec.Cmd, width uint16) *screen {
	f.Helper()
	file, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: width})
	f.Must(err)
	s := &screen{folder: f, cmd: cmd, pty: file, closed: make(chan struct{})}
	go func() {
		defer close(s.closed)
		io.Copy(s, file)
	}()
	f.Cleanup(func() {
		cmd.Process.Kill()
		cmd.Wait()
		file.Close()
	})
	return s
}

// sit starts the REPL, and waits for its prompt.
func (f folder) sit(args ...string) *screen {
	f.Helper()
	s := f.onTerminal(f.Command(args...), 200)
	s.await("#")
	return s
}

func (s *screen) Write(p []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.output = append(s.output, p...)
	return len(p), nil
}

func (s *screen) raw() string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return string(s.output)
}

var escapeOrChar = regexp.MustCompile(`(?s)\x1b\[([0-9;?]*)(.)|.`)

// text returns what a terminal of endless size would show, without white space at the ends of lines.
func (s *screen) text() string {
	rows, row, column := [][]rune{nil}, 0, 0
	for _, match := range escapeOrChar.FindAllStringSubmatch(s.raw(), -1) {
		n, _ := strconv.Atoi(match[1])
		switch char, escape := match[0], match[2]; {
		case escape == "A":
			row = max(0, row-max(1, n))
		case escape == "C":
			column += n
		case escape == "J":
			rows = append(rows[:row], rows[row][:min(column, len(rows[row]))])
		case escape == "K":
			rows[row] = nil
		case escape != "", char == "\a":
		case char == "\r":
			column = 0
		case char == "\b":
			column = max(0, column-1)
		case char == "\n":
			if row++; row == len(rows) {
				rows = append(rows, nil)
			}
		default:
			for len(rows[row]) <= column {
				rows[row] = append(rows[row], ' ')
			}
			rows[row][column] = []rune(char)[0]
			column++
		}
	}
	var text strings.Builder
	for _, row := range rows {
		text.WriteString(strings.TrimRight(string(row), " ") + "\n")
	}
	return strings.TrimRight(text.String(), "\n")
}

// await waits until the screen ends with want.
func (s *screen) await(want string) {
	s.Helper()
	for start := time.Now(); !strings.HasSuffix(s.text(), want); time.Sleep(10 * time.Millisecond) {
		if time.Since(start) > clitest.Deadline/3 {
			s.Fatalf("the screen does not end with\n%s\nIt shows\n%s", want, s.text())
		}
	}
}

// press types keys, and waits until the screen ends with want.
func (s *screen) press(keys, want string) {
	s.Helper()
	_, err := s.pty.WriteString(keys)
	s.Must(err)
	s.await(want)
}

// leaves checks that the program ends with this code, and has put the terminal back as it was.
func (s *screen) leaves(code int) {
	s.Helper()
	s.Equal(s.ExitCode(s.cmd, s.cmd.Wait()), code)
	<-s.closed
	if raw := s.raw(); strings.LastIndex(raw, markPastes) > strings.LastIndex(raw, unmarkPastes) {
		s.Error("the terminal still marks pastes")
	}
	if left, err := readline.MakeRaw(int(s.pty.Fd())); err == nil {
		if raw, _ := readline.GetState(int(s.pty.Fd())); *left == *raw {
			s.Error("the terminal is still raw")
		}
	}
}
