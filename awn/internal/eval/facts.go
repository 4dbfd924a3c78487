package eval

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn/internal/check"
	"awndb/awn/internal/gist"
	"awndb/awn/types"
	"awndb/awn/value"
)

// show writes a value in a fact: whole, unless it is very long.
func show(v value.Value) string {
	const room = 300
	if text := v.Brief(room); len(text) <= room {
		return text
	}
	return gist.Of(v)
}

// showTyped is show, but writes a row or a message with the names of its fields.
func showTyped(v value.Value, t *types.Type) string {
	const heaviest = 40
	switch kind := v.Kind(); {
	case kind == value.LazyKind:
		return firstMembers(v)
	case (kind == value.TupleKind || kind == value.DataKind) && v.Weight() <= heaviest:
		return gist.Named(v, t)
	}
	return show(v)
}

// keepValues notes the values of those expressions that have parts, for a reader who wants them in full.
func (in *inspector) keepValues(r *Reason, list ...*check.Expr) {
	for _, e := range list {
		if v := in.eval(e); v.Defined() && v.Kind() != value.LazyKind && v.Weight() > 1 {
			r.Values = append(r.Values, Shown{text(e), v, e.Type})
		}
	}
}

// firstMembers writes the start of a lazy set.
func firstMembers(set value.Value) string {
	const shown = 4
	var members []value.Value
	for x := range set.All() {
		members = append(members, x)
		if len(members) > shown {
			break
		}
	}
	texts := gist.Contrast(gist.Of, members...)
	if len(texts) > shown {
		texts[shown] = "…"
	}
	return "{" + strings.Join(texts, ", ") + "}"
}

// compare states what decides an atomic formula: its sides and, of two sets, where they differ.
func (in *inspector) compare(e *check.Expr) []string {
	hasSides := len(e.Args) == 2 && e.Op == check.Prim && !e.Is("apply")
	if !hasSides {
		return in.values(e.Args...)
	}
	a := in.eval(e.Args[0])
	b := in.eval(e.Args[1])
	if !a.Defined() || !b.Defined() || a.Kind() == value.LazyKind {
		return in.values(e.Args...)
	}
	membership := e.Is("∈") || e.Is("∉")
	lazySet := b.Kind() == value.LazyKind
	switch {
	case membership && lazySet && !b.Has(a):
		return append(in.values(e.Args...), b.Family().Lacks(a))
	case membership || lazySet:
		return in.values(e.Args...)
	}
	return in.contrast(e, a, b)
}

// contrast states a and b, the values of the sides of e, so that they read alike only if they are equal.
func (in *inspector) contrast(e *check.Expr, a, b value.Value) []string {
	const long = 40 // bytes; a longer value is not written twice
	left, right := e.Args[0], e.Args[1]
	texts := gist.Contrast(show, a, b)
	facts := slices.Concat(in.value(left, texts[0]), in.value(right, texts[1]))
	statesBoth := len(facts) == 2
	if statesBoth && value.Equal(a, b) && len(texts[0]) > long {
		return []string{text(left) + " = " + facts[1]} // left = right = value
	}
	overlap := a.Kind() == value.SetKind && !a.Intersect(b).IsEmpty()
	if overlap {
		facts = append(facts, differences(e, a, b)...)
	}
	return facts
}

// differences states the members that only one side of a comparison has.
func differences(e *check.Expr, a, b value.Value) (facts []string) {
	only := []value.Value{a.Minus(b), b.Minus(a)}
	for side, members := range gist.Contrast(show, only...) {
		if !only[side].IsEmpty() {
			facts = append(facts, fmt.Sprintf("only in %s: %s", text(e.Args[side]), gist.Inside(members)))
		}
	}
	return facts
}

// values states the value of each expression, but for those that are written as their value.
func (in *inspector) values(list ...*check.Expr) (facts []string) {
	for _, e := range list {
		v := in.eval(e)
		if v.Defined() {
			facts = append(facts, in.value(e, showValueOf(e, v))...)
		} else {
			facts = append(facts, in.undefined(e))
		}
	}
	return facts
}

// showValueOf is showTyped for the value of e. One that the text spells out stays as it is there.
func showValueOf(e *check.Expr, v value.Value) string {
	if v.Kind() != value.LazyKind && show(v) == text(e) {
		return text(e)
	}
	return showTyped(v, e.Type)
}

// value states that e has the value that is shown, with the numbers that go into it if
// it is arithmetic: now + delay = 4 + 2 = 6. It states nothing as plain as 6 = 6.
func (in *inspector) value(e *check.Expr, shown string) []string {
	if shown == text(e) || e.Is("infinity") {
		return nil
	}
	if e.Is("+") || e.Is("-") || e.Is("*") {
		a := in.eval(e.Args[0])
		b := in.eval(e.Args[1])
		inNumbers := fmt.Sprintf("%s %s %s", a, e.Name, b)
		if inNumbers != text(e) {
			shown = inNumbers + " = " + shown
		}
	}
	return []string{text(e) + " = " + shown}
}

// Undefined says which part of e has no value.
func (p *Program) Undefined(env *Env, e Expr) string {
	const maxCalls = 50 // that it follows
	env.begin(e.Expr)
	return p.inspect(env, maxCalls).undefined(e.Expr)
}

// undefined follows e down to a part that is undefined although its own arguments
// are not, and states that. If it is a call, it goes on in the function's body.
func (in *inspector) undefined(e *check.Expr) string {
	if isIfOrLet(e) {
		return in.undefinedBranch(e)
	}
	for _, a := range e.Args {
		if !in.eval(a).Defined() {
			return in.undefined(a)
		}
	}
	cause := text(e) + " is undefined"
	in.left--
	if e.Op == check.Call && e.Func.Body != nil && in.left > 0 {
		in.enter(e, every, func() { cause += ": " + in.undefined(e.Func.Body) })
		return cause
	}
	facts := in.values(e.Args...)
	if facts == nil || e.Args[0].Type.Is(types.Addr) {
		return cause
	}
	return cause + " for " + strings.Join(facts, ", ")
}

// undefinedBranch is undefined for an If or a Let.
func (in *inspector) undefinedBranch(e *check.Expr) string {
	taken := in.branch(e)
	if taken != nil {
		return in.undefined(taken)
	}
	matched := e.Args[1] // only a Let can be without a branch
	if !in.eval(matched).Defined() {
		return in.undefined(matched)
	}
	return fmt.Sprintf("no pattern fits %s", show(in.eval(matched)))
}
