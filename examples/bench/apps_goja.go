package main

import (
	"errors"
	"fmt"

	"github.com/dop251/goja"
)

// A gojaEmbedder shares compiled code between runtimes, and has goja wrap Go's maps and structs.
type gojaEmbedder struct{}

// newRuntime runs code, and returns the function called name that it defines.
func newRuntime(code *goja.Program, name string) (*goja.Runtime, goja.Callable, error) {
	vm := goja.New()
	vm.SetFieldNameMapper(goja.UncapFieldNameMapper())
	if _, err := vm.RunProgram(code); err != nil {
		return nil, nil, err
	}
	fn, ok := goja.AssertFunction(vm.Get(name))
	if !ok {
		return nil, nil, fmt.Errorf("%s is no function", name)
	}
	return vm, fn, nil
}

func (gojaEmbedder) rules(fresh bool) (func(map[string]any) (verdict, error), error) {
	code := goja.MustCompile("rules.js", appSource("rules.js"), true)
	vm, evaluate, err := newRuntime(code, "evaluate")
	return func(request map[string]any) (v verdict, err error) {
		if fresh {
			if vm, evaluate, err = newRuntime(code, "evaluate"); err != nil {
				return v, err
			}
		}
		result, err := evaluate(goja.Undefined(), vm.ToValue(request))
		if err == nil {
			err = vm.ExportTo(result, &v)
		}
		return v, err
	}, err
}

func (gojaEmbedder) game(entities []*entity, player *entity) (func(float64) error, error) {
	vm, tick, err := newRuntime(goja.MustCompile("game.js", appSource("game.js"), true), "tick")
	if err != nil {
		return nil, err
	}
	wrapped := make([]any, len(entities)) // an array keeps the wrappers, which a Go slice would make anew
	for i, e := range entities {
		wrapped[i] = e
	}
	return func(dt float64) error {
		_, err := tick(goja.Undefined(), vm.ToValue(dt))
		return err
	}, errors.Join(vm.Set("entities", vm.NewArray(wrapped...)), vm.Set("player", player))
}

func (gojaEmbedder) prices(prices map[string]int) (func(string) (int, error), error) {
	vm, priceOf, err := newRuntime(goja.MustCompile("prices.js", "function priceOf(key) { return prices[key]; }", true), "priceOf")
	if err != nil {
		return nil, err
	}
	return func(key string) (int, error) {
		price, err := priceOf(goja.Undefined(), vm.ToValue(key))
		if err != nil {
			return 0, err
		}
		return int(price.ToInteger()), nil
	}, vm.Set("prices", prices)
}
