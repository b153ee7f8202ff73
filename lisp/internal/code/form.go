package code

import "strings"

// ParseForm returns the name and the arity that a form such as "(name a [b] c...)" shows.
// [b] is optional, and c... stands for any number of arguments.
func ParseForm(form string) Native {
	var n Native
	for i, word := range strings.Fields(strings.Trim(form, "()")) {
		if i == 0 {
			n.Name = word
		} else if strings.HasSuffix(word, "...") {
			n.Max = Many
		} else if n.Max = min(n.Max, Many-1) + 1; word[0] != '[' {
			n.Min++
		}
	}
	return n
}
