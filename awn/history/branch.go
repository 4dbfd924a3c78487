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

// Owner returns the branch that stores step n of b; for 0, the first branch.
func (b *Branch) Owner(n int) *Branch {
	for b.Parent != nil && n <= b.Fork {
		b = b.Parent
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
func (b *Branch) Time(n int) (time int) {
	for ; b != nil; b, n = b.Parent, min(n, b.Fork) {
		time += upTo(b.ticks, n)
	}
	return time
}

// Start returns the first state in which it is that time or later, or Len+1.
func (b *Branch) Start(time int) int {
	return sort.Search(b.Len()+1, func(n int) bool { return b.Time(n) >= time })
}

// Messages returns the messages up to step n. They must not be changed.
func (b *Branch) Messages(n int) []Message {
	own := b.messages[:sort.Search(len(b.messages), func(i int) bool { return b.messages[i].N > n })]
	if b.Parent == nil {
		return own
	}
	return slices.Concat(b.Parent.Messages(min(n, b.Fork)), own)
}

// checkpoint returns the last stored state up to n.
func (b *Branch) checkpoint(n int) at[*awn.State] {
	for {
		if i := upTo(b.checkpoints, n); i > 0 {
			return b.checkpoints[i-1]
		}
		b, n = b.Parent, min(n, b.Fork)
	}
}

func (b *Branch) record(e awn.Effect, time int) {
	b.moves = append(b.moves, e.Move)
	if len(b.moves) == block {
		b.full = append(b.full, b.moves)
		b.moves = make([]awn.Move, 0, block)
	}
	if e.Pick.Defined() {
		b.picks = append(b.picks, at[value.Value]{b.Len(), e.Pick})
	}
	switch e.Kind {
	case awn.Tick:
		b.ticks = append(b.ticks, at[struct{}]{step: b.Len()})
	case awn.Cast, awn.Deliver, awn.Newpkt, awn.Inject:
		b.messages = append(b.messages, Message{b.Len(), time, e})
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
