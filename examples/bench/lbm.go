package main

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/lbm-go/lbm/lisp"
)

func runLbm(source string, stdout io.Writer) error {
	return runLbmWith(lisp.Options{Stdout: stdout}, source)
}

func runWideLbm(source string, stdout io.Writer) error {
	return runLbmWith(lisp.Options{Stdout: stdout, Wide: true}, source)
}

func runLbmWith(options lisp.Options, source string) error {
	in := lisp.New(options)
	times := func(ctx context.Context, args []lisp.Value) (lisp.Value, error) {
		if len(args) != 2 {
			return lisp.Value{}, errors.New("want a count and a function")
		}
		n, _ := args[0].Int()
		fn := args[1]
		for i := range n {
			if _, err := in.Apply(ctx, fn, i); err != nil {
				return lisp.Value{}, err
			}
		}
		return lisp.Value{}, nil
	}
	err := errors.Join(
		in.Register("add", lbmAdd),
		in.Register("add-ints", func(a, b int) int { return a + b }),
		in.Register("times", times),
		in.Register("has-suffix", strings.HasSuffix),
		in.Register("trim-prefix", strings.TrimPrefix),
		in.Register("open-account", func() *account { return new(account) }),
		in.Register("transfer", transfer),
	)
	if err == nil {
		_, err = in.Eval(context.Background(), source)
	}
	return err
}

func lbmAdd(_ context.Context, args []lisp.Value) (lisp.Value, error) {
	if len(args) == 2 {
		a, aOK := args[0].Int()
		b, bOK := args[1].Int()
		if aOK && bOK {
			return lisp.Int(a + b), nil
		}
	}
	return lisp.Value{}, errors.New("want two integers")
}

type lbmHost struct{}

func (lbmHost) start(n int) (int, error) {
	total := 0
	for range n {
		v, err := lisp.New(lisp.Options{}).Eval(context.Background(), "(+ 1 2)")
		if err != nil {
			return 0, err
		}
		sum, _ := v.Int()
		total += int(sum)
	}
	return total, nil
}

func (lbmHost) callScript(n int) (int, error) {
	ctx := context.Background()
	in := lisp.New(lisp.Options{})
	if _, err := in.Eval(ctx, "(defun add (a b) (+ a b))"); err != nil {
		return 0, err
	}
	var total int64
	for range n {
		v, err := in.Call(ctx, "add", total, 3)
		if err != nil {
			return 0, err
		}
		total, _ = v.Int()
	}
	return int(total), nil
}
