package testrun

import (
	"bytes"
	"fmt"
	"io"
)

const (
	// These many bytes are kept from each end of a stretch of output, without and with Verbose.
	keptBriefly, keptVerbosely = 4 << 10, 16 << 20
	// mostFailures is how many failures of a test are sure to be shown.
	mostFailures = 20
)

// A log is what a test has printed, and its failures, in order. Of a long stretch of output it loses the middle.
type log struct {
	kept     int // bytes from each end of a stretch
	failures int
	done     []byte // up to the end of the last failure

	head, tail []byte // of the stretch since then
	lost       int64
}

// Write adds output.
func (l *log) Write(p []byte) (int, error) {
	n := min(len(p), l.kept-len(l.head))
	l.head, l.tail = append(l.head, p[:n]...), append(l.tail, p[n:]...)
	if excess := len(l.tail) - l.kept; excess > 0 {
		l.tail, l.lost = l.tail[excess:], l.lost+int64(excess)
	}
	return len(p), nil
}

// endStretch moves the output so far to l.done, as whole lines.
func (l *log) endStretch() {
	l.done = append(l.done, l.head...)
	if l.lost > 0 {
		l.done = fmt.Appendf(l.done, "\n... %d bytes are left out ...\n", l.lost)
	}
	l.done = append(l.done, l.tail...)
	if len(l.done) > 0 && l.done[len(l.done)-1] != '\n' {
		l.done = append(l.done, '\n')
	}
	l.head, l.tail, l.lost = nil, nil, 0
}

// A failureLog adds failures to a log, where no amount of output pushes them out.
type failureLog struct{ *log }

func (l failureLog) Write(p []byte) (int, error) {
	l.failures++
	if l.failures > mostFailures {
		return l.log.Write(p)
	}
	l.endStretch()
	l.done = append(l.done, p...)
	return len(p), nil
}

// printTo writes the log, indented.
func (l *log) printTo(out io.Writer) {
	l.endStretch()
	for line := range bytes.Lines(l.done) {
		fmt.Fprintf(out, "    %s", line)
	}
}
