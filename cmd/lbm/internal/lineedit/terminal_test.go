//go:build unix

package lineedit

import (
	"io"
	"os"
	"testing"

	"github.com/chzyer/readline"
	"github.com/creack/pty"
	"github.com/lbm-go/lbm/cmd/internal/clitest"
)

func TestMain(m *testing.M) { clitest.Main(m, panicInTheBackground) }

func panicInTheBackground() {
	terminal := new(Terminal)
	defer terminal.Restore()
	if _, err := New(terminal, nil, nil); err != nil {
		os.Exit(1)
	}
	terminal.Go(func() { panic("on purpose") })
	select {}
}

func TestPanicRestoresTheTerminal(t *testing.T) {
	f := clitest.NewFolder(t, nil)
	screen, tty, err := pty.Open()
	f.Must(err)
	defer screen.Close()
	defer tty.Close()
	go io.Copy(io.Discard, screen)
	before, err := readline.GetState(int(tty.Fd()))
	f.Must(err)

	cmd := f.Command()
	cmd.Stdin = tty
	result := f.Finish(cmd)
	f.Contains(result.Stderr, "panic: on purpose")
	f.Equal(result.Stdout, markPastes+unmarkPastes)
	after, err := readline.GetState(int(tty.Fd()))
	f.Must(err)
	f.Equal(*after == *before, true)
}
