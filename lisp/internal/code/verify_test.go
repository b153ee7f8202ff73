package code_test

import (
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

func TestVerify(t *testing.T) {
	const r1, r2 = value.Size, 2 * value.Size
	unit := &code.Unit{Function: &code.Function{Free: make([]*value.Symbol, 1)}, FrameSize: r2}
	for _, c := range []struct {
		in    code.Instr
		fault string
	}{
		{code.Instr{Op: code.OpMove, A: r1}, ""},
		{code.Instr{Op: code.OpMove, A: r2}, "outside its frame"},
		{code.Instr{Op: code.OpMove, B: -r1}, "outside its frame"},
		{code.Instr{Op: code.OpMove, B: 1}, "outside its frame"},
		{code.Instr{Op: code.OpAdd, C: code.ConstantY}, ""},
		{code.Instr{Op: code.OpAdd, C: r2}, "outside its frame"},
		{code.Instr{Op: code.OpAdd, C: code.GlobalY}, "names no global"},
		{code.Instr{Op: code.OpBuiltin, C: 2}, ""},
		{code.Instr{Op: code.OpBuiltin, C: 3}, "outside its frame"},
		{code.Instr{Op: code.OpUncons, C: r1}, "outside its frame"},
		{code.Instr{Op: code.OpFree}, ""},
		{code.Instr{Op: code.OpFree, C: 1}, "closure lacks"},
		{code.Instr{Op: code.OpJump, A: -code.InstrSize}, ""},
		{code.Instr{Op: code.OpJump, A: -2 * code.InstrSize}, "outside its code"},
		{code.Instr{Op: code.OpJump, A: code.InstrSize}, "outside its code"},
	} {
		c.in.Site = new(code.Site)
		err := code.Verify([]code.Instr{{}, c.in, {Op: code.OpReturn, Site: c.in.Site}}, unit)
		if (err == nil) != (c.fault == "") || (err != nil && !strings.Contains(err.Error(), c.fault)) {
			t.Errorf("%+v: got %v, want %q", c.in, err, c.fault)
		}
	}
	if code.Verify([]code.Instr{{}, {Op: code.OpMove, Site: new(code.Site)}}, unit) == nil {
		t.Error("code that has no end passes")
	}
}
