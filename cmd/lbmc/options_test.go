package main

import (
	"flag"
	"regexp"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/cmd/internal/clitest"
)

func TestWrongUsage(t *testing.T) {
	f := newFolder(t, files{"a.lisp": script})
	for line, message := range map[string]string{
		"":                                         "no FILE",
		"-check":                                   "no FILE",
		"a.lisp -x":                                "not defined: -x",
		"a.lisp -o":                                "needs an argument: -o",
		"a.lisp -o=":                               "want a name",
		"a.lisp -o x -o y":                         `already "x"`,
		"a.lisp b.lisp -o x":                       "-o does not go with several files",
		"a.lisp b.lisp -format c -name x":          "-name does not go with several files",
		"a.lisp -i a.lisp":                         "either -i or FILE",
		"- -":                                      "only once",
		"a.lisp -codec zip":                        "want one of plain gzip lzw",
		"a.lisp -format elf":                       "want one of bin c go hex",
		"a.lisp -window -1":                        "want 0 to 32768",
		"a.lisp -window 32769":                     "want 0 to 32768",
		"a.lisp -max-size 0":                       "at least 1",
		"a.lisp -max-size big":                     "want a number of bytes",
		"a.lisp -format hex -address 4294967296":   "want 0 to 0xffffffff",
		"a.lisp -format hex -address 01000000":     "with 0x",
		"a.lisp -format c -name 1a":                "cannot name a C variable",
		"a.lisp -format c -name a;b":               "cannot name a C variable",
		"a.lisp -format c -name int":               "cannot name a C variable",
		"a.lisp -format c -name size_t":            "cannot name a C variable",
		"a.lisp -format c -name linux":             "define it as a macro",
		"a.lisp -format c -name class":             "C++ reserves it",
		"a.lisp -format c -name std":               "C++ reserves it",
		"a.lisp -format go -package documentation": "cannot name a Go package",
		"a.lisp -format go -name func":             "cannot name a Go variable",
		"a.lisp -format go -name init":             "cannot name a Go variable",
		"a.lisp -format go -package a-b":           "cannot name a Go package",
		"a.lisp -name x":                           "-name does not go with -format bin",
		"a.lisp -format c -package x":              "-package does not go with -format c",
		"a.lisp -format go -address 0":             "-address does not go with -format go",
		"a.lisp -codec lzw -window 0":              "-window does not go with -codec lzw",
		"a.lisp -codec classic64 -g":               "-g does not go with -codec classic64",
		"a.lisp -codec gzip -bundle=false":         "-bundle does not go with -codec gzip",
		"a.lisp -codec vesc -bundle=false":         "-bundle does not go with -codec vesc",
		"a.lisp -codec vesc -pkg-name x":           "-pkg-name does not go with -codec vesc",
		"a.lisp -codec gzip -device vesc":          "-device does not go with -codec gzip",
		"a.lisp -bundle=false -packages .":         "-packages does not go with -bundle=false",
		"a.lisp -minify=most":                      "want -minify or -minify=all",
		"-minify all a.lisp":                       "write -minify=all",
		"a.lisp -keep x":                           "need -minify",
		"a.lisp b.lisp -minify -map m":             "-map does not go with several files",
		"a.lisp -table tiny":                       "1 or small",
		"a.lisp -codec vesc -table small":          "-table does not go with -codec vesc",
		"a.lisp -d -l":                             "-d does not go with -l",
		"a.lisp -d -format c":                      "-format does not go with -d",
		"a.lisp -l -o x":                           "-o does not go with -l",
		"a.lisp -check -max-size 1K":               "-max-size does not go with -check",
		"a.lisp -compare -codec lzw":               "-codec does not go with -compare",
		"-emit-decoder x a.lisp":                   "takes no FILE",
		"-emit-decoder x -window 0":                "-window does not go with -emit-decoder",
	} {
		r := f.Run(strings.Fields(line)...)
		if r.Code != 2 || r.Stdout != "" || !strings.Contains(r.Stderr, message) {
			t.Errorf("lbmc %s: %+v, want code 2 and %q", line, r, message)
		}
	}
	f.holds(files{"a.lisp": script})
}

func TestHelpAndManualNameEveryFlag(t *testing.T) {
	f := newFolder(t, nil)
	help, manual := f.ok("-h"), folder{clitest.Folder{TB: t, Dir: "../../docs"}}.read("lbmc.md")
	f.Equal(f.ok("a.lisp", "--help"), help)
	new(options).flagSet(new(string)).VisitAll(func(option *flag.Flag) {
		mention := regexp.MustCompile("[ `]-" + option.Name + "[ `,=]")
		if !mention.MatchString(help) || !mention.MatchString(manual) {
			t.Errorf("-%s is missing from the help or the manual", option.Name)
		}
	})
}

func TestVersion(t *testing.T) {
	f := newFolder(t, nil)
	if line := f.ok("-version"); !regexp.MustCompile(`^lbmc \S+ .*go1.*\n$`).MatchString(line) {
		t.Errorf("got %q", line)
	}
}
