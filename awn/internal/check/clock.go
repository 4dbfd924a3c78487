package check

import (
	"awndb/awn/internal/syntax"
	"awndb/awn/source"
)

// A call is entered when control reaches it, unless it is one side of a choice. Then it is entered
// only with its first step, and until that its arguments are worked out anew at every tick. So
//
//	proc WAIT(due) := [now >= due] …
//
// waits three ticks after "WAIT(now + 3)", but for ever after "WAIT(now + 3) + …".

// lintClock warns of the calls that read the clock, where it matters when they do.
func (c *checker) lintClock() {
	inChoice := map[*Term]bool{}
	for _, t := range c.Terms {
		if t.Form == syntax.Choice {
			c.walkOffers(t, inChoice, func(*Term) {})
		}
	}
	clock := c.Vars[clockSlot]
	for _, t := range c.Terms {
		if t.Form != syntax.Invoke || t.Process == nil {
			continue
		}
		for i, arg := range t.Exprs {
			param := t.Callee.Params[i]
			if !arg.Reads(clock) || param == clock {
				continue
			}
			assignment := "[[" + param.Name + " := " + source.Clip(arg.At.Phrase()) + "]]"
			switch {
			case inChoice[t]:
				c.warnf(arg.At, "now is read again at each tick, since this call is one side of a choice; "+
					"elsewhere it is read once. Write %s first", assignment)
			case c.waitsFor(t.Callee, param):
				c.warnf(arg.At, "now is read once here, but again at each tick where a call is one side of a choice. "+
					"Write %s first, which means the same anywhere", assignment)
			}
		}
	}
}

// waitsFor reports whether p may begin with a guard that holds a parameter against the clock.
func (c *checker) waitsFor(p *Process, param *Var) (waits bool) {
	c.walkOffers(p.Body, map[*Term]bool{}, func(t *Term) {
		if t.Form == syntax.Guard && t.Exprs[0].Reads(param) && t.Exprs[0].Reads(c.Vars[clockSlot]) {
			waits = true
		}
	})
	return waits
}

// walkOffers visits the terms that t leads to with no step between, and marks them as seen.
func (c *checker) walkOffers(t *Term, seen map[*Term]bool, visit func(*Term)) {
	if seen[t] {
		return
	}
	c.spend(t.At, 1)
	seen[t] = true
	visit(t)
	switch t.Form {
	case syntax.Choice:
		for _, next := range t.Next {
			c.walkOffers(next, seen, visit)
		}
	case syntax.Invoke:
		c.walkOffers(t.Callee.Body, seen, visit)
	}
}
