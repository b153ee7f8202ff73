package testrun

import (
	"bytes"
	"fmt"
	"io"
)

// A log keeps this many bytes from its start, and as many from its end.
const keptOutput = 32 << 10

// A log is what a test has printed, and its failures, in order. Of long output it loses the middle.
type log struct {
	head, tail []byte
	lost       int64
}

func (l *log) Write(p []byte) (int, error) {
	n := min(len(p), keptOutput-len(l.head))
	l.head, l.tail = append(l.head, p[:n]...), append(l.tail, p[n:]...)
	if excess := len(l.tail) - keptOutput; excess > 0 {
		l.tail, l.lost = l.tail[excess:], l.lost+int64(excess)
	}
	return len(p), nil
}

// printTo writes the log, indented.
func (l *log) printTo(out io.Writer) {
	var gap []byte
	if l.lost > 0 {
		gap = fmt.Appendf(nil, "\n... %d bytes are left out ...\n", l.lost)
	}
	for line := range bytes.Lines(bytes.Join([][]byte{l.head, l.tail}, gap)) {
		fmt.Fprintf(out, "    %s\n", bytes.TrimSuffix(line, []byte("\n")))
	}
}
