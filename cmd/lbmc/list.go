package main

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/compression/vesc"
)

// list is -l.
func (c *command) list(in *input) error {
	data, err := in.readWhole()
	if err != nil {
		return err
	}
	codec, err := detectStored(bufio.NewReader(bytes.NewReader(data)), in.name)
	if err != nil {
		return err
	}
	var table strings.Builder
	fmt.Fprintf(&table, "%s: %d bytes, ", cli.Printable(in.name), len(data))
	if isVESC(codec) {
		err = listVESC(&table, codec, data)
	} else if err = listLBMZ(&table, data); err == lbmz.ErrHeader {
		err = fmt.Errorf("%w, nor a VESC package or upload", err)
	}
	if err != nil {
		return err
	}
	return printText(table.String())
}

func listLBMZ(table *strings.Builder, data []byte) error {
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

	fmt.Fprintf(table, "window %d", blob.Window())
	if blob.Table() != lbmz.Table1 {
		fmt.Fprintf(table, ", table %v", blob.Table())
	}
	if blob.Source() != "" {
		fmt.Fprintf(table, ", line numbers of %s", cli.Printable(blob.Source()))
	}
	fmt.Fprintf(table, "\n%10s %10s  %s\n", "size", "packed", "name")
	for _, entry := range append([]lbmz.Entry{script}, imports...) {
		fmt.Fprintf(table, "%10d %10d  %s\n", entry.Size, entry.PackedSize, cli.Printable(entry.Path))
	}
	return nil
}

func listVESC(table *strings.Builder, codec compression.Format, data []byte) error {
	pkg, err := decodeVESC(codec, data)
	if err != nil {
		return err
	}
	if codec == codecUpload {
		table.WriteString("VESC upload")
	} else if fmt.Fprintf(table, `VESC package "%s"`, cli.Printable(pkg.Name)); pkg.Program != nil {
		if upload, err := vesc.EncodeUpload(pkg.Program); err == nil {
			fmt.Fprintf(table, ", whose upload has %d", len(upload))
		}
	}

	fmt.Fprintf(table, "\n%10s  %s\n", "size", "name")
	row := func(size int, name string) { fmt.Fprintf(table, "%10d  %s\n", size, cli.Printable(name)) }
	if pkg.Program != nil {
		row(len(pkg.Program.Script), "(script)")
		for _, imported := range pkg.Program.Imports {
			row(len(imported.Data), imported.Symbol)
		}
	}
	page := "(QML page)"
	if pkg.Fullscreen {
		page = "(QML page, fullscreen)"
	}
	for _, field := range []struct{ name, text string }{
		{"(description)", cmp.Or(pkg.Markdown, pkg.HTML)}, {page, pkg.QML}, {"(pkgdesc.qml)", pkg.Manifest},
	} {
		if field.text != "" {
			row(len(field.text), field.name)
		}
	}
	return nil
}
