package device_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
)

// BenchmarkCheckScaling checks each kind of program at two sizes, a factor of ten apart.
func BenchmarkCheckScaling(b *testing.B) {
	profile, err := device.Load("vesc")
	if err != nil {
		b.Fatal(err)
	}
	for _, kind := range [][2]string{
		{"misspelt", "(def speed-%[1]d 1) (print sped-%[1]d)\n"},
		{"redefined", "(defun f (x) %[1]d) (f %[1]d) (f)\n"},
		{"redefined-macro", "(defmacro m (x) %[1]d) (m %[1]d) (def g %[1]d) (print g)\n"},
	} {
		for _, n := range []int{2_000, 20_000} {
			var text strings.Builder
			for i := range n {
				fmt.Fprintf(&text, kind[1], i)
			}
			b.Run(fmt.Sprint(kind[0], "/", n), func(b *testing.B) {
				for b.Loop() {
					if _, err := profile.Check([]lisp.Source{{Name: "script", Text: []byte(text.String())}}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
