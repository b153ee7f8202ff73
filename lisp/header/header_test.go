package header_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp/header"
)

func TestRead(t *testing.T) {
	for source, want := range map[string]header.Target{
		"; lbm: -wide": {Wide: true},
		"#!/usr/bin/env lbm\n; A dash.\n\n;;lbm: -device vesc@6.05\n(a)": {Device: "vesc@6.05"},
		"\uFEFF; lbm: -device=vesc-express \r\n":                         {Device: "vesc-express"},
		"; lbm: -device ../my board.lisp":                                {Device: filepath.FromSlash("src/my board.lisp")},
		"(a)\n; lbm: -wide":                                              {},
		"; lbm: a small Lisp":                                            {},
		"\x1f\x9d\x90binary":                                             {},
	} {
		if got, err := header.Read("src/dash/main.lisp", strings.NewReader(source)); got != want || err != nil {
			t.Errorf("%q: got %+v, %v, want %+v", source, got, err, want)
		}
	}
}

func TestFaultsNameTheirPlace(t *testing.T) {
	for source, want := range map[string]string{
		"; lbm: -devise vesc":               `a.lisp:1:1: read_error: want -device D, with any -vehicle V, or -rig FILE or -wide after lbm:, but found "-devise vesc"`,
		"\n ; lbm: -device":                 "a.lisp:2:2: read_error: want -device D",
		"; lbm: -wide\n; lbm: -device vesc": "a.lisp:2:1: read_error: an earlier comment",
	} {
		if _, err := header.Read("a.lisp", strings.NewReader(source)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", source, err, want)
		}
	}
}
