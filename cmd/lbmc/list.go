package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/compression/lbmz"
)

// list is -l.
func (c *command) list(in *input) error {
	data, err := in.readWhole()
	if err != nil {
		return err
	}
	blob, err := lbmz.Open(data)
	if err != nil {
		return err
	}
	script := lbmz.Entry{Path: "(script)", PackedSize: int64(len(data))}
	if script.Size, err = io.Copy(io.Discard, blob.Script()); err != nil {
		return err
	}
	imports := blob.Entries()
	for _, entry := range imports {
		script.PackedSize -= entry.PackedSize
	}

	var table strings.Builder
	fmt.Fprintf(&table, "%s: %d bytes, window %d", cli.Printable(in.name), len(data), blob.Window())
	if blob.Source() != "" {
		fmt.Fprintf(&table, ", line numbers of %s", cli.Printable(blob.Source()))
	}
	fmt.Fprintf(&table, "\n%10s %10s  %s\n", "size", "packed", "name")
	for _, entry := range append([]lbmz.Entry{script}, imports...) {
		fmt.Fprintf(&table, "%10d %10d  %s\n", entry.Size, entry.PackedSize, cli.Printable(entry.Path))
	}
	return printText(table.String())
}
