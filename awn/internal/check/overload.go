package check

import (
	"slices"
	"strings"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// A name or an operator may have several meanings, of which the types of its arguments
// choose one. Those are not always known by then: in
//
//	newer(a, b) := !(a <= b)
//
// it is a later call of newer that tells whether a is a number, or something on which the model
// defines "<=". Such a use gets a stand-in, which is overwritten once the choice can be made.

// A meaning is one thing that a name or an operator may stand for.
type meaning struct {
	rank   rank
	at     source.Span // its declaration
	f      *Func       // if it is a function of the model
	params []*types.Type
	result *types.Type
	build  func() *Expr // checks the use as having this meaning
}

// Of the meanings that fit, those of the lowest rank count.
type rank uint8

const (
	ofFunc      rank = iota
	ofRegrouped      // a function that takes the arguments as one tuple, or the other way round
	ofField
	ofBuiltin
	ofFallback // an operator that is only declared, and "-" on sets
)

// overloading is what a checker keeps about uses that have several meanings.
type overloading struct {
	checked   map[*syntax.Expr]*Expr // arguments that have been checked already, to choose a meaning by
	undecided []*use
}

// A use is a call or an operation with several meanings.
type use struct {
	at       source.Span
	name     string
	written  []*syntax.Expr
	args     []*Expr
	meanings []meaning
	context  context
	standIn  *Expr // if it has had to wait

	isPattern bool // it is an equation that gives variables their values, which only the built-in can
}

// remember lets e count as checked, until the function that it returns is called.
func (c *checker) remember(e *syntax.Expr, checked *Expr) (forget func()) {
	before := c.checked[e]
	c.checked[e] = checked
	return func() {
		if before == nil {
			delete(c.checked, e)
		}
	}
}

// resolve checks a use that has one meaning or more.
func (c *checker) resolve(at source.Span, name string, args []*syntax.Expr, meanings []meaning) *Expr {
	if len(meanings) == 1 {
		return meanings[0].build()
	}
	u := &use{at: at, name: name, written: args, meanings: meanings}
	for i, a := range args {
		if c.namesNode(a, i, meanings) {
			u.args = append(u.args, c.typed(a, c.types["IP"]))
		} else {
			u.args = append(u.args, c.expr(a))
		}
	}
	u.isPattern = isEquation(name) && c.givesValues(u.args)
	fitting := c.fitting(u)
	if !c.mustWait(u, fitting) {
		return c.decide(u, fitting)
	}

	u.context = c.context
	result := unknown()
	givesOther := func(m meaning) bool { return m.result.Actual() != fitting[0].result.Actual() }
	if !slices.ContainsFunc(fitting, givesOther) {
		result = fitting[0].result
	}
	unsettled := &Func{Name: name, Result: unknown()}
	if f := fitting[0].f; f != nil {
		unsettled.Tag = f.Tag // so that it may be a pattern
	}
	u.standIn = c.done(&Expr{Op: Call, At: at, Func: unsettled, Args: u.args}, result)
	c.undecided = append(c.undecided, u)
	return u.standIn
}

// namesNode reports whether the ith argument of a query's call is a number that can only mean a node.
func (c *checker) namesNode(arg *syntax.Expr, i int, meanings []meaning) bool {
	takes := func(kind types.Kind) bool {
		return slices.ContainsFunc(meanings, func(m meaning) bool { return i < len(m.params) && m.params[i].Is(kind) })
	}
	return arg.Op == syntax.Number && c.isNode(arg.Text) && takes(types.Addr) && !takes(types.Int)
}

// fitting returns the meanings that the types of a use allow so far, the best first.
func (c *checker) fitting(u *use) []meaning {
	var exact, shaping []meaning
	for _, m := range u.meanings {
		switch c.fitOf(u, m) {
		case asTheyAre:
			exact = append(exact, m)
		case ifShaped:
			hasBetter := func(other meaning) bool { return other.rank == m.rank && c.fitOf(u, other) == asTheyAre }
			if !slices.ContainsFunc(u.meanings, hasBetter) {
				shaping = append(shaping, m)
			}
		}
	}
	all := append(exact, shaping...)
	slices.SortStableFunc(all, func(a, b meaning) int { return int(a.rank) - int(b.rank) })
	return all
}

// fitOf tells how well a meaning fits the arguments of a use, and what has been made of its result.
func (c *checker) fitOf(u *use, m meaning) fit {
	if m.isOperator() && (u.isPattern || !c.mayApply(m.f, u.args)) {
		return noFit
	}
	for i, a := range u.args {
		isText := a.Op == Quoted && m.rank != ofRegrouped
		if isText && !slices.ContainsFunc([]types.Kind{types.Addr, types.Text, types.Unknown}, m.params[i].Is) {
			return noFit
		}
	}
	result := m.result
	if u.standIn != nil {
		result = u.standIn.Type
	}
	found := types.Of(types.Tuple, asOne(typesOf(u.args)), result)
	declared := types.Of(types.Tuple, asOne(m.params), m.result)
	return c.fit(u.at, found, declared)
}

// asOne returns the tuple of some types, or the only one.
func asOne(list []*types.Type) *types.Type {
	if len(list) == 1 {
		return list[0]
	}
	return types.Of(types.Tuple, list...)
}

func (m meaning) isOperator() bool { return m.f != nil && m.f.goesByName }

// mustWait reports whether what is still unknown about the arguments could decide between the meanings that
// fit. The model's own function hides a field or a built-in wherever it fits, but its operator has to earn that.
func (c *checker) mustWait(u *use, fitting []meaning) bool {
	if len(fitting) < 2 || fitting[0].rank == ofRegrouped {
		return false
	}
	contested := fitting[0].rank == fitting[1].rank || fitting[0].isOperator()
	isOpen := func(a *Expr) bool { return c.isOpen(u.at, a.Type) }
	return contested && (slices.ContainsFunc(u.args, isOpen) || !c.knowsOperands(fitting[0]))
}

// decide checks a use as having the best of the meanings that fit.
func (c *checker) decide(u *use, fitting []meaning) *Expr {
	for i, a := range u.written {
		defer c.remember(a, u.args[i])()
	}
	best := c.best(u, fitting)
	switch {
	case len(best) == 0:
		return c.noneFits(u)
	case len(best) > 1 && best[0].rank != ofBuiltin && !u.hasError():
		return c.invalid(u.at, "the types do not tell which %s this is: %s; give the function around it a signature",
			u.name, listMeanings(best, " or "))
	}
	return best[0].build()
}

// hasError reports whether an argument has an error, which is then the cause of any doubt.
func (u *use) hasError() bool {
	return slices.ContainsFunc(u.args, func(a *Expr) bool { return a.Op == Const && !a.Value.Defined() })
}

// best returns the fitting meanings of the lowest rank. Where types of one shape leave several, their names
// decide: first those that an argument's type has or has been defined as, and then only those that it has.
func (c *checker) best(u *use, fitting []meaning) []meaning {
	fitting = slices.DeleteFunc(slices.Clone(fitting), func(m meaning) bool { return m.isOperator() && !c.applies(m.f, u.args) })
	if len(fitting) == 0 {
		return nil
	}
	lowest := fitting[0].rank
	fitting = slices.DeleteFunc(fitting, func(m meaning) bool { return m.rank != lowest })

	isSame := func(arg, param string) bool { return arg == param }
	isKin := func(arg, param string) bool { return isSame(arg, param) || c.isA(arg, param) } // isA wants types with names
	fitting = bestNamed(fitting, u.args, isKin)
	return bestNamed(fitting, u.args, isSame)
}

// bestNamed returns the meanings for which the most arguments have a type whose name matches that of their parameter.
func bestNamed(meanings []meaning, args []*Expr, matches func(arg, param string) bool) (best []meaning) {
	most := 0
	for _, m := range meanings {
		n := 0
		for i, a := range args {
			if i < len(m.params) && matches(typeName(a), m.params[i].Actual().Name) {
				n++
			}
		}
		switch {
		case n > most:
			best, most = []meaning{m}, n
		case n == most:
			best = append(best, m)
		}
	}
	return best
}

// noneFits reports a use that has no meaning. If the model declares just one, that says best what is wrong.
func (c *checker) noneFits(u *use) *Expr {
	declared := slices.DeleteFunc(slices.Clone(u.meanings), func(m meaning) bool { return m.at.File == nil })
	if len(declared) == 0 || len(declared) == 1 && !declared[0].isOperator() {
		return u.meanings[0].build()
	}
	c.errorOnce(u.at, "no %s takes %s; there is %s", u.name, product(typesOf(u.args)), listMeanings(declared, " and "))
	return anything(u.at)
}

// listMeanings writes the signatures of some meanings, with their places.
func listMeanings(meanings []meaning, conjunction string) string {
	const shown = 5
	var texts []string
	for _, m := range meanings[:min(len(meanings), shown)] {
		texts = append(texts, signatureText(m.params, m.result)+" "+where(m.at))
	}
	if len(meanings) > shown {
		texts = append(texts, "more")
	}
	return strings.Join(texts, ","+conjunction)
}
