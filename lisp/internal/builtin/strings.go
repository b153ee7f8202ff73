package builtin

import (
	"bytes"
	"iter"
	"unicode/utf8"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func stringFunctions() Family {
	const intro = "A string is a byte array that ends with a zero byte. Lengths and offsets count bytes; case is ASCII's."
	return Family{"Strings", intro, []Entry{
		{
			Form:    "(str-len string)",
			Doc:     "Counts the bytes before the zero.",
			Example: `(str-len "abc") => 3`,
			traits:  pure,
			fn:      func(c vm.Call) Value { return value.Int(len(c.Text(0))) },
			quick: quick{1, func(_ value.Mode, result, x, _ *Value) bool {
				b := x.Buffer()
				ok := b != nil && len(b.Data) <= value.PollInterval
				if ok {
					result.Set(value.Length(len(x.Text())))
				}
				return ok
			}},
		},
		{
			Form:    "(str-part string start [n])",
			Doc:     "`n` bytes from `start`, or all that follow.",
			Example: `(str-part "hello" 1 3) => "ell"`,
			fn:      substring,
			traits:  pure | countIsType,
		},
		{
			Form:    "(str-join strings [separator])",
			Doc:     "Joins a list of strings.",
			Example: `(str-join '("a" "b") ", ") => "a, b"`,
			fn:      joinTexts,
			traits:  pure,
		},
		{
			Form:    "(str-merge string...)",
			Doc:     "Joins its arguments.",
			Example: `(str-merge "a" "b") => "ab"`,
			fn:      mergeTexts,
			traits:  contained | rebindable,
		},
		{
			Form:    "(str-split string by)",
			Doc:     "Splits at each byte of the string `by`, or into pieces of the length `by`.",
			Example: `(str-split "a,b;c" ",;") => ("a" "b" "c")`,
			fn:      splitText,
			traits:  makesList | pure | countIsType,
		},
		{
			Form:    "(str-replace string old [new])",
			Doc:     "Replaces, or removes, each occurrence.",
			Example: `(str-replace "a-b-c" "-" "+") => "a+b+c"`,
			fn:      replaceText,
			traits:  pure,
		},
		{
			Form:    "(str-replicate n byte)",
			Doc:     "A string of `n` equal bytes.",
			Example: `(str-replicate 3 \#a) => "aaa"`,
			fn:      replicate,
			traits:  pure,
		},
		{
			Form:    "(str-to-lower string)",
			Doc:     "A copy in lower case.",
			Example: `(str-to-lower "Ab") => "ab"`,
			fn:      changeCase('A', 'a'),
			traits:  pure,
		},
		{
			Form:    "(str-to-upper string)",
			Doc:     "A copy in upper case.",
			Example: `(str-to-upper "Ab") => "AB"`,
			fn:      changeCase('a', 'A'),
			traits:  pure,
		},
		{
			Form:    "(str-cmp a b [n])",
			Doc:     "Compares, at most `n` bytes: below zero if `a` comes first, 0 if they are equal.",
			Example: `(str-cmp "apa" "bepa") => -1`,
			fn:      compareTexts,
			traits:  pure,
		},
		{
			Form:    "(str-cmp-asc a b)",
			Doc:     "Tests that `a` comes first.",
			Example: `(sort str-cmp-asc '("b" "a")) => ("a" "b")`,
			source:  "(lambda (a b) (< (str-cmp a b) 0))",
		},
		{
			Form:    "(str-cmp-dsc a b)",
			Doc:     "Tests that `b` comes first.",
			Example: `(sort str-cmp-dsc '("a" "b")) => ("b" "a")`,
			source:  "(lambda (a b) (> (str-cmp a b) 0))",
		},
		{
			Form: "(str-find string wanted [start] [skip] [direction] [case])",
			Doc: "The offset of `wanted`, or of any in a list of strings, after passing `skip` others; or -1. " +
				"A negative `start` counts from the end, `'left` searches backwards, and `'nocase` ignores case.",
			Example: `(str-find "a-b-c" "-" 'left) => 3`,
			fn:      findText,
			traits:  pure,
		},
	}}
}

// polled yields data in pieces, and polls between them.
func polled(c vm.Call, data []byte) iter.Seq[[]byte] {
	const size = value.Large
	return func(yield func([]byte) bool) {
		for yield(data[:min(size, len(data))]) && len(data) > size {
			data = data[size:]
			c.Poll()
		}
	}
}

func substring(c vm.Call) Value {
	text, start := c.Text(0), amount(c, 1)
	if start >= len(text) {
		c.RejectAs(value.EvalError, 1, "an offset within the string")
	}
	return c.NewString(text[start:][:min(len(text)-start, optionalAmount(c, 2, code.Many))])
}

// filledText is Call.Text for the built-ins that refuse an array of no bytes, which lacks even a string's zero.
func filledText(c vm.Call, i int) []byte {
	text := c.Text(i)
	if len(c.Buffer(i).Data) == 0 {
		c.Reject(i, "a string")
	}
	return text
}

func optionalText(c vm.Call, i int) []byte {
	if c.Has(i) {
		return c.Text(i)
	}
	return nil
}

// textItem returns the string at the front of rest, which is a part of the list in argument i.
func textItem(c vm.Call, i int, rest Value) []byte {
	if rest.Car().Buffer() == nil {
		c.Reject(i, "a list of strings")
	}
	return c.TextOf(rest.Car())
}

func joinTexts(c vm.Call) Value {
	c.List(0)
	var separator []byte
	if c.Has(1) {
		separator = filledText(c, 1)
	}
	size := -int64(len(separator))
	for rest := range pairs(c, 0) {
		if size += int64(len(separator) + len(textItem(c, 0, rest))); size > value.MaxLength {
			break
		}
	}
	joined := c.NewBuffer(max(size, 0) + 1)
	out := joined.AsBuffer().Data[:0]
	for rest := range pairs(c, 0) {
		if out = append(out, textItem(c, 0, rest)...); rest.Cdr().IsPair() {
			out = append(out, separator...)
		}
	}
	return c.Mode.MarkZeros(joined)
}

func mergeTexts(c vm.Call) Value {
	var size int64
	for i := 0; c.Has(i) && size <= value.MaxLength; i++ {
		size += int64(len(c.Text(i)))
	}
	merged := c.NewBuffer(size + 1)
	out := merged.AsBuffer().Data[:0]
	for i := range c.Args {
		out = append(out, c.Text(i)...)
	}
	return c.Mode.MarkZeros(merged)
}

func splitText(c vm.Call) Value {
	text := c.Text(0)
	var pieces value.Builder
	add := func(piece []byte) {
		c.Reserve(value.ConsSize)
		pieces.Add(c.NewString(piece))
	}
	if c.Args[1].IsNumber() {
		for size := max(1, c.Int(1)); len(text) > 0; text = text[min(size, len(text)):] {
			add(text[:min(size, len(text))])
		}
		return pieces.List()
	}
	if delimiters := string(c.Text(1)); c.Mode == value.Wide && utf8.RuneCountInString(delimiters) < len(delimiters) {
		for at := bytes.IndexAny(text, delimiters); at >= 0; at = bytes.IndexAny(text, delimiters) {
			_, size := utf8.DecodeRune(text[at:])
			add(text[:at])
			text = text[at+size:]
		}
		add(text)
		return pieces.List()
	}
	var splits [256]bool
	for _, b := range c.Text(1) {
		splits[b] = true
	}
	if len(c.Buffer(0).Data) == 0 {
		return value.Nil
	}
	start, at := 0, 0
	for piece := range polled(c, text) {
		for _, b := range piece {
			if at++; splits[b] {
				add(text[start : at-1])
				start = at
			}
		}
	}
	add(text[start:])
	return pieces.List()
}

func replaceText(c vm.Call) Value {
	text, old, replacement := c.Text(0), c.Text(1), optionalText(c, 2)
	if len(c.Buffer(0).Data) == 0 {
		return c.NewBuffer(0)
	} else if len(old) == 0 {
		return c.NewString(text)
	}
	out := make([]byte, 0, 64)
	for found := true; found; {
		var before []byte
		before, text, found = bytes.Cut(text, old)
		c.Reserve(int64(len(before) + len(old) + len(replacement)))
		if out = append(value.Grow(out, len(before)+len(replacement), c.Poll), before...); found {
			out = append(out, replacement...)
		}
	}
	return c.NewString(out)
}

func replicate(c vm.Call) Value {
	n, b := amount(c, 0), byte(word(c, 1))
	text := c.NewBuffer(int64(n) + 1)
	fill(text.AsBuffer().Data[:n], b)
	return text
}

func changeCase(from, to byte) func(vm.Call) Value {
	return func(c vm.Call) Value {
		changed := c.NewString(c.Text(0))
		for piece := range polled(c, changed.AsBuffer().Data) {
			for i, b := range piece {
				if b-from < 26 {
					piece[i] = b - from + to
				}
			}
		}
		return changed
	}
}

func compareTexts(c vm.Call) Value {
	a, b, n := filledText(c, 0), filledText(c, 1), optionalAmount(c, 2, code.Many)
	return value.Int(bytes.Compare(a[:min(n, len(a))], b[:min(n, len(b))]))
}

// A search is the options of str-find.
type search struct {
	start, skip      int
	backward, noCase bool
}

func parseSearch(c vm.Call, length int) (s search) {
	numbers := 0
	for i := 2; c.Has(i); i++ {
		if option := c.Args[i]; option.IsNumber() && numbers == 0 {
			s.start, numbers = c.Int(i), 1
		} else if option.IsNumber() {
			s.skip = amount(c, i)
		} else if option.IsSymbol() {
			name := option.Symbol().Name
			s.backward, s.noCase = s.backward || name == "left", s.noCase || name == "nocase"
		}
	}
	if s.start < 0 {
		s.start += length - 1 // the zero byte does not count
	}
	if s.backward && (numbers == 0 || s.start > length) {
		s.start = length
	} else if !s.backward {
		s.start = max(s.start, 0)
	}
	return s
}

func findText(c vm.Call) Value {
	text := c.Buffer(0).Data
	wanted := make([][]byte, 0, 4)
	// All but the last byte counts, also a zero, so that binary data can be searched.
	want := func(v Value) {
		if b := v.Buffer(); b == nil {
			c.Reject(1, "a string, or a list of strings")
		} else if len(b.Data) > 0 {
			wanted = append(wanted, b.Data[:len(b.Data)-1])
		}
	}
	if !c.Args[1].IsList() {
		want(c.Args[1])
	}
	for rest := range pairs(c, 1) {
		want(rest.Car())
	}
	if !c.Has(2) && len(wanted) == 1 && len(text) <= value.PollInterval {
		return value.Int(bytes.Index(text, wanted[0]))
	}
	s, step := parseSearch(c, len(text)), 1
	if s.backward {
		step = -1
	}
	work := 0
	for at := s.start; at >= 0 && at <= len(text); at += step {
		for _, w := range wanted {
			if work += 1 + len(w)/16; work > 16*value.PollInterval {
				work = 0
				c.Poll()
			}
			if hasPrefix(text[at:], w, s.noCase) {
				if s.skip--; s.skip < 0 {
					return value.Int(at)
				}
				break
			}
		}
	}
	return value.Int(-1)
}

func hasPrefix(text, prefix []byte, noCase bool) bool {
	if len(text) < len(prefix) {
		return false
	}
	for i, b := range prefix {
		const caseBit = 'a' - 'A'
		if text[i] != b && !(noCase && text[i]^b == caseBit && (b|caseBit)-'a' < 26) {
			return false
		}
	}
	return true
}
