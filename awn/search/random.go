package search

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"awndb/awn"
	"awndb/awn/memory"
	"awndb/awn/value"
)

// checkRandom returns an error if a goal is not one for random runs.
func (g *Goal) checkRandom() error {
	switch {
	case g.Departures != nil:
		return errors.New("departures is for find; a random run may have any number")
	case g.Forever:
		return errors.New("within inf is for find; a random run needs a number of ticks")
	}
	return g.checkAdditions()
}

// A gambler plays a random run.
type gambler struct {
	m     *awn.Machine
	r     *rand.Rand
	meter memory.Meter
	pulse func(time int) // hears now and then how far the run has come

	changes, packets []int // the times of those that are still to come, ascending
}

// playRandomly makes the run that a seed and a number stand for.
func (g *Goal) playRandomly(ctx context.Context, m *awn.Machine, seed uint64, number int, trace *[]awn.Step, pulse func(time int)) (ending Ending, err error) {
	p := &gambler{m: m, r: rand.New(rand.NewPCG(seed, value.Mix(seed, uint64(number)))), pulse: pulse}
	p.changes = g.drawTimes(p.r, g.Changes)
	p.packets = g.drawTimes(p.r, g.Packets)
	err = contained(func() (err error) {
		ending, err = g.play(ctx, m, trace, p)
		return err
	})
	if err != nil && !errors.Is(err, memory.ErrSpent) {
		return "", failedAt(m.Time, err)
	}
	return ending, err
}

// drawTimes draws how many additions a run has, up to most, and a tick for each.
func (g *Goal) drawTimes(r *rand.Rand, most int) (times []int) {
	if most == 0 || g.Within == 0 {
		return nil
	}
	for range r.IntN(most + 1) {
		times = append(times, g.From.Time+1+r.IntN(g.Within))
	}
	slices.Sort(times)
	return times
}

func (p *gambler) choose(first awn.Step) (awn.Step, error) {
	if first.Kind == awn.Tick && p.m.Time%16 == 0 {
		p.pulse(p.m.Time)
	}
	if err := p.meter.Check(); err != nil {
		return awn.Step{}, err
	}
	return p.m.DrawEvenly(p.r)
}

func (p *gambler) add() (awn.Step, bool) {
	isDue := func(times []int) bool { return len(times) > 0 && times[0] == p.m.Time }
	switch {
	case isDue(p.changes):
		p.changes = p.changes[1:]
		a, b := p.drawPair()
		steps := changesBetween(p.m.Network, &p.m.State, min(a, b), max(a, b))
		return steps[p.r.IntN(len(steps))], true
	case isDue(p.packets):
		p.packets = p.packets[1:]
		node, dest := p.drawPair()
		return packetFor(p.m.Network, node, dest), true
	}
	return awn.Step{}, false
}

// drawPair draws two different nodes.
func (p *gambler) drawPair() (a, b int) {
	nodes := len(p.m.Nodes)
	a = p.r.IntN(nodes)
	return a, (a + 1 + p.r.IntN(nodes-1)) % nodes
}
