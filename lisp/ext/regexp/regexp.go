// Package regexp gives scripts the regular expressions of Go's package regexp, which match in linear time.
package regexp

import (
	"io"
	"iter"
	"regexp"
	"regexp/syntax"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/internal/args"
)

// Extension returns the functions on regular expressions, for [lisp.Interp.Use].
func Extension() *lisp.Extension { return extension }

const (
	// maxPatternSize is the most bytes in a pattern, and maxInstructions the most that it may be compiled to.
	maxPatternSize, maxInstructions = 16 << 10, 20_000
	// cacheRoom is how many instructions are kept of the patterns of all interpreters, which is some megabytes.
	cacheRoom = 100_000
	// quickWork is the most bytes of text times instructions that are matched without a look at cancellation.
	quickWork = 1 << 20
)

const introduction = "Patterns have [Go's syntax](https://pkg.go.dev/regexp/syntax), in which a string needs `\\\\d` for `\\d`. " +
	"A pattern has at most 16 KiB, and 20,000 instructions once its repetitions are written out. Compiled patterns are cached."

var extension = &lisp.Extension{Name: "regexp", Doc: introduction, Functions: []lisp.Function{
	{
		Form:    "(re-match pattern text)",
		Doc:     "Gives a list of the first match and its groups, or nil. A group that took no part is nil.",
		Example: `(re-match "(\\d+)-(\\d+)" "from 10-20") => ("10-20" "10" "20")`,
		Run:     match,
	},
	{
		Form:    "(re-find-all pattern text)",
		Doc:     "Gives a list of all matches. If the pattern has groups, each is a list as `re-match` gives.",
		Example: `(re-find-all "\\d+" "1, 22") => ("1" "22")`,
		Run:     findAll,
	},
	{
		Form:    "(re-replace pattern text replacement)",
		Doc:     "Replaces every match. In the replacement, `${1}` or `${name}` stands for a group, and `$$` for a dollar.",
		Example: `(re-replace "(\\w+)@" "ada@x" "${1} at ") => "ada at x"`,
		Run:     replace,
	},
	{
		Form:    "(re-split pattern text)",
		Doc:     "Gives the pieces between the matches.",
		Example: `(re-split " *, *" "a , b,c") => ("a" "b" "c")`,
		Run:     split,
	},
}}

type compiled struct {
	*regexp.Regexp
	size int // in instructions
	// resumed is the pattern after one character, which it finds in its first group. It lets a search that is
	// taken up again see what came before, as ^ and \b must.
	resumed func() *regexp.Regexp
}

var cache struct {
	sync.RWMutex
	byPattern map[string]*compiled
	size      int
}

// patternOf returns argument 0, compiled.
func patternOf(c lisp.Call) *compiled {
	text := args.Text(c, 0)
	cache.RLock()
	re := cache.byPattern[string(text)]
	cache.RUnlock()
	if re != nil {
		return re
	}
	pattern := string(text)
	re = compile(c, pattern)
	cache.Lock()
	defer cache.Unlock()
	if cache.size += re.size; cache.byPattern == nil || cache.size > cacheRoom {
		cache.byPattern, cache.size = map[string]*compiled{}, re.size
	}
	cache.byPattern[pattern] = re
	return re
}

func compile(c lisp.Call, pattern string) *compiled {
	if len(pattern) > maxPatternSize {
		c.Fail("eval_error", "the pattern is longer than the limit of %d bytes", maxPatternSize)
	}
	tree, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil {
		c.Fail("eval_error", "%w", err)
	}
	size := instructions(tree)
	if size > maxInstructions {
		c.Fail("eval_error", "the pattern takes more than the limit of %d instructions", maxInstructions)
	}
	re, err := regexp.Compile(pattern)
	if err != nil {
		c.Fail("eval_error", "%w", err)
	}
	const overhead = 50
	return &compiled{re, size + overhead, sync.OnceValue(func() *regexp.Regexp {
		resumed, _ := regexp.Compile(`\A(?s:.)(?s:.*?)(` + tree.String() + `)`)
		return resumed
	})}
}

// instructions estimates what tree is compiled to.
func instructions(tree *syntax.Regexp) int {
	n := 1 + len(tree.Rune)
	if tree.Op == syntax.OpCharClass {
		n = 1 + len(tree.Rune)/16
	}
	for _, sub := range tree.Sub {
		n += instructions(sub)
	}
	if tree.Op == syntax.OpRepeat {
		n *= max(tree.Min, tree.Max, 1)
	}
	return min(n, maxInstructions+1)
}

// A pollingReader lets a long match be cancelled.
type pollingReader struct {
	io.RuneReader
	call       lisp.Call
	work, size int
}

func (r *pollingReader) ReadRune() (rune, int, error) {
	if r.work += r.size; r.work > quickWork {
		r.work = 0
		r.call.Poll()
	}
	return r.RuneReader.ReadRune()
}

// find returns the offsets of the first match that starts at or after from, and of its groups.
func (re *compiled) find(c lisp.Call, text string, from int) []int {
	pattern, start := re.Regexp, 0
	if from > 0 {
		_, before := utf8.DecodeLastRuneInString(text[:from])
		if pattern, start = re.resumed(), from-before; pattern == nil {
			c.Fail("eval_error", "the pattern nests too deeply")
		}
	}
	var found []int
	if len(text)-start <= quickWork/re.size {
		found = pattern.FindStringSubmatchIndex(text[start:])
	} else {
		found = pattern.FindReaderSubmatchIndex(&pollingReader{RuneReader: strings.NewReader(text[start:]), call: c, size: re.size})
	}
	if found != nil && from > 0 {
		found = found[2:]
		for i := range found {
			if found[i] >= 0 {
				found[i] += start
			}
		}
	}
	return found
}

// all yields the matches as the All methods of package regexp find them, but one at a time.
func (re *compiled) all(c lisp.Call, text string) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for from, lastEnd := 0, -1; from <= len(text); {
			found := re.find(c, text, from)
			if found == nil || (found[1] != lastEnd && !yield(found)) {
				return
			}
			c.Poll()
			from, lastEnd = found[1], found[1]
			if found[0] == found[1] {
				_, size := utf8.DecodeRuneInString(text[from:])
				from += max(size, 1)
			}
		}
	}
}

func groups(c lisp.Call, text string, found []int) lisp.Value {
	items := append(make([]lisp.Value, 0, 10), make([]lisp.Value, len(found)/2)...) // a few stay on the stack
	for i := range items {
		if found[2*i] >= 0 {
			items[i] = c.NewText(text[found[2*i]:found[2*i+1]])
		}
	}
	return c.NewList(items...)
}

func match(c lisp.Call) lisp.Value {
	re, text := patternOf(c), c.Text(1)
	if found := re.find(c, text, 0); found != nil {
		return groups(c, text, found)
	}
	return lisp.Value{}
}

func findAll(c lisp.Call) lisp.Value {
	re, text := patternOf(c), c.Text(1)
	var items []lisp.Value
	for found := range re.all(c, text) {
		if re.NumSubexp() > 0 {
			items = append(items, groups(c, text, found))
		} else {
			items = append(items, c.NewText(text[found[0]:found[1]]))
		}
	}
	return c.NewList(items...)
}

func replace(c lisp.Call) lisp.Value {
	re, text, template := patternOf(c), c.Text(1), c.Text(2)
	var out []byte
	done, references := 0, int64(strings.Count(template, "$"))
	for found := range re.all(c, text) {
		c.Reserve(int64(len(template)) + references*int64(found[1]-found[0]))
		out, done = re.ExpandString(append(out, text[done:found[0]]...), template, text, found), found[1]
	}
	return c.NewText(string(out) + text[done:])
}

func split(c lisp.Call) lisp.Value {
	re, text := patternOf(c), c.Text(1)
	var items []lisp.Value
	done, end := 0, -1
	for found := range re.all(c, text) {
		if end = found[0]; found[1] != 0 {
			items = append(items, c.NewText(text[done:end]))
		}
		done = found[1]
	}
	if end != len(text) || text == "" {
		items = append(items, c.NewText(text[done:]))
	}
	return c.NewList(items...)
}
