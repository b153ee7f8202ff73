package lisp_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp"
)

func ExampleExtension() {
	text := &lisp.Extension{Name: "text", Functions: []lisp.Function{{
		Form:    "(repeat text [times])",
		Doc:     "Joins copies of `text`: two, unless `times` says otherwise.",
		Example: `(repeat "ab") => "abab"`,
		Run: func(c lisp.Call) lisp.Value {
			text, times := c.Text(0), int64(2)
			if c.Len() > 1 {
				times = c.Int(1)
			}
			if times < 0 || times > 1000 {
				c.Reject(1, "a count from 0 to 1000")
			}
			c.Reserve(times * int64(len(text)))
			return c.NewText(strings.Repeat(text, int(times)))
		},
	}}}

	in := lisp.New(lisp.Options{})
	if err := in.Use(text); err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Eval(context.Background(), `(repeat "ab" 3)`))
	_, err := in.Eval(context.Background(), `(repeat "ab" -1)`)
	fmt.Println(err)
	// Output:
	// "ababab" <nil>
	// <eval>:1:1: type_error: repeat: argument 2: expected a count from 0 to 1000, got -1
}

func ExampleSnapshot() {
	ctx, loaded := context.Background(), lisp.New(lisp.Options{Wide: true})
	if _, err := loaded.Eval(ctx, `(def total 0) (defun charge (cents) (print "total: " (setq total (+ total cents))))`); err != nil {
		log.Fatal(err)
	}
	snapshot, err := loaded.Snapshot()
	if err != nil {
		log.Fatal(err)
	}
	for _, cents := range []int64{250_000_000, 99} {
		in := snapshot.New() // which has never seen another request
		if err := in.SetStdout(os.Stdout); err != nil {
			log.Fatal(err)
		}
		if _, err := in.Call(ctx, "charge", cents); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// total: 250000000
	// total: 99
}

// This is the example in the README.
func Example_order() {
	in := lisp.New(lisp.Options{Wide: true, MaxMemory: 16 << 20})
	if err := in.Register("vat-percent", func(country string) int { return 25 }); err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	if _, err := in.Eval(ctx, `(defun vat (order) (/ (* (get order 'cents) (vat-percent (get order 'country))) 100))`); err != nil {
		log.Fatal(err)
	}
	order := map[string]any{"cents": int64(9_000_000_000), "country": "SE"}
	fmt.Println(in.Call(ctx, "vat", lisp.Object(order)))
	// Output: 2250000000 <nil>
}
