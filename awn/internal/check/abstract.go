package check

import (
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A specification may leave a type abstract and only declare the functions into
// it. Those that give a MSG, those that it uses as patterns, and the constants
// become the type's constructors. The others need a definition. DATA has its texts,
// but gains a constructor in the same way from a pattern.

// presumeMessage makes a constructor of a function that gives a MSG, if neither has a definition.
func (c *checker) presumeMessage(f *Func) {
	if f.Role == Function && f.Result.Actual() == c.Msg && !syntax.IsOperator(f.Name) {
		c.makeConstructor(f)
	}
}

// makeConstructor turns a function that is only declared into a constructor of
// its result, if that is a type which the model leaves abstract.
func (c *checker) makeConstructor(f *Func) {
	result := f.Result.Actual()
	onlyDeclared := c.clauses[f] == nil && f.Tag == nil
	givesOpenData := result.Kind == types.Text && len(f.Params) > 0 && c.pending["DATA"] == nil && c.query == nil
	if givesOpenData {
		result = c.Data
	}
	if onlyDeclared && (c.abstract(result) || givesOpenData) {
		f.Presumed = true
		c.addCase(result, f)
	}
}

// abstract reports whether t has no definition, so that its use may still shape it. A query shapes nothing.
func (c *checker) abstract(t *types.Type) bool {
	return t.Kind == types.Data && c.pending[t.Name] == nil && c.query == nil
}

// addCase makes f the next constructor of t. If its values could read as those of another
// with its name, they are written with a prime, and that name means it too.
func (c *checker) addCase(t *types.Type, f *Func) {
	name := f.Name
	confusable := func(k types.Case) bool {
		return k.Tag.Name == name && slices.EqualFunc(k.Args, f.paramTypes(), mayReadAlike)
	}
	for len(c.funcs[f.Name]) > 1 && slices.ContainsFunc(t.Cases, confusable) {
		name += "'"
	}
	if name != f.Name {
		c.funcs[name] = append(c.funcs[name], f)
	}
	f.Tag = &value.Tag{Name: name, Rank: len(t.Cases)}
	f.Role = Function
	t.Cases = append(t.Cases, types.Case{Tag: f.Tag, Args: f.paramTypes()})
}

// mayReadAlike reports whether values of two types can have the same text, as empty sets do, or a node and a symbol.
func mayReadAlike(a, b *types.Type) bool {
	isWord := func(t *types.Type) bool { return t.Is(types.Addr) || t.Is(types.Text) || t.Is(types.Data) }
	mayBeNumber := func(t *types.Type) bool { return t.Is(types.Int) || t.Is(types.Data) && t.Actual().Cases == nil }
	return a.Is(b.Actual().Kind) || isWord(a) && isWord(b) || mayBeNumber(a) && mayBeNumber(b)
}

// completeAbstractTypes makes each constant of an abstract type a symbol of its own.
// One of DATA that has no value is the text of its name, which a scenario may replace.
func (c *checker) completeAbstractTypes() {
	for _, f := range c.Funcs {
		if f.Role != Constant {
			continue
		}
		c.makeConstructor(f)
		if f.Result.Is(types.Text) && c.onlyDeclared(f) {
			f.Body = &Expr{At: f.At, Value: value.Text(f.Name), Type: f.Result}
		}
	}
	c.last = append(c.last, func() {
		for _, t := range c.types {
			if t.Kind == types.Text { // another name for DATA
				t.Cases = c.Data.Cases
			}
		}
	})
}

// findNewpkt looks for newpkt: DATA x IP -> MSG.
func (c *checker) findNewpkt() {
	for _, f := range c.funcsOf("newpkt", 2) {
		if !f.Params[0].Type.Is(types.Text) || !f.Params[1].Type.Is(types.Addr) {
			continue
		}
		givesMsg := c.unify(f.At, f.Result, c.Msg)
		if givesMsg {
			c.Newpkt = f
		}
	}
}

// construct makes constructors of the undefined functions in a pattern.
func (c *checker) construct(pattern *Expr) {
	if pattern.Op == Call && len(pattern.Args) > 0 {
		c.makeConstructor(pattern.Func)
		c.countPattern(pattern.Func)
	}
	for _, a := range pattern.Args {
		c.construct(a)
	}
}

func (c *checker) countPattern(f *Func) {
	if c.query == nil {
		f.patterns++
	}
}

// In a formula, only the order of reading tells a pattern from a call. In the guard
//
//	[msg = hello(x) & cost(x) = c]
//
// where msg and c have values, x has none at first: it is open. The first equation can
// only give it one if hello is a constructor, so hello becomes one. That closes x,
// and cost(x) is then an ordinary call.

// solveFor notes variables to which only the formula being checked can give values.
func (c *checker) solveFor(vars ...*Var) {
	if c.open == nil {
		c.open = map[*Var]*types.Type{}
	}
	for _, v := range vars {
		c.open[v] = nil
	}
}

// matched looks at one side of a comparison. If the other side is known, the open
// variables of this one get their values here, so it has to be a pattern.
func (c *checker) matched(side, other *Expr) {
	if !c.readsOpen(other, nil) {
		otherVaries := len(other.Free) > 0
		c.fix(side, nil, otherVaries)
	}
}

// fix closes the open variables of a pattern. One inside a constructor stays open
// to the other constructors of that type, as in m = ping(x) | m = pong(x).
//
// within is the type of the nearest constructor around p, or nil. constructs
// says whether the functions in p that are only declared become constructors.
func (c *checker) fix(p *Expr, within *types.Type, constructs bool) {
	switch {
	case !c.readsOpen(p, p.Type):
		return
	case p.Op == Ref && within == nil:
		delete(c.open, p.Var)
	case p.Op == Ref:
		c.open[p.Var] = within
	case p.Op == Call:
		if constructs {
			c.makeConstructor(p.Func)
		}
		c.countPattern(p.Func)
		within = p.Type.Actual()
		if p.Func.Tag == nil {
			return
		}
	case !p.Is("tuple") && !p.Is("list") && !p.Is(":"):
		return
	}
	for _, a := range p.Args {
		c.fix(a, within, constructs)
	}
}

// readsOpen reports whether e reads a variable that is open, at least to the constructors of t.
func (c *checker) readsOpen(e *Expr, t *types.Type) bool {
	return slices.ContainsFunc(e.Free, func(v *Var) bool {
		to, open := c.open[v]
		switch {
		case !open:
			return false
		case to == nil: // it is open to all
			return true
		}
		return t != nil && to == t.Actual()
	})
}

// givesValues reports whether one side of an equation is known, and the other has variables that are open.
func (c *checker) givesValues(sides []*Expr) bool {
	isOpen := func(side *Expr) bool { return c.readsOpen(side, side.Type) }
	return isOpen(sides[0]) != isOpen(sides[1])
}
