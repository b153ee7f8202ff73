package main

import "os"

// newBallast returns memory that the caller keeps and never touches, so that it is never resident.
// Go's collector counts it as live, and so lets at least as much garbage build up between two
// collections, where a script with little data would otherwise cause one every 4 MB.
func newBallast() []byte {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return nil
	}
	return make([]byte, 16<<20)
}
