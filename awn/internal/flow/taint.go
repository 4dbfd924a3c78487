package flow

import (
	"maps"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/syntax"
	"awndb/awn/types"
)

// To follow a value back to the start of a long run takes long, and is mostly in vain. A taint analysis of the model's
// text tells beforehand which fields of received messages can reach a variable at all. It errs only towards yes.

// A Field is that of a message: by the rank of its constructor, which is 0 for a tuple, and its position.
type Field struct{ Rank, Position int }

// wholeMessage stands for all fields of all messages.
var wholeMessage = Field{-1, -1}

type fields map[Field]bool

// Taints has, for each variable of a model, the fields of received messages that can flow into it.
type Taints struct {
	program   *check.Program
	isMessage func(*types.Type) bool
	vars      map[*check.Var]fields // local ones and parameters too
	results   map[*check.Func]fields
	grown     bool
}

// NewTaints analyses a model. It goes through all definitions again and again, until it learns nothing more.
func NewTaints(p *check.Program, isMessage func(*types.Type) bool) *Taints {
	t := &Taints{program: p, isMessage: isMessage, vars: map[*check.Var]fields{}, results: map[*check.Func]fields{}, grown: true}
	for t.grown {
		t.grown = false
		for _, term := range p.Terms {
			t.statement(term)
		}
		for _, f := range p.Funcs {
			if f.Body != nil && f.Role == check.Function {
				t.results[f] = t.grow(t.results[f], t.of(f.Body))
			}
		}
	}
	return t
}

// HasAny reports whether anything of a message can flow into the variable in a slot.
func (t *Taints) HasAny(slot int) bool { return len(t.vars[t.program.Vars[slot]]) > 0 }

// Has reports whether a field can flow into the variable in a slot.
func (t *Taints) Has(slot int, f Field) bool {
	taint := t.vars[t.program.Vars[slot]]
	return taint[f] || taint[wholeMessage]
}

// grow returns a set of fields with some more in it.
func (t *Taints) grow(old, more fields) fields {
	all := union(old, more)
	t.grown = t.grown || len(all) > len(old)
	return all
}

func union(sets ...fields) fields {
	all := fields{}
	for _, set := range sets {
		maps.Copy(all, set)
	}
	return all
}

func (t *Taints) taint(v *check.Var, by fields) { t.vars[v] = t.grow(t.vars[v], by) }

func (t *Taints) statement(term *check.Term) {
	switch term.Form {
	case syntax.Receive:
		t.taint(term.Var, fields{wholeMessage: true})
	case syntax.Assign:
		t.taint(term.Var, t.of(term.Exprs[0]))
	case syntax.Guard:
		guard := term.Exprs[0]
		t.solve(guard.Args[0], guard.Binds)
		for _, v := range guard.Binds {
			t.taint(v.For, t.vars[v])
		}
	case syntax.Invoke:
		for i, param := range term.Callee.Params {
			t.taint(param, t.of(term.Exprs[i]))
		}
	}
}

// of returns the fields that can flow into the value of an expression.
func (t *Taints) of(e *check.Expr) fields {
	switch e.Op {
	case check.Ref:
		return t.vars[e.Var]
	case check.Not, check.And, check.Or, check.Exists:
		return nil
	case check.If:
		return t.ofAll(e.Args[1:])
	case check.Let:
		t.match(e.Args[0], t.of(e.Args[1]), e.Binds)
		return t.ofAll(e.Args[2:])
	case check.Collect:
		t.solve(e.Args[1], e.Binds)
		return t.of(e.Args[0])
	case check.Field:
		var selected []Field
		for rank, position := range e.Index {
			selected = append(selected, Field{rank, position})
		}
		return t.narrowed(t.of(e.Args[0]), e.Args[0].Type, selected...)
	case check.Call:
		if e.Func.Tag == nil {
			return t.call(e)
		}
	}
	return t.ofAll(e.Args)
}

func (t *Taints) ofAll(list []*check.Expr) (all fields) {
	for _, e := range list {
		all = union(all, t.of(e))
	}
	return all
}

func (t *Taints) call(e *check.Expr) fields {
	for i, param := range e.Func.Params {
		t.taint(param, t.of(e.Args[i]))
	}
	return t.results[e.Func]
}

// narrowed returns the taint of a part of a value. If that value is a message, the part is one of some fields.
func (t *Taints) narrowed(taint fields, whole *types.Type, to ...Field) fields {
	if !taint[wholeMessage] || !t.isMessage(whole) {
		return taint
	}
	taint = maps.Clone(taint)
	delete(taint, wholeMessage)
	for _, f := range to {
		taint[f] = true
	}
	return taint
}

// solve taints the variables to which a formula may give values.
func (t *Taints) solve(formula *check.Expr, vars []*check.Var) {
	if !formula.Reads(vars...) {
		return
	}
	switch {
	case formula.Is("="), formula.Is("!="), formula.Is("∈"), formula.Is("⊆"):
		left, right := formula.Args[0], formula.Args[1]
		t.match(left, t.of(right), vars)
		t.match(right, t.of(left), vars)
	case formula.Op == check.Not, formula.Op == check.And, formula.Op == check.Or, formula.Op == check.Exists:
		for _, part := range formula.Args {
			t.solve(part, slices.Concat(vars, formula.Binds))
		}
	}
}

// match taints those of vars that stand in a pattern, given the taint of what it is matched with.
func (t *Taints) match(pattern *check.Expr, taint fields, vars []*check.Var) {
	if pattern.Op == check.Ref && slices.Contains(vars, pattern.Var) {
		t.taint(pattern.Var, taint)
	}
	if !pattern.Builds() {
		return
	}
	rank := 0
	if pattern.Op == check.Call {
		rank = pattern.Func.Tag.Rank
	}
	for position, part := range pattern.Args {
		t.match(part, t.narrowed(taint, pattern.Type, Field{rank, position}), vars)
	}
}
