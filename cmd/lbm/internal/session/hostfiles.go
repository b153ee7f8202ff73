package session

import (
	"io/fs"
	"runtime"
	"strings"

	"github.com/lbm-go/lbm/cmd/lbm/internal/report"
)

// An fs.FS has neither ".." nor a working folder. So the interpreter is told that it works at the
// bottom of a chain of folders which no real path can name, and each one that is missing from a
// name stands for a "..". Relative paths thus reach the system as they are, and mean what they
// do to any other program, whatever links or names lead to the working folder.
const (
	chainLink   = "\x00/"
	chainLength = 256
)

func workingDir() string { return strings.Repeat(chainLink, chainLength) }

// hostFiles is the whole file system, as import and load see it.
type hostFiles struct {
	sources *report.Sources
	volume  string // on Windows, that of the script which was loaded last
}

// Open implements [fs.FS].
func (h *hostFiles) Open(name string) (fs.File, error) {
	path := hostPath(name)
	if runtime.GOOS == "windows" {
		path = restoreVolume(path, h.volume)
	}
	file, err := h.sources.Open(path)
	if err != nil {
		return nil, err
	}
	return file, nil
}

func hostPath(name string) string {
	rest := strings.TrimLeft(name, chainLink)
	links := (len(name) - len(rest) + 1) / len(chainLink)
	if links == 0 {
		return "/" + name
	}
	return "./" + strings.Repeat("../", max(0, chainLength-links)) + rest
}

// restoreVolume mends a Windows path that was joined as a Unix one. A drive
// then stands in the middle, and a network share has lost its first slash.
func restoreVolume(path, volume string) string {
	if colon := strings.LastIndexByte(path, ':'); colon >= 2 && path[colon-2] == '/' {
		return path[colon-1:]
	} else if strings.HasPrefix("/"+path, strings.ReplaceAll(volume, `\`, "/")+"/") && volume != "" {
		return "/" + path
	}
	return path
}
