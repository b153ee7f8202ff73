//go:build unix

package main

import (
	"cmp"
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

const screenHeight = 24

// A screen is a pseudo-terminal with a program on it.
type screen struct {
	folder
	cmd    *exec.Cmd
	pty    *os.File
	width  int
	closed chan struct{}

	mutex  sync.Mutex
	output []byte
}

func (f folder) onTerminal(cmd *exec.Cmd, width uint16) *screen {
	f.Helper()
	file, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: screenHeight, Cols: width})
	f.Must(err)
	s := &screen{folder: f, cmd: cmd, pty: file, width: cmp.Or(int(width), 80), closed: make(chan struct{})}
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

// A grid is what a terminal shows, with the rows that have scrolled off above them.
type grid struct {
	rows        [][]string // the second cell of a wide character is empty
	row, column int
	width       int
}

func (s *screen) grid() *grid {
	g := &grid{rows: [][]string{nil}, width: s.width}
	lowest := 0
	for _, match := range escapeOrChar.FindAllStringSubmatch(s.raw(), -1) {
		n, _ := strconv.Atoi(match[1])
		switch char, escape := match[0], match[2]; {
		case escape == "A":
			g.row = max(0, lowest-screenHeight+1, g.row-max(1, n))
		case escape == "C":
			g.column += n
		case escape == "J":
			g.rows = append(g.rows[:g.row], g.rows[g.row][:min(g.column, len(g.rows[g.row]))])
		case escape == "K":
			g.rows[g.row] = nil
		case escape != "", char == "\a":
		case char == "\r":
			g.column = 0
		case char == "\b":
			g.column = max(0, g.column-1)
		case char == "\n":
			g.lineFeed()
		default:
			g.put(char)
		}
		lowest = max(lowest, g.row)
	}
	return g
}

func (g *grid) lineFeed() {
	if g.row++; g.row == len(g.rows) {
		g.rows = append(g.rows, nil)
	}
}

// put knows the widths of only the characters that tests look for.
func (g *grid) put(char string) {
	cells := []string{char}
	if char == "\u0301" && g.column > 0 {
		g.rows[g.row][g.column-1] += char
		return
	} else if strings.Contains("🚀，", char) {
		cells = append(cells, "")
	}
	if g.column+len(cells) > g.width {
		g.column = 0
		g.lineFeed()
	}
	for len(g.rows[g.row]) < g.column+len(cells) {
		g.rows[g.row] = append(g.rows[g.row], " ")
	}
	g.column += copy(g.rows[g.row][g.column:], cells)
}

// text returns the rows, without white space at their ends.
func (s *screen) text() string {
	var text strings.Builder
	for _, row := range s.grid().rows {
		text.WriteString(strings.TrimRight(strings.Join(row, ""), " ") + "\n")
	}
	return strings.TrimRight(text.String(), "\n")
}

func (s *screen) waitUntil(done func() bool, complaint string) {
	s.Helper()
	for start := time.Now(); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Since(start) > clitest.Deadline/3 {
			s.Fatalf("%s\nThe screen shows\n%s", complaint, s.text())
		}
	}
}

func (s *screen) awaitCursor(column int) {
	s.Helper()
	s.waitUntil(func() bool { return s.grid().column == column }, "the cursor is not in column "+strconv.Itoa(column))
}

// await waits until the screen ends with want.
func (s *screen) await(want string) {
	s.Helper()
	s.waitUntil(func() bool { return want == "" || strings.HasSuffix(s.text(), want) }, "the screen does not end with\n"+want)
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
	if raw := s.raw(); strings.LastIndex(raw, "\x1b[?2004h") > strings.LastIndex(raw, "\x1b[?2004l") {
		s.Error("the terminal still marks pastes")
	}
	if left, err := readline.MakeRaw(int(s.pty.Fd())); err == nil {
		if raw, _ := readline.GetState(int(s.pty.Fd())); *left == *raw {
			s.Error("the terminal is still raw")
		}
	}
}
