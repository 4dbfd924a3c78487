package check

import (
	"slices"

	"awndb/awn/types"
)

// An urgency says for which undecided uses the time has come.
type urgency uint8

const (
	whereSettled urgency = iota // nothing that is unknown could change the choice
	whereKnown                  // some argument is known to be a tuple, a set or the like
	everywhere
)

// decideOverloads makes the choices that have waited. Each may settle the types of others, so the safest go first.
func (c *checker) decideOverloads(limit urgency) {
	for level := whereSettled; level <= limit && len(c.undecided) > 0; {
		before := len(c.undecided)
		var waiting []*use
		for _, u := range c.undecided {
			fitting := c.fitting(u)
			if c.isDue(u, fitting, level) {
				c.replaceStandIn(u, fitting)
			} else {
				waiting = append(waiting, u)
			}
		}
		c.undecided = waiting
		if len(waiting) < before {
			level = whereSettled
		} else {
			level++
		}
	}
}

func (c *checker) isDue(u *use, fitting []meaning, level urgency) bool {
	switch level {
	case whereSettled:
		return !c.mustWait(u, fitting)
	case whereKnown:
		someKnown := slices.ContainsFunc(u.args, func(a *Expr) bool { return !a.Type.Is(types.Unknown) })
		return someKnown && len(c.best(u, fitting)) <= 1
	}
	return true
}

// replaceStandIn decides a use that has waited. All who hold its stand-in then hold the real thing.
func (c *checker) replaceStandIn(u *use, fitting []meaning) {
	c.context = u.context
	// To regroup the arguments may take variables, for which there is no room any more.
	fitting = slices.DeleteFunc(fitting, func(m meaning) bool { return m.rank == ofRegrouped })
	decided := c.expect(c.decide(u, fitting), u.standIn.Type, demand{})
	decided.Alias = u.standIn.Alias
	*u.standIn = *decided
}
