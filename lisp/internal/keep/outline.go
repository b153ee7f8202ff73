package keep

import (
	"regexp"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// An outline is what is known of a text that the program puts together: how it starts and how it ends.
// The zero outline fits every text.
type outline struct{ prefix, suffix string }

func (o outline) fits(name string) bool {
	return strings.HasPrefix(name, o.prefix) && strings.HasSuffix(name, o.suffix)
}

// format matches the text around the one conversion in a format of str-from-n.
var format = regexp.MustCompile(`^([^%]*)%[-+ #0-9.]*[hl]*[a-zA-Z]([^%]*)$`)

// outlineOf returns that of the value of form, which stands among the variables from innermost on.
func outlineOf(program *analysis.Program, form value.Value, innermost *analysis.Variable) outline {
	operator := analysis.NameOf(form.Car())
	args, _ := value.Items(nil, form.Cdr())
	switch {
	case len(args) == 0 || program.Definitions[operator] != nil || program.Assigned[operator] || innermost.Find(operator) != nil:
	case operator == "str-merge":
		return outline{lowerText(args[0]), lowerText(args[len(args)-1])}
	case operator == "str-from-n" && len(args) == 2:
		if parts := format.FindStringSubmatch(lowerText(args[1])); parts != nil {
			return outline{parts[1], parts[2]}
		}
	}
	return outline{}
}

// lowerText returns a string literal in lower case, and "" for any other form.
func lowerText(form value.Value) string { return strings.ToLower(analysis.LiteralText(form)) }
