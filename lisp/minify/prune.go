package minify

import (
	"slices"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/keep"
	"github.com/lbm-go/lbm/lisp/internal/outward"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

// Prune returns sources without the top-level definitions that have no effect and that nothing can reach. It takes and gives
// sources as [Rename] does, under the promise of Options.Globals, whether or not that is set.
// The notes tell of each definition that is gone, or else why all had to stay.
func Prune(sources []lisp.Source, opts Options) (pruned []lisp.Source, notes []lisp.Warning, err error) {
	whole, err := outward.Load(sources, opts.Wide)
	if err != nil {
		return nil, nil, err
	}
	fixed := findFixed(whole, opts.IgnoresValue)
	// What is left decides which names stay, since an eval in code that never runs needs none.
	for needed := (set{}); ; {
		dead := findDead(whole, fixed, needed)
		pruned, notes = without(dead, whole, sources)
		left, err := outward.Load(pruned, opts.Wide)
		if err != nil {
			return nil, nil, err
		}
		kept := keep.Find(left, opts.Keep, true)
		if kept.HasAllGlobals() {
			return sources, outward.Warnings(kept.Notes), nil
		}
		known := len(needed)
		for _, name := range dead {
			if kept.Needs(name) {
				needed[name] = true
			}
		}
		if len(needed) == known {
			return pruned, append(notes, outward.Warnings(kept.Notes)...), nil
		}
	}
}

// findFixed returns the forms that matter by their place: the last of a file whose value is taken,
// and the first of one that read gets.
func findFixed(program *analysis.Program, ignoresValue bool) map[*analysis.Form]bool {
	fixed := map[*analysis.Form]bool{}
	fixLast := func(file *analysis.File) {
		if n := len(file.Forms); n > 1 {
			fixed[file.Forms[n-2]] = true // after it stands the end
		}
	}
	if !ignoresValue {
		fixLast(program.Files[0])
	}
	// A file's last form may run another file, whose value it then passes on.
	for known := -1; known < len(fixed); {
		known = len(fixed)
		for site := range program.Sites() {
			for _, path := range program.FilesRunBy(site.Use) {
				switch file := program.FileAt(path); {
				case file == nil || !file.Runs:
				case site.Calls("read"):
					fixed[file.Forms[0]] = true
				case fixed[site.In] || !isTopLevel(site):
					fixLast(file)
				}
			}
		}
	}
	return fixed
}

// isTopLevel reports whether the call that runs a file is all of its top-level form.
func isTopLevel(run analysis.Site) bool {
	call := run.Use
	if call.Calls("read-program") {
		call = call.Within
	}
	return value.Identical(call.Form, run.In.Value)
}

// findDead returns the forms that can go if the fixed ones and the needed names stay, each with the name that it defines.
func findDead(program *analysis.Program, fixed map[*analysis.Form]bool, needed set) map[*analysis.Form]string {
	var live []*analysis.Form
	dead, byName := map[*analysis.Form]string{}, map[string][]*analysis.Form{}
	for _, file := range program.Files {
		defined := set{}
		for _, form := range file.Forms {
			if name := idleDefinition(program, form.Value, defined); name != "" && !needed[name] && !file.IsData() && !fixed[form] {
				dead[form], byName[name], defined[name] = name, append(byName[name], form), true
			} else {
				live = append(live, form)
			}
		}
	}
	revive := func(name string) {
		for _, form := range byName[name] {
			delete(dead, form)
		}
		live = append(live, byName[name]...)
		delete(byName, name)
	}
	for i := 0; i < len(live); i++ {
		for _, u := range live[i].Uses {
			if u.IsGlobal() || program.InMacroCall(u.Within) {
				revive(u.Name)
			}
		}
		for _, data := range live[i].Data {
			analysis.Atoms(data, func(atom value.Value) { revive(analysis.NameOf(atom)) })
		}
	}
	return dead
}

// idleDefinition returns the name that form defines, if that is all it does and it cannot fail, and otherwise "".
func idleDefinition(program *analysis.Program, form value.Value, defined set) string {
	args, _ := value.Items(nil, form.Cdr())
	switch head := analysis.NameOf(form.Car()); {
	case program.Definitions[head] != nil || program.Assigned[head]:
	case (head == "defun" || head == "defunret" || head == "defmacro") && len(args) == 3,
		head == "define" && len(args) == 2 && isIdle(program, args[1], defined):
		return analysis.NameOf(args[0])
	case head == "import" && len(args) == 2 && args[0].IsBuffer():
		return analysis.QuotedName(args[1])
	}
	return ""
}

// isIdle reports whether form only makes a value, out of literals and the globals that are defined.
func isIdle(program *analysis.Program, form value.Value, defined set) bool {
	if !form.IsCons() {
		return !form.IsVariable() || defined[analysis.NameOf(form)]
	}
	args, _ := value.Items(nil, form.Cdr())
	all := func(holds func(value.Value) bool) bool {
		return !slices.ContainsFunc(args, func(arg value.Value) bool { return !holds(arg) })
	}
	switch head := analysis.NameOf(form.Car()); head {
	case "quote", "lambda", "macro":
		return true
	case "list":
		return all(func(arg value.Value) bool { return isIdle(program, arg, defined) })
	case "+", "-", "*":
		return len(args) > 0 && all(value.Value.IsNumber)
	case "mutex-create":
		return len(args) == 0
	case "bufcreate":
		return len(args) == 1 && args[0].IsPlainInt() && args[0].Int64() >= 0
	}
	return false
}

func without(dead map[*analysis.Form]string, program *analysis.Program, sources []lisp.Source) (pruned []lisp.Source, notes []lisp.Warning) {
	pruned = slices.Clone(sources)
	for i, file := range program.Files {
		forms, gone := slices.Clone(file.Forms), len(notes)
		for j, form := range forms {
			if name := dead[form]; name != "" {
				directives := form.Tokens[:slices.IndexFunc(form.Tokens, func(t tokpar.Token) bool { return t.Kind == tokpar.OpenParen })]
				forms[j] = &analysis.Form{Tokens: directives}
				notes = append(notes, outward.Warnings([]analysis.Warning{form.Warning(form.Value.Position(), "removed "+name+", which nothing uses")})...)
			}
		}
		if removed := len(notes) - gone; removed > 0 {
			if removed == len(forms)-1 { // the file stays a program
				last := forms[removed-1]
				last.Tokens = append(slices.Clip(last.Tokens), tokpar.Token{Kind: tokpar.Symbol, Text: "t"})
			}
			pruned[i].Text = spell(forms, func(*analysis.Form) map[string]string { return nil })
		}
	}
	return pruned, notes
}
