package repl

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/lineedit"
	"github.com/lbm-go/lbm/cmd/lbm/internal/stdio"
	"github.com/lbm-go/lbm/tokpar"
)

// longestLine bounds the memory that input with no line ends can take.
const longestLine = 16 << 20

// plainLines is the lineSource that needs no terminal.
type plainLines struct {
	streams    *stdio.Streams
	interrupts <-chan os.Signal

	lines chan string // nil until the first is wanted
	err   error       // why lines was closed
}

func (p *plainLines) ReadLine(ctx context.Context, prompt string) (line string, err error) {
	if p.lines == nil {
		p.lines = make(chan string)
		go func() {
			defer close(p.lines)
			p.err = splitLines(os.Stdin, p.lines)
		}()
	}
	io.WriteString(p.streams, prompt)
	p.streams.Flush()
	select {
	case line, ok := <-p.lines:
		if ok {
			return line, nil
		}
		err = p.err
	case <-p.interrupts:
		err = lineedit.ErrInterrupted
	case <-ctx.Done():
		err = io.EOF
	}
	io.WriteString(p.streams, "\n")
	return "", err
}

// splitLines returns io.EOF if all goes well.
func splitLines(src io.Reader, lines chan<- string) error {
	chars := tokpar.NewTextStream(src)
	for chars.More() {
		var line []byte
		for c := chars.Get(); c >= 0 && c != '\n'; c = chars.Get() {
			if line = append(line, byte(c)); len(line) > longestLine {
				return fmt.Errorf("standard input: a line is over the limit of %v", cli.Size(longestLine))
			}
		}
		lines <- string(line)
	}
	if err := chars.Err(); err != nil {
		return cli.InFile("standard input", err)
	}
	return io.EOF
}

func (*plainLines) Remember(string) {}

func (p *plainLines) Watch(ctx context.Context, interrupt func()) {
	select {
	case <-p.interrupts:
		interrupt()
	case <-ctx.Done():
	}
}
