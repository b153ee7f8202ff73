package lisp

import "bufio"

// Packages is how an interpreter reads VESC's packages. The Store of package compression/vesc
// implements it; it is an interface so that a host which needs none does not carry the code.
type Packages interface {
	// Import returns what a path that starts with pkg@ or pkg:: names, and a name for positions in it.
	// folder is where the script's paths start, and readFile reads a file of Options.FS.
	Import(folder, path string, readFile func(path string) ([]byte, error)) (name string, content []byte, err error)

	// Unpack reads a whole program of at most maxSize bytes, and returns its script and its
	// imports by symbol. If r holds no such program, it consumes nothing and imports is nil.
	Unpack(r *bufio.Reader, maxSize int64) (script []byte, imports map[string][]byte, err error)
}
