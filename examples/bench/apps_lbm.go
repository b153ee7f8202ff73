package main

import (
	"context"
	"errors"

	"github.com/lbm-go/lbm/lisp"
)

type lbmEmbedder struct{}

func loadWide(source string) (*lisp.Interp, error) {
	in := lisp.New(lisp.Options{Wide: true})
	_, err := in.Eval(context.Background(), source)
	return in, err
}

func (lbmEmbedder) rules(fresh bool) (func(map[string]any) (verdict, error), error) {
	in, err := loadWide(appSource("rules.lisp"))
	if err != nil {
		return nil, err
	}
	state := func() *lisp.Interp { return in }
	if fresh {
		snapshot, err := in.Snapshot()
		if err != nil {
			return nil, err
		}
		state = snapshot.New
	}
	return func(request map[string]any) (v verdict, err error) {
		result, err := state().Call(context.Background(), "evaluate", lisp.Object(request, lisp.ReadOnly()))
		if err == nil {
			err = result.Decode(&v)
		}
		return v, err
	}, nil
}

func (lbmEmbedder) game(entities []*entity, player *entity) (func(float64) error, error) {
	in, err := loadWide(appSource("game.lisp"))
	return func(dt float64) error {
		_, err := in.Call(context.Background(), "tick", dt)
		return err
	}, errors.Join(err, in.Set("entities", lisp.Object(entities)), in.Set("player", lisp.Object(player)))
}

func (lbmEmbedder) prices(prices map[string]int) (func(string) (int, error), error) {
	in, err := loadWide("(defun price-of (key) (get prices key))")
	return func(key string) (int, error) {
		v, err := in.Call(context.Background(), "price-of", key)
		price, _ := v.Int()
		return int(price), err
	}, errors.Join(err, in.Set("prices", lisp.Object(prices)))
}
