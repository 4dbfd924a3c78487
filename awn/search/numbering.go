package search

import (
	"maps"
	"slices"

	"awndb/awn"
	"awndb/awn/internal/diagram"
	"awndb/awn/value"
)

// A numbering gives things numbers from 0, the same to those that are equal.
type numbering[T any] struct {
	items []T
	hash  func(T) uint64
	equal func(a, b T) bool
	index map[uint64]int32 // by hash; a thing whose hash is taken has the next that is free
}

func newNumbering[T any](hash func(T) uint64, equal func(a, b T) bool) numbering[T] {
	return numbering[T]{hash: hash, equal: equal, index: map[uint64]int32{}}
}

func (n *numbering[T]) number(x T) int {
	for h := n.hash(x); ; h++ {
		i, taken := n.index[h]
		if !taken {
			n.index[h] = int32(len(n.items))
			n.items = append(n.items, x)
			return len(n.items) - 1
		}
		if n.equal(n.items[i], x) {
			return int(i)
		}
	}
}

func (n *numbering[T]) clone() numbering[T] {
	return numbering[T]{slices.Clone(n.items), n.hash, n.equal, maps.Clone(n.index)}
}

func numberParts() numbering[awn.Part] { return newNumbering(awn.Part.Hash, awn.Part.Equal) }

// A label stands for a node's state, by its number, or for a set of several.
type label = diagram.Label

const (
	firstSet label = 1 << 31
	nothing  label = 1<<32 - 1 // the empty set
)

// A catalogue labels the states of one node, and sets of them.
type catalogue struct {
	states numbering[awn.Part]
	sets   numbering[[]label]
	labels []label // 0, 1, 2 and so on, so that a state can be a list without a new one being made
}

func newCatalogue() *catalogue {
	return &catalogue{states: numberParts(), sets: newNumbering(hashLabels, slices.Equal[[]label])}
}

func hashLabels(labels []label) (h uint64) {
	for _, l := range labels {
		h = value.Mix(h, uint64(l))
	}
	return h
}

func (c *catalogue) label(p awn.Part) label {
	state := label(c.states.number(p))
	if int(state) == len(c.labels) {
		c.labels = append(c.labels, state)
	}
	return state
}

func (c *catalogue) part(state label) awn.Part { return c.states.items[state] }

// setOf returns the label for some states. It may change and keep the list.
func (c *catalogue) setOf(states []label) label {
	slices.Sort(states)
	states = slices.Compact(states)
	switch len(states) {
	case 0:
		return nothing
	case 1:
		return states[0]
	}
	return firstSet + label(c.sets.number(states))
}

// members returns the states that a label stands for, in ascending order.
func (c *catalogue) members(l label) []label {
	switch {
	case l == nothing:
		return nil
	case l >= firstSet:
		return c.sets.items[l-firstSet]
	}
	return c.labels[l : l+1 : l+1]
}

func (c *catalogue) has(l, state label) bool {
	_, found := slices.BinarySearch(c.members(l), state)
	return found
}

// listed returns a label as the result of a diagram's relation.
func listed(l label) []label {
	if l == nothing {
		return nil
	}
	return []label{l}
}
