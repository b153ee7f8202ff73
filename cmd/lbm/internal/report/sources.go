package report

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/lisp"
)

// Sources remembers what the interpreter has read, so that errors can quote it.
type Sources struct {
	texts map[string][]byte      // what was typed, by the name in its positions
	files map[string]fs.FileInfo // regular files as they were when opened, by clean path

	page, pageLines int // of what was typed at the REPL
}

// NewSources returns Sources that know of no text yet.
func NewSources() *Sources {
	return &Sources{texts: map[string][]byte{}, files: map[string]fs.FileInfo{}, page: 1}
}

// AddText remembers source that is in no file.
func (s *Sources) AddText(name, text string) { s.texts[name] = []byte(text) }

// AddInput gives an input of the REPL the next lines of a page, and returns it as the interpreter
// must read it. Inputs share the name of their page, since an interpreter remembers only so many
// names, and one that was reused would make old functions quote the wrong text.
func (s *Sources) AddInput(text string) (name string, src io.Reader) {
	const pageLength = 1000
	if s.pageLines >= pageLength {
		s.page, s.pageLines = s.page+1, 0
	}
	if name = "<repl>"; s.page > 1 {
		name = fmt.Sprintf("<repl %d>", s.page)
	}
	src = strings.NewReader(strings.Repeat("\n", s.pageLines) + text + "\n")
	s.texts[name] = append(s.texts[name], text+"\n"...)
	s.pageLines += strings.Count(text, "\n") + 1
	return name, src
}

// Open opens a file for the interpreter to read.
func (s *Sources) Open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, cli.ErrIsDirectory
	} else if err == nil && info.Mode().IsRegular() {
		s.files[filepath.Clean(path)] = info
	}
	return file, nil
}

// Note lets a file be quoted that is about to be read in some other way than through Open.
func (s *Sources) Note(path string) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		s.files[filepath.Clean(path)] = info
	}
}

// Forget keeps a file from being quoted.
func (s *Sources) Forget(path string) { delete(s.files, filepath.Clean(path)) }

// quote returns the source around pos, if that was typed, or is a plain file that has not changed.
func (s *Sources) quote(pos lisp.Position) (excerpt, bool) {
	if pos.Line == 0 || pos.Column == 0 {
		return excerpt{}, false
	} else if text, ok := s.texts[pos.File]; ok {
		return findExcerpt(bytes.NewReader(text), pos)
	}
	then := s.files[filepath.Clean(pos.File)]
	now, err := os.Stat(pos.File)
	if then == nil || err != nil || now.Size() != then.Size() || !now.ModTime().Equal(then.ModTime()) {
		return excerpt{}, false
	}
	file, err := os.Open(pos.File)
	if err != nil {
		return excerpt{}, false
	}
	defer file.Close()
	text := bufio.NewReader(file)
	if format, err := compression.Detect(text); err != nil || format != compression.Plain {
		return excerpt{}, false
	}
	return findExcerpt(text, pos)
}
