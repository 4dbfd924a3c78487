package check

import (
	"slices"

	"awndb/awn/internal/syntax"
)

// One rule serves every expression, wherever it stands: a name that has a value keeps it, unless a
// quantifier, a let, a lambda, a parameter or the left side of a comprehension introduces it anew.
// Places differ only in which names have values, and this file alone says which.

// A standing says whether a name has a value in the expression being checked.
type standing uint8

const (
	// Nothing gives the name a value here, so a guard or a comprehension may.
	unvalued standing = iota

	// The name has a value, and keeps it.
	valued

	// The name can be read, but a text cannot count on it: it is that of a node or of a scenario's property,
	// which the model does not know, or of a variable that comes and goes. A comprehension may range over it.
	incidental

	// The name is that of a variable in a command, so only the state tells whether it has a value.
	stateDependent
)

// standingOf returns the standing of a name in the current context.
func (c *checker) standingOf(name string) standing {
	if c.local(name) != nil {
		return valued
	}
	if v := c.vars[name]; v != nil && c.globals && !c.isNode(name) {
		if s := c.standingOfVariable(v); s != unvalued {
			return s
		}
	}
	switch {
	case c.reserved(name), c.alias(name) != nil, name == "otherwise", c.seesConstant(name):
		return valued
	case c.isNode(name), c.scenarioProperty(name) != nil:
		return incidental
	case c.seesBuiltin(name):
		return valued
	}
	return unvalued
}

// standingOfVariable returns the standing of a process variable, in a context that can name those.
func (c *checker) standingOfVariable(v *Var) standing {
	switch {
	case c.process && c.unbound(v) && c.guarding(v) == nil:
		return unvalued
	case c.process:
		return valued
	case c.knowsNodes() && c.query.WholeNetwork: // it has a value only after a dot
		return incidental
	case c.knowsNodes():
		return stateDependent
	case v.Slot == clockSlot || c.firstVars[v]:
		return valued
	}
	return incidental
}

// known reports whether a name can be read here.
func (c *checker) known(name string) bool { return c.standingOf(name) != unvalued }

// seesConstant reports whether a name is that of a constant, or of a property that may be used here.
func (c *checker) seesConstant(name string) bool {
	f := c.constant(name)
	return f != nil && (f.Role != Property || c.peers)
}

// seesBuiltin reports whether a name is that of a built-in without arguments that may be used here.
func (c *checker) seesBuiltin(name string) bool {
	b, exists := c.builtins[Key{name, 0}]
	return exists && (!b.Observes || c.observes)
}

// unbound reports whether a process variable has no value at this place in a process.
func (c *checker) unbound(v *Var) bool {
	return c.process && v.Slot != clockSlot && !slices.Contains(c.bound, v)
}

// noteFirstVars notes the variables that an entry of NODE, INITIAL or DEFAULTS gives a node when it starts.
func (c *checker) noteFirstVars(d *syntax.Decl) {
	if d.Block != syntax.Node {
		c.firstVars[c.vars[d.Name]] = true
		return
	}
	for _, call := range d.Chain {
		if root := c.processes[call.Name]; root != nil {
			for _, param := range root.Params {
				c.firstVars[param] = true
			}
		}
	}
}
