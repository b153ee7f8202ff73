package editor

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/keep"
	"github.com/lbm-go/lbm/tokpar"
)

// Rename returns the ranges in which to write newName, for the variable at a cursor to have it. If that could
// change what the program does, the error says why. outside has the names of the device or the host.
func (x *Index) Rename(at lisp.Position, newName string, outside []string) ([]Range, error) {
	m, ok := x.mentionAt(at)
	if !ok {
		return nil, errors.New("there is no variable here")
	}
	to, all := strings.ToLower(newName), x.mentionsOf(m)
	token, _ := tokpar.NewTokenizer(tokpar.NewTextStream(strings.NewReader(newName))).Next()
	if token.Kind != tokpar.Symbol || token.Text != to || analysis.TokenFault(token) != "" || (x.program.UsesModules && strings.Contains(to, "/")) {
		return nil, fmt.Errorf("%q cannot be a name", newName)
	}
	from := m.token.Text
	if i := slices.IndexFunc(all, func(m mention) bool { return m.defines }); i >= 0 {
		from = all[i].token.Text
	} else if m.local == nil && x.program.Definitions[m.global] != nil {
		return nil, fmt.Errorf("%s is defined by a form that does not spell it", from)
	}
	if from != to {
		if err := x.whyNotRename(m.variable, all, from, to, keep.Find(x.program, outside, true)); err != nil {
			return nil, err
		}
	}
	ranges := make([]Range, len(all))
	for i, m := range all {
		ranges[i] = m.place()
		ranges[i].Start.Column += len(m.token.Text) - len(from) // past a module's alias
	}
	return ranges, nil
}

func (x *Index) whyNotRename(v variable, all []mention, from, to string, kept *keep.Names) error {
	var err error
	if v.local != nil {
		err = kept.WhyNotLocal(v.local, to)
	} else if err = kept.WhyNotGlobal(v.global, from, to); err == nil {
		err = x.whyNotAmongGlobals(v.global, strings.TrimSuffix(v.global, from)+to)
	}
	byForm := map[*analysis.Form][]mention{}
	for _, m := range all {
		byForm[m.form] = append(byForm[m.form], m)
	}
	for _, m := range all {
		if mentions := byForm[m.form]; err == nil && mentions != nil {
			err = x.whyNotIn(m.form, mentions, to)
			delete(byForm, m.form)
		}
	}
	return err
}

func (x *Index) whyNotAmongGlobals(from, to string) error {
	for site := range x.program.Sites() {
		if site.IsGlobal() && site.Name == to {
			return fmt.Errorf("%v: the program has a global %s already", site.Warning("").Pos, to)
		} else if site.MaybeGlobal && site.Name == from {
			return fmt.Errorf("%v: this may be either the global or a local", site.Warning("").Pos)
		}
	}
	return nil
}

// whyNotIn looks at a form that has these mentions of a variable.
func (x *Index) whyNotIn(form *analysis.Form, mentions []mention, to string) error {
	first, spelled := mentions[0], 0
	for _, token := range form.Tokens {
		if token.Kind == tokpar.Symbol && token.Text == to {
			return fmt.Errorf("%s:%v: %s is in use there already", form.File.Name, token.Pos, to)
		} else if token.Kind == tokpar.Symbol && token.Text == first.token.Text {
			spelled++
		}
	}
	unsure := func(m mention) bool {
		return m.token.Text == first.token.Text && (m.isGuess || (m.use != nil && m.use.MaybeGlobal) || (m.local != nil && m.local.Binding == analysis.Stray))
	}
	isLoose := func(m mention) bool { return m.use != nil && m.use.MaybeGlobal }
	if slices.ContainsFunc(x.mentionsIn(form), unsure) && (spelled != len(mentions) || slices.ContainsFunc(mentions, isLoose)) {
		return fmt.Errorf("%v: which variable each %s here means is not certain", first.place().Start, first.token.Text)
	}
	return nil
}
