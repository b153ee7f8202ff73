package cli

import (
	"flag"
	"strings"
)

// ParseAnywhere is flags.Parse, except that flags may also follow operands.
// It returns the operands, which include everything after "--".
func ParseAnywhere(flags *flag.FlagSet, args []string) (operands []string, err error) {
	for len(args) > 0 {
		taken := 1
		switch arg := args[0]; {
		case arg == "--":
			return append(operands, args[1:]...), nil
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			operands = append(operands, arg)
		default:
			if takesValue(flags.Lookup(strings.TrimLeft(arg, "-"))) {
				taken = min(2, len(args))
			}
			if err := flags.Parse(args[:taken]); err != nil {
				return nil, err
			}
		}
		args = args[taken:]
	}
	return operands, nil
}

func takesValue(f *flag.Flag) bool {
	if f == nil {
		return false
	}
	b, ok := f.Value.(interface{ IsBoolFlag() bool })
	return !ok || !b.IsBoolFlag()
}
