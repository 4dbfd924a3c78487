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
	forkTime int

	full        [][]awn.Move // the first moves, in blocks that are never copied
	moves       []awn.Move   // the rest
	picks       []at[value.Value]
	ticks       []at[struct{}]
	messages    []Message
	checkpoints []at[*awn.State]
}

const block = 1 << 12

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
func (b *Branch) Len() int { return b.Fork + len(b.full)*block + len(b.moves) }

// sprout returns a branch that forks from state n, which b stores. Its leap goes back
// over 1, 3, 7, … ancestors, so that Owner takes few steps however long their line is.
func (b *Branch) sprout(id, n int) *Branch {
	child := &Branch{ID: id, Parent: b, Fork: n, depth: b.depth + 1, leap: b, forkTime: b.Time(n)}
	if far := b.leap; far != nil && far.leap != nil && b.depth-far.depth == far.depth-far.leap.depth {
		child.leap = far.leap
	}
	return child
}

// Owner returns the branch that stores step n of b; for 0, the first branch.
func (b *Branch) Owner(n int) *Branch {
	for b.Parent != nil && n <= b.Fork {
		if n <= b.leap.Fork {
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
	n -= b.Fork + 1
	if n/block < len(b.full) {
		return b.full[n/block][n%block]
	}
	return b.moves[n%block]
}

// Step returns step n.
func (b *Branch) Step(n int) awn.Step {
	b = b.Owner(n)
	step := awn.Step{Move: b.Move(n)}
	if step.Kind != awn.Assign {
		if i := upTo(b.picks, n); i > 0 && b.picks[i-1].step == n {
			step.Pick = b.picks[i-1].value
		}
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
	var parts [][]Message
	for ; b != nil; b, n = b.Parent, min(n, b.Fork) {
		own := sort.Search(len(b.messages), func(i int) bool { return b.messages[i].N > n })
		if own > 0 {
			parts = append(parts, b.messages[:own])
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	slices.Reverse(parts)
	return slices.Concat(parts...)
}

// checkpoint returns the last stored state up to n.
func (b *Branch) checkpoint(n int) at[*awn.State] {
	for b = b.Owner(n); ; b, n = b.Parent, min(n, b.Fork) {
		if i := upTo(b.checkpoints, n); i > 0 {
			return b.checkpoints[i-1]
		}
	}
}

// record adds a step.
func (b *Branch) record(e awn.Effect) {
	b.moves = append(b.moves, e.Move)
	if len(b.moves) == block {
		b.full = append(b.full, b.moves)
		b.moves = make([]awn.Move, 0, block)
	}
	if e.Pick.Defined() {
		b.picks = append(b.picks, at[value.Value]{b.Len(), e.Pick})
	}
	if e.Kind == awn.Tick {
		b.ticks = append(b.ticks, at[struct{}]{step: b.Len()})
	}
}

// copied returns a branch that what is done to b will not change, nor the reverse.
func (b *Branch) copied() Branch {
	c := *b
	c.moves = slices.Clip(c.moves)
	c.picks = slices.Clip(c.picks)
	c.ticks = slices.Clip(c.ticks)
	c.full = slices.Clip(c.full)
	c.messages = slices.Clip(c.messages)
	c.checkpoints = slices.Clip(c.checkpoints)
	return c
}
