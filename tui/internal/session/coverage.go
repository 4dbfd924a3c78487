package session

import (
	"context"
	"slices"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
)

// The history does not say which calls and receives a step has passed, so counting takes a
// replay. The counts are kept every so many steps, and a later question replays only from there.

// Coverage says how often each line has been passed, by any node.
type Coverage struct {
	Lines  []debug.Line // those with a statement, in the order of the text
	index  map[debug.Line]int
	counts []int
}

// Count returns the count of a line. It is not ok for one without a statement.
func (c *Coverage) Count(line debug.Line) (count int, ok bool) {
	i, ok := c.index[line]
	if !ok {
		return 0, false
	}
	return c.counts[i], true
}

// A tally counts for one session.
type tally struct {
	net     *awn.Network
	first   Coverage          // of the first state
	counted map[*awn.Site]int // the line that each site counts for, unless an earlier one on that line does
	spacing int               // the steps between two counts that are kept
	kept    map[place][]int
}

// A place is a state, the same on all branches that share it.
type place struct {
	owner *history.Branch
	step  int
}

// ready prepares a tally for a network, unless it is for that already.
func (t *tally) ready(net *awn.Network) {
	if t.net == net {
		return
	}
	*t = tally{net: net, counted: map[*awn.Site]int{}, kept: map[place][]int{}}
	t.first.index = map[debug.Line]int{}
	for _, p := range net.Processes {
		for number := 1; number <= len(p.Lines); number++ {
			t.addLine(debug.Line{Process: p, Number: number})
		}
	}
	t.first.counts = make([]int, len(t.first.Lines))
	for _, h := range allProcesses(net) {
		root := net.Runs(h.Node).Roots[h.Proc]
		t.count(t.first.counts, awn.Passed(nil, h, root.Body, net.Start.Proc(h.Node, h.Proc).At))
	}
	t.spacing = max(256, 4*len(t.first.Lines))
}

func (t *tally) addLine(line debug.Line) {
	var firsts []*awn.Site
	for _, site := range line.Sites(t.net.Model) {
		if !slices.ContainsFunc(firsts, site.After) {
			firsts = append(firsts, site)
			t.counted[site] = len(t.first.Lines)
		}
	}
	if firsts != nil {
		t.first.index[line] = len(t.first.Lines)
		t.first.Lines = append(t.first.Lines, line)
	}
}

// Coverage counts the steps up to the cursor. It tells progress how many it has replayed.
func (v View) Coverage(ctx context.Context, progress func(step int)) (*Coverage, error) {
	v.tally.ready(v.Net)
	return v.countFrom(0, v.tally.first.counts, func(step int) error {
		progress(step)
		return ctx.Err()
	})
}

// QuickCoverage is Coverage if that takes a replay of at most some steps. Otherwise it returns nil.
func (v View) QuickCoverage(steps int) *Coverage {
	t := v.tally
	t.ready(v.Net)
	for from := v.Cursor() - v.Cursor()%t.spacing; from >= 0 && v.Cursor()-from <= steps; from -= t.spacing {
		counts := t.kept[place{v.Branch().Owner(from), from}]
		if from == 0 {
			counts = t.first.counts
		}
		if counts != nil {
			coverage, _ := v.countFrom(from, counts, func(int) error { return nil }) // the command says why it fails
			return coverage
		}
	}
	return nil
}

// countFrom goes on from the counts at some step up to the cursor. It calls pause whenever it keeps some.
func (v View) countFrom(from int, counts []int, pause func(step int) error) (*Coverage, error) {
	t, b := v.tally, v.Branch()
	coverage := t.first
	coverage.counts = slices.Clone(counts)
	var last stepUnderWay
	err := v.work.Replay(b, from, v.Cursor(), func(n int, m *awn.Machine) (err error) {
		if n > from {
			t.add(coverage.counts, &last, m)
		}
		if n%t.spacing == 0 {
			t.kept[place{b.Owner(n), n}] = slices.Clone(coverage.counts)
			err = pause(n)
		}
		if err != nil || n == v.Cursor() {
			return err
		}
		return last.begin(m, b.Step(n+1))
	})
	if err != nil {
		return nil, err
	}
	return &coverage, nil
}

// A stepUnderWay is what must be known from before a step, to count it afterwards.
type stepUnderWay struct {
	awn.Move
	passes []awn.Pass
	homes  []awn.Home  // the processes that it may move
	from   []*awn.Site // where each of those stood
}

// begin notes a step that a machine is about to take.
func (s *stepUnderWay) begin(m *awn.Machine, step awn.Step) (err error) {
	s.Move = step.Move
	s.passes, err = m.Passes(s.passes[:0], step)
	s.homes, s.from = s.homes[:0], s.from[:0]
	for _, p := range s.passes {
		s.homes = append(s.homes, p.Home)
	}
	s.homes = slices.Compact(s.homes)
	if len(s.passes) == 0 { // a tick or a move from outside may let any process enter a call
		s.homes = allProcesses(m.Network)
	}
	for _, h := range s.homes {
		s.from = append(s.from, m.Proc(h.Node, h.Proc).At)
	}
	return err
}

func allProcesses(net *awn.Network) (homes []awn.Home) {
	for node := range net.Nodes {
		for proc := range net.Runs(node).Roots {
			homes = append(homes, awn.Home{Node: node, Proc: proc})
		}
	}
	return homes
}

// add counts a step that a machine has just taken.
func (t *tally) add(counts []int, step *stepUnderWay, m *awn.Machine) {
	for i, h := range step.homes {
		from := step.from[i]
		if m.Restarts(step.Move, m.Time, h.Node) {
			from = m.Runs(h.Node).Roots[h.Proc].Body
		}
		passes := awn.Passed(step.passes, h, from, m.Proc(h.Node, h.Proc).At)
		if step.Kind == awn.Cast && h == step.Home() { // the sender's line was counted when it began to send
			passes = passes[1:]
		}
		t.count(counts, passes)
	}
}

func (t *tally) count(counts []int, passes []awn.Pass) {
	for _, p := range passes {
		if line, isCounted := t.counted[p.Site]; isCounted {
			counts[line]++
		}
	}
}
