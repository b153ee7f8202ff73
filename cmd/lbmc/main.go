// Lbmc compiles Lisp scripts to .lbmz blobs, and decodes them.
package main

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/lbm-go/lbm/compression"
	"github.com/lbm-go/lbm/compression/lbmz"
)

func main() {
	output := flag.String("o", "", "write to `OUT`; - is standard output")
	decode := flag.Bool("d", false, "decode")
	bundle := flag.Bool("bundle", true, "bundle imports")
	keepLines := flag.Bool("g", false, "keep line numbers")
	window := flag.Int("window", lbmz.DefaultWindow, "bytes of history")
	flag.Parse()
	for _, name := range flag.Args() {
		opts := lbmz.Options{Name: name, KeepLines: *keepLines, Window: cmp.Or(*window, lbmz.NoWindow)}
		if *bundle {
			opts.ReadFile = os.ReadFile
		}
		if err := convert(name, *output, *decode, opts); err != nil {
			fmt.Fprintln(os.Stderr, "lbmc:", err)
			os.Exit(1)
		}
	}
}

func convert(name, output string, decode bool, opts lbmz.Options) error {
	data, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	if decode {
		output = cmp.Or(output, "-")
		var r io.Reader
		if r, err = compression.NewReader(bytes.NewReader(data)); err == nil {
			data, err = io.ReadAll(r)
		}
	} else {
		output = cmp.Or(output, strings.TrimSuffix(name, filepath.Ext(name))+".lbmz")
		data, err = lbmz.Encode(data, opts)
	}
	if err != nil {
		return err
	}
	if output == "-" {
		_, err = os.Stdout.Write(data)
		return err
	}
	return os.WriteFile(output, data, 0o666)
}
