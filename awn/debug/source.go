package debug

import (
	"slices"

	"awndb/awn/internal/flow"
	"awndb/awn/value"
)

// The sources of a value are the messages whose contents have flowed into it. They are found by
// a dynamic backward slice: each part of the value is followed through the steps of its process, up
// to one that has read it from a message. That message is then followed back to its appearance.

// A target is a part of the value whose sources are wanted.
type target struct {
	*flow.Flow
	focused bool // it is what the chain is about

	// If the value is a message, or a packet of them:
	message value.Value
	field   []int // the path to the field of that in which the target lies
	isField bool  // it is all of that field
}

// isPlainField reports whether a target is all of a field, and no set or list.
func (t *target) isPlainField() bool { return t.isField && !isCollection(t.Value) }

// A sourceMessage is a message that has gone into some targets.
type sourceMessage struct {
	appearance
	packet value.Value // see messagePart
	read   *moment     // the last step in which it did
	flows  []contribution
}

// A contribution is a part of a source that has flowed into a target.
type contribution struct {
	*target
	from     []int       // the path in the source
	part     value.Value // what is there
	verbatim bool        // it has only been copied, and not computed with
}

// focus returns the paths to the parts of a source that have gone into focused targets.
func (s sourceMessage) focus() (paths [][]int) {
	for _, c := range s.flows {
		if c.focused {
			paths = append(paths, c.from)
		}
	}
	return paths
}

// A thread is a place from which a value has gone into a target.
type thread struct {
	flow.Place
	*target
	verbatim bool
	isMember bool // it has gone into a member of a table or a list in the target
}

// A slicing says how far to look for sources.
type slicing struct {
	// From the step recent on, all flows count. Before that they count only if older says so, and never those into a
	// table or a list as a whole: that would be most of what the node has ever heard. If older is nil, none do.
	recent int
	older  func(thread) bool
}

// A slicer follows some targets back through one process.
type slicer struct {
	*tracer
	slicing
	proc    int
	live    []thread
	sources []*sourceMessage
}

// sources returns the messages that have gone into some parts of a value that a process has at a moment, the latest read first.
func (t *tracer) sources(now *moment, proc int, targets []*target, how slicing) []*sourceMessage {
	s := &slicer{tracer: t, slicing: how, proc: proc}
	for _, target := range targets {
		s.descend(now, target.Flow, thread{target: target, verbatim: true}, map[visit]bool{})
	}
	if s.live == nil {
		return s.sources
	}
	for m := range t.moments(now.node, now.n-1) {
		s.goOver(m)
		if s.live == nil {
			break
		}
		if len(s.sources) >= maxCandidates {
			for _, source := range s.sources {
				source.orEarlier = true
			}
			break
		}
	}
	return s.sources
}

// goOver moves the live threads to before a step.
func (s *slicer) goOver(m *moment) {
	after := s.live
	s.live = nil
	for _, th := range after {
		l := location{s.proc, th.Place}
		tooOld := m.n < s.recent && (s.older == nil || th.isMember || !s.older(th))
		if tooOld || s.isSetFromOutside(m, l) {
			continue
		}
		if f := s.flowTo(m, l); f != nil {
			s.descend(m, f, th, map[visit]bool{})
		} else {
			s.keep(th)
		}
	}
}

// A visit is a flow that descend has come to. Flows share their inputs.
type visit struct {
	*flow.Flow
	verbatim bool
}

// descend follows a thread into a flow of some step.
func (s *slicer) descend(m *moment, f *flow.Flow, th thread, visited map[visit]bool) {
	th.isMember = th.isMember || f.Kind == flow.Built && isCollection(f.Value)
	tooOld := m.n < s.recent && th.isMember
	here := visit{f, th.verbatim}
	if tooOld || visited[here] {
		return
	}
	visited[here] = true
	if f.Kind == flow.Copied {
		s.reach(traced{m, s.proc, f}, th)
		return
	}
	th.verbatim = th.verbatim && f.Kind != flow.Computed
	for _, input := range f.Inputs {
		s.descend(m, input, th, visited)
	}
}

func isCollection(v value.Value) bool { return v.Kind() == value.SetKind || v.Kind() == value.ListKind }

// reach ends a thread at a place in a message, and keeps it live at any other.
func (s *slicer) reach(copied traced, th thread) {
	part, isInMessage := s.partOfMessage(copied)
	if !isInMessage {
		th.Place = copied.From
		if s.tainted().HasAny(th.Slot) {
			s.keep(th)
		}
		return
	}
	for _, a := range s.appearances(part.message) {
		i := slices.IndexFunc(s.sources, func(known *sourceMessage) bool { return known.same(a) })
		if i < 0 {
			i = len(s.sources)
			s.sources = append(s.sources, &sourceMessage{appearance: a, packet: part.packet, read: copied.moment})
		}
		s.sources[i].flows = append(s.sources[i].flows, contribution{th.target, part.path, copied.Value, th.verbatim})
	}
}

func (s *slicer) keep(th thread) {
	same := func(other thread) bool {
		return other.target == th.target && other.verbatim == th.verbatim && other.isMember == th.isMember && other.Equal(th.Place)
	}
	if !slices.ContainsFunc(s.live, same) {
		s.live = append(s.live, th)
	}
}

func (t *tracer) tainted() *flow.Taints {
	if t.taints == nil {
		t.taints = t.Net.Taints()
	}
	return t.taints
}

// whole returns the ways in which a message may have appeared, as sources of which no part is known to matter.
func (t *tracer) whole(msg traced) (sources []*sourceMessage) {
	for _, a := range t.appearances(msg) {
		sources = append(sources, &sourceMessage{appearance: a, packet: msg.Value, read: msg.moment})
	}
	return sources
}

// where returns the sources that have a contribution which passes a test.
func where(sources []*sourceMessage, test func(contribution) bool) []*sourceMessage {
	return slices.DeleteFunc(slices.Clone(sources), func(s *sourceMessage) bool { return !slices.ContainsFunc(s.flows, test) })
}

// foremost returns those of some sources that have given most: to the focus if any has, and then to the most targets.
func foremost(sources []*sourceMessage) (best []*sourceMessage) {
	if focused := where(sources, func(c contribution) bool { return c.focused }); len(focused) > 0 {
		sources = focused
	}
	most := 0
	for _, s := range sources {
		targets := map[*target]bool{}
		for _, c := range s.flows {
			targets[c.target] = true
		}
		if len(targets) > most {
			best, most = nil, len(targets)
		}
		if len(targets) == most {
			best = append(best, s)
		}
	}
	return best
}
