package main

import (
	gofmt "go/format"
	"runtime"
	"strings"
	"testing"
)

// oddNames maps files to the variables that they yield.
func oddNames() map[string]string {
	names := map[string]string{"int.lisp": "int_lbmz", "2-wheel drive.lisp": "script_2_wheel_drive_lbmz", "日本.lisp": "script_lbmz"}
	if runtime.GOOS != "windows" {
		names["a*\n#error \"\\\r\u202e??.lisp"] = "a_error_lbmz"
	}
	return names
}

func TestCWithGCC(t *testing.T) {
	f := newFolder(t, files{"a.lisp": script, "empty": ""})
	f.ok("a.lisp", "-format", "c", "-name", "blink")
	f.ok("empty", "-codec", "plain", "-format", "c")
	f.ok("-emit-decoder", "third party/lbmz")
	includes, variables := "", []string{"blink"}
	for name, variable := range oddNames() {
		f.Write(name, script)
		f.ok(name, "-format", "c", "-o", variable+".h")
		includes += `#include "` + variable + ".h\"\n"
		variables = append(variables, variable)
	}
	f.Write("main.c", includes+`#include <stdio.h>
#include "lbmz.h"
extern const uint8_t blink[];
extern const size_t blink_size, empty_plain_size;
static void show(const uint8_t *blob, size_t size) {
	static uint8_t window[LBMZ_BUFFER_SIZE(2048)];
	lbmz_stream s;
	lbmz_open(&s, blob, size, window, sizeof window);
	while (lbmz_more(&s)) putchar(lbmz_get(&s));
}
#define SHOW(name) show(name, name##_size)
int main(void) { SHOW(`+strings.Join(variables, "); SHOW(")+`); return empty_plain_size != 0; }
`)
	f.tool("gcc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-Ithird party/lbmz", "-o", "main.exe",
		"main.c", "a.lbmz.c", "empty.plain.c", "third party/lbmz/lbmz.c")
	f.Equal(f.tool(f.Path("main.exe")), strings.Repeat(stripped, len(variables)))
}

func TestGoWithGoBuild(t *testing.T) {
	f := newFolder(t, files{"go.mod": "module app\n", "blobs/a.lisp": script, "empty": ""})
	f.ok("blobs/a.lisp", "-format", "go", "-package", "blobs", "-name", "Blink")
	f.ok("empty", "-codec", "plain", "-format", "go")
	generated, variables := []string{"blobs/a.lbmz.go", "empty.plain.go"}, []string{"blobs.Blink"}
	for name, variable := range oddNames() {
		f.Write(name, script)
		f.ok(name, "-format", "go", "-o", variable+".go")
		generated, variables = append(generated, variable+".go"), append(variables, variable)
	}
	// Under their usual names, Go would pass over these or refuse them.
	for name, variable := range map[string]string{
		"robot_arm.lisp": "robot_arm_lbmz", "ui_plan9.v2.lisp": "ui_plan9_v2_lbmz", "b_js_test.lisp": "b_js_test_lbmz",
		"_draft.lisp": "draft_lbmz", ".hidden.lisp": "hidden_lbmz", "(copy).lisp": "copy_lbmz",
	} {
		f.Write(name, script)
		f.ok(name, "-format", "go")
		generated, variables = append(generated, variable+".go"), append(variables, variable)
	}
	f.Contains(f.Run("blobs/a.lisp", "-format", "go", "-o", "_unbuilt.go").Stderr, "_unbuilt.go: warning: ")
	for _, name := range generated {
		formatted, err := gofmt.Source([]byte(f.read(name)))
		f.Must(err)
		f.Equal(f.read(name), string(formatted))
	}
	f.Write("main.go", `package main
import ("app/blobs"; "os")
func main() {
	for _, blob := range [][]byte{empty_plain, `+strings.Join(variables, ", ")+`} { os.Stdout.Write(blob) }
}`)
	f.tool("go", "build", "-buildvcs=false", "-o", "main.exe")
	f.Equal(f.tool(f.Path("main.exe")), strings.Repeat(f.ok("-i", "blobs/a.lisp"), len(variables)))
}

func TestHexWithObjcopy(t *testing.T) {
	data := noise(140_001) // spans more than two stretches of 64 KiB
	f := newFolder(t, files{"a.lisp": script, "data": data})
	f.ok("a.lisp", "-format", "hex")
	f.tool("objcopy", "-I", "ihex", "-O", "binary", "a.lbmz.hex", "back")
	f.Equal(f.read("back"), f.ok("-i", "a.lisp"))

	for address, want := range map[string]string{"0": "00000000", "0x0806fffb": "0806fffb", "65536": "00010000"} {
		f.ok("data", "-codec", "plain", "-format", "hex", "-address", address, "-o", "data.hex")
		f.tool("objcopy", "-I", "ihex", "-O", "binary", "data.hex", "back")
		f.Equal(f.read("back"), data)
		f.tool("objcopy", "-I", "ihex", "-O", "srec", "--srec-forceS3", "data.hex", "data.srec")
		firstRecord := strings.Fields(f.read("data.srec"))[1]
		f.Equal(strings.ToLower(firstRecord[4:12]), want)
	}
}

func TestHexEndsAt4GiB(t *testing.T) {
	f := newFolder(t, nil)
	args := []string{"-codec", "plain", "-format", "hex", "-address", "0xfffffffe"}
	f.Equal(f.succeeded(f.Pipe("AB", args...)), ":02000004FFFFFC\n:02FFFE0041427E\n:00000001FF\n")
	f.failed(f.Pipe("ABC", args...), "past 0xffffffff")
}
