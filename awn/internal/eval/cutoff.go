package eval

import (
	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// A cutoff is a filter such as {x ∈ S | expiry(x) > now}, which a timed model asks
// again at every tick. While it drops nothing, its memo holds the member that is
// nearest to failing: if that one still passes, so do all.
type cutoff struct {
	measure code // the side that depends on the member alone: expiry(x)
	weaker  int  // what value.Compare gives for a measure that is nearer to failing than another
}

// cutoff compiles the condition of a filter whose pattern binds some variables. It returns
// nil unless that compares a side that reads only those with a side that reads none of them.
func (c *Compiler) cutoff(cond *check.Expr, binds []*check.Var) *cutoff {
	smaller, ok := smallerSide(cond)
	if !ok {
		return nil
	}
	for side, measure := range cond.Args {
		threshold := cond.Args[1-side]
		outerVars := without(measure.Free, binds...)
		if len(outerVars) > 0 || threshold.Reads(binds...) {
			continue
		}
		weaker := -1
		if side == smaller { // the measure must stay small, so a greater one is nearer to failing
			weaker = 1
		}
		return &cutoff{c.value(measure), weaker}
	}
	return nil
}

// weakest returns the member that is nearest to failing, among some and,
// if it is defined, one more. All of them must have passed the filter.
func (k *comprehension) weakest(env *Env, members []value.Value, oneMore value.Value) (weakest value.Value) {
	var weakestMeasure value.Value
	consider := func(x value.Value) {
		k.match(env, x) // only to bind the variables
		measure := k.cutoff.measure(env)
		if !weakestMeasure.Defined() || value.Compare(measure, weakestMeasure) == k.cutoff.weaker {
			weakest = x
			weakestMeasure = measure
		}
	}
	if oneMore.Defined() {
		consider(oneMore)
	}
	for _, x := range members {
		consider(x)
	}
	return weakest
}
