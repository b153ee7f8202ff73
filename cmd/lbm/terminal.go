package main

import (
	"io"
	"os"
	"sync"

	"github.com/chzyer/readline"
)

// A terminal has the mode of standard input. Any goroutine may use it.
//
// It stays raw while forms run. Otherwise the rest of a paste would be echoed twice,
// and cut at the system's limit for a line.
type terminal struct {
	mutex  sync.Mutex
	cooked *readline.State // nil unless it is raw
}

func (t *terminal) makeRaw() error {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	cooked, err := readline.MakeRaw(readline.GetStdin())
	if err == nil {
		t.cooked = cooked
		io.WriteString(os.Stdout, markPastes)
	}
	return err
}

func (t *terminal) restore() {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.cooked != nil {
		readline.Restore(readline.GetStdin(), t.cooked)
		io.WriteString(os.Stdout, unmarkPastes)
		t.cooked = nil
	}
}

// suspend replaces readline's Ctrl-Z, which stops the parent process even if that is the shell.
func (t *terminal) suspend() {
	t.restore()
	stopJob()
	t.makeRaw()
}

// screenWidth is never so small that readline cannot fit the prompt, which would hang it.
func screenWidth() int {
	if width := readline.GetScreenWidth(); width > len(prompt) {
		return width
	}
	return 80
}
