// Package cli holds what the commands share: exit codes, the version, flag
// parsing, byte sizes, and care for the terminal.
package cli

import (
	"runtime"
	"runtime/debug"
)

// The exit codes.
const (
	ExitOK      = 0
	ExitFailure = 1 // a fault in a script, in data or in a file
	ExitUsage   = 2
)

// Version returns the line that -version prints for the command.
func Version(command string) string {
	version := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		version = info.Main.Version
	}
	return command + " " + version + " " + runtime.Version() + " " + runtime.GOOS + "/" + runtime.GOARCH
}
