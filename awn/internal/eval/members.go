package eval

import (
	"fmt"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// A comprehension that begins with a generator, as {e | x ∈ S ∧ φ} does, is derived member
// by member of S: φ either lets one through, or says why not. Most go the same way, so
// those that go the other come first.

const (
	membersShown = 4    // of each kind
	membersTried = 2000 // in all
)

// A sieve is a comprehension, taken apart after its first generator.
type sieve struct {
	head, pattern, source *check.Expr
	rest                  []*check.Expr // the other conjuncts
	binds                 []*check.Var  // all its variables
	open                  []*check.Var  // those that the pattern leaves to the rest
	match                 matcher
}

// newSieve returns nil for a comprehension that does not begin with a generator.
func (in *inspector) newSieve(e *check.Expr) *sieve {
	conjuncts := e.Args[1].Operands(check.And)
	first := conjuncts[0]
	if !first.Is("∈") || first.Args[1].Reads(e.Binds...) || !first.Args[0].Matches(e.Binds) {
		return nil
	}
	s := &sieve{head: e.Args[0], pattern: first.Args[0], source: first.Args[1], rest: conjuncts[1:], binds: e.Binds}
	s.match, s.open = in.Compiler().pattern(s.pattern, e.Binds)
	return s
}

// followCollect adds what becomes of the members that a comprehension goes through.
func (in *inspector) followCollect(r *Reason, e *check.Expr) {
	s := in.newSieve(e)
	if s == nil {
		return
	}
	source := in.eval(s.source)
	if source.Kind() != value.SetKind {
		return
	}
	if source.IsEmpty() {
		r.Facts = append(r.Facts, text(s.source)+" is empty")
		return
	}

	members := source.Members()
	tried := members[:min(len(members), membersTried)]
	var passing, failing []value.Value
	for _, member := range tried {
		passes, known := in.sift(s, member)
		switch {
		case !known:
			r.Facts = append(r.Facts, notFollowed)
			return
		case passes:
			passing = append(passing, member)
		default:
			failing = append(failing, member)
		}
	}

	few, many := passing, failing
	if len(failing) < len(passing) {
		few, many = failing, passing
	}
	r.Parts = slices.Concat(r.Parts, in.sifted(s, few), in.sifted(s, many))
	if untried := len(members) - len(tried); untried > 0 {
		r.Parts = append(r.Parts, Reason{Text: fmt.Sprintf("… %d more are not looked at", untried), Plain: true})
	}
}

// sift reports whether a member passes, and then leaves the first solution in the frame.
func (in *inspector) sift(s *sieve, member value.Value) (passes, known bool) {
	in.forget(s.binds)
	if !s.match(in.env, member) {
		return false, true
	}
	if len(s.open) > 0 {
		return in.solve(s.rest, s.open)
	}
	isFalse := func(e *check.Expr) bool { return !in.eval(e).IsTrue() }
	return !slices.ContainsFunc(s.rest, isFalse), true
}

// sifted explains the first few of some members, which all pass or all fail.
func (in *inspector) sifted(s *sieve, members []value.Value) (reasons []Reason) {
	shown := members[:min(len(members), membersShown)]
	for _, member := range shown {
		reasons = append(reasons, in.explainMember(s, member))
	}
	if more := len(members) - len(shown); more > 0 {
		reasons = append(reasons, Reason{Text: fmt.Sprintf("… and %d more", more), Holds: reasons[0].Holds})
	}
	return reasons
}

func (in *inspector) explainMember(s *sieve, member value.Value) Reason {
	r := Statement(Shown{text(s.pattern), member, s.pattern.Type})
	r.Text = "for " + r.Text
	r.Plain = false
	r.Aside = true
	r.Holds, _ = in.sift(s, member) // it is known by now

	switch {
	case r.Holds:
		r.Facts = append(r.Facts, in.bindings(s.open, "with")...)
		if gives := in.eval(s.head); gives.Defined() && !value.Equal(gives, member) {
			r.Facts = append(r.Facts, "gives "+showTyped(gives, s.head.Type))
			in.keepValues(&r, s.head)
		}
		r.Parts = in.conjuncts(s.rest)
	case !s.match(in.env, member):
		r.Facts = append(r.Facts, "it does not fit that pattern")
	case len(s.open) == 0:
		r.Parts = in.conjuncts(s.rest)
	default:
		rest := &check.Expr{Op: check.And, Args: s.rest}
		r.Parts = in.unsolvable(&check.Expr{Binds: s.open, Args: []*check.Expr{rest}})
	}
	return r
}
