package main

import (
	"strings"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/lisptest"
)

func interp(t *testing.T) *lisp.Interp {
	in, err := newInterp()
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestScripts(t *testing.T) { lisptest.Run(t, scripts, interp) }

func TestScriptsPassTheCheck(t *testing.T) {
	if warnings, err := interp(t).Check("start", strings.NewReader(`(load "main.lisp") (process "{}")`)); warnings != nil || err != nil {
		t.Error(warnings, err)
	}
}

func TestRun(t *testing.T) {
	const event = `{"id":9007199254740993,"ts":0,"msg":"10.0.0.1 GET /café/9 200 1.5ms","tags":["_x"]}`
	const want = `{"id":9007199254740993,"hour":"1970-01-01T01","user":"ANONYMOU","route":"/café/:id","status":200,"country":"JP",` +
		`"severity":"ok","tags":[],"summary":"ANONYMOU GET -> 200 in 1.5ms"}` + "\n" +
		`[{"route":"/café/:id","n":1,"errors":0,"p50":1.5,"p99":1.5}]` + "\n"
	var out strings.Builder
	if err := run(t.Context(), strings.NewReader(event), &out); err != nil || out.String() != want {
		t.Errorf("got %s, %v", &out, err)
	}
}
