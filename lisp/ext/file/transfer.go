package file

import (
	"bytes"
	"io"
	"math"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/internal/args"
)

// fill reads until data is full or the file ends, and returns the count. A file that is only written has no bytes to read.
func (h *handle) fill(c lisp.Call, data []byte) (count int) {
	if !h.readable {
		return 0
	}
	for _, piece := range args.Pieces(c, data) {
		n, err := io.ReadFull(h.file, piece)
		if count += n; err == io.EOF || err == io.ErrUnexpectedEOF {
			break
		}
		check(c, err)
	}
	return count
}

// length returns n as an int, or one that is too long for any array.
func length(n int64) int { return int(min(n, math.MaxInt32-1)) }

func load(c lisp.Call) lisp.Value {
	h := fileArgument(c)
	size := length(h.info(c).Size())
	if size == 0 || !h.readable {
		return lisp.Value{}
	}
	result, data := c.NewBytes(size + 1)
	h.seek(c, 0, io.SeekStart)
	if n := h.fill(c, data[:size]); n < size {
		c.Fail("eval_error", "the file ended after %d of its %d bytes", n, size)
	}
	return result
}

func read(c lisp.Call) lisp.Value {
	h := fileArgument(c)
	if _, isArray := c.View(c.Arg(1)); isArray {
		return c.NewInt(lisp.TypeU, int64(h.fill(c, c.WritableBytes(1))))
	}
	result, data := c.NewBytes(countArgument(c))
	if h.fill(c, data) == 0 {
		return lisp.Value{}
	}
	return result
}

// countArgument returns the number of bytes that is the second argument.
func countArgument(c lisp.Call) int {
	n := c.Int(1)
	if n < 0 {
		c.Fail("eval_error", "cannot read %d bytes", n)
	}
	return length(n)
}

func readByte(c lisp.Call) lisp.Value {
	var b [1]byte
	if fileArgument(c).fill(c, b[:]) == 0 {
		return lisp.Value{}
	}
	return c.NewInt(lisp.TypeByte, int64(b[0]))
}

// readLine reads ahead and then steps back, so that a handle needs no buffer that other operations must know of.
func readLine(c lisp.Call) lisp.Value {
	h, most := fileArgument(c), math.MaxInt
	if c.Len() > 1 {
		most = countArgument(c)
	}
	var line []byte
	for len(line) < most {
		const usualLine = 256
		start, more := len(line), min(max(len(line), usualLine), most-len(line))
		c.Reserve(int64(more))
		line = append(line, make([]byte, more)...)
		line = line[:start+h.fill(c, line[start:])]
		if i := bytes.IndexByte(line[start:], '\n'); i >= 0 {
			end := start + i + 1
			h.seek(c, int64(end-len(line)), io.SeekCurrent)
			line = line[:end]
			break
		} else if len(line) < start+more {
			break
		}
	}
	if len(line) == 0 {
		return lisp.Value{}
	}
	result, data := c.NewBytes(len(line) + 1)
	copy(data, line)
	return result
}

func writeBytes(c lisp.Call) lisp.Value { return fileArgument(c).write(c, c.Bytes(1)) }

func writeText(c lisp.Call) lisp.Value { return fileArgument(c).write(c, args.Text(c, 1)) }

func (h *handle) write(c lisp.Call, data []byte) lisp.Value {
	for _, piece := range args.Pieces(c, data) {
		_, err := h.file.Write(piece)
		check(c, err)
	}
	return lisp.Bool(true)
}
