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
	// rules returns a function that scores a request. If fresh is set each call gets a new state, but no call compiles.
	rules    func(fresh bool) (func(request map[string]any) (verdict, error), error)
	pipeline func() (pipeline, error)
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
		{lbm, []string{".lisp"}, runLbm, lbmHost{}, lbmEmbedder{}, lbmEmbedder{}.rules, lbmPipeline},
		{"gopher-lua", []string{".lua"}, runGopherLua, gopherLuaHost{}, gopherLuaEmbedder{}, gopherLuaEmbedder{}.rules, gopherLuaPipeline},
	}
	if _, err := exec.LookPath("lua5.4"); err == nil {
		engines = append(engines, engine{name: "Lua 5.4", suffixes: []string{".lua54", ".lua"}, run: command("lua5.4", "-")})
	}
	if _, err := exec.LookPath("luajit"); err == nil {
		engines = append(engines, engine{name: "LuaJIT", suffixes: []string{".luajit", ".lua"}, run: command("luajit", "-joff", "-e", "bit32 = require('bit')", "-")})
	}
	return append(engines,
		engine{name: "goja", suffixes: []string{".js"}, run: runGoja, embedder: gojaEmbedder{}, rules: gojaEmbedder{}.rules, pipeline: gojaPipeline},
		engine{name: "tengo", suffixes: []string{".tengo"}, run: runTengo},
		engine{name: "starlark", suffixes: []string{".star"}, run: runStarlark, pipeline: starlarkPipeline},
		engine{name: "expr", rules: exprRules},
		engine{name: goJSON},
		engine{name: "lbm wide", suffixes: []string{".lisp"}, run: runWideLbm},
	)
}

// command runs a program that takes its source on standard input.
func command(name string, args ...string) func(string, io.Writer) error {
	return func(source string, stdout io.Writer) error {
		cmd := exec.Command(name, args...)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(source), stdout, os.Stderr
		return cmd.Run()
	}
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
