package lisp

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// isRecord reports whether t is a struct that converts to an association list.
func isRecord(t reflect.Type) bool {
	if t.Kind() != reflect.Struct {
		return false
	}
	for i := range t.NumField() {
		if f := t.Field(i); f.IsExported() || isPromoted(f) {
			return true
		}
	}
	return t.NumField() == 0
}

// isPromoted reports whether the fields of f count as those of the struct that it is in.
func isPromoted(f reflect.StructField) bool {
	tag := f.Tag.Get("lisp")
	return f.Anonymous && tag != "-" && (tag == "" || !f.IsExported()) && isRecord(f.Type) && f.Type.NumField() > 0
}

// A field is one entry of a record.
type field struct {
	key    string // the name of its symbol, which is not an alias
	index  []int
	stored bool // by a decoder
}

// fieldsOf returns the entries of a struct, and none for another type.
func fieldsOf(t reflect.Type) ([]field, error) {
	if t.Kind() != reflect.Struct {
		return nil, nil
	}
	fields := appendFields(make([]field, 0, t.NumField()), t, nil)
	for i, f := range fields {
		if slices.ContainsFunc(fields[:i], func(earlier field) bool { return earlier.key == f.key }) {
			return nil, fmt.Errorf("two fields of %s have the key %s", t, f.key)
		}
	}
	return fields, nil
}

func appendFields(fields []field, t reflect.Type, outer []int) []field {
	for i := range t.NumField() {
		f, index := t.Field(i), append(slices.Clip(outer), i)
		if tag := f.Tag.Get("lisp"); isPromoted(f) {
			fields = appendFields(fields, f.Type, index)
		} else if tag != "-" && f.IsExported() {
			if tag == "" {
				tag = hyphenate(f.Name)
			}
			fields = append(fields, field{key: value.Canonical(strings.ToLower(tag)), index: index})
		}
	}
	return fields
}

// hyphenate turns HTTPUserIDs into HTTP-User-IDs.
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
		words = append(words, c)
	}
	return string(words)
}
