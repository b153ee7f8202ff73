//go:build unix

package stdio

import (
	"errors"
	"syscall"
)

// isClosedPipe matters only where SIGPIPE is ignored: otherwise that ends the process.
func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
