package main

import (
	"maps"
	"strconv"
	"strings"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/vm"
)

// exprRules has the loop over the rules in Go, since expr has only expressions. A line of rules.expr is a name, points and a test.
func exprRules(fresh bool) (func(map[string]any) (verdict, error), error) {
	type rule struct {
		name   string
		points int
		test   *vm.Program
	}
	var rules []rule
	for line := range strings.Lines(appSource("rules.expr")) {
		parts := strings.SplitN(line, " ", 3)
		points, _ := strconv.Atoi(parts[1])
		test, err := expr.Compile(parts[2])
		if err != nil {
			return nil, err
		}
		rules = append(rules, rule{parts[0], points, test})
	}
	total, err := expr.Compile("sum(items, .price * .quantity)")
	machine := new(vm.VM)
	return func(request map[string]any) (v verdict, err error) {
		if fresh {
			machine = new(vm.VM)
		}
		env := maps.Clone(request)
		if env["total"], err = machine.Run(total, env); err != nil {
			return v, err
		}
		for _, r := range rules {
			if holds, err := machine.Run(r.test, env); err != nil {
				return v, err
			} else if holds == true {
				v.Score, v.Reasons = v.Score+r.points, append(v.Reasons, r.name)
			}
		}
		if v.Total, v.Decision = env["total"].(float64), "accept"; v.Score >= 120 {
			v.Decision = "refuse"
		} else if v.Score >= 70 {
			v.Decision = "review"
		}
		return v, nil
	}, err
}
