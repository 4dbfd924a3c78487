package search

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/internal/gist"
	"awndb/awn/value"
)

// A run is simplified by restating it as departures from the first policy, each
// tied to a time and a node so that it keeps its meaning when others are dropped,
// and then dropping as many as leave the ending as it is.

// A departure is one of: a sender that is delayed; a pick; the order in which a node takes its steps.
type departure struct {
	spot
	pick  value.Value // the sender or the pick
	order []awn.Move
}

type spot struct {
	time int
	move awn.Move // with only a node for an order, and only a kind for a delay
	nth  int      // occurrence of the move in that instant
}

// involved returns the nodes to which the place of an enabled move in the run matters: those
// that it changes, or all while a packet is due, since each packet waits for the one before it.
func involved(m *awn.Machine, move awn.Move) (nodes []int32) {
	if m.Due() {
		for node := range m.Nodes {
			nodes = append(nodes, int32(node))
		}
		return nodes
	}
	nodes = []int32{move.Node}
	if move.Kind == awn.Cast {
		for d := range m.Proc(int(move.Node), int(move.Proc)).Sending.Dests.All() {
			nodes = append(nodes, int32(d.Index()))
		}
	}
	return nodes
}

// departures restates a run.
func departures(m *awn.Machine, steps []awn.Step) (all []departure, err error) {
	orders, count := map[spot]int{}, map[spot]int{}
	for _, step := range steps {
		here := spot{time: m.Time, move: step.Move}
		if step.Kind == awn.Tick {
			for sender := range step.Pick.All() {
				all = append(all, departure{spot: here, pick: sender})
			}
		} else {
			for _, node := range involved(m, step.Move) {
				at := spot{time: m.Time, move: awn.Move{Node: node}}
				if _, ok := orders[at]; !ok {
					orders[at] = len(all)
					all = append(all, departure{spot: at})
				}
				all[orders[at]].order = append(all[orders[at]].order, step.Move)
			}
			count[here]++
			if step.Pick.Defined() {
				all = append(all, departure{spot: spot{m.Time, step.Move, count[here]}, pick: step.Pick})
			}
		}
		if _, err := m.Apply(step); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// A guide follows the first policy, except for some departures.
type guide struct {
	m     *awn.Machine
	at    map[spot][]*departure
	done  map[*departure]int // steps of an order
	count map[spot]int
	used  map[*departure]bool
	words []string
}

func newGuide(m *awn.Machine, list []departure) *guide {
	g := &guide{m: m, at: map[spot][]*departure{}, done: map[*departure]int{}, count: map[spot]int{}, used: map[*departure]bool{}}
	for i := range list {
		g.at[list[i].spot] = append(g.at[list[i].spot], &list[i])
	}
	return g
}

// orders returns the orders that bear on a move, and one of them that wants another move first.
func (g *guide) orders(move awn.Move) (all []*departure, against *departure) {
	for _, node := range involved(g.m, move) {
		for _, d := range g.at[spot{time: g.m.Time, move: awn.Move{Node: node}}] {
			if n := g.done[d]; n < len(d.order) {
				all = append(all, d)
				if d.order[n] != move {
					against = d
				}
			}
		}
	}
	return all, against
}

func (g *guide) use(d *departure, format string, args ...any) {
	if !g.used[d] {
		g.used[d] = true
		g.words = append(g.words, fmt.Sprintf(format, args...)+fmt.Sprintf(" at time %d", g.m.Time))
	}
}

// name says whose a move is and where, and which it is if its line offers several.
func (g *guide) name(move awn.Move) string {
	site := g.m.Site(move)
	where := site.String()
	at := g.m.Proc(int(move.Node), int(move.Proc)).At
	rivals := slices.DeleteFunc(at.Alternatives(), func(s *awn.Site) bool { return s.Line != site.Line })
	if i := slices.Index(rivals, site); i >= 0 && len(rivals) > 1 {
		where += fmt.Sprintf(", alternative %d", i+1)
	}
	return fmt.Sprintf("%s's %s (%s)", g.m.Addr(int(move.Node)), move.Kind, where)
}

func (g *guide) choose(first awn.Step) (awn.Step, error) {
	if first.Kind == awn.Tick {
		return g.tick(first.Move)
	}
	moves, err := g.m.Enabled(nil)
	if err != nil {
		return first, err
	}
	i := max(0, slices.IndexFunc(moves, func(move awn.Move) bool { _, against := g.orders(move); return against == nil }))
	for _, passed := range moves[:i] {
		if _, d := g.orders(passed); d.order[g.done[d]].Kind < awn.Tick {
			g.use(d, "took %s before %s", g.name(d.order[g.done[d]]), g.name(passed))
		}
	}
	step := awn.Step{Move: moves[i]}
	orders, against := g.orders(step.Move)
	for _, d := range orders {
		g.done[d]++
		if against != nil { // the run has gone another way
			g.done[d] = len(d.order)
		}
	}
	here := spot{time: g.m.Time, move: step.Move}
	g.count[here]++
	if picks := g.at[spot{here.time, here.move, g.count[here]}]; len(picks) > 0 {
		return g.repick(step, picks[0])
	}
	return step, nil
}

func (g *guide) tick(move awn.Move) (awn.Step, error) {
	step := awn.Step{Move: move, Pick: value.Empty}
	for _, d := range g.at[spot{time: g.m.Time, move: move}] {
		more := awn.Step{Move: move, Pick: step.Pick.Union(value.Set(d.pick))}
		if ok, err := g.m.Accepts(more); err != nil {
			return step, err
		} else if ok {
			step = more
			g.use(d, "delayed %s's %s", d.pick.Key(), g.sender(d.pick).At.Action())
		}
	}
	return step, nil
}

// sender returns the process that a member of a tick's pick names: by its node, or by its node and its place.
func (g *guide) sender(name value.Value) *awn.Proc {
	node, proc := name.Key().Index(), 0
	if name.Kind() == value.TupleKind {
		proc = int(name.Elems()[1].Int()) - 1
	}
	for g.m.Proc(node, proc).Sending == nil {
		proc++
	}
	return g.m.Proc(node, proc)
}

// repick takes a departure's pick or, if its rows have changed since, the option with the same keys.
func (g *guide) repick(step awn.Step, d *departure) (awn.Step, error) {
	const tried = 64
	first, err := g.m.Options(step.Move, 1)
	if err != nil || value.Equal(first[0], d.pick) {
		return step, err
	}
	pick := d.pick
	if ok, err := g.m.Accepts(awn.Step{Move: step.Move, Pick: pick}); err != nil {
		return step, err
	} else if !ok {
		picks, err := g.m.Options(step.Move, tried)
		i := slices.IndexFunc(picks, func(p value.Value) bool { return value.Equal(p.Keys(), d.pick.Keys()) })
		if i <= 0 {
			return step, err
		}
		pick = picks[i]
	}
	step.Pick = pick
	if step.Kind != awn.Cast {
		g.use(d, "%s picked %s (%s)", g.m.Addr(int(step.Node)), gist.Contrast(gist.Of, pick, first[0])[0], g.m.Site(step.Move))
		return step, nil
	}
	var others []string
	for pair := range pick.Minus(first[0]).All() {
		others = append(others, fmt.Sprintf("%s's receive #%s", pair.Elems()[0], pair.Elems()[1]))
	}
	g.use(d, "%s went to %s", g.name(step.Move), strings.Join(others, " and "))
	return step, nil
}

// simplified returns the result with a run from which no departure can be
// dropped, or the simplest that it has when the context ends.
func simplified(ctx context.Context, goal Goal, r Result) (Result, error) {
	if r.Ending == Livelock {
		r.Steps = trimmed(r.Steps)
	}
	if r.Ending == "" || r.Ending == Livelock {
		return r, nil
	}
	m := goal.Net.NewMachine(goal.From)
	kept, err := departures(m, r.Steps)
	if err != nil {
		return r, err
	}
	goal.Within = m.Time - goal.From.Time
	try := func(ctx context.Context, list []departure) bool {
		var steps []awn.Step
		g := newGuide(m, list)
		if ending, _ := goal.play(ctx, m, &steps, g.choose); ending != r.Ending { // a run that fails is no simpler
			return false
		}
		r.Steps, r.Departures, kept = steps, g.words, nil
		for i := range list {
			if g.used[&list[i]] {
				kept = append(kept, list[i])
			}
		}
		return true
	}
	if try(ctx, nil) {
		return r, nil
	}
	if !try(context.WithoutCancel(ctx), kept) {
		return r, errors.New("internal error: the run that was found does not replay")
	}
	for size := (len(kept) + 1) / 2; size > 0 && ctx.Err() == nil; {
		before := len(kept)
		for i := 0; i < len(kept) && ctx.Err() == nil; {
			goal.report("simplifying: %d departures", len(kept))
			if !try(ctx, slices.Concat(kept[:i], kept[min(i+size, len(kept)):])) {
				i += size
			}
		}
		if size > 1 || len(kept) == before {
			size /= 2
		}
	}
	return r, nil
}
