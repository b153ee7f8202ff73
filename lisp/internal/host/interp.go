package host

import (
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

// Settings are what each session of an interpreter starts from.
type Settings struct {
	// Config lacks OnError, and knows no extensions.
	Config  vm.Config
	OnError func(*Session, *vm.Error)
	NewAPI  func() API
}

// An Interp is what outlasts a reset. A pointer to one converts to and from *lisp.Interp.
type Interp struct {
	origin  *vm.Snapshot // or nil
	current atomic.Pointer[Session]

	// mu guards what the sessions to come start with.
	mu         sync.Mutex
	settings   Settings
	functions  map[string]*vm.Builtin
	extensions Extensions
}

// New returns an interpreter that has only the language's own definitions.
func New(settings Settings) *Interp {
	in := new(Interp)
	in.Start(settings)
	return in
}

// Start gives the zero Interp its settings and its first session.
func (in *Interp) Start(settings Settings) {
	in.settings = settings
	in.Reset()
}

// Reset starts a new session, and closes the old one.
func (in *Interp) Reset() {
	in.mu.Lock()
	s := newSession(in)
	if config := in.settings.config(s); in.origin != nil {
		s.Machine = in.origin.New(config)
	} else {
		s.Machine = vm.New(config)
	}
	s.Host = s
	for _, b := range in.functions {
		s.Extend(b)
	}
	old := in.current.Swap(s)
	in.mu.Unlock()
	if old != nil {
		old.Close()
	}
}

// config returns that of the machine of s.
func (settings *Settings) config(s *Session) vm.Config {
	config, onError := settings.Config, settings.OnError
	library, names := config.Library, config.Names
	config.OnError = func(e *vm.Error) { onError(s, e) }
	config.Library = func(m *vm.Machine, name string) (value.Value, bool) {
		if f := s.extensions.Lookup(name); f != nil {
			return f.load(m, name), true
		}
		return library(m, name)
	}
	config.Names = func() []string { return s.extensions.Names(names()) }
	return config
}

// Current returns the session, which another goroutine may be using.
func (in *Interp) Current() *Session { return in.current.Load() }

// Machine returns the machine behind the interpreter, until its next Reset.
func (in *Interp) Machine() *vm.Machine { return in.Current().Machine }

// Acquire returns the current session for the caller's use, until it calls Release.
func (in *Interp) Acquire() (*Session, error) {
	for {
		s := in.Current()
		err := s.Acquire()
		// A Reset in between has closed s, and may be what holds it.
		if in.Current() == s {
			return s, err
		} else if err == nil {
			s.Release()
		}
	}
}

// amend has change alter both the current session and what the next ones start with.
func (in *Interp) amend(change func(*Session) error) error {
	in.mu.Lock()
	defer in.mu.Unlock()
	s, err := in.Acquire()
	if err != nil {
		return err
	}
	defer s.Release()
	return change(s)
}

// Register makes f the built-in called name, which SymbolName has returned.
func (in *Interp) Register(name string, f Function) error {
	return in.amend(func(s *Session) error {
		b := f.builtin(name)
		if !s.Extend(b) {
			return errReserved(name)
		} else if in.functions == nil {
			in.functions = make(map[string]*vm.Builtin)
		}
		in.functions[name] = b
		return nil
	})
}

// Use adds to the interpreter's extensions.
func (in *Interp) Use(extensions Extensions) error {
	return in.amend(func(s *Session) error {
		for _, e := range extensions {
			if err := e.fits(&s.Symbols); err != nil {
				return err
			}
		}
		in.extensions = slices.Concat(in.extensions, extensions)
		s.extensions = in.extensions
		for _, e := range extensions {
			s.Unload(func(name string) bool { return e.byName[name] != nil })
		}
		return nil
	})
}

// Extensions returns those that the interpreter uses.
func (in *Interp) Extensions() Extensions {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.extensions
}

// SetStdout replaces where scripts print.
func (in *Interp) SetStdout(w io.Writer) error {
	return in.amend(func(s *Session) error {
		in.settings.Config.Stdout, s.Stdout = w, w
		return nil
	})
}

// A Snapshot is the state of an interpreter at one moment.
type Snapshot struct {
	state      *vm.Snapshot
	settings   Settings
	extensions Extensions
}

// Snapshot records the interpreter's state.
func (in *Interp) Snapshot() (Snapshot, error) {
	var taken Snapshot
	err := in.amend(func(s *Session) (err error) {
		taken = Snapshot{settings: in.settings, extensions: in.extensions}
		taken.state, err = s.Machine.Snapshot(in.settings.config(&Session{extensions: in.extensions}))
		if err != nil {
			return fmt.Errorf("lisp: cannot take a snapshot: %w", err)
		}
		return nil
	})
	return taken, err
}

// New returns an interpreter in the recorded state.
func (s *Snapshot) New() *Interp {
	in := &Interp{origin: s.state, extensions: s.extensions}
	in.Start(s.settings)
	return in
}
