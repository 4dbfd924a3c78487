package awn

import (
	"fmt"

	"awndb/awn/internal/check"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A givenValue is a Given that has been read: a value as that is printed, or else an expression.
type givenValue struct {
	Given
	literal value.Value
	query   *Query // nil for a literal
}

// readGiven reads what a scenario gives for something of a type. It may name the nodes, but no properties.
func (n *Network) readGiven(g Given, t *types.Type) (givenValue, error) {
	s := types.Scanner{Rest: g.Text, Addr: n.named}
	literal, err := s.Value(t)
	if err == nil && s.Rest == "" {
		return givenValue{Given: g, literal: literal}, nil
	}
	q, err := n.query(g.Text, check.Scope{Nodes: n.Nodes, Known: n.index, Earlier: n.earlier}, t)
	if err != nil {
		return givenValue{}, g.failure(err)
	}
	return givenValue{Given: g, query: q}, nil
}

// takeGiven is readGiven, and keeps any remarks about the text.
func (n *Network) takeGiven(g Given, t *types.Type) (givenValue, error) {
	given, err := n.readGiven(g, t)
	if given.query != nil {
		n.noteRemarks(given.query, g.At)
	}
	return given, err
}

// eval returns the value for the node that a machine attends to. It must be defined.
func (g givenValue) eval(m *Machine) (value.Value, error) {
	if g.query == nil {
		return g.literal, nil
	}
	v, err := m.env.value(g.query.expr)
	if err != nil {
		return v, g.failure(err)
	}
	if !v.Defined() {
		return v, g.failure(fmt.Errorf("%s is undefined", g.Text))
	}
	return v, nil
}

// failure returns an error about the text, at its place in the scenario.
func (g Given) failure(err error) error { return g.At.Errorf("%s: %s", g.Name, source.Cause(err)) }
