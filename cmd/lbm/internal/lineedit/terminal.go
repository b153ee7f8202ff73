package lineedit

import (
	"io"
	"os"
	"sync"

	"github.com/chzyer/readline"
)

// A Terminal has the mode of standard input. Any goroutine may use it, and the zero Terminal is ready.
//
// It stays raw between lines. Otherwise the rest of a paste would be echoed twice,
// and cut at the system's limit for a line.
type Terminal struct {
	mutex  sync.Mutex
	cooked *readline.State // nil unless it is raw
}

func (t *Terminal) makeRaw() error {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	cooked, err := readline.MakeRaw(readline.GetStdin())
	if err == nil {
		t.cooked = cooked
		io.WriteString(os.Stdout, markPastes)
	}
	return err
}

// Restore puts the terminal back as it was before the editor started.
func (t *Terminal) Restore() {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.cooked != nil {
		readline.Restore(readline.GetStdin(), t.cooked)
		io.WriteString(os.Stdout, unmarkPastes)
		t.cooked = nil
	}
}

// Go starts a goroutine that restores the terminal if it panics. A deferred call in another goroutine would not run.
func (t *Terminal) Go(work func()) {
	go func() {
		returned := false
		defer func() {
			if !returned {
				t.Restore()
			}
		}()
		work()
		returned = true
	}()
}

func (t *Terminal) suspend() {
	t.Restore()
	stopJob()
	t.makeRaw()
}

// screenSize returns the usual size where the terminal gives none, or one that cannot hold a wide character.
func screenSize() size {
	width, height, _ := readline.GetSize(int(os.Stdout.Fd()))
	if width <= 2 {
		width = 80
	}
	if height <= 0 {
		height = 24
	}
	return size{width, height}
}
