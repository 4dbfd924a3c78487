package search

import (
	"errors"
	"fmt"
	"iter"

	"awndb/awn"
	"awndb/awn/value"
)

// An addition is a change of a link or a packet that a search makes up. It is a move that the user could have made.

// maxAdditions bounds Goal.Changes and Goal.Packets.
const maxAdditions = 10_000

// checkAdditions returns an error if the goal allows additions that cannot be made.
func (g *Goal) checkAdditions() error {
	for _, allowed := range []struct {
		word  string
		count int
	}{{"changes", g.Changes}, {"packets", g.Packets}} {
		switch {
		case allowed.count > maxAdditions:
			return fmt.Errorf("%s: %d is past the limit of %d", allowed.word, allowed.count, maxAdditions)
		case allowed.count > 0 && len(g.Net.Nodes) < 2:
			return errors.New(allowed.word + ": the network has 1 node, and this takes at least 2")
		}
	}
	if g.Packets == 0 {
		return nil
	}
	if _, err := g.Net.SomeData(); err != nil {
		return fmt.Errorf("packets: %w", err)
	}
	return nil
}

// changesBetween returns the ways to change the link between two nodes. One that works one way can both come and go.
func changesBetween(net *awn.Network, around *awn.State, a, b int) (steps []awn.Step) {
	there := around.Range(a).Has(net.Addr(b))
	back := around.Range(b).Has(net.Addr(a))
	ends := value.Tuple(net.Addr(a), net.Addr(b))
	if there || back {
		steps = append(steps, awn.Step{Move: awn.Move{Kind: awn.Disconnect, Node: int32(a)}, Pick: ends})
	}
	if !there || !back {
		steps = append(steps, awn.Step{Move: awn.Move{Kind: awn.Connect, Node: int32(a)}, Pick: ends})
	}
	return steps
}

// packetFor returns the injection of a packet at one node for another. The goal must have been checked.
func packetFor(net *awn.Network, node, dest int) awn.Step {
	data, _ := net.SomeData()
	return awn.Step{Move: awn.Move{Kind: awn.Inject, Node: int32(node)}, Pick: value.Tuple(data, net.Addr(dest))}
}

// orderedPairs yields each two different numbers below n, in both orders.
func orderedPairs(n int) iter.Seq2[int, int] {
	return func(yield func(a, b int) bool) {
		for a := range n {
			for b := range n {
				if a != b && !yield(a, b) {
					return
				}
			}
		}
	}
}

func isChange(step awn.Step) bool { return step.Kind == awn.Connect || step.Kind == awn.Disconnect }

func isAddition(step awn.Step) bool { return isChange(step) || step.Kind == awn.Inject }

// additionsIn puts those of a run into words, which begin with the commands that make them.
func additionsIn(g *Goal, steps []awn.Step) (changes, packets []string) {
	time := g.From.Time
	for _, step := range steps {
		switch {
		case step.Kind == awn.Tick:
			time++
		case isChange(step):
			ends := step.Pick.Elems()
			changes = append(changes, fmt.Sprintf("%s %s %s at time %d", step.Kind, ends[0], ends[1], time))
		case isAddition(step):
			packet := step.Pick.Elems()
			packets = append(packets, fmt.Sprintf("inject %s %s %s at time %d", g.Net.Addr(int(step.Node)), packet[0], packet[1], time))
		}
	}
	return changes, packets
}
