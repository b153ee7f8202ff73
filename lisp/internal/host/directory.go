package host

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A directory finds the fields or the methods of a type by name.
type directory[T any] struct {
	// exact has each under the name of its symbol, and loose under looseName of any spelling.
	exact, loose map[string]T
	// first has those of exact that have their slot to themselves. It takes a third of the time of a map.
	first *[32]named[T]
}

type named[T any] struct {
	name   string
	member T
}

func (d *directory[T]) slot(name string) *named[T] {
	return &d.first[roughHash(name)%uint(len(d.first))]
}

// roughHash is for a cache, where a collision costs only time.
func roughHash[Text string | []byte](text Text) uint {
	if len(text) == 0 {
		return 0
	}
	return uint(len(text))*7 + uint(text[0]) + uint(text[len(text)-1])*3
}

func newDirectory[T any]() directory[T] {
	return directory[T]{map[string]T{}, map[string]T{}, new([32]named[T])}
}

// add enters member under its name, and loosely under other spellings too. Of two members with one spelling, the first stays.
func (d *directory[T]) add(member T, name string, spellings ...string) {
	key := symbolFor(name)
	if d.exact[key] = member; d.slot(key).name == "" {
		*d.slot(key) = named[T]{key, member}
	}
	for _, spelling := range append(spellings, name) {
		if _, taken := d.loose[looseName(spelling)]; !taken {
			d.loose[looseName(spelling)] = member
		}
	}
}

// find returns the member that a symbol or a string names, or the zero T.
func (d *directory[T]) find(key value.Value) (member T) {
	var name, exact string
	if key.IsSymbol() {
		name = key.Symbol().Name
		exact = name
	} else if key.Buffer() == nil {
		return member
	} else if member, ok := d.exact[string(textOf(key))]; ok {
		return member
	} else {
		name = nameOf(key)
		exact = symbolFor(name)
	}
	if slot := d.slot(exact); slot.name == exact {
		return slot.member
	} else if member, ok := d.exact[exact]; ok {
		return member
	}
	return d.loose[looseName(name)]
}

// symbolFor returns the name of the symbol that name reads as.
func symbolFor(name string) string { return value.Canonical(strings.ToLower(name)) }

func isName(v value.Value) bool { return v.IsSymbol() || v.Buffer() != nil }

// nameOf returns the text of a symbol or a string.
func nameOf(v value.Value) string {
	if v.IsSymbol() {
		return v.Symbol().Name
	}
	return string(textOf(v))
}

// textOf returns the bytes of a string, without the zero that ends it.
func textOf(v value.Value) []byte {
	data := v.AsBuffer().Data
	if last := len(data) - 1; last >= 0 && data[last] == 0 {
		return data[:last]
	}
	return data
}

// looseName returns what userName, user_name and user-name have in common.
func looseName(name string) string {
	return strings.Map(func(c rune) rune {
		if isWordBreak(c) {
			return -1
		}
		return unicode.ToLower(c)
	}, name)
}

func isWordBreak(c rune) bool { return c == '-' || c == '_' }

// hasLooseName reports whether looseName(name) is loose, and allocates nothing.
func hasLooseName(name, loose string) bool {
	for _, c := range name {
		if isWordBreak(c) {
			continue
		}
		wanted, size := utf8.DecodeRuneInString(loose)
		if size == 0 || unicode.ToLower(c) != wanted {
			return false
		}
		loose = loose[size:]
	}
	return loose == ""
}

// hyphenate turns HTTPUserIDs into http-user-ids.
func hyphenate(name string) string {
	var words []rune
	letters := []rune(name)
	lower := func(i int) bool { return i < len(letters) && unicode.IsLower(letters[i]) }
	for i, c := range letters {
		if i > 0 && unicode.IsUpper(c) {
			plural := lower(i+1) && letters[i+1] == 's' && !lower(i+2)
			if lower(i-1) || (lower(i+1) && !plural) {
				words = append(words, '-')
			}
		}
		words = append(words, unicode.ToLower(c))
	}
	return string(words)
}
