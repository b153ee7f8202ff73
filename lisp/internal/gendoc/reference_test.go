package main

import (
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/lbm-go/lbm/lisp/internal/builtin"
)

func TestPageIsCurrent(t *testing.T) {
	page, err := os.ReadFile("../../../docs/language.md")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(string(page), reference(builtin.Families())); diff != "" {
		t.Errorf("run go generate ./... (-page +table):\n%s", diff)
	}
}
