package main

import (
	"errors"
	"syscall"
)

// A Windows console does not mark what is pasted.
const markPastes, unmarkPastes = "", ""

func isClosedPipe(err error) bool {
	const errorNoData = syscall.Errno(232)
	return errors.Is(err, syscall.ERROR_BROKEN_PIPE) || errors.Is(err, errorNoData)
}

// stopJob does nothing: Windows has no job control.
func stopJob() {}
