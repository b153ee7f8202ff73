package compression_test

import (
	"bytes"
	"fmt"
	"io"
	"log"

	"github.com/lbm-go/lbm/compression"
)

func Example() {
	var stored bytes.Buffer
	w, err := compression.NewWriter(&stored, compression.LZW, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Fprint(w, "(+ 1 2)")
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r, err := compression.NewReader(&stored)
	if err != nil {
		log.Fatal(err)
	}
	r.MaxSize = 1 << 20
	text, err := io.ReadAll(r)
	fmt.Println(r.Format(), string(text), err)
	// Output: lzw (+ 1 2) <nil>
}
