package awn

import (
	"slices"
	"strings"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A formula sees little of each node. In
//
//	time > 9 & exists a in nodes. card(a.ls) > 3 & B.sqn < a.sqn
//
// it sees card(a.ls) > 3 and a.sqn of every node a, and B.sqn of B. These are its aspects: the
// largest parts that are about one node alone. States of a node that agree in all aspects are
// the same to the formula, so a search evaluates it for one of them only.

// A Reader evaluates a formula on states that come in parts. It serves one goroutine.
type Reader struct {
	m       *Machine
	query   *Query
	aspects []aspect
	routes  bool // it asks for a route property
	quiet   bool
	opaque  bool // it may see anything
}

// An aspect is an expression about one node.
type aspect struct {
	eval.Expr
	subject
}

// A subject is the node that an expression is about: a named one, or any that a variable stands for.
type subject struct {
	name string
	any  *check.Var
}

// NewReader returns a reader of a formula.
func (n *Network) NewReader(q *Query) *Reader {
	r := &Reader{m: n.NewMachine(n.Start), query: q}
	r.findAspects(q.expr.Expr, map[*check.Expr]bool{})
	return r
}

func (r *Reader) findAspects(e *check.Expr, seen map[*check.Expr]bool) {
	if seen[e] {
		return
	}
	seen[e] = true
	if about, ok := soleSubject(e); ok {
		r.addAspect(e, about)
		return
	}
	switch {
	case e.Op == check.Observe: // of a node that is worked out, and may be any
		node := &check.Var{Type: e.Args[0].Type}
		ofAny := *e
		ofAny.Args = []*check.Expr{(&check.Expr{Op: check.Ref, Var: node, Type: node.Type}).Measure()}
		ofAny.Free = nil
		r.addAspect(ofAny.Measure(), subject{any: node})
	case isQuiet(e):
		r.quiet = true
	case isHosted(e):
		r.routes = true
		r.opaque = r.opaque || r.m.setup.Audit != nil
	case e.Op == check.Ref && e.Var.Global:
		r.opaque = true
	case callsProperty(e):
		r.findAspects(e.Func.Body, seen)
	}
	for _, arg := range e.Args {
		r.findAspects(arg, seen)
	}
}

func (r *Reader) addAspect(e *check.Expr, about subject) {
	c := r.m.code.Recording(r.query.expr.Expr, r.query.definedness)
	r.aspects = append(r.aspects, aspect{c.Expr(e), about})
	r.opaque = r.opaque || c.Errs.Err() != nil
}

func isHosted(e *check.Expr) bool {
	return e.Op == check.Prim && strings.HasPrefix(e.Name, eval.Hosted)
}

func isQuiet(e *check.Expr) bool { return e.Is(eval.Hosted + quietness) }

func callsProperty(e *check.Expr) bool {
	return e.Op == check.Call && e.Func.Role == check.Property && e.Func.Body != nil
}

// soleSubject returns the one node that an expression looks at, if its value depends on no other node and no other variable.
func soleSubject(e *check.Expr) (about subject, ok bool) {
	mayBeHuge := e.Type.Is(types.Set) && e.Type.Elem().Is(types.Set) && e.Op != check.Observe
	if len(e.Free) > 1 || mayBeHuge || !looksOnlyAt(e, &about) {
		return subject{}, false
	}
	if about.any != nil {
		return about, slices.Equal(e.Free, []*check.Var{about.any})
	}
	return about, about.name != "" && len(e.Free) == 0
}

// looksOnlyAt reports whether an expression looks at no node but a subject. The zero subject becomes the first that it looks at.
func looksOnlyAt(e *check.Expr, about *subject) bool {
	if isHosted(e) || callsProperty(e) {
		return false
	}
	if e.Op != check.Observe {
		return !slices.ContainsFunc(e.Args, func(arg *check.Expr) bool { return !looksOnlyAt(arg, about) })
	}
	var own subject
	switch node := e.Args[0]; {
	case node.Op == check.Quoted:
		own.name = node.Name
	case node.Op == check.Ref && !node.Var.Global:
		own.any = node.Var
	default:
		return false
	}
	if *about == (subject{}) {
		*about = own
	}
	return *about == own
}

// concerns reports whether an aspect is one of a node.
func (r *Reader) concerns(a aspect, node int) bool {
	named, ok := r.m.lookup(a.name)
	return a.any != nil || ok && named == node
}

// nodes returns those whose variables the expression may read by naming the node.
func (r *Reader) nodes() (nodes []int) {
	for node := range r.m.Nodes {
		if slices.ContainsFunc(r.aspects, func(a aspect) bool { return r.concerns(a, node) }) {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// Sees returns all that the formula can tell of a node's state. If that cannot be said, it returns false.
func (r *Reader) Sees(around *State, p Part) (seen []value.Value, ok bool) {
	if r.opaque {
		return nil, false
	}
	m := r.m
	m.surround(around)
	m.put(p)
	for _, a := range r.aspects {
		if !r.concerns(a, p.node) {
			continue
		}
		var locals []value.Value
		if a.any != nil {
			locals = make([]value.Value, a.any.Slot+1)
			locals[a.any.Slot] = m.Addr(p.node)
		}
		v, err := m.askAt(Home{}).value(a.Expr, locals...)
		if err != nil { // the formula may never come to this part; but to fail can take long
			r.opaque = true
			return nil, false
		}
		seen = append(seen, v)
	}
	if r.routes {
		routes, err := m.seeRoutes(m, p.node)
		if err != nil {
			return nil, false
		}
		seen = append(seen, routes)
	}
	if r.quiet {
		m.injected = len(m.packets) // so that none hides the node's own moves
		moves, err := m.EnabledOn(p.node, nil)
		if err != nil {
			return nil, false
		}
		seen = append(seen, value.Bool(len(moves) > 0 || slices.ContainsFunc(p.procs, (*Proc).sends)))
	}
	return seen, true
}

// Holds evaluates the formula on the parts of all nodes. Only some of the first nodes have had a say, and it tells how many.
func (r *Reader) Holds(around *State, parts []Part) (holds bool, nodes int, err error) {
	m := r.m
	m.surround(around)
	for _, p := range parts {
		m.put(p)
	}
	m.nodesRead = min(len(r.query.expr.Free), 1) // a variable without a node is one of the first
	v, err := m.Eval(r.query, Home{})
	return v.IsTrue(), m.nodesRead, err
}
