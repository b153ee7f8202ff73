package code

import (
	"fmt"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// Listing returns the Fast version of u, one instruction on a line. global names the global in a slot.
func (u *Unit) Listing(global func(slot int32) value.Value) string {
	var text strings.Builder
	for i := 1; i < len(u.Code); i++ {
		in := &u.Code[i]
		if in.Op == OpReturn && !u.reaches(i) {
			continue
		}
		words := []string{in.mnemonic()}
		for _, o := range layouts[in.Op].operands {
			if word := in.describe(o, i, u, global); word != "" {
				words = append(words, word)
			}
		}
		line := fmt.Sprintf("%3d  %s", i, strings.Join(words, " "))
		if in.Site.Inlined != nil {
			line = fmt.Sprintf("%-40s ; in %s", line, value.Harmless(in.Site.Inlined.Name))
		}
		text.WriteString(line + "\n")
	}
	return text.String()
}

// reaches reports whether the instruction before i goes on to it, or one jumps to it.
func (u *Unit) reaches(i int) bool {
	if before := u.Code[i-1].Op; before != OpReturn && before != OpJump {
		return true
	}
	for from := range u.Code {
		if in := &u.Code[from]; in.Op.Jumps() && in.target(from) == i {
			return true
		}
	}
	return false
}

func (in *Instr) mnemonic() string {
	name := layouts[in.Op].name
	switch {
	case in.Op >= OpIf && in.Op <= OpIs:
		if name = strings.TrimPrefix(" "+name, " if"); in.Sense {
			return "if" + name
		}
		return "unless" + name
	case in.Op == OpBuiltin || name == "quick":
		return name + " " + in.Site.Native.Name
	case in.Op == OpGuard:
		for _, assumed := range in.Site.Assumed {
			name += " " + assumed.Brief()
		}
	}
	return name
}

func (in *Instr) describe(o operand, i int, u *Unit, global func(slot int32) value.Value) string {
	switch first, n := in.registers(o); {
	case o == argumentsB && n != 1:
		return fmt.Sprintf("r%d×%d", first/value.Size, n)
	case n > 0 || o == frameB:
		return fmt.Sprint("r", first/value.Size)
	case o == sourceB:
		return global(^in.B / value.Size).Brief()
	case o == jumpA:
		return fmt.Sprint("→ ", in.target(i))
	case o == freeC:
		return u.Function.Free[in.C].Value().Brief()
	case o == operatorK && !in.Sense:
		return ""
	case in.K.IsVariable() && (in.Op == OpConst || in.Op == OpIs || in.Op == OpHead || (o == operandY && in.C == ConstantY)):
		return "'" + in.K.Brief()
	}
	return in.K.Brief()
}
