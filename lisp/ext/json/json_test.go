package json_test

import (
	"context"
	stdjson "encoding/json"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/internal/exttest"
	"github.com/lbm-go/lbm/lisp/ext/json"
)

func newRig(t testing.TB, opts lisp.Options) exttest.Rig {
	r := exttest.New(t, json.Extension(), opts)
	r.Must(`(defun again (text) (json-encode (json-decode text)))`)
	return r
}

func again(r exttest.Rig, document string) (string, error) {
	v, err := r.Call(context.Background(), "again", document)
	text, _ := v.Text()
	return text, err
}

var unchanged = []string{
	`{"z":false,"a":null,"m":[],"b":{},"":true,"Z":[false,null,[],{},true,""]}`, `false`, `null`, `[]`, `{}`,
	`[0,-1,134217728,2147483648,9007199254740993,-9223372036854775808,18446744073709551615]`,
	`[18446744073709551616,-9223372036854775809,1e400,1E-400,3.141592653589793238,9007199254740993.0]`,
	`[1.0,-0.0,4.99,0.1,0.10000000149011612,0.30000000000000004,1e+21,1e-7,5e-324,1.7976931348623157e+308]`,
	`["räv 🦊","\"\\\b\f\n\r\t\u0001","a\u0000b\u0000","\ud800","\udc00\ud800x"]`, `{"a\u0000b":1,"a":2}`,
	strings.Repeat(`[{"a":`, 5000) + "1" + strings.Repeat("}]", 5000),
}

func TestDocumentsComeBack(t *testing.T) {
	respelled := map[string]string{
		"\ufeff { \"a\" :\t[ 1 , 2 ]\r\n} ":     `{"a":[1,2]}`,
		`{"a":1,"b":2,"a":3}`:                   `{"a":3,"b":2}`,
		`[1.50,1E2,-0,0e9,0.10000000000000001]`: `[1.5,100.0,-0.0,0.0,0.1]`,
		`"\u00e4\ud83e\udd8a\/\ud800\u0041"`:    `"ä🦊/\ud800A"`,
	}
	for _, document := range unchanged {
		respelled[document] = document
	}
	r := newRig(t, lisp.Options{})
	for document, want := range respelled {
		if got, err := again(r, document); err != nil || got != want {
			t.Errorf("%.200s\n got %.200s, %v\nwant %.200s", document, got, err, want)
		}
	}
}

func TestScriptsUseDocuments(t *testing.T) {
	newRig(t, lisp.Options{}).Transcript(`
		(def doc (json-decode "{\"no\":false,\"none\":null,\"list\":[],\"n\":[1,3000000000,0.5]}"))
		(map (fn (key) (if (get doc key) 'true-ish 'false-ish)) '("no" "none" "list")) => (false-ish false-ish true-ish)
		(list (eq (get doc "no") nil) (has? doc "none") (get doc "n")) => (t t [|1 3000000000i64 0.500000f64|])
		(put doc "n" (get doc "no")) (put doc "big" (> 1 2))
		(json-encode doc) => "{\"no\":false,\"none\":null,\"list\":[],\"n\":false,\"big\":false}"
		(json-encode (list 0.1 2.0 1b 2u -3i64 'Word)) => "[0.1,2.0,1,2,-3,\"word\"]"
		(json-encode (list [1 2] [] (table 1 2 -3i64 4))) => "[[1,2],[],{\"1\":2,\"-3\":4}]"
		(let ((shared (list 1))) (json-encode (list shared (list shared shared)))) => "[[1],[[1],[1]]]"
		(list (json-decode "1e999") (eq (json-decode "1e999") (json-decode "1e999"))) => (1e999 t)
		(+ 1 (json-decode "1e999")) !! type_error`)
}

func TestErrorsSayWhere(t *testing.T) {
	newRig(t, lisp.Options{}).Transcript(`
		(json-decode "") !! read_error line 1, column 1: expected a value, got the end
		(json-decode "[\n\"ä\" 2]") !! read_error line 2, column 5: expected ',' or ']', got '2'
		(json-decode "[1,]") !! read_error expected a value, got ']'
		(json-decode "{a:1}") !! read_error a key in double quotes
		(json-decode "{\"a\" 1}") !! read_error expected ':'
		(json-decode "01") !! read_error expected the end
		(json-decode "1.") !! read_error expected a digit
		(json-decode "\"\\x\"") !! read_error after a backslash
		(json-decode "\"\\u12\"") !! read_error four hex digits
		(json-decode [34 255 34]) !! read_error the byte 0xFF
		(json-decode 1) !! type_error
		(json-encode (table "a" (list 1 (sqrt -1)))) !! type_error cannot encode the number NaN, at "a" 1
		(json-encode (list (fn (x) x))) !! type_error cannot encode (closure
		(json-encode '((a . 1))) !! type_error made from a table
		(json-encode [97 255 0]) !! type_error not UTF-8
		(json-encode (table 1.5 1)) !! type_error the key 1.5
		(def a (table)) (put a 'b (list (array a)))
		(json-encode (list a)) !! type_error a value that contains itself
		(let ((ring (list 1))) { (setcdr ring ring) (json-encode ring) }) !! type_error cyclic`)
}

func TestOpaqueValuesStayHidden(t *testing.T) {
	r := newRig(t, lisp.Options{})
	if err := r.Set("secret", lisp.Opaque(&struct{ Key string }{"k"})); err != nil {
		t.Fatal(err)
	}
	r.Transcript(`(json-encode secret) !! type_error cannot encode`)
}

func TestLimits(t *testing.T) {
	const definitions = `
		(defun nest (n x) (if (= n 0) x (nest (- n 1) (array x))))
		(defun double (n x) (if (= n 0) x (double (- n 1) (array x x))))`
	r := newRig(t, lisp.Options{MaxMemory: 4 << 20})
	r.Transcript(definitions + `
		(str-len (json-encode (nest 10000 1))) => 20001
		(json-encode (nest 10001 1)) !! type_error more than 10000 deep
		(json-decode (str-replicate 10001 91)) !! read_error more than 10000 deep
		(json-encode (double 60 (str-replicate 100 97))) !! out_of_memory
		(def tables (json-encode (double 15 (table 1 2))))
		(json-decode tables) !! out_of_memory`)

	r = newRig(t, lisp.Options{})
	r.Must(definitions)
	r.Cancels(`(json-encode (double 60 1))`)
	if err := r.Set("long", "["+strings.Repeat("1e-300,", 4<<20)); err != nil {
		t.Fatal(err)
	}
	r.Cancels(`(json-decode long)`)
}

func TestAnyArguments(t *testing.T) { newRig(t, lisp.Options{}).TakesAnyArguments("") }

// FuzzDecode checks that the same documents are taken as by encoding/json, and that they come back with the same meaning to it.
func FuzzDecode(f *testing.F) {
	for _, document := range unchanged[:len(unchanged)-1] {
		f.Add(document)
	}
	r := newRig(f, lisp.Options{})
	f.Fuzz(func(t *testing.T, text string) {
		got, err := again(r, text)
		document, _, _ := strings.Cut(strings.TrimPrefix(text, "\ufeff"), "\x00")
		if valid := stdjson.Valid([]byte(document)) && utf8.ValidString(document); valid != (err == nil) || exttest.Panicked(err) {
			t.Fatalf("valid is %v, but the error is %v", valid, err)
		} else if !valid {
			return
		}
		if twice, err := again(r, got); err != nil || twice != got {
			t.Fatalf("%s became %s, %v", got, twice, err)
		}
		// It cannot hold a huge number, nor tell keys with halves of surrogate pairs apart.
		var before, after any
		if stdjson.Unmarshal([]byte(document), &before) != nil || strings.Contains(got, `\ud`) {
			return
		}
		if err := stdjson.Unmarshal([]byte(got), &after); err != nil || !cmp.Equal(before, after) {
			t.Fatalf("got %s, %v", got, err)
		}
	})
}

func BenchmarkRoundTrip(b *testing.B) {
	const item = `{"id":123456,"name":"A widget, in blue","price":4.99,"tags":["new","sale"],"stocked":false}`
	document := "[" + strings.Repeat(item+",", 99) + item + "]"
	b.Run("lbm", func(b *testing.B) {
		r := newRig(b, lisp.Options{})
		for b.Loop() {
			if _, err := again(r, document); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("encoding/json", func(b *testing.B) {
		for b.Loop() {
			var v any
			if err := stdjson.Unmarshal([]byte(document), &v); err != nil {
				b.Fatal(err)
			} else if _, err := stdjson.Marshal(v); err != nil {
				b.Fatal(err)
			}
		}
	})
}
