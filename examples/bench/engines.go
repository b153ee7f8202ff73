package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"

	"github.com/d5/tengo/v2"
	"github.com/d5/tengo/v2/stdlib"
	"github.com/dop251/goja"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// lbm names the engine with which the others are compared.
const lbm = "lbm"

// An engine is an implementation of a language.
type engine struct {
	name     string
	suffixes []string // of its sources, the preferred one first
	run      func(source string, stdout io.Writer) error
	host     host     // nil if its embedding is not measured
	embedder embedder // likewise
}

// A host drives an engine from Go. Scripts that its engine runs also have the Go functions
// add(a, b), times(n, f), which calls f with 0 to n-1, and those that programs/host uses on strings and pointers.
type host interface {
	// start sums what 1 + 2 gives in n new interpreters.
	start(n int) (int, error)
	// callScript adds 3 to a total n times, with a script's function that it calls by name.
	callScript(n int) (int, error)
}

// installedEngines returns lbm, and then its peers.
func installedEngines() []engine {
	engines := []engine{
		{lbm, []string{".lisp"}, runLbm, lbmHost{}, lbmEmbedder{}},
		{"gopher-lua", []string{".lua"}, runGopherLua, gopherLuaHost{}, gopherLuaEmbedder{}},
	}
	if _, err := exec.LookPath("lua5.4"); err == nil {
		engines = append(engines, engine{"Lua 5.4", []string{".lua54", ".lua"}, runLua54, nil, nil})
	}
	return append(engines,
		engine{"goja", []string{".js"}, runGoja, nil, gojaEmbedder{}},
		engine{"tengo", []string{".tengo"}, runTengo, nil, nil},
		engine{"starlark", []string{".star"}, runStarlark, nil, nil},
		engine{"lbm wide", []string{".lisp"}, runWideLbm, nil, nil},
	)
}

func runLua54(source string, stdout io.Writer) error {
	cmd := exec.Command("lua5.4", "-")
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(source), stdout, os.Stderr
	return cmd.Run()
}

func runGoja(source string, stdout io.Writer) error {
	vm := goja.New()
	if err := vm.Set("print", func(text string) { fmt.Fprintln(stdout, text) }); err != nil {
		return err
	}
	_, err := vm.RunString(source)
	return err
}

func runTengo(source string, stdout io.Writer) error {
	script := tengo.NewScript([]byte(source))
	script.SetImports(stdlib.GetModuleMap("text"))
	err := script.Add("print", func(args ...tengo.Object) (tengo.Object, error) {
		_, err := fmt.Fprintln(stdout, args[0])
		return nil, err
	})
	if err == nil {
		_, err = script.Run()
	}
	return err
}

func runStarlark(source string, stdout io.Writer) error {
	thread := &starlark.Thread{Print: func(_ *starlark.Thread, text string) { fmt.Fprintln(stdout, text) }}
	_, err := starlark.ExecFileOptions(&syntax.FileOptions{Recursion: true}, thread, "program", source, nil)
	return err
}
