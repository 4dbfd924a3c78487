package eval

import (
	"math/rand/v2"

	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// hint returns the value that the model's CHOICES give a guard's variable, or nil.
func (s solver) hint(v *check.Var) *check.Expr {
	if s.guard == nil {
		return nil
	}
	for _, choice := range s.checked.Choices {
		if choice.Var == v.For {
			return choice.Value
		}
	}
	return nil
}

// hinted puts the hint for a variable, if it has one, before its other values.
func (s solver) hinted(v *check.Var, all code) code {
	e := s.hint(v)
	if e == nil {
		return all
	}
	// A hint may look at the links, which change without a memo's knowing.
	remembers := s.remembers
	s.remembers = false
	hint := s.value(e)
	s.remembers = remembers

	return func(env *Env) value.Value {
		// The hint was written apart from the guard, and has local variables of its own.
		frame, stack := env.frame, env.stack
		env.frame = env.push(e.Frame)
		first := hint(env)
		env.frame, env.stack = frame, stack

		rest := all(env)
		if !first.Defined() || !rest.Defined() {
			return rest
		}
		return value.Lazy(led{first, rest})
	}
}

// led is a set with one more member before the others.
type led struct{ first, rest value.Value }

func (l led) Weight() int                     { return 1 }
func (l led) Has(x value.Value) bool          { return value.Equal(x, l.first) || l.rest.Has(x) }
func (l led) Lacks(value.Value) string        { return "it is not of the type" }
func (l led) Random(r *rand.Rand) value.Value { return l.rest.Random(r) }

func (l led) All(yield func(value.Value) bool) {
	if yield(l.first) {
		l.rest.All()(yield)
	}
}
