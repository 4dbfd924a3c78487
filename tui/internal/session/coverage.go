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
	none    Coverage          // with every count 0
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
	t.none.index = map[debug.Line]int{}
	for _, p := range net.Processes {
		for number := 1; number <= len(p.Lines); number++ {
			t.addLine(debug.Line{Process: p, Number: number})
		}
	}
	t.none.counts = make([]int, len(t.none.Lines))
	t.spacing = max(256, 4*len(t.none.Lines))
}

func (t *tally) addLine(line debug.Line) {
	var firsts []*awn.Site
	for _, site := range line.Sites(t.net.Model) {
		if !slices.ContainsFunc(firsts, site.After) {
			firsts = append(firsts, site)
			t.counted[site] = len(t.none.Lines)
		}
	}
	if firsts != nil {
		t.none.index[line] = len(t.none.Lines)
		t.none.Lines = append(t.none.Lines, line)
	}
}

// Coverage counts the steps up to the cursor. It tells progress how many it has replayed.
func (v View) Coverage(ctx context.Context, progress func(step int)) (*Coverage, error) {
	v.tally.ready(v.Net)
	return v.countFrom(0, v.tally.none.counts, func(step int) error {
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
			counts = t.none.counts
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
	coverage := t.none
	coverage.counts = slices.Clone(counts)
	var passes []awn.Pass
	err := v.work.Replay(b, from, v.Cursor(), func(n int, m *awn.Machine) (err error) {
		if n%t.spacing == 0 {
			t.kept[place{b.Owner(n), n}] = slices.Clone(coverage.counts)
			err = pause(n)
		}
		if err != nil || n == v.Cursor() {
			return err
		}
		step := b.Step(n + 1)
		passes, err = m.Passes(passes[:0], step)
		t.add(coverage.counts, step, passes)
		return err
	})
	if err != nil {
		return nil, err
	}
	return &coverage, nil
}

func (t *tally) add(counts []int, step awn.Step, passes []awn.Pass) {
	if step.Kind == awn.Cast && len(passes) > 0 { // the sender's line was counted when it began to send
		passes = passes[1:]
	}
	for _, p := range passes {
		if line, isCounted := t.counted[p.Site]; isCounted {
			counts[line]++
		}
	}
}
