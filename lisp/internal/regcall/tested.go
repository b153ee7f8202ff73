//go:build !purego && !go1.27

package regcall

// isTested says that this package's tests have passed on this version of Go.
// To admit the next one, raise the version here and in untested.go, and run them.
const isTested = true
