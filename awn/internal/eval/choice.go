package eval

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn/internal/check"
	"awndb/awn/internal/gist"
	"awndb/awn/internal/lazy"
	"awndb/awn/types"
	"awndb/awn/value"
)

// What the options of a guard have in common is known best to a lazy set that they are
// drawn from. Otherwise it is found by listing them. Why they have it in common is then
// shown by a near miss: a pick that differs from an option in just that, and fails the guard.

const (
	optionsListed = 200
	nearMisses    = 4 // for each variable
)

// ExplainChoice says what the options of a guard have in common, and why, given the first of them.
func (p *Program) ExplainChoice(env *Env, g *Guard, first value.Value) Reason {
	in := p.inspect(env, maxReasons)
	in.asides = 0
	c := choice{inspector: in, guard: g, picks: []value.Value{first}}
	var picks []value.Value
	listed := in.attempt(func() { picks, c.open = g.Variants(env, optionsListed+1) })
	if listed && c.open == nil {
		c.picks = picks
		c.complete = len(picks) <= optionsListed
	}

	r := Reason{Text: c.count(), Plain: true}
	for i := range g.Binds {
		said, isAll := c.fromFamilies(i)
		if !isAll {
			r.Parts = append(r.Parts, c.about(i)...)
		}
		r.Parts = append(r.Parts, said...)
	}
	return r
}

// A choice is a guard with its first few picks.
type choice struct {
	*inspector
	guard    *Guard
	picks    []value.Value
	complete bool         // those are all
	open     []*check.Var // the variables that nothing confines
}

func (c choice) count() string {
	switch {
	case c.open != nil:
		return fmt.Sprintf("%s fits, and nothing bounds %s, so there may be other options", c.firstValues(), namesOf(c.open))
	case len(c.picks) > optionsListed:
		return fmt.Sprintf("there are more than %d options", optionsListed)
	case !c.complete:
		return "the options take too much work to list"
	case len(c.picks) == 1:
		return "there is only one option"
	}
	return fmt.Sprintf("there are %d options", len(c.picks))
}

// firstValues writes the first pick, as in "x = 2".
func (c choice) firstValues() string {
	var texts []string
	for i, v := range c.guard.Binds {
		texts = append(texts, v.Name+" = "+gist.Of(c.guard.Part(c.picks[0], i)))
	}
	return strings.Join(texts, ", ")
}

func namesOf(vars []*check.Var) string {
	var names []string
	for _, v := range vars {
		names = append(names, v.Name)
	}
	return strings.Join(names, " or ")
}

// fromFamilies returns what the lazy sets say from which the guard draws its ith variable.
// That is all there is to say if one such set is the only thing that the guard asks of it.
func (c choice) fromFamilies(i int) (reasons []Reason, isAll bool) {
	v := c.guard.Binds[i]
	c.guard.assume(c.env, c.picks[0])
	conjuncts := slices.DeleteFunc(c.guard.Args[0].Operands(check.And), func(e *check.Expr) bool { return !e.Reads(v) })
	alone := len(conjuncts) == 1
	for _, e := range conjuncts {
		draws := e.Is("∈") && isVariable(e.Args[0], v)
		if !draws || e.Args[1].Reads(c.guard.Binds...) {
			continue
		}
		for _, sentence := range lazy.Common(c.eval(e.Args[1]), c.env.Self, alone) {
			reasons = append(reasons, plainly("%s", sentence))
		}
	}
	return reasons, alone && reasons != nil
}

// about says what the ith variable is in the options.
func (c choice) about(i int) []Reason {
	v := c.guard.Binds[i]
	var all []value.Value
	for _, pick := range c.picks {
		all = append(all, c.guard.Part(pick, i))
	}
	if !c.complete {
		return c.first(v, all[0])
	}

	values := value.Set(slices.Clone(all)...)
	r := Statement(Shown{v.Name, all[0], v.Type})
	if values.Len() == 1 {
		r.Text = "in every option, " + r.Text
	} else {
		r = plainly("%s is one of %s", v.Name, gist.Of(values))
		r.Values = []Shown{{Name: v.Name + " is one of", Value: values, Type: types.Of(types.Set, v.Type)}}
	}
	switch all[0].Kind() {
	case value.SetKind:
		return append([]Reason{r}, c.aboutSets(i, all)...)
	case value.IntKind:
		one := value.Int(1)
		r.Parts = c.misses(i, c.finite(value.Sub, values.Min(), one), c.finite(value.Add, values.Max(), one))
	case value.AddrKind:
		r.Parts = c.misses(i, c.env.Nodes.Minus(values).Members()...)
	default:
		r.Parts = c.misses(i, c.candidates(v).Minus(values).Members()...)
	}
	return []Reason{r}
}

// finite returns a neighbour of a number, or no value if it has none.
func (c choice) finite(step func(a, b value.Value) value.Value, n, by value.Value) (neighbour value.Value) {
	if n.Finite() {
		c.attempt(func() { neighbour = step(n, by) })
	}
	return neighbour
}

// first says what a variable is in the first option, and that the model suggests this if it does.
func (c choice) first(v *check.Var, x value.Value) []Reason {
	r := Statement(Shown{v.Name, x, v.Type})
	r.Text = "the first has " + r.Text
	for _, hint := range c.checked.Choices {
		if hint.Var != v.For {
			continue
		}
		c.env.begin(hint.Value)
		if value.Equal(c.eval(hint.Value), x) {
			r.Text += ", from " + text(hint.Value)
			return []Reason{r}
		}
	}
	if c.open != nil { // count has the value
		return nil
	}
	return []Reason{r}
}

// candidates returns the set that the guard draws a variable from, or else the empty one.
func (c choice) candidates(v *check.Var) value.Value {
	c.guard.assume(c.env, c.picks[0])
	for _, e := range c.guard.Args[0].Operands(check.And) {
		if !e.Is("∈") || e.Args[0].Var != v {
			continue
		}
		if set := c.eval(e.Args[1]); set.Kind() == value.SetKind {
			return set
		}
	}
	return value.Empty
}

// aboutSets says which members all of the ith variable's values have, and which only some.
func (c choice) aboutSets(i int, sets []value.Value) (reasons []Reason) {
	inAll, inAny := sets[0], sets[0]
	for _, set := range sets {
		inAll = inAll.Intersect(set)
		inAny = inAny.Union(set)
	}
	if !inAll.IsEmpty() {
		var smaller []value.Value
		for _, member := range inAll.Members()[:min(inAll.Len(), nearMisses)] {
			smaller = append(smaller, sets[0].Minus(value.Set(member)))
		}
		r := plainly("every option has %s", gist.Inside(gist.Of(inAll)))
		r.Parts = c.misses(i, smaller...)
		reasons = append(reasons, r)
	}
	if optional := inAny.Minus(inAll); !optional.IsEmpty() {
		reasons = append(reasons, plainly("only some have %s", gist.Inside(gist.Of(optional))))
	}
	return reasons
}

// misses says why the first option would fail with each of some values for the ith variable.
func (c choice) misses(i int, values ...value.Value) (reasons []Reason) {
	v := c.guard.Binds[i]
	for _, x := range values[:min(len(values), nearMisses)] {
		if !x.Defined() {
			continue
		}
		c.guard.assume(c.env, c.picks[0])
		c.env.frame[v.Slot] = x
		r := Statement(Shown{v.Name, x, v.Type})
		r.Text += " would fail"
		c.attempt(func() { r.Parts = c.conjuncts(c.guard.Args[0].Operands(check.And)) })
		r.Parts = slices.DeleteFunc(r.Parts, func(part Reason) bool { return part.Holds })
		reasons = append(reasons, r)
	}
	return reasons
}
