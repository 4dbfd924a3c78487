package awn

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"

	"awndb/awn/value"
)

// A State is a network at one moment.
type State struct {
	Time int

	procs    []*Proc
	layout   *layout // of procs
	links    *topology
	injected int // how many of the scenario's packets have been taken

	invested int64 // the work that went into memos on the way here; it tells no states apart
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

	// Meant is the set that a unicast or a groupcast was for. Dests has those of them that have stayed
	// in range. It is undefined for a broadcast. It only explains, and tells no states apart.
	Meant value.Value
}

// Missed returns the nodes that a unicast or a groupcast was for, and will not reach. For a broadcast it is undefined.
func (s *Sending) Missed() value.Value {
	if !s.Meant.Defined() {
		return value.Value{}
	}
	return s.Meant.Minus(s.Dests)
}

// Proc returns a process of a node, counted from the left.
func (s *State) Proc(node, proc int) *Proc { return s.procs[s.place(node, proc)] }

// place returns the index in procs of a process of a node.
func (s *State) place(node, proc int) int { return s.layout.first[node] + proc }

// Var returns a variable of the leftmost process on a node that has it.
func (s *State) Var(node, slot int) value.Value {
	for _, p := range s.procsOf(node) {
		if v := p.Vars[slot]; v.Defined() {
			return v
		}
	}
	return value.Value{}
}

// Range returns the set of nodes that hear a node.
func (s *State) Range(node int) value.Value { return s.links.Range(node) }

// Metric returns the metric of a link: its last one if it has gone, and 1 if it never was.
func (s *State) Metric(from, to int) int64 { return s.links.Metric(from, to) }

// SameLinks reports whether two states share their ranges and metrics.
// It is quick, and may say no where they are merely equal.
func (s *State) SameLinks(t *State) bool { return s.links == t.links }

// copy returns a process like p that no State shares.
func (p *Proc) copy() *Proc { return &Proc{At: p.At, Vars: slices.Clone(p.Vars), Sending: p.Sending} }

func (p *Proc) sends() bool { return p.Sending != nil }

// seal gives p its hash, after which it never changes.
func (p *Proc) seal() { p.hash = p.workOutHash() }

func (p *Proc) workOutHash() uint64 {
	h := uint64(p.At.ID)
	for slot, v := range p.Vars {
		if v.Defined() {
			h += value.Mix(uint64(slot), v.Hash())
		}
	}
	if s := p.Sending; s != nil {
		h = value.Mix(h, s.Msg.Hash()+s.Dests.Hash())
		h = value.Mix(h, uint64(s.Left<<32+s.Extra))
	}
	return h | 1 // never 0
}

// sealed reports whether a State shares p, so that a machine must copy it to change it.
func (p *Proc) sealed() bool { return p.hash != 0 }

// Hash returns a number that equal states share. Snapshots record it, so it must never change.
func (s *State) Hash() uint64 {
	h := value.Mix(uint64(s.Time), uint64(s.injected))
	h = value.Mix(h, s.links.hash())
	for _, p := range s.procs {
		h = value.Mix(h, p.hash)
	}
	return h
}

// Equal reports whether two states of a network are the same.
func (s *State) Equal(t *State) bool {
	return s.Time == t.Time &&
		s.injected == t.injected &&
		slices.EqualFunc(s.procs, t.procs, (*Proc).equal) &&
		s.links.equal(t.links)
}

func (p *Proc) equal(q *Proc) bool {
	if p == q {
		return true
	}
	return p.At == q.At && slices.EqualFunc(p.Vars, q.Vars, value.Equal) && p.Sending.equal(q.Sending)
}

func (s *Sending) equal(t *Sending) bool {
	if s == nil || t == nil {
		return s == t
	}
	return s.Left == t.Left && s.Extra == t.Extra && value.Equal(s.Msg, t.Msg) && value.Equal(s.Dests, t.Dests)
}

// Digest returns the SHA-256 of a text that spells out the state. Snapshots
// of format version 1 record it, so that text must never change.
func (n *Network) Digest(s *State) string {
	sum := sha256.New()
	text := fmt.Appendf(nil, "time %d\n", s.Time)
	for node := range n.Nodes {
		text = fmt.Appendf(text, "node %s range %s\n", n.Addr(node), s.Range(node))
		for i := range s.layout.width(node) {
			text = n.appendProc(text, s.Proc(node, i))
		}
		sum.Write(text)
		text = text[:0]
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// appendProc spells out a process for Digest.
func (n *Network) appendProc(text []byte, p *Proc) []byte {
	text = fmt.Appendf(text, "at %s\n", p.At)
	if s := p.Sending; s != nil {
		text = fmt.Appendf(text, "sending %s %s %d %d\n", s.Dests, s.Msg, s.Left, s.Extra)
	}
	for slot, v := range p.Vars {
		if v.Defined() {
			text = append(text, n.Vars[slot].Name...)
			text = append(text, '=')
			text = v.Append(text)
			text = append(text, '\n')
		}
	}
	return text
}
