package awn

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"

	"awndb/awn/value"
)

// A State is a network at one moment.
type State struct {
	Time int

	procs    []*Proc // of each node in turn, from left to right
	width    int
	links    *topology
	injected int // how many of the scenario's packets have been taken
}

// A Proc is a sequential process. It must not be changed.
type Proc struct {
	At      *Site
	Vars    []value.Value // by slot; undefined where a variable has no value
	Sending *Sending

	hash uint64 // not 0 once a State shares it
}

// Sending is a transmission under way.
type Sending struct {
	Dests, Msg  value.Value
	Left, Extra int64 // the ticks it still takes, and the further ones it may take
}

// Proc returns a process of a node, counted from the left.
func (s *State) Proc(node, proc int) *Proc { return s.procs[node*s.width+proc] }

// Var returns a variable of the leftmost process on a node that has it.
func (s *State) Var(node, slot int) value.Value {
	for _, p := range s.procs[node*s.width:][:s.width] {
		if v := p.Vars[slot]; v.Defined() {
			return v
		}
	}
	return value.Value{}
}

// Range returns the set of nodes that hear a node.
func (s *State) Range(node int) value.Value { return s.links.ranges[node] }

// Metric returns the metric of a link: its last one if it has gone, and 1 if it never was.
func (s *State) Metric(from, to int) int64 { return s.links.metric(from, to) }

// SameLinks reports whether two states share their ranges and metrics.
// It is quick, and may say no where they are merely equal.
func (s *State) SameLinks(t *State) bool { return s.links == t.links }

func (p *Proc) seal() {
	h := uint64(p.At.ID)
	for _, v := range p.Vars {
		h = value.Mix(h, v.Hash())
	}
	if s := p.Sending; s != nil {
		h = value.Mix(value.Mix(h, s.Msg.Hash()+s.Dests.Hash()), uint64(s.Left<<32+s.Extra))
	}
	p.hash = h | 1
}

// Hash returns a number that equal states share.
func (s *State) Hash() uint64 {
	h := uint64(s.Time)
	for _, p := range s.procs {
		h = value.Mix(h, p.hash)
	}
	return h
}

// Equal reports whether two states of a network are the same.
func (s *State) Equal(t *State) bool {
	return s.Time == t.Time && s.injected == t.injected && slices.EqualFunc(s.procs, t.procs, (*Proc).equal) &&
		(s.links == t.links || slices.EqualFunc(s.links.ranges, t.links.ranges, value.Equal) &&
			maps.Equal(s.links.given, t.links.given) && value.Equal(s.links.changed, t.links.changed))
}

func (p *Proc) equal(q *Proc) bool {
	if p == q {
		return true
	}
	a, b := p.Sending, q.Sending
	return p.At == q.At && slices.EqualFunc(p.Vars, q.Vars, value.Equal) &&
		(a == b || a != nil && b != nil && a.Left == b.Left && a.Extra == b.Extra && value.Equal(a.Msg, b.Msg) && value.Equal(a.Dests, b.Dests))
}

// Digest returns the SHA-256 of a text that spells out the state. Snapshots
// record it, so that text must never change.
func (n *Network) Digest(s *State) string {
	sum := sha256.New()
	text := fmt.Appendf(nil, "time %d\n", s.Time)
	for node := range n.Nodes {
		text = fmt.Appendf(text, "node %s range %s\n", n.Addr(node), s.Range(node))
		for i := range s.width {
			p := s.Proc(node, i)
			text = fmt.Appendf(text, "at %s\n", p.At)
			if t := p.Sending; t != nil {
				text = fmt.Appendf(text, "sending %s %s %d %d\n", t.Dests, t.Msg, t.Left, t.Extra)
			}
			for slot, v := range p.Vars {
				if v.Defined() {
					text = append(v.Append(append(append(text, n.Vars[slot].Name...), '=')), '\n')
				}
			}
		}
		sum.Write(text)
		text = text[:0]
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// A topology says who hears whom. A change makes a new one.
type topology struct {
	addrs   []value.Value
	ranges  []value.Value
	given   map[[2]int]int64 // the metrics at the start
	changed value.Value      // those set since, as a function of (from, to)
}

func newTopology(addrs []value.Value, links []Link) *topology {
	t := &topology{addrs, slices.Repeat([]value.Value{value.Empty}, len(addrs)), map[[2]int]int64{}, value.Empty}
	for _, l := range links {
		t.ranges[l.From], t.given[[2]int{l.From, l.To}] = t.ranges[l.From].Union(value.Set(addrs[l.To])), l.Metric
	}
	return t
}

func (t *topology) metric(from, to int) int64 {
	if !t.changed.IsEmpty() {
		if m := t.changed.Lookup(value.Tuple(t.addrs[from], t.addrs[to])); m.Defined() {
			return m.Int()
		}
	}
	return max(t.given[[2]int{from, to}], 1)
}

// after returns the topology after a connect or a disconnect.
func (t *topology) after(step Step) *topology {
	next := *t
	next.ranges = slices.Clone(t.ranges)
	args := step.Pick.Elems() // two nodes, then perhaps the metrics there and back
	for i, from := range args[:2] {
		to, heard := args[1-i], &next.ranges[from.Index()]
		if step.Kind == Disconnect {
			*heard = heard.Minus(value.Set(to))
		} else if *heard = heard.Union(value.Set(to)); len(args) > 2 {
			next.changed = next.changed.Store(value.Tuple(from, to), args[2+i])
		}
	}
	return &next
}
