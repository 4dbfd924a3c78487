package history

import (
	"slices"
	"sort"

	"awndb/awn"
	"awndb/awn/value"
)

// A Branch is a run from the first state. It shares its first Fork steps with
// its parent and stores the rest. Step n is the one that leads to state n.
type Branch struct {
	ID     int // from 1
	Parent *Branch
	Fork   int
	Note   string

	depth    int     // the number of its ancestors
	leap     *Branch // one of them; see sprout
	forkTime int     // the time in state Fork
	invested int64   // in memos, up to its last state; see awn.Machine.Invest

	// Every step has a move. What only some steps have is in lists of its own, by step.
	moves       moves
	picks       []at[value.Value]
	ticks       []at[struct{}]
	messages    []Message
	checkpoints []at[*awn.State]

	passages []Passage // those that have ended
	passage  Passage   // the last one, which may have no steps
}

// An at is a value that belongs to a step.
type at[T any] struct {
	step  int
	value T
}

// upTo counts the entries up to and including a step.
func upTo[T any](list []at[T], step int) int {
	return sort.Search(len(list), func(i int) bool { return list[i].step > step })
}

// A Message is a cast, a delivery or an injected packet.
type Message struct {
	N, Time int // its step, and the time then
	awn.Effect
}

// Len returns the number of steps.
func (b *Branch) Len() int { return b.Fork + b.moves.len() }

// sprout returns a branch that forks from state n, which b stores.
//
// Beside its parent, a branch knows one ancestor to leap to, so that Owner takes few steps
// however long their line is. A new branch leaps to its parent. But if the parent's leap and
// the one after that are equally long, it leaps to where those two end. Down a line of
// branches, the leaps thus go back over 1, 1, 3, 1, 1, 3, 7, … ancestors.
func (b *Branch) sprout(id, n int) *Branch {
	child := &Branch{ID: id, Parent: b, Fork: n, depth: b.depth + 1, leap: b, forkTime: b.Time(n)}
	child.passage = Passage{From: n, To: n}
	if b.leap == nil || b.leap.leap == nil {
		return child
	}
	near := b.leap
	far := near.leap
	if b.depth-near.depth == near.depth-far.depth {
		child.leap = far
	}
	return child
}

// Owner returns the branch that stores step n of b; for 0, the first branch.
func (b *Branch) Owner(n int) *Branch {
	for b.Parent != nil && n <= b.Fork {
		if n <= b.leap.Fork { // the owner lies even beyond the leap
			b = b.leap
		} else {
			b = b.Parent
		}
	}
	return b
}

// Move returns step n without its pick.
func (b *Branch) Move(n int) awn.Move {
	b = b.Owner(n)
	return b.moves.at(n - b.Fork - 1)
}

// Step returns step n.
func (b *Branch) Step(n int) awn.Step {
	b = b.Owner(n)
	step := awn.Step{Move: b.Move(n)}
	if step.Kind == awn.Assign { // it has no pick to search for
		return step
	}
	last := upTo(b.picks, n) - 1
	if last >= 0 && b.picks[last].step == n {
		step.Pick = b.picks[last].value
	}
	return step
}

// Time returns the time in state n.
func (b *Branch) Time(n int) int {
	b = b.Owner(n)
	return b.forkTime + upTo(b.ticks, n)
}

// Start returns the first state in which it is that time or later, or Len+1.
func (b *Branch) Start(time int) int {
	return sort.Search(b.Len()+1, func(n int) bool { return b.Time(n) >= time })
}

// Messages returns the messages up to step n. They must not be changed.
func (b *Branch) Messages(n int) []Message {
	var parts [][]Message // those of b, then of its parent, and so on
	for b != nil {
		own := sort.Search(len(b.messages), func(i int) bool { return b.messages[i].N > n })
		if own > 0 {
			parts = append(parts, b.messages[:own])
		}
		n = min(n, b.Fork)
		b = b.Parent
	}
	if len(parts) == 1 {
		return parts[0]
	}
	slices.Reverse(parts)
	return slices.Concat(parts...)
}

// checkpoint returns the last stored state up to n.
func (b *Branch) checkpoint(n int) at[*awn.State] {
	b = b.Owner(n)
	for { // at worst up to the first branch, which stores state 0
		if i := upTo(b.checkpoints, n); i > 0 {
			return b.checkpoints[i-1]
		}
		n = min(n, b.Fork)
		b = b.Parent
	}
}

// record adds a step.
func (b *Branch) record(step awn.Step) {
	b.moves.add(step.Move)
	if step.Pick.Defined() {
		b.picks = append(b.picks, at[value.Value]{b.Len(), step.Pick})
	}
	if step.Kind == awn.Tick {
		b.ticks = append(b.ticks, at[struct{}]{step: b.Len()})
	}
}

// copied returns a copy of b, such that either can grow without changing the other.
// They share their arrays, but the copy has no room to spare in them.
func (b *Branch) copied() Branch {
	c := *b
	c.moves = c.moves.clipped()
	c.picks = slices.Clip(c.picks)
	c.ticks = slices.Clip(c.ticks)
	c.messages = slices.Clip(c.messages)
	c.checkpoints = slices.Clip(c.checkpoints)
	c.passages = slices.Clip(c.passages)
	return c
}
