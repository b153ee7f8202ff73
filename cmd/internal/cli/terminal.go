package cli

import "os"

// IsTerminal reports whether f is a terminal. Other devices, such as /dev/null, are not.
func IsTerminal(f *os.File) (yes bool) {
	// Unlike f.Fd, this leaves the file's blocking mode alone.
	conn, err := f.SyscallConn()
	return err == nil && conn.Control(func(fd uintptr) { yes = isTerminal(fd) }) == nil && yes
}
