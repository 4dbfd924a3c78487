package eval

import (
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// A cutoff is a filter such as {x ∈ S | expiry(x) > now}, which a timed model asks
// again at every tick. While it drops nothing, its memo holds the member that is
// nearest to failing: if that one still passes, so do all.
type cutoff struct {
	measure code // the side that depends on the member alone
	sign    int  // how a measure that is nearer to failing compares
}

// cutoff returns nil if a condition is of another form.
func (c *Compiler) cutoff(cond *check.Expr, binds []*check.Var) *cutoff {
	less := cond.Is("<") || cond.Is("<=")
	if !less && !cond.Is(">") && !cond.Is(">=") {
		return nil
	}
	for side, measure := range cond.Args {
		outer := slices.ContainsFunc(measure.Free, func(v *check.Var) bool { return !slices.Contains(binds, v) })
		if outer || cond.Args[1-side].Reads(binds...) {
			continue
		}
		sign := -1
		if less == (side == 0) { // the measure must stay small
			sign = 1
		}
		return &cutoff{c.value(measure), sign}
	}
	return nil
}

// weakest returns the member of a set, or the one found so far, that is nearest to failing.
func (k *comprehension) weakest(env *Env, set, found value.Value) value.Value {
	var least value.Value
	try := func(x value.Value) bool {
		k.match(env, x) // it has passed the filter
		if v := k.cutoff.measure(env); !least.Defined() || value.Compare(v, least) == k.cutoff.sign {
			found, least = x, v
		}
		return false
	}
	if found.Defined() {
		try(found)
	}
	set.Find(nil, try)
	return found
}
