package file

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/internal/args"
)

// maxOpen is the most files that one interpreter may have open.
const maxOpen = 256

// A handle is a file that a script has opened.
type handle struct {
	file     *os.File
	readable bool
}

func (*handle) String() string { return "File-Handle" }
func (*handle) Size() int      { return 128 }

func (h *handle) info(c lisp.Call) fs.FileInfo {
	info, err := h.file.Stat()
	check(c, err)
	return info
}

func (h *handle) seek(c lisp.Call, offset int64, whence int) int64 {
	at, err := h.file.Seek(offset, whence)
	check(c, err)
	return at
}

// check raises the error of an operation on an open file.
func check(c lisp.Call, err error) {
	if err != nil {
		c.Fail("eval_error", "%w", cause(err))
	}
}

// openFiles are those of one interpreter. No other can use their handles.
type openFiles struct{ handles map[*handle]bool }

// Close is called by Reset.
func (o *openFiles) Close() (err error) {
	for h := range o.handles {
		err = errors.Join(err, h.file.Close())
	}
	clear(o.handles)
	return err
}

// fileArgument returns the open file that is the first argument.
func fileArgument(c lisp.Call) *handle {
	h, _ := c.Arg(0).Handle().(*handle)
	if !lisp.State[openFiles](c).handles[h] {
		c.Reject(0, "an open file")
	}
	return h
}

// openFlags translates a mode of C's fopen.
func openFlags(mode string) (flags int, ok bool) {
	access := os.O_WRONLY
	switch {
	case strings.HasPrefix(mode, "r"):
		access = os.O_RDONLY
	case strings.HasPrefix(mode, "w"):
		flags = os.O_CREATE | os.O_TRUNC
	case strings.HasPrefix(mode, "a"):
		flags = os.O_CREATE | os.O_APPEND
	default:
		return 0, false
	}
	if strings.Contains(mode, "+") {
		access = os.O_RDWR
	}
	if strings.Contains(mode, "x") && flags&os.O_CREATE != 0 {
		flags |= os.O_EXCL
	}
	return flags | access, true
}

func (l library) open(c lisp.Call) lisp.Value {
	const longestMode = 8
	path, mode := l.path(c, 0), args.Text(c, 1)
	flags, ok := openFlags(string(mode[:min(len(mode), longestMode)]))
	if info, err := l.Stat(path); !ok || err == nil && !info.Mode().IsRegular() {
		return lisp.Value{}
	}
	open := lisp.State[openFiles](c)
	if len(open.handles) == maxOpen {
		c.Fail("eval_error", "%d files are open, which is the limit: close some with f-close", maxOpen)
	}
	h := &handle{readable: flags&os.O_WRONLY == 0}
	result := c.NewHandle(h) // first, since it may raise out_of_memory
	var err error
	if h.file, err = l.OpenFile(path, flags, 0o666); err != nil {
		return lisp.Value{}
	}
	if open.handles == nil {
		open.handles = make(map[*handle]bool)
	}
	open.handles[h] = true
	if flags&os.O_APPEND != 0 && !h.readable {
		h.seek(c, 0, io.SeekEnd)
	}
	return result
}

func closeFile(c lisp.Call) lisp.Value {
	h := fileArgument(c)
	delete(lisp.State[openFiles](c).handles, h)
	check(c, h.file.Close())
	return lisp.Bool(true)
}

func syncFile(c lisp.Call) lisp.Value { return lisp.Bool(fileArgument(c).file.Sync() == nil) }

func tell(c lisp.Call) lisp.Value {
	return c.NewInt(lisp.TypeI64, fileArgument(c).seek(c, 0, io.SeekCurrent))
}

var origins = map[string]int{"seek-set": io.SeekStart, "seek-cur": io.SeekCurrent, "seek-end": io.SeekEnd}

func seek(c lisp.Call) lisp.Value {
	h, offset := fileArgument(c), c.Int(1)
	name, _ := c.Arg(2).Symbol()
	origin, known := origins[name]
	if !known && c.Len() > 2 {
		c.Reject(2, "seek-set, seek-cur or seek-end")
	}
	_, err := h.file.Seek(offset, origin)
	return lisp.Bool(err == nil)
}
