package device

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// declare takes in a top-level form of a profile. What is no declaration is code, which a device evaluates.
func (l *loader) declare(form value.Value, source excerpt) (isDeclaration bool, err error) {
	switch args := arguments(form); headOf(form) {
	case "limits":
		err = each(args, l.declareLimit)
	case "libraries":
		l.choosesLibraries = true
		err = eachName(args, l.declareLibrary)
	case "lacks":
		err = eachName(args, l.declareLack)
	case "rebindable":
		err = eachName(args, l.declareRebindable)
	case "quirks":
		err = eachName(args, l.declareQuirk)
	case "set-up":
		err = eachName(args, l.declareSetUp)
	case "function":
		err = declareFunction(l.functions, form, source)
	case "input":
		err = declareFunction(l.inputs, form, source)
	case "constant":
		err = l.declareConstant(args)
	case "symbols":
		err = l.declareSymbols(args)
	case "dropped":
		err = l.declareDropped(args)
	default:
		return false, nil
	}
	if err != nil {
		err = fmt.Errorf("%s: %w", headOf(form), err)
	}
	return true, err
}

// headOf returns the name that a form starts with, or "".
func headOf(form value.Value) string {
	if form.IsCons() && form.Car().IsSymbol() {
		return form.Car().Symbol().Name
	}
	return ""
}

// arguments returns the items of a form after the first.
func arguments(form value.Value) []value.Value {
	items, _ := value.Items(nil, form.Cdr()) // source has no cycles
	return items
}

func expected(what string, got value.Value) error {
	return fmt.Errorf("expected %s, got %s", what, got.Brief())
}

func each(items []value.Value, do func(value.Value) error) error {
	for _, item := range items {
		if err := do(item); err != nil {
			return err
		}
	}
	return nil
}

func eachName(items []value.Value, do func(name string) error) error {
	return each(items, func(item value.Value) error {
		if !item.IsSymbol() {
			return expected("a name", item)
		}
		return do(item.Symbol().Name)
	})
}

func (l *loader) declareLimit(limit value.Value) error {
	const most = 1 << 30
	amount := limit.Nth(1)
	if len(arguments(limit)) != 1 || !amount.IsInteger() || amount.Int64() < 0 || amount.Int64() > most {
		return expected(fmt.Sprintf("a name and a whole number from 0 to %d, as in (pairs 2750)", most), limit)
	}
	switch n := int(amount.Int64()); headOf(limit) {
	case "pairs":
		l.limits.Pairs = n
	case "memory":
		l.limits.Memory = n
	case "stack":
		l.limits.Stack = n
	case "upload":
		l.limits.Upload = n
	case "flash":
		l.limits.Flash = n
	case "gc-stack":
		l.limits.GCStack = n
	case "form-ns":
		if n == 0 {
			return errors.New("form-ns must be above 0, or a busy loop would stop the clock")
		}
		l.limits.FormTime = time.Duration(n)
	default:
		return expected("pairs, memory, stack, upload, flash, gc-stack or form-ns", limit.Car())
	}
	return nil
}

func (l *loader) declareLibrary(name string) error {
	if names, ok := builtinLibraries[name]; ok {
		l.addBuiltins(names)
	} else if library, ok := extensionLibraries[name]; !ok {
		known := slices.AppendSeq(slices.Collect(maps.Keys(builtinLibraries)), maps.Keys(extensionLibraries))
		slices.Sort(known)
		return fmt.Errorf("there is no library %s, only %s", name, strings.Join(known, ", "))
	} else if !slices.Contains(l.libraries, library) {
		l.libraries = append(l.libraries, library)
	}
	return nil
}

func (l *loader) declareLack(name string) error {
	if _, isConstant := l.constants[name]; !isConstant && l.functions[name] == nil && !isBuiltin(name) {
		return fmt.Errorf("%s is no built-in, and has not been declared", name)
	}
	delete(l.functions, name)
	delete(l.constants, name)
	l.lacking = append(l.lacking, name)
	return nil
}

func (l *loader) declareQuirk(name string) error {
	if !slices.Contains(knownQuirks, name) {
		return fmt.Errorf("%s is none of %s", name, strings.Join(knownQuirks, ", "))
	}
	l.quirks[name] = true
	return nil
}

func (l *loader) declareSetUp(name string) error {
	if l.functions[name] == nil && !isBuiltin(name) {
		return fmt.Errorf("the function %s has not been declared", name)
	}
	l.setUp[name] = true
	return nil
}

func (l *loader) declareRebindable(name string) error {
	if l.functions[name] == nil {
		return fmt.Errorf("the function %s has not been declared", name)
	}
	l.functions[name].rebindable = true
	return nil
}

func declareFunction(into map[string]*function, form value.Value, source excerpt) error {
	f, err := parseSignature(form.Nth(1))
	if err != nil {
		return err
	}
	if help := form.Nth(2).Buffer(); help != nil {
		f.help = string(help.Text())
	}
	f.source, into[f.name] = source, f
	return nil
}

// parseSignature reads (name required... (optional [default])... . rest).
func parseSignature(signature value.Value) (*function, error) {
	f := &function{name: headOf(signature)}
	if f.name == "" {
		return nil, expected("a name and its parameters, as in (set-led level)", signature)
	}
	for params := signature.Cdr(); !params.IsNil(); params = params.Cdr() {
		param := params.Car()
		switch {
		case !params.IsCons():
			param, f.most = params, -1
		case param.IsCons() && len(arguments(param)) <= 1:
			param = param.Car()
			f.most++
		case f.least < f.most:
			return nil, fmt.Errorf("%s: the parameter %s follows an optional one, so it needs brackets too", f.name, param.Brief())
		default:
			f.least++
			f.most++
		}
		if !param.IsVariable() {
			return nil, fmt.Errorf("%s: a parameter cannot be called %s", f.name, param.Brief())
		}
		f.params = append(f.params, param.Symbol().Name)
	}
	return f, nil
}

func (l *loader) declareConstant(args []value.Value) error {
	if len(args) != 2 || !args[0].IsVariable() || !(args[1].IsNumber() || args[1].IsBuffer()) {
		return errors.New("expected a name and a number, string or byte array, as in (constant led-count 12)")
	}
	l.constants[args[0].Symbol().Name] = args[1]
	return nil
}

func (l *loader) declareSymbols(args []value.Value) error {
	if len(args) == 0 || !args[0].IsVariable() {
		return errors.New("expected the name of a parameter and its symbols, as in (symbols colour red green)")
	}
	name := args[0].Symbol().Name
	if l.sets[name] == nil {
		l.sets[name] = make(map[string]value.Value)
	}
	return each(args[1:], func(entry value.Value) error {
		if entry.IsSymbol() {
			entry = value.List(entry)
		} else if headOf(entry) == "" {
			return expected("a symbol, or a list that starts with one", entry)
		}
		l.sets[name][headOf(entry)] = entry.Cdr()
		return nil
	})
}

func (l *loader) declareDropped(args []value.Value) error {
	if len(args) != 2 || !args[1].IsBuffer() {
		return errors.New(`expected the old name or form and advice, as in (dropped (beep pitch) "give the length too")`)
	}
	old := &function{arity: arity{0, -1}}
	var err error
	if args[0].IsSymbol() {
		old.name = args[0].Symbol().Name
	} else if old, err = parseSignature(args[0]); err != nil {
		return err
	}
	l.dropped = append(l.dropped, droppedForm{old, string(args[1].Buffer().Text())})
	return nil
}
