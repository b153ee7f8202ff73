package main

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"unicode/utf8"

	"github.com/lbm-go/lbm/cmd/internal/cli"
)

var errBinaryToTerminal = errors.New("will not write binary data to a terminal; redirect it, or use -o")

// showAsText copies src to a terminal. It escapes what the terminal might obey,
// ends the last line, and gives up at a NUL, the mark of binary data.
func showAsText(terminal io.Writer, src io.Reader) (size int64, err error) {
	chars := bufio.NewScanner(src)
	chars.Split(scanChar)
	out := bufio.NewWriter(terminal)
	last := "\n"
	for err == nil && chars.Scan() {
		size += int64(len(chars.Bytes()))
		switch last = chars.Text(); last {
		case "\x00":
			return size, errBinaryToTerminal
		case "\n", "\r\n", "\t":
			_, err = out.WriteString(last)
		default:
			_, err = out.WriteString(cli.Printable(last))
		}
	}
	if last != "\n" && last != "\r\n" {
		out.WriteByte('\n')
	}
	return size, cmp.Or(out.Flush(), chars.Err())
}

// scanChar is bufio.ScanRunes, except that CRLF is one token and bad UTF-8 stays as it is.
func scanChar(data []byte, atEOF bool) (size int, char []byte, err error) {
	if len(data) == 0 || (!atEOF && (!utf8.FullRune(data) || string(data) == "\r")) {
		return 0, nil, nil
	}
	if _, size = utf8.DecodeRune(data); bytes.HasPrefix(data, []byte("\r\n")) {
		size = 2
	}
	return size, data[:size], nil
}
