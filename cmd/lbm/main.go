// Lbm runs Lisp scripts, plain or compressed.
package main

import (
	"bufio"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/lisp"
)

func main() {
	var setup, exprs []string
	flag.Func("s", "load `FILE` first", func(s string) error { setup = append(setup, s); return nil })
	flag.Func("e", "print the value of `EXPR`", func(s string) error { exprs = append(exprs, s); return nil })
	flag.Parse()
	out := bufio.NewWriter(os.Stdout)
	code := cli.ExitOK
	report := func(e *lisp.Error) {
		out.Flush()
		fmt.Fprintf(os.Stderr, "%v\n%s", e, e.Backtrace())
		code = cli.ExitFailure
	}
	dir, _ := os.Getwd()
	in := lisp.New(lisp.Options{Stdout: out, FS: os.DirFS("/"), Dir: filepath.ToSlash(dir), OnError: report})
	ctx := context.Background()
	check := func(v lisp.Value, err error) lisp.Value {
		if err == nil {
			return v
		}
		out.Flush()
		if exit := new(lisp.ExitError); errors.As(err, &exit) {
			os.Exit(exit.Code)
		} else if e := new(lisp.Error); errors.As(err, &e) {
			report(e)
		} else {
			fmt.Fprintln(os.Stderr, "lbm:", err)
		}
		os.Exit(cli.ExitFailure)
		return v
	}
	load := func(name string) (lisp.Value, error) {
		if name == "-" {
			return in.Load(ctx, "<stdin>", os.Stdin)
		}
		f, err := os.Open(name)
		if err != nil {
			return lisp.Value{}, err
		}
		defer f.Close()
		return in.Load(ctx, name, f)
	}
	check(lisp.Value{}, in.Set("args", flag.Args()[min(1, flag.NArg()):]))
	for _, name := range setup {
		check(load(name))
	}
	for _, expr := range exprs {
		fmt.Fprintln(out, check(in.Load(ctx, "<-e>", strings.NewReader(expr))))
	}
	if flag.NArg() > 0 {
		check(load(flag.Arg(0)))
	} else if len(exprs) == 0 {
		check(load("-"))
	}
	check(lisp.Value{}, in.Run(ctx))
	out.Flush()
	os.Exit(code)
}
