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
	if len(e.Args) != 2 {
		return in.values(e.Args...)
	}
	a, b := in.eval(e.Args[0]), in.eval(e.Args[1])
	membership := e.Is("∈") || e.Is("∉")
	switch {
	case !a.Defined() || !b.Defined():
		return in.values(e.Args...)
	case a.Kind() == value.LazyKind:
		return in.values(e.Args...)
	case membership && b.Kind() == value.LazyKind && !b.Has(a):
		return append(in.values(e.Args...), b.Family().Lacks(a))
	case membership || b.Kind() == value.LazyKind:
		return in.values(e.Args...)
	}
	texts := gist.Contrast(show, a, b)
	facts := slices.Concat(in.value(e.Args[0], texts[0]), in.value(e.Args[1], texts[1]))
	const long = 40
	if value.Equal(a, b) && len(facts) == 2 && len(texts[0]) > long {
		return []string{text(e.Args[0]) + " = " + facts[1]}
	}
	if a.Kind() == value.SetKind && !a.Intersect(b).IsEmpty() {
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

// values states the value of each expression that does not show it.
func (in *inspector) values(list ...*check.Expr) (facts []string) {
	for _, e := range list {
		switch v := in.eval(e); v.Kind() {
		case value.Undefined:
			facts = append(facts, in.undefined(e))
		case value.LazyKind:
			facts = append(facts, in.value(e, firstMembers(v))...)
		default:
			facts = append(facts, in.value(e, show(v))...)
		}
	}
	return facts
}

// value states that an expression has the value with that text, unless it shows that itself.
func (in *inspector) value(e *check.Expr, shown string) []string {
	if shown == text(e) || e.Is("infinity") {
		return nil
	}
	if e.Is("+") || e.Is("-") || e.Is("*") {
		sum := fmt.Sprintf("%s %s %s", in.eval(e.Args[0]), e.Name, in.eval(e.Args[1]))
		if sum != text(e) {
			shown = sum + " = " + shown
		}
	}
	return []string{text(e) + " = " + shown}
}

// Undefined says which part of e has no value.
func (p *Program) Undefined(env *Env, e Expr) string {
	env.begin(e.Expr)
	return p.inspect(env, 50).undefined(e.Expr)
}

func (in *inspector) undefined(e *check.Expr) string {
	if e.Op == check.If || e.Op == check.Let {
		if b := in.branch(e); b != nil {
			return in.undefined(b)
		}
		if !in.eval(e.Args[1]).Defined() {
			return in.undefined(e.Args[1])
		}
		return fmt.Sprintf("no pattern fits %s", show(in.eval(e.Args[1])))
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
	} else if facts := in.values(e.Args...); facts != nil && !e.Args[0].Type.Is(types.Addr) {
		cause += " for " + strings.Join(facts, ", ")
	}
	return cause
}
