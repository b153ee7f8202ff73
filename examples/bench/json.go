package main

import (
	"context"
	stdjson "encoding/json"
	"errors"
	"sync"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/json"
)

// goJSON names Go's own package, which works on the type any.
const goJSON = "encoding/json"

// orderTexts returns the requests of the rules as JSON.
var orderTexts = sync.OnceValue(func() (texts []string) {
	for _, request := range requests() {
		text, _ := stdjson.Marshal(request)
		texts = append(texts, string(text))
	}
	return texts
})

func runOnOrders(source string, passes int) (int, error) {
	in := lisp.New(lisp.Options{Wide: true})
	if err := errors.Join(in.Use(json.Extension()), in.Set("texts", orderTexts()), in.Set("passes", passes)); err != nil {
		return 0, err
	}
	v, err := in.Eval(context.Background(), "(def sum 0)"+source+"sum")
	sum, _ := v.Int()
	return int(sum), err
}

// decodeOrders sums their hours, in n passes.
func decodeOrders(e engine, n int) (sum int, err error) {
	if e.name == lbm {
		return runOnOrders(`(looprange i 0 passes (loopforeach text texts (setq sum (+ sum (get (json-decode text) "hour")))))`, n)
	}
	for range n {
		for _, text := range orderTexts() {
			var order any
			if err := stdjson.Unmarshal([]byte(text), &order); err != nil {
				return 0, err
			}
			sum += int(order.(map[string]any)["hour"].(float64))
		}
	}
	return sum, nil
}

// encodeOrders sums the lengths of their texts, in n passes.
func encodeOrders(e engine, n int) (sum int, err error) {
	if e.name == lbm {
		return runOnOrders(`(def orders (map json-decode texts))
			(looprange i 0 passes (loopforeach order orders (setq sum (+ sum (- (buflen (json-encode order)) 1)))))`, n)
	}
	for range n {
		for _, order := range requests() {
			text, err := stdjson.Marshal(order)
			if err != nil {
				return 0, err
			}
			sum += len(text)
		}
	}
	return sum, nil
}
