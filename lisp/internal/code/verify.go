package code

import (
	"errors"
	"fmt"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Verify reports an instruction that would reach outside its frame, its closure or its code.
// The machine checks none of that as it runs, so all that is compiled goes through here.
func Verify(instrs []Instr, u *Unit) error {
	if last := instrs[len(instrs)-1].Op; last != OpReturn && last != OpJump {
		return errors.New("the code runs on past its end")
	}
	for i := 1; i < len(instrs); i++ {
		in := &instrs[i]
		if in.Op > lastOp || in.Site == nil {
			return fmt.Errorf("instruction %d has no operation or no site", i)
		}
		for _, o := range layouts[in.Op].operands {
			if fault := in.fault(o, i, len(instrs), u); fault != "" {
				return fmt.Errorf("instruction %d, %s, %s", i, layouts[in.Op].name, fault)
			}
		}
	}
	return nil
}

func (in *Instr) fault(o operand, i, length int, u *Unit) string {
	switch first, n := in.registers(o); {
	case first < 0 || n < 0 || first%value.Size != 0 || first+n*value.Size > u.FrameSize:
		return "uses a register outside its frame"
	case o == jumpA && (in.A%InstrSize != 0 || in.target(i) < 1 || in.target(i) >= length):
		return "jumps outside its code"
	case o == freeC && (in.C < 0 || int(in.C) >= len(u.Function.Free)):
		return "uses a cell that its closure lacks"
	case ((o == operandY && in.C == GlobalY) || (o == operatorK && in.Sense)) && !in.K.IsVariable():
		return "names no global"
	}
	return ""
}
