// Package json gives scripts json-decode and json-encode.
//
// It has a decoder and an encoder of its own, since those of encoding/json lose the order of keys,
// and can be neither cancelled nor held to the memory limit.
package json

import "github.com/lbm-go/lbm/lisp"

// Extension returns the JSON functions, for [lisp.Interp.Use].
func Extension() *lisp.Extension { return extension }

const (
	// maxDepth is how deeply arrays and objects may nest. It is the limit of encoding/json.
	maxDepth = 10_000
	// pollInterval is the bytes of JSON between two polls.
	pollInterval = 1 << 15
)

const introduction = "A document that is decoded and encoded again has the same keys in the same order, and the same values. " +
	"Only spaces and spelling may change, as `1.50` becomes `1.5`. Arrays and objects may nest 10,000 deep.\n\n" +
	"| JSON | Decodes to | Is also encoded from |\n|---|---|---|\n" +
	"| An object | A table whose keys are strings. Of a repeated key, the last value counts. | " +
	"A Go map or struct. A key may be a symbol or an integer. |\n" +
	"| An array | An array | A list, a Go slice, or a byte array that does not end with a zero |\n" +
	"| A string | A string, in UTF-8 | A symbol, or a Go `time.Time` |\n" +
	"| An integer | A plain integer if it fits, and else the first of `i32`, `i64` and `u64` that holds it | Any integer |\n" +
	"| Any other number | An `f64` | An `f32`. NaN and the infinities are errors. |\n" +
	"| `true` | `t` | |\n" +
	"| `false` | `false`, a nil that remembers being false | The nil that a test such as `(< 2 1)` gives |\n" +
	"| `null` | `nil` | The empty list. With wide numbers, one that `list`, `filter` and their kin give is `[]`. |\n\n" +
	"An integer of over 64 bits, or a number with more digits or a larger exponent than an `f64` has, " +
	"decodes to a value that prints and encodes as it was written, and is a `type_error` in arithmetic."

var extension = &lisp.Extension{Name: "json", Doc: introduction, Functions: []lisp.Function{
	{
		Form:    "(json-decode text)",
		Doc:     "Gives the value of a JSON document: objects become tables, and arrays become arrays. Bad JSON is a `read_error`.",
		Example: `(get (json-decode "{\"user\": {\"age\": 3}}") "user" "age") => 3`,
		Run:     decode,
	},
	{
		Form:    "(json-encode value)",
		Doc:     "Gives a value as JSON, on one line. What JSON cannot hold, such as a function or a cycle, is a `type_error`.",
		Example: `(json-encode (table 'ids '(1 2) 'ok false 'next nil)) => "{\"ids\":[1,2],\"ok\":false,\"next\":null}"`,
		Run:     encode,
	},
}}
