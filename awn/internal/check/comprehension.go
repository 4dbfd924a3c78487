package check

import (
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/types"
)

// comprehension checks {x ∈ S | φ}, {x | φ} and {e | φ}. The other variables of φ are
// the names without a value that it matches, that e uses too, or that are declared.
func (c *checker) comprehension(e *syntax.Expr) *Expr {
	defer c.enter()()
	left, right := e.Args[0], e.Args[1]
	var head, generator *Expr
	var vars []*Var
	var inHead map[string]bool
	switch {
	case isGenerator(left): // {x ∈ S | φ}
		generator, head, vars = c.generator(left)
	case left.Op == syntax.Name && c.mentions(right, left.Text): // {x | φ}
		vars = c.introduce(left, nil, always)
		c.solveFor(vars...)
	default: // {e | φ}
		inHead = c.wordsIn(left)
	}

	before := len(vars)
	vars = c.implicit(right, vars, inHead)
	agreements := c.agreements(vars[before:])
	c.solveFor(vars[before:]...)
	c.watchTypes(vars[before:])
	if inHead != nil {
		c.watchCaptures(left, right, vars)
	}
	cond := c.formula(right)
	for _, agreement := range agreements {
		cond = c.logic(And, right.At, cond, agreement)
	}
	if generator != nil {
		cond = c.logic(And, e.At, generator, cond)
	} else {
		head = c.expr(left)
	}

	t := types.Of(types.Set, head.Type)
	if generator != nil && generator.Is("∈") {
		t = generator.Args[1].Type // a part of S keeps the name of its type
	}
	return c.done(&Expr{Op: Collect, At: e.At, Binds: vars, Args: []*Expr{head, cond}}, t)
}

// wordsIn returns the Text of e and of all its parts.
func (c *checker) wordsIn(e *syntax.Expr) map[string]bool {
	words := map[string]bool{}
	c.walk(e, func(part *syntax.Expr) bool {
		words[part.Text] = true
		return true
	})
	return words
}

// implicit binds the variables that a comprehension's condition uses without introducing
// them, as y in {x | (x, y) ∈ S}. It appends them to vars.
func (c *checker) implicit(cond *syntax.Expr, vars []*Var, inHead map[string]bool) []*Var {
	free := func(name *syntax.Expr) bool { return !c.known(name.Text) }
	drawn := func(name *syntax.Expr) bool { return free(name) || inHead[name.Text] && c.rangesOver(name) }
	c.walk(cond, func(e *syntax.Expr) bool {
		switch {
		case drawsFromSet(e):
			vars = c.introduce(e.Args[0], vars, drawn)
		case e.Op == "=":
			vars = c.introduce(e.Args[0], vars, free)
			vars = c.introduce(e.Args[1], vars, free)
		case e.Op == syntax.Name:
			declared := c.process && c.vars[e.Text] != nil
			if inHead[e.Text] || declared {
				vars = c.introduce(e, vars, free)
			}
		}
		return !opensScope(e)
	})
	return vars
}

// rangesOver decides whether a comprehension gets a variable of its own for a name that can be
// read already, and that it both draws from a set and has in its head, as x in {f(x) | x ∈ S}.
func (c *checker) rangesOver(name *syntax.Expr) bool {
	if c.process || c.local(name.Text) != nil {
		return false
	}
	standing := c.standingOf(name.Text)
	if standing == incidental {
		if c.isNode(name.Text) {
			c.warnf(name.At, "the comprehension ranges over %s, so here that is not the node; to mean the node, write %[1]q", name.Text)
		}
		return true
	}

	c.correctf(name.At, "the comprehension ranges over %s, though that has a value", name.Text)
	switch {
	case c.earlier:
		c.warnf(name.At, "%s has a value, but this comprehension ranges over it all the same; rename it", name.Text)
		return true
	case standing == stateDependent:
		c.warnf(name.At, "where %s has a value, the comprehension does not range over it; rename it", name.Text)
		c.keepers = append(c.keepers, name.At)
		return true // but see agreements
	}
	return false
}

// agreements returns a formula for each of a comprehension's variables that stands in for a process
// variable in a command. It says that the two do not differ, which is so if the latter has no value.
func (c *checker) agreements(vars []*Var) (formulas []*Expr) {
	for _, v := range vars {
		if !slices.Contains(c.keepers, v.At) {
			continue
		}
		declared := c.vars[v.Name]
		c.unify(v.At, v.Type, declared.Type) // v has no type yet
		sides := []*Expr{c.ref(v.At, v), c.ref(v.At, declared)}
		differ := c.done(&Expr{Op: Prim, Name: "!=", At: v.At, Args: sides}, c.types["Bool"])
		formulas = append(formulas, c.logic(Not, v.At, differ))
	}
	return formulas
}

// drawsFromSet reports whether e is a generator, or isElem(pattern, S).
func drawsFromSet(e *syntax.Expr) bool {
	callsIsElem := e.Op == syntax.Call && e.Text == "isElem" && len(e.Args) > 0
	return isGenerator(e) || callsIsElem
}

// opensScope reports whether e binds variables of its own.
func opensScope(e *syntax.Expr) bool {
	return slices.Contains([]syntax.Op{syntax.Forall, syntax.Exists, syntax.Lambda, syntax.Collect, syntax.Let}, e.Op)
}

// watchCaptures warns of a name in {head | cond} that is written as if it ranged over something, but has a
// value already. That is a name of the head which cond draws from a set or, if there are no vars, bounds.
func (c *checker) watchCaptures(head, cond *syntax.Expr, vars []*Var) {
	inHead := c.freeNames(head)
	captured := func(e *syntax.Expr) bool {
		isOwn := slices.ContainsFunc(vars, func(v *Var) bool { return v.Name == e.Text })
		hasValue := c.known(e.Text) && !c.isNode(e.Text) && c.alias(e.Text) == nil
		return c.fresh(e) && inHead[e.Text] && !isOwn && hasValue
	}
	var drawn, compared []*syntax.Expr
	c.walk(cond, func(e *syntax.Expr) bool {
		if drawsFromSet(e) {
			c.walk(e.Args[0], func(part *syntax.Expr) bool {
				if captured(part) {
					drawn = append(drawn, part)
				}
				return c.mayBuild(part)
			})
		}
		if isComparison(e) {
			compared = append(compared, e.Args...)
		}
		return e.Op == "&" || e.Op == "|"
	})

	if len(vars) > 0 {
		for _, name := range drawn {
			c.warnf(name.At, "%s has a value, so the comprehension does not range over it; rename it", name.Text)
		}
		return
	}
	if drawn == nil {
		drawn = slices.DeleteFunc(confined(compared), func(e *syntax.Expr) bool { return !captured(e) })
	}
	if len(drawn) > 0 {
		c.warnf(drawn[0].At, "%s has a value, so the comprehension ranges over nothing; rename it", drawn[0].Text)
	}
}

// isComparison reports whether e is an equation or an inequality.
func isComparison(e *syntax.Expr) bool {
	return slices.Contains([]syntax.Op{"=", "<", "<=", ">", ">="}, e.Op)
}

// confined returns the names that occur twice among the sides of comparisons, as i does in 1 <= i & i <= 3.
func confined(sides []*syntax.Expr) (names []*syntax.Expr) {
	seen := map[string]bool{}
	for _, side := range sides {
		if seen[side.Text] {
			names = append(names, side)
		}
		seen[side.Text] = true
	}
	return names
}

// freeNames returns the names that stand alone in e, outside its parts that bind variables.
func (c *checker) freeNames(e *syntax.Expr) map[string]bool {
	names := map[string]bool{}
	c.walk(e, func(part *syntax.Expr) bool {
		if part.Op == syntax.Name {
			names[part.Text] = true
		}
		return !opensScope(part)
	})
	return names
}

// watchTypes warns if a variable that a formula in a process solves for turns out to
// have another type than the process variable of its name is declared with.
func (c *checker) watchTypes(vars []*Var) {
	if !c.process {
		return
	}
	for _, v := range vars {
		declared := c.vars[v.Name]
		if declared == nil {
			continue
		}
		c.last = append(c.last, func() {
			if c.fit(v.At, v.Type, declared.Type) != noFit {
				return
			}
			use := v.Type.String()
			if v.Type.Is(types.Bool) {
				use = "a formula"
			}
			c.warnf(v.At, "%s, declared %s %s, is used as %s: here it is another variable, which this formula binds",
				v.Name, declared.Type, where(declared.At), use)
		})
	}
}
