package main

import (
	_ "embed"
	"fmt"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/builtin"
)

//go:embed language.md
var languageIntro string

func languagePage(families []builtin.Family) string {
	var page strings.Builder
	page.WriteString(generated + languageIntro)
	for _, family := range families {
		fmt.Fprintf(&page, "\n## %s\n\n", family.Title)
		if family.Intro != "" {
			page.WriteString(family.Intro + "\n\n")
		}
		page.WriteString(tableHead)
		for _, e := range family.Entries {
			if !e.IsHidden() {
				page.WriteString(row(formOf(&e), e.Doc, e.Example))
			}
		}
	}
	return page.String()
}

func formOf(e *builtin.Entry) string {
	form := code(strings.Replace(e.Form, " ignored...", "", 1))
	if e.IsRebindable() {
		form += " †"
	}
	return form
}
