package compression

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"
)

// ErrNotSeekable is wrapped by the error of a Seek in a compressed file.
var ErrNotSeekable = errors.New("cannot seek")

// A File is open either for reading or for writing plain bytes. Its methods are
// safe for concurrent use, and its errors, but for io.EOF, are *fs.PathError.
type File struct {
	shared *openFile
	closed bool // guarded by shared.handleMu
}

// An openFile is what a File shares with its duplicates.
type openFile struct {
	name string
	file io.ReadCloser

	handleMu sync.Mutex // apart from mu, so that Close can end a Read that waits
	handles  int

	mu      sync.Mutex
	format  Format // for reading, empty until detected
	offset  int64  // in plain bytes
	maxSize int64
	reader  *Reader
	failure error // of detection
	writer  io.WriteCloser
	remove  func() // deletes what a failed writer left
}

// Open opens a file for reading. Nothing is read until a method needs the
// format, so the file may be a terminal or a pipe.
func Open(name string) (*File, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	return &File{shared: &openFile{name: name, file: file, handles: 1}}, nil
}

// Create creates or truncates a file, as os.Create does, to be written in the
// format. opts may be nil. If Close cannot complete the stream, it removes the
// file, unless that is a link or a device.
func Create(name string, format Format, opts *Options) (*File, error) {
	var dst struct{ io.Writer } // set once the format and options have proved good
	writer, err := NewWriter(&dst, format, opts)
	if err != nil {
		return nil, &fs.PathError{Op: "create", Path: name, Err: err}
	}
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return nil, err
	}
	dst.Writer = file
	created, _ := file.Stat()
	remove := func() {
		if now, err := os.Lstat(name); err == nil && now.Mode().IsRegular() && os.SameFile(now, created) {
			os.Remove(name)
		}
	}
	return &File{shared: &openFile{name: name, file: file, handles: 1, format: format, writer: writer, remove: remove}}, nil
}

// SetMaxSize sets, for f and its duplicates, the cap that [Reader.MaxSize] describes.
func (f *File) SetMaxSize(n int64) {
	f.shared.mu.Lock()
	defer f.shared.mu.Unlock()
	f.shared.maxSize = n
}

// Format returns the format of the file.
func (f *File) Format() (format Format, err error) {
	err = f.do("read", func(o *openFile) error {
		err := o.detect()
		format = o.format
		return err
	})
	return format, err
}

// Read reads plain bytes.
func (f *File) Read(p []byte) (n int, err error) {
	err = f.do("read", func(o *openFile) error {
		if o.writer != nil {
			return errors.New("the file is open for writing")
		}
		if len(p) == 0 {
			return nil
		}
		if err := o.detect(); err != nil {
			return err
		}
		o.reader.MaxSize = o.maxSize
		n, err = o.reader.Read(p)
		o.offset += int64(n)
		return err
	})
	return n, err
}

// Write writes plain bytes. Output may be held back until the last Close.
func (f *File) Write(p []byte) (n int, err error) {
	err = f.do("write", func(o *openFile) error {
		if o.writer == nil {
			return errors.New("the file is open for reading")
		}
		n, err = o.writer.Write(p)
		o.offset += int64(n)
		return err
	})
	return n, err
}

// Seek moves in a plain file. In any file, Seek(0, io.SeekCurrent) tells the
// position in plain bytes; other seeks in a compressed one fail with
// ErrNotSeekable and change nothing.
func (f *File) Seek(offset int64, whence int) (position int64, err error) {
	err = f.do("seek", func(o *openFile) error {
		if offset != 0 || whence != io.SeekCurrent {
			err = o.seek(offset, whence)
		}
		position = o.offset
		return err
	})
	return position, err
}

// Dup returns another File on the same stream, with the same position from now
// on. The stream ends when the last of them is closed.
func (f *File) Dup() (*File, error) {
	o := f.shared
	o.handleMu.Lock()
	defer o.handleMu.Unlock()
	if f.closed {
		return nil, o.wrap("dup", fs.ErrClosed)
	}
	o.handles++
	return &File{shared: o}, nil
}

// Close closes f. If no duplicate is left open, it completes the stream and
// closes the file.
func (f *File) Close() error {
	o := f.shared
	o.handleMu.Lock()
	if f.closed {
		o.handleMu.Unlock()
		return o.wrap("close", fs.ErrClosed)
	}
	f.closed = true
	o.handles--
	last := o.handles == 0
	o.handleMu.Unlock()
	if !last {
		return nil
	}
	return o.wrap("close", o.close())
}

// do runs an operation of an open File, one at a time.
func (f *File) do(op string, operation func(*openFile) error) error {
	o := f.shared
	o.mu.Lock()
	defer o.mu.Unlock()
	o.handleMu.Lock()
	closed := f.closed
	o.handleMu.Unlock()
	if closed {
		return o.wrap(op, fs.ErrClosed)
	}
	return o.wrap(op, operation(o))
}

func (o *openFile) wrap(op string, err error) error {
	if _, named := err.(*fs.PathError); named || err == nil || err == io.EOF {
		return err
	}
	return &fs.PathError{Op: op, Path: o.name, Err: err}
}

func (o *openFile) detect() error {
	if o.format == "" && o.failure == nil {
		if o.reader, o.failure = NewReader(o.file); o.failure == nil {
			o.format = o.reader.format
		}
	}
	return o.failure
}

func (o *openFile) seek(offset int64, whence int) error {
	if err := o.detect(); err != nil {
		return err
	}
	if o.format != Plain {
		return fmt.Errorf("%w in a file compressed with %s", ErrNotSeekable, o.format)
	}
	seeker, ok := o.file.(io.Seeker)
	if !ok {
		return ErrNotSeekable
	}
	if whence == io.SeekCurrent { // detection has read ahead of the position
		offset, whence = o.offset+offset, io.SeekStart
	}
	position, err := seeker.Seek(offset, whence)
	if err != nil {
		return err
	}
	o.offset = position
	if o.reader != nil {
		*o.reader = Reader{format: Plain, decoder: o.file, offset: position}
	}
	return nil
}

func (o *openFile) close() error {
	if o.writer == nil {
		return o.file.Close()
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	err := o.writer.Close()
	if closeErr := o.file.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		o.remove()
	}
	return err
}
