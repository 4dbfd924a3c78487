package check

import (
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
)

// lintUnbound warns of a statement that reads a variable which has no value there. A guard would give it one.
func (c *checker) lintUnbound(t *Term) {
	if t.Process == nil {
		return
	}
	for _, e := range t.Exprs {
		c.spend(e.At, len(e.Free)*len(t.Bound)/partCost)
		for _, v := range e.Free {
			if v.Global && v.Slot != clockSlot && !slices.Contains(t.Bound, v) {
				c.warnf(firstRead(e, v), "nothing gives %s a value before %s:%d reads it; assign it first, or make it a parameter of %[2]s",
					v.Name, t.Process.Name, t.Line)
			}
		}
	}
}

// firstRead returns where the text of e first reads a variable, which must be free in it.
func firstRead(e *Expr, v *Var) source.Span {
	if hasAlias := e.Alias.File != nil; hasAlias {
		return e.Alias
	}
	for _, arg := range e.Args {
		if arg.Reads(v) {
			return firstRead(arg, v)
		}
	}
	return e.At
}

// lintOtherwise warns of an [otherwise] after several guards of a choice, since it negates only the last of them.
func (c *checker) lintOtherwise(choice *Term) {
	if choice.Form != syntax.Choice {
		return
	}
	var guards []*Term // since the last [otherwise]
	for _, side := range choice.Next {
		switch {
		case side.Form != syntax.Guard:
		case !isBareOtherwise(side):
			guards = append(guards, side)
		case len(guards) > 1:
			last, other := guards[len(guards)-1], guards[len(guards)-2]
			c.warnf(side.At, "otherwise negates only the guard before it, %s, so it may hold together with %s; "+
				"exclude that too, as in [otherwise & …]", source.Clip(last.At.Phrase()), source.Clip(other.At.Phrase()))
			guards = nil
		default:
			guards = nil
		}
	}
}

// isBareOtherwise reports whether a guard is [otherwise] and no more.
func isBareOtherwise(guard *Term) bool {
	conjuncts := guard.Exprs[0].Args[0].Operands(And)
	return len(conjuncts) == 1 && conjuncts[0].Op == Not && conjuncts[0].At.Text() == "otherwise"
}
