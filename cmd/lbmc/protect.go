package main

import (
	"fmt"
	"io/fs"
	"os"
)

// protectedFiles are those that no output may replace, under any name or link.
type protectedFiles []protectedFile

type protectedFile struct {
	info fs.FileInfo
	role string
}

// addInput protects a FILE of the command line.
func (p *protectedFiles) addInput(name string) {
	if name != standardStream {
		p.add(name, "the input "+name)
	} else if info, err := os.Stdin.Stat(); err == nil {
		*p = append(*p, protectedFile{info, "standard input"})
	}
}

// add protects the named file, if there is one.
func (p *protectedFiles) add(name, role string) {
	if info, err := os.Stat(name); err == nil {
		*p = append(*p, protectedFile{info, role})
	}
}

// check fails if writing to the file would harm a protected one.
func (p protectedFiles) check(info fs.FileInfo) error {
	// A terminal or a socket is rightly both input and output.
	if info.Mode()&(fs.ModeCharDevice|fs.ModeSocket) != 0 {
		return nil
	}
	for _, file := range p {
		if os.SameFile(file.info, info) {
			return fmt.Errorf("will not overwrite %s", file.role)
		}
	}
	return nil
}
