package text

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/lbm-go/lbm/lisp"
)

// maxWidth is the greatest width or precision, which is also that of package fmt.
const maxWidth = 1_000_000

// format gives package fmt one verb at a time, so that each is checked and its memory counted.
func format(c lisp.Call) lisp.Value {
	var out []byte
	template, next := c.Text(0), 1
	for {
		plain, rest, found := strings.Cut(template, "%")
		out = append(out, plain...)
		if !found {
			break
		}
		verbAt := len(rest) - len(strings.TrimLeft(rest, "+-# .0123456789"))
		if verbAt == len(rest) {
			c.Fail("eval_error", "the template ends within a verb")
		}
		verb := "%" + rest[:verbAt+1]
		template = rest[verbAt+1:]
		if verb == "%%" {
			out = append(out, '%')
			continue
		} else if next == c.Len() {
			c.Fail("eval_error", "the verb %q has no argument", verb)
		}
		reserveWidths(c, verb)
		before := len(out)
		out = fmt.Appendf(out, verb, operand(c, next, verb))
		c.Reserve(int64(len(out) - before))
		next++
	}
	if next < c.Len() {
		c.Fail("eval_error", "the template has no verb for argument %d", next+1)
	}
	return c.NewText(string(out))
}

func reserveWidths(c lisp.Call, verb string) {
	flags := strings.TrimLeft(verb[1:len(verb)-1], "+-# 0")
	width, precision, _ := strings.Cut(flags, ".")
	for _, digits := range [...]string{width, precision} {
		n, err := strconv.ParseUint(digits, 10, 32)
		if digits != "" && (err != nil || n > maxWidth) {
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
		var n int64
		var unsigned uint64
		if isNumber && v.Decode(&n) == nil {
			return n
		} else if isNumber && v.Decode(&unsigned) == nil {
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
