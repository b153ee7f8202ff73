package text

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/internal/args"
)

// maxWidth is the greatest width or precision, which is also that of package fmt.
const maxWidth = 1_000_000

// format gives package fmt one verb at a time, so that each is checked and its memory counted.
func format(c lisp.Call) lisp.Value {
	out := make([]byte, 0, 128)
	template, next := c.Text(0), 1
	for {
		start := strings.IndexByte(template, '%')
		if start < 0 {
			break
		}
		end := start + 1
		for end < len(template) && strings.IndexByte("+-# .0123456789", template[end]) >= 0 {
			end++
		}
		if end == len(template) {
			c.Fail("eval_error", "the template ends within a verb")
		}
		verb := template[start : end+1]
		out, template = append(out, template[:start]...), template[end+1:]
		if verb == "%%" {
			out = append(out, '%')
			continue
		} else if next == c.Len() {
			c.Fail("eval_error", "the verb %q has no argument", verb)
		}
		before := len(out)
		out = appendOperand(c, out, next, verb)
		c.Reserve(int64(len(out) - before))
		next++
	}
	if next < c.Len() {
		c.Fail("eval_error", "the template has no verb for argument %d", next+1)
	}
	return args.NewText(c, append(out, template...))
}

func appendOperand(c lisp.Call, out []byte, i int, verb string) []byte {
	if _, isText := c.View(c.Arg(i)); isText && verb == "%s" {
		return append(out, args.Text(c, i)...)
	}
	reserveWidths(c, verb)
	return fmt.Appendf(out, verb, operand(c, i, verb))
}

func reserveWidths(c lisp.Call, verb string) {
	flags := strings.TrimLeft(verb[1:len(verb)-1], "+-# 0")
	width, precision, _ := strings.Cut(flags, ".")
	for _, digits := range [...]string{width, precision} {
		n, err := strconv.ParseUint(cmp.Or(digits, "0"), 10, 32)
		if err != nil || n > maxWidth {
			c.Fail("eval_error", "the verb %.40q needs a width and a precision of at most %d", verb, maxWidth)
		}
		c.Reserve(int64(n))
	}
}

// operand returns argument i as the Go value that verb takes.
func operand(c lisp.Call, i int, verb string) any {
	v := c.Arg(i)
	_, isNumber := v.Number()
	_, isText := c.View(v)
	switch letter := verb[len(verb)-1]; {
	case strings.IndexByte("xX", letter) >= 0 && isText:
		return c.Text(i)
	case strings.IndexByte("dboOxXcU", letter) >= 0:
		if n, ok := v.Int(); ok {
			return n
		} else if unsigned := uint64(0); isNumber && v.Decode(&unsigned) == nil {
			return unsigned
		}
		c.Reject(i, "an integer for "+verb)
	case strings.IndexByte("eEfFgG", letter) >= 0:
		return c.Float(i)
	case letter == 't':
		return !v.IsNil()
	case strings.IndexByte("svq", letter) < 0:
		c.Fail("eval_error", "%q is no verb", verb)
	case isText:
		return c.Text(i)
	}
	return v.String()
}
