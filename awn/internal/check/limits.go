package check

import (
	"iter"
	"slices"

	"awndb/awn/source"
)

const (
	maxVars      = 1000       // of the processes, and of one function or formula
	maxChain     = 64         // processes on a node
	maxOverloads = 100        // functions or fields of one name
	maxWork      = 20_000_000 // of checking a model or a query
	maxDepth     = 5000       // of an expression with its aliases and local functions written out
)

// What counts towards maxWork, where a mere look at something counts as 1.
const (
	partCost    = 10 // checking a part of an expression, a type or a process
	builtinCost = 30 // reading the type of a built-in
)

// spend gives up on a text that takes too much work, or has too many errors to report.
func (c *checker) spend(at source.Span, work int) {
	c.fuel -= work
	if c.fuel < 0 || c.errs.Full() {
		panic(at.Errorf("the model is too large to check: with aliases and types written out, it passes the limit on work"))
	}
}

// descend enters a part of an expression or type; the function it returns leaves it.
func (c *checker) descend(at source.Span) func() {
	c.spend(at, partCost)
	c.depth++
	if c.depth > maxDepth {
		panic(at.Errorf("with aliases, types and calls written out, this is nested deeper than the limit of %d; "+
			"does an alias use itself?", maxDepth))
	}
	return func() { c.depth-- }
}

// suggest is [source.Suggest], which takes work.
func (c *checker) suggest(at source.Span, name string, known iter.Seq[string]) string {
	names := slices.Collect(known)
	c.spend(at, partCost*len(names))
	return source.Suggest(name, slices.Values(names))
}
