// Package pattern gives scripts LispBM's pattern matching in the style of Lua: str-lua-find, str-lua-match and str-lua-gmatch.
//
// A pattern is compiled to a program, a list of items, which a matcher runs by backtracking.
package pattern

import (
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/internal/args"
)

// Extension returns the pattern functions, for [lisp.Interp.Use].
func Extension() *lisp.Extension { return extension }

const introduction = "These functions search a string, up to its first zero byte, for a pattern in the style of Lua. " +
	"Offsets count bytes from 0. A match gives the matched text, or a list of its captures if the pattern has any.\n\n" +
	"| Pattern | Matches |\n|---|---|\n" +
	"| `.` | Any byte |\n" +
	"| `%a` `%c` `%d` `%g` `%l` `%p` `%s` `%u` `%w` `%x` | An ASCII letter, control character, digit, visible character, " +
	"small letter, punctuation mark, space, capital, letter or digit, or hex digit. `%A` and so on match all other bytes. |\n" +
	"| `%.` `%%` | The character after the `%`, if that is not a letter or digit |\n" +
	"| `[a-f%d_]` `[^a-f]` | A byte that is in the set, or one that is not |\n" +
	"| `x*` `x+` `x-` `x?` | x as often as possible, the same but at least once, as seldom as possible, or at most once |\n" +
	"| `^` `$` | First in a pattern, the place where the search starts; last in a pattern, the end of the text |\n" +
	"| `(x)` `()` | x, which is captured; and nothing, but its offset is captured |\n" +
	"| `%1` to `%9` | The text of an earlier capture |\n" +
	"| `%b()` | From the first of the two characters to the second one that balances it |\n" +
	"| `%f[set]` | The place between a byte that is not in the set and one that is |\n\n" +
	"A fault in a pattern is an `eval_error` once a match gets that far. So is a match that tries more than `limit` " +
	"alternatives from one starting place: 100,000 by default. A pattern may have 32 captures and 10,000 items, and a set 1,024 bytes."

var extension = &lisp.Extension{Name: "pattern", Doc: introduction, Functions: []lisp.Function{
	{
		Form:    "(str-lua-find text pattern [start] [limit])",
		Doc:     "Gives a list of the start, the end and the result of the first match of a Lua pattern from `start` on, or nil.",
		Example: `(str-lua-find "rpm=1200;" "%d+") => (4 8 "1200")`,
		Run:     find,
	},
	{
		Form:    "(str-lua-match text pattern [start] [limit])",
		Doc:     "Gives the text of the first match of a Lua pattern from `start` on, or a list of its captures, or nil.",
		Example: `(str-lua-match "gain=42" "(%a+)=(%d+)") => ("gain" "42")`,
		Run:     match,
	},
	{
		Form: "(str-lua-gmatch text pattern state [limit])",
		Doc: "Steps through the matches of a Lua pattern. Gives a pair of a result and the state for the next call, " +
			"or nil after the last. The first state is nil.",
		Example: `(list (str-lua-gmatch "to be" "%a+" nil) (str-lua-gmatch "to be" "%a+" 2)) => (("to" . 2) ("be" . 5))`,
		Run:     nextMatch,
	},
}}

const defaultMaxAttempts = 100_000

// A search is one call of a pattern function.
type search struct {
	call lisp.Call
	matcher
}

func newSearch(c lisp.Call) *search {
	s := &search{c, matcher{text: args.Text(c, 0), maxAttempts: defaultMaxAttempts, poll: c.Poll}}
	if c.Len() > 3 && c.Int(3) > 0 {
		s.maxAttempts = c.Int(3)
	}
	pattern := args.Text(c, 1)
	c.Reserve(int64(itemRoom(pattern)) * itemSize)
	s.program = compile(pattern)
	return s
}

// first returns the first match from an offset on, but for one that ends at spent.
func (s *search) first(from int64, spent int) (span, bool) {
	found, err := s.search(int(min(max(from, 0), int64(len(s.text))+1)), spent)
	if err != nil {
		s.call.Fail("eval_error", "%w", err)
	}
	return found, found.end != noEnd
}

// start returns the optional offset that is the third argument.
func start(c lisp.Call) int64 {
	if c.Len() > 2 {
		return c.Int(2)
	}
	return 0
}

func find(c lisp.Call) lisp.Value {
	s := newSearch(c)
	if found, ok := s.first(start(c), noEnd); ok {
		return c.NewList(lisp.Int(int64(found.start)), lisp.Int(int64(found.end)), s.result(found))
	}
	return lisp.Value{}
}

func match(c lisp.Call) lisp.Value {
	s := newSearch(c)
	if found, ok := s.first(start(c), noEnd); ok {
		return s.result(found)
	}
	return lisp.Value{}
}

// nextMatch takes as its state the end of the last match, where no empty one may follow.
func nextMatch(c lisp.Call) lisp.Value {
	s, from, spent := newSearch(c), int64(0), noEnd
	if !c.Arg(2).IsNil() {
		from = c.Int(2)
		spent = int(from)
	}
	if found, ok := s.first(from, spent); ok && from >= 0 {
		return c.NewPair(s.result(found), lisp.Int(int64(found.end)))
	}
	return lisp.Value{}
}

// result returns the captures of a match, or its text if there are none.
func (s *search) result(found span) (list lisp.Value) {
	if s.captures == 0 {
		return s.valueOf(found)
	}
	for i := s.captures - 1; i >= 0; i-- {
		list = s.call.NewPair(s.valueOf(s.captured[i]), list)
	}
	return list
}

func (s *search) valueOf(part span) lisp.Value {
	if part.end == noEnd {
		return lisp.Int(int64(part.start))
	}
	text, data := s.call.NewBytes(part.end - part.start + 1)
	copy(data, s.text[part.start:part.end])
	return text
}
