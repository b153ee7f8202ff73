package vesc

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A Manifest is what a pkgdesc.qml file says of the package that is to be built from its folder.
type Manifest struct {
	Name       string // pkgName
	Markdown   string // pkgDescriptionMd: the file of the description
	Script     string // pkgLisp
	QML        string // pkgQml: the file of the page
	Fullscreen bool   // pkgQmlIsFullscreen
	Output     string // pkgOutput
}

const qmlString = `"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`

// ParseManifest reads the properties of a pkgdesc.qml. It runs no QML, so each must
// have a literal value. An error reads "line N: cause".
func ParseManifest(text string) (*Manifest, error) {
	var m Manifest
	texts := map[string]*string{
		"pkgName": &m.Name, "pkgDescriptionMd": &m.Markdown, "pkgLisp": &m.Script, "pkgQml": &m.QML, "pkgOutput": &m.Output,
	}
	text = simplify(text)
	literal := regexp.MustCompile(`^(` + qmlString + `|true|false)\s*(?:[;}]|\n\s*\w|\z)`)
	// Strings are matched too, so that nothing is found inside one.
	for _, at := range regexp.MustCompile(qmlString+`|\bproperty\s+\w+\s+(pkg\w+)\s*:\s*`).FindAllStringSubmatchIndex(text, -1) {
		if at[2] < 0 {
			continue
		}
		name, value := text[at[2]:at[3]], ""
		if match := literal.FindStringSubmatch(text[at[1]:]); match != nil {
			value = match[1]
		}
		ok, want := true, "one string in quotes"
		if field := texts[name]; field != nil {
			*field, ok = unquote(value)
		} else if name == "pkgQmlIsFullscreen" {
			m.Fullscreen, ok, want = value == "true", value == "true" || value == "false", "true or false"
		}
		if !ok {
			return nil, fmt.Errorf("line %d: the value of %s must be %s", 1+strings.Count(text[:at[0]], "\n"), name, want)
		}
	}
	return &m, nil
}

// simplify puts a plain space for each comment and each unusual space. Every line keeps its place.
func simplify(qml string) string {
	return regexp.MustCompile(qmlString+`|//.*|(?s:/\*.*?\*/)|[\p{Zs}\v\x{feff}]`).ReplaceAllStringFunc(qml, func(piece string) string {
		if piece[0] == '"' || piece[0] == '\'' {
			return piece
		}
		return " " + strings.Repeat("\n", strings.Count(piece, "\n"))
	})
}

// unquote returns the content of a JavaScript string.
func unquote(literal string) (text string, ok bool) {
	if !strings.ContainsAny(literal, `"'`) {
		return "", false
	}
	asGo := strings.NewReplacer(`\\`, `\\`, `\"`, `\"`, `\'`, `'`, `\/`, `/`, `"`, `\"`).Replace(literal[1 : len(literal)-1])
	text, err := strconv.Unquote(`"` + asGo + `"`)
	return text, err == nil
}
