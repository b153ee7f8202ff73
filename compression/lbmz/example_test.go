package lbmz_test

import (
	"fmt"
	"io"
	"log"
	"os"
	"testing/fstest"

	"github.com/lbm-go/lbm/compression/lbmz"
)

func Example() {
	source := []byte(`
		; Squares a number.
		(defun Square (x)
		    (* x x))`)
	data, err := lbmz.Encode(source, lbmz.Options{})
	if err != nil {
		log.Fatal(err)
	}
	blob, err := lbmz.Open(data)
	if err != nil {
		log.Fatal(err)
	}
	io.Copy(os.Stdout, blob.Script())
	// Output: (defun square(x)(* x x))
}

func ExampleBlob_Import() {
	disk := fstest.MapFS{"app/motd.txt": {Data: []byte("Ride safely.")}}
	data, err := lbmz.Encode([]byte(`(import "motd.txt" 'motd)`), lbmz.Options{Name: "app/main.lisp", ReadFile: disk.ReadFile})
	if err != nil {
		log.Fatal(err)
	}
	blob, err := lbmz.Open(data)
	if err != nil {
		log.Fatal(err)
	}
	for _, entry := range blob.Entries() {
		file, _ := blob.Import(entry.Path)
		fmt.Printf("%s, %d bytes: ", entry.Path, entry.Size)
		io.Copy(os.Stdout, file)
	}
	// Output: motd.txt, 12 bytes: Ride safely.
}
