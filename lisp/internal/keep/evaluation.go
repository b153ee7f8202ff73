package keep

import (
	"cmp"
	"slices"

	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// A name that the source spells as data is kept for that reason. What is left is a name that is made
// while the program runs, and then reaches a variable. These are the built-ins that take part.
var (
	// makers turn text or numbers into names.
	makers = []string{"read", "read-program", "read-eval-program", "str2sym", "u2sym", "unflatten", "accessor-sym"}
	// evaluators reach variables by name, among them the locals around their call.
	evaluators = []string{"eval", "eval-program", "read-eval-program", "set", "undefine", "load", "local-env-get", "env-set"}
	// specialForms do so too when apply or map gets them as values.
	specialForms = []string{"lambda", "setq", "define", "progn", "if", "cond", "let", "match", "and", "or", "trap"}
)

// An evaluation is what a program does to make names and to evaluate them. Each field is the first place that does it.
type evaluation struct {
	spells    *analysis.Site // makes names from a string in the source
	builds    *analysis.Site // makes names from what the program computes
	receives  *analysis.Site // makes names from what arrives from outside
	evaluates *analysis.Site // evaluates what is not a constant
	passes    *analysis.Site // passes an evaluator on, so that any call may be one of it
	quotes    *analysis.Site // has an evaluator in its data
}

// keepWhatIsEvaluated keeps the variables that evaluated code may refer to.
func (k *Names) keepWhatIsEvaluated() {
	var e evaluation
	outside := newOutside(k.program)
	for site := range k.program.Sites() {
		if site.IsGlobal() && (site.Role == analysis.Read || site.Role == analysis.Call) {
			k.findMaker(&e, site, outside)
			k.findEvaluator(&e, site)
		}
	}
	k.findInData(&e)
	for _, site := range k.program.Unseen {
		k.keepGlobals(&site, "this evaluates a file that is not at hand")
	}
	evaluates := cmp.Or(e.evaluates, e.passes, e.quotes) != nil
	k.evaluatesAnywhere = cmp.Or(e.passes, e.quotes) != nil
	k.makesNames, k.buildsNames = cmp.Or(e.spells, e.builds, e.receives) != nil, e.builds != nil
	if e.builds != nil && evaluates {
		k.keepGlobals(e.builds, "this makes a name that may be evaluated")
	}
	if (e.builds != nil && k.evaluatesAnywhere) || (e.receives != nil && e.passes != nil) {
		k.keepLocals(cmp.Or(e.passes, e.quotes), "this lets any call evaluate a name that is made as the program runs")
	}
	if e.receives != nil && evaluates && !k.allGlobals {
		k.Notes = append(k.Notes, e.receives.Warning("code from outside may be evaluated: keep the globals that it needs"))
	}
}

func (k *Names) findMaker(e *evaluation, site analysis.Site, outside *outside) {
	text, isCall := site.Form.Nth(1), site.Role == analysis.Call
	switch {
	case site.Name == "env-get":
		k.keepGlobals(&site, "this lists the globals")
	case !slices.Contains(makers, site.Name) || k.program.FilesRunBy(site.Use) != nil:
	case isCall && text.IsBuffer() && site.Name != "accessor-sym":
		e.spells = cmp.Or(e.spells, &site)
	case site.Name == "unflatten" || (isCall && outside.isSourceOf(text, site.Scope)):
		e.receives = cmp.Or(e.receives, &site)
	default:
		made := outlineOf(k.program, text, site.Scope)
		if site.Calls("str2sym") && !slices.ContainsFunc(slices.Concat(makers, evaluators), made.fits) {
			k.made = append(k.made, made)
		} else {
			e.builds = cmp.Or(e.builds, &site)
		}
	}
}

func (k *Names) findEvaluator(e *evaluation, site analysis.Site) {
	isEvaluator, isCall := slices.Contains(evaluators, site.Name), site.Role == analysis.Call
	switch {
	case site.Calls("set", "undefine") && site.Form.Nth(1).HasHead(value.Quote):
	case k.callsMacro(site.Use), isEvaluator && (isCall || isAppliedAtOnce(site.Use)):
		if k.expose(site.Scope); k.program.FilesRunBy(site.Use) == nil {
			e.evaluates = cmp.Or(e.evaluates, &site)
		}
	case isCall:
	case site.Name == "local-env-get" || site.Name == "closure":
		k.keepLocals(&site, "this lets the program see the names of locals")
		fallthrough
	case isEvaluator, slices.Contains(specialForms, site.Name), k.program.MacrosEscape:
		e.passes = cmp.Or(e.passes, &site)
	}
}

// isAppliedAtOnce reports whether u is the function in (map u ...) or (apply u ...), which call it where they stand.
func isAppliedAtOnce(u *analysis.Use) bool {
	call := u.Within
	if call == nil || !call.Calls("map", "apply") || analysis.NameOf(call.Form.Nth(1)) != u.Name {
		return false
	}
	mentions := 0
	analysis.Atoms(call.Form, func(atom value.Value) {
		if analysis.NameOf(atom) == u.Name {
			mentions++
		}
	})
	return mentions == 1
}

// findInData looks for makers and evaluators in what is quoted, and in the text that the program may read.
func (k *Names) findInData(e *evaluation) {
	for _, form := range k.program.Forms {
		for _, data := range form.Data {
			site := &analysis.Site{Use: &analysis.Use{At: data.Position()}, In: form}
			analysis.Atoms(data, func(atom value.Value) { k.findInName(e, analysis.NameOf(atom), site) })
		}
	}
	// Words such as set and read are plain English too, and count only beside one that is not.
	if reads := cmp.Or(e.builds, e.spells); reads != nil && (k.mentioned["eval"] || k.mentioned["setvar"] || k.mentioned["str2sym"]) {
		for _, name := range slices.Concat(makers, evaluators) {
			if k.mentioned[name] {
				k.findInName(e, name, reads)
			}
		}
	}
}

func (k *Names) findInName(e *evaluation, name string, site *analysis.Site) {
	if slices.Contains(makers, name) {
		e.builds = cmp.Or(e.builds, site)
	}
	if slices.Contains(evaluators, name) || name == "closure" {
		e.quotes = cmp.Or(e.quotes, site)
	}
	if name == "closure" || name == "local-env-get" {
		k.keepLocals(site, "this lets the program see the names of locals")
	} else if name == "env-get" {
		k.keepGlobals(site, "this may list the globals")
	}
}

func (k *Names) keepGlobals(site *analysis.Site, why string) {
	if !k.allGlobals {
		k.allGlobals, k.Notes = true, append(k.Notes, site.Warning(why+", so every global keeps its name"))
		k.whyAllGlobals = &k.Notes[len(k.Notes)-1]
	}
}

func (k *Names) keepLocals(site *analysis.Site, why string) {
	if k.whyAllLocals != nil {
		return
	}
	k.Notes = append(k.Notes, site.Warning(why+", so every local keeps its name"))
	k.whyAllLocals = &k.Notes[len(k.Notes)-1]
	for _, form := range k.program.Forms {
		for _, v := range form.Variables {
			k.expose(v)
		}
	}
}
