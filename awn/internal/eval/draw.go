package eval

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/lazy"
	"awndb/awn/value"
)

// Draw gives every option of a guard the same chance, however the guard is written. It has two ways.
//
// Rejection sampling draws from a larger set of candidates that is easy to count (see candidates.go), until
// the guard accepts one. That is quick unless the options are rare among those. Listing is quick unless they
// are many. So the two take turns, with growing limits. Each is uniform if it succeeds, and so the result is.

// drawLimits has, for each turn, the most candidates that are drawn and the most options that are listed.
// They are counts, and not amounts of work, which depend on the memos: a seed must give the same run on any machine.
var drawLimits = []int{1 << 8, 1 << 12, 1 << 18}

// drawWork bounds the work of one turn.
const drawWork = maxWork / 2

// A Drawn is a random pick.
type Drawn struct {
	Pick   value.Value
	Kept   []*check.Var // the open variables, which have kept their first values
	Uneven bool         // the options were too many to list and too hard to count, so some were likelier than others
}

// Draw returns a random one of the Variants of a guard that has some.
func (p *Program) Draw(env *Env, g *Guard, r *rand.Rand) (d Drawn) {
	in := &inspector{Program: p, env: env}
	env.open = openness{}
	for _, limit := range drawLimits {
		endless := false
		own := rand.New(rand.NewPCG(r.Uint64(), r.Uint64())) // so that r goes on alike, wherever the work runs out
		in.attemptWithin(drawWork, func() { d.Pick, endless = drawByRejection(env, g, own, limit) })
		if d.Pick.Defined() {
			return d
		}
		if endless {
			break
		}

		var picks []value.Value
		listed := in.attemptWithin(drawWork, func() { picks, d.Kept = g.Variants(env, limit+1) })
		if listed && len(picks) <= limit {
			d.Pick = picks[r.IntN(len(picks))]
			return d
		}
	}
	d.Pick, d.Kept = g.Random(env, r)
	d.Uneven = len(d.Kept) < len(g.Binds)
	return d
}

// drawByRejection returns a pick, or undefined if it finds none within a limit. It also tells if the candidates have no end.
func drawByRejection(env *Env, g *Guard, r *rand.Rand, limit int) (pick value.Value, endless bool) {
	cases := g.cases()
	if cases == nil {
		return pick, false
	}
	env.begin(g.Expr)
	c := &blockCollector{env: env, limit: limit}
	for i, candidates := range cases {
		if !c.collect(i, candidates, candidates.listed) {
			return pick, c.endless
		}
	}
	if c.blocks == nil {
		return pick, false
	}

	totals := runningTotals(c.blocks)
	for range limit {
		i, _ := slices.BinarySearch(totals, r.Float64()*totals[len(totals)-1])
		b := c.blocks[i]
		env.spend(g.Expr, effort(g.Expr)+int(b.bits))
		drawn := b.draw(env, cases[b.inCase], r)
		// A pick that fits several cases counts for the first only, as in Karp and Luby's sampler.
		if drawn && firstThatHolds(env, cases) == b.inCase {
			return g.pick(env), false
		}
	}
	return pick, false
}

// firstThatHolds returns the place of the first case that the values in the frame make true, or -1.
func firstThatHolds(env *Env, cases []*candidates) int {
	return slices.IndexFunc(cases, func(c *candidates) bool { return c.holds(env) })
}

// A block is the candidates of one case in which the listed variables have certain values.
type block struct {
	inCase   int
	frame    []value.Value  // with those values
	samplers []lazy.Sampler // for each of the generators that are drawn
	bits     float64        // the logarithm to base 2 of its size
}

// draw puts a random candidate in the frame. It reports whether all patterns have matched.
func (b block) draw(env *Env, c *candidates, r *rand.Rand) bool {
	copy(env.frame, b.frame)
	for i, g := range c.drawn {
		var x value.Value
		if g.isEquation {
			x = g.source(env)
		} else {
			x = b.samplers[i].Draw(r)
		}
		if !x.Defined() {
			return false
		}
		if !g.match(env, x) {
			return false
		}
	}
	return true
}

// runningTotals returns, for each block, its size and that of those before it, with the largest counting as 1.
func runningTotals(blocks []block) (totals []float64) {
	largest := slices.MaxFunc(blocks, func(a, b block) int { return cmp.Compare(a.bits, b.bits) })
	total := 0.0
	for _, b := range blocks {
		total += math.Exp2(b.bits - largest.bits)
		totals = append(totals, total)
	}
	return totals
}

// A blockCollector lists the blocks of a guard that are not empty.
type blockCollector struct {
	env     *Env
	limit   int // the values that it may still try
	blocks  []block
	endless bool
}

// collect adds the blocks for each value of the generators that are left to list. It reports whether it could.
func (b *blockCollector) collect(inCase int, c *candidates, left []generator) bool {
	if len(left) == 0 {
		return b.add(inCase, c)
	}
	for x := range left[0].values(b.env) {
		b.limit--
		if b.limit < 0 {
			return false
		}
		matches := left[0].match(b.env, x)
		if matches && !b.collect(inCase, c, left[1:]) {
			return false
		}
	}
	return true
}

// add adds the block for the values in the frame. It reports whether that has an end.
func (b *blockCollector) add(inCase int, c *candidates) bool {
	if !c.listedFit(b.env) {
		return true
	}
	added := block{inCase: inCase, samplers: make([]lazy.Sampler, len(c.drawn))}
	for i, g := range c.drawn {
		if g.isEquation {
			continue
		}
		sampler, finite := lazy.Uniform(g.source(b.env))
		if !finite {
			b.endless = true
			return false
		}
		added.samplers[i] = sampler
		added.bits += sampler.Bits
	}
	if !math.IsInf(added.bits, -1) {
		added.frame = slices.Clone(b.env.frame)
		b.blocks = append(b.blocks, added)
	}
	return true
}
