package syntax

import "github.com/lbm-go/lbm/tokpar"

func opens(kind tokpar.Kind) bool {
	return kind == tokpar.OpenParen || kind == tokpar.OpenBrace || kind == tokpar.OpenBytes || kind == tokpar.OpenArray
}

func closes(kind tokpar.Kind) bool { return opens(kind - 1) }

// pairBrackets reports for each token whether it is a bracket that has a partner.
// As in LispBM, a ( may be closed by a } and the reverse. If that leaves a bracket over, a missing one is likelier.
func pairBrackets(tokens []Token) []bool {
	paired, all := pairAs(tokens, func(kind tokpar.Kind) tokpar.Kind {
		if kind == tokpar.OpenBrace {
			return tokpar.OpenParen
		}
		return kind
	})
	if !all {
		paired, _ = pairAs(tokens, func(kind tokpar.Kind) tokpar.Kind { return kind })
	}
	return paired
}

// pairAs pairs each closing bracket with the innermost open one of its family, and gives up on those between.
func pairAs(tokens []Token, family func(opening tokpar.Kind) tokpar.Kind) (paired []bool, all bool) {
	paired = make([]bool, len(tokens))
	var open []int
	var openOf [tokpar.CloseArray]int
	single := 0
	for i := range tokens {
		switch kind := tokens[i].Kind; {
		case opens(kind):
			open = append(open, i)
			openOf[family(kind)]++
			single++
		case closes(kind):
			single++
			for wanted := family(kind - 1); openOf[wanted] > 0 && !paired[i]; {
				last := open[len(open)-1]
				found := family(tokens[last].Kind)
				open = open[:len(open)-1]
				openOf[found]--
				if found == wanted {
					paired[i], paired[last] = true, true
					single -= 2
				}
			}
		}
	}
	return paired, single == 0
}
