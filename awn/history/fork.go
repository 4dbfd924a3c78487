package history

import (
	"slices"

	"awndb/awn"
	"awndb/awn/value"
)

// An opening is a step from a state, as the key by which History.forks finds the branches that begin with it.
type opening struct {
	position
	move awn.Move
	pick uint64 // its hash, which different picks may share
}

func newOpening(from position, step awn.Step) opening {
	return opening{from, step.Move, step.Pick.Hash()}
}

// opening returns the first step that a forked branch has of its own.
func (b *Branch) opening() opening {
	return newOpening(position{b.Parent, b.Fork}, b.Step(b.Fork+1))
}

// addOpening puts a branch in the index of forks.
func (h *History) addOpening(b *Branch) {
	key := b.opening()
	h.forks[key] = append(h.forks[key], b)
}

// dropOpening takes a branch out of the index of forks, if it is there.
func (h *History) dropOpening(b *Branch) {
	if b.Parent != nil && b.Len() > b.Fork {
		key := b.opening()
		h.forks[key] = slices.DeleteFunc(h.forks[key], func(other *Branch) bool { return other == b })
	}
}

// Fork starts a new branch at the cursor.
func (h *History) Fork() *Branch {
	h.noteEnd()
	parent := h.branch.Owner(h.cursor)
	id := len(h.branches) + 1
	h.branch = parent.sprout(id, h.cursor)
	h.branches = append(h.branches, h.branch)
	return h.branch
}

// follow makes current a branch that goes on from the cursor with a step, forking if none does.
// It tries the current branch, then the one that stores the cursor's step, then those that fork there.
func (h *History) follow(step awn.Step) {
	next := h.cursor + 1
	goesOn := func(b *Branch) bool {
		return next <= b.Len() && b.Move(next) == step.Move && value.Equal(b.Step(next).Pick, step.Pick)
	}
	if goesOn(h.branch) {
		return
	}
	owner := h.branch.Owner(h.cursor)
	if goesOn(owner) {
		h.branch = owner
		return
	}
	for _, fork := range h.forks[newOpening(position{owner, h.cursor}, step)] {
		if goesOn(fork) {
			h.branch = fork
			return
		}
	}
	h.Fork()
}
