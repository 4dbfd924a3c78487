package eval

import (
	"cmp"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/flow"
	"awndb/awn/value"
)

// A Tracer works out where values come from; see package flow. It walks the expressions of one step's statements,
// and keeps a flow beside each variable. Conditions and values it leaves to the compiled code.
type Tracer struct {
	*inspector
	vars  []*flow.Flow // of the process, by slot; nil where a variable is as it was before the step
	frame []*flow.Flow // beside env.frame; nil where nothing has flowed into a variable

	plans map[*check.Expr]*lister
}

// Tracer returns one for the valuation in env, which it changes as the statements do.
func (p *Program) Tracer(env *Env) *Tracer {
	return &Tracer{inspector: p.inspect(env, 0), vars: make([]*flow.Flow, len(env.Vars)), plans: map[*check.Expr]*lister{}}
}

// Set gives the variable in a slot a value.
func (t *Tracer) Set(slot int, f *flow.Flow) {
	t.vars[slot] = f
	t.env.Vars[slot] = f.Value
}

// Expr returns the flow of an expression.
func (t *Tracer) Expr(e Expr) *flow.Flow {
	t.env.begin(e.Expr)
	t.frame = make([]*flow.Flow, e.Frame)
	return t.trace(e.Expr)
}

// Guard returns a flow for each variable to which a pick gives a value.
func (t *Tracer) Guard(g *Guard, pick value.Value) (flows []*flow.Flow) {
	g.assume(t.env, pick)
	t.frame = make([]*flow.Flow, g.Frame)
	t.bind(g.Args[0], g.Binds)
	for _, v := range g.Binds {
		flows = append(flows, t.variable(v))
	}
	return flows
}

func (t *Tracer) variable(v *check.Var) *flow.Flow {
	if !v.Global {
		return cmp.Or(t.frame[v.Slot], flow.New(t.env.frame[v.Slot]))
	}
	if t.vars[v.Slot] == nil {
		t.vars[v.Slot] = flow.Copy(t.env.Vars[v.Slot], flow.Place{Slot: v.Slot})
	}
	return t.vars[v.Slot]
}

func (t *Tracer) trace(e *check.Expr) *flow.Flow {
	t.env.spend(e, 1)
	switch {
	case len(e.Free) == 0:
		return flow.New(t.eval(e))
	case e.Op == check.Ref:
		return t.variable(e.Var)
	case e.Op == check.If:
		return t.trace(t.branch(e))
	case e.Op == check.Let:
		return t.let(e)
	case e.Op == check.Call && e.Func.Tag == nil:
		return t.call(e)
	}

	v := t.eval(e)
	if !v.Defined() || v.Kind() == value.LazyKind {
		return flow.New(v)
	}
	switch e.Op {
	case check.Call:
		return flow.Build(v, t.traceAll(e.Args)...)
	case check.Field:
		whole := t.trace(e.Args[0])
		return whole.Parts()[place(whole.Value, e.Index)]
	case check.Update:
		parts := slices.Clone(t.trace(e.Args[0]).Parts())
		parts[place(v, e.Index)] = t.trace(e.Args[1])
		return flow.Build(v, parts...)
	case check.Collect:
		return t.comprehension(e, v)
	case check.Prim:
		if rule := flowRules[check.Key{Name: e.Name, Arity: arityOf(e)}]; rule != nil {
			return rule(v, t.traceAll(e.Args))
		}
	}
	return flow.New(v)
}

func (t *Tracer) traceAll(list []*check.Expr) (flows []*flow.Flow) {
	for _, e := range list {
		flows = append(flows, t.trace(e))
	}
	return flows
}

// let follows the match of a value with a pattern, and what comes of that.
func (t *Tracer) let(e *check.Expr) *flow.Flow {
	taken := t.branch(e)
	if taken == nil {
		return flow.New(value.Value{})
	}
	if taken == e.Args[2] {
		t.unbind(e.Binds)
		t.match(e.Args[0], t.trace(e.Args[1]), e.Binds)
	}
	return t.trace(taken)
}

// call follows the arguments into the body of a function.
func (t *Tracer) call(e *check.Expr) *flow.Flow {
	size := t.funcs[e.Func.Slot].frame
	values, flows := make([]value.Value, size), make([]*flow.Flow, size)
	for i, arg := range e.Args {
		flows[i] = t.trace(arg)
		values[i] = flows[i].Value
		if !values[i].Defined() {
			return flow.New(value.Value{})
		}
	}

	callerValues, callerFlows := t.env.frame, t.frame
	t.env.frame, t.frame = values, flows
	result := t.trace(e.Func.Body)
	t.env.frame, t.frame = callerValues, callerFlows
	return result
}

// comprehension follows the head for each solution of the condition.
func (t *Tracer) comprehension(e *check.Expr, set value.Value) *flow.Flow {
	head, condition := e.Args[0], e.Args[1]
	var heads []*flow.Flow
	for _, solution := range t.solutions(e, condition, head.Free) {
		t.restore(e.Binds, solution)
		t.bind(condition, e.Binds)
		heads = append(heads, t.trace(head))
	}
	return flow.Set(set, heads...)
}
