//go:build purego || go1.27

package regcall_test

import (
	"reflect"
	"testing"

	"github.com/lbm-go/lbm/lisp/internal/regcall"
)

func TestCallsAreLeftToReflection(t *testing.T) {
	if regcall.For(reflect.ValueOf(func(n int) int { return n })) != nil {
		t.Error("a function is called through registers")
	}
}
