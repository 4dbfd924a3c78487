package check

import (
	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// A Scope is what a query may name beside the model's own names.
type Scope struct {
	Nodes []string
	Known map[string]int   // the nodes by all their names
	Names map[string]*Expr // properties that the model does not declare
	Spare map[string]*Expr // the same, for names that count only where they could mean nothing else
	Row   *types.Type      // if set, the query is about a value of this type; see Query

	WholeNetwork bool // the query is about no node in particular, so a variable needs its node
	Earlier      bool // it goes by the earlier rules; see Program.Corrections
}

// A Checked is a query or a view, with what there is to say about its text.
type Checked struct {
	*Expr
	Warnings, Corrections source.Errors
}

// knowsNodes reports whether the text is about one network. A model's text, with its views, is about any.
func (c *checker) knowsNodes() bool { return c.query != nil && c.query.Known != nil }

// isNode reports whether a name is that of a node.
func (c *checker) isNode(name string) bool {
	if !c.knowsNodes() {
		return false
	}
	_, known := c.query.Known[name]
	return known
}

// scenarioProperty returns what a name means if it is a property that the model does not declare, or nil.
func (c *checker) scenarioProperty(name string) *Expr {
	if c.query == nil {
		return nil
	}
	return c.query.Names[name]
}

// Query checks an expression that a user asks about a network. want may be nil.
//
// With a Row, the result is a test of the value in local slot 0. The text may
// call that value "it" or by any one unknown name, and its fields by their
// names. Of a pair it may also name the key, the value and their fields. A text
// that is no formula asks whether the value contains that one.
func (p *Program) Query(text source.Span, scope Scope, want *types.Type) (Checked, error) {
	list, bad := syntax.ParseExprs(text)
	if bad != nil {
		return Checked{}, bad
	}
	if len(list) != 1 {
		return Checked{}, text.Errorf("found %d expressions, want one", len(list))
	}
	return p.checkApart(scope, func(c *checker) *Expr {
		c.context = context{globals: true, observes: true, peers: true}
		switch {
		case scope.Row != nil:
			return c.rowTest(list[0])
		case want != nil:
			return c.typed(list[0], want)
		}
		return c.expr(list[0])
	})
}

// checkApart checks an expression without changing the model. As in [Model], one that checks only by the earlier rules keeps those.
func (p *Program) checkApart(scope Scope, check func(*checker) *Expr) (out Checked, err error) {
	c := newChecker(p)
	c.query = &scope
	c.earlier = scope.Earlier
	err = c.run(func() { out.Expr = check(c) })
	out.Warnings = c.sortedWarnings()
	out.Corrections = c.corrections
	if err == nil || scope.Earlier || c.corrections == nil {
		return out, err
	}
	scope.Earlier = true
	if kept, err := p.checkApart(scope, check); err == nil {
		return kept, nil
	}
	return out, err
}

// typeOfCall returns the signature of a function, for one call. The model's own calls
// decide what it leaves open; a query's must not, so each of those gets a copy.
func (c *checker) typeOfCall(at source.Span, f *Func) (params []*types.Type, result *types.Type) {
	if c.query == nil {
		return f.paramTypes(), f.Result
	}
	copies := map[*types.Type]*types.Type{}
	for _, p := range f.Params {
		params = append(params, c.reopened(at, p.Type, copies))
	}
	return params, c.reopened(at, f.Result, copies)
}

// reopened returns t with a new unknown for each that it has, or t itself if it has none.
// copies holds the results so far, so that an unknown which occurs twice gets one new one.
func (c *checker) reopened(at source.Span, t *types.Type, copies map[*types.Type]*types.Type) *types.Type {
	defer c.descend(at)()
	t = t.Actual()
	if known := copies[t]; known != nil {
		return known
	}
	own := *t
	own.Elems = nil
	open := t.Kind == types.Unknown
	for _, e := range t.Elems {
		part := c.reopened(at, e, copies)
		own.Elems = append(own.Elems, part)
		if part != e.Actual() {
			open = true
		}
	}
	if open {
		copies[t] = &own
	} else {
		copies[t] = t
	}
	return copies[t]
}

// Refinements returns the formulas that the members of a type meet, about the value in local slot 0.
func (p *Program) Refinements(t *types.Type) (formulas []*Expr) {
	c := newChecker(p)
	c.query = &Scope{}
	_ = c.run(func() { formulas = c.members(c.newLocal(t.Name, source.Span{}, t)) }) // they were checked with the model
	return formulas
}

// referredTo returns a copy of e that the text refers to by the name at a place.
func referredTo(e *Expr, name source.Span) *Expr {
	out := *e
	out.Alias = name
	return &out
}
