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

// Draw returns a random pick of a guard that has one. If neither way succeeds, it is one of [Guard.Random].
func (p *Program) Draw(env *Env, g *Guard, r *rand.Rand) Drawn {
	own := rand.New(rand.NewPCG(r.Uint64(), r.Uint64())) // so that r goes on alike, wherever the work runs out
	inputs := g.inputs(env)
	if !slices.EqualFunc(env.undrawable[g], inputs, value.Equal) {
		d, mayRetry := p.drawEvenly(env, g, own)
		if d.Pick.Defined() {
			return d
		}
		if !mayRetry {
			env.noteUndrawable(g, inputs)
		}
	}
	pick, kept := g.Random(env, r)
	return Drawn{Pick: pick, Kept: kept, Uneven: len(kept) < len(g.Binds)}
}

// noteUndrawable spares the next draws from a guard the attempts that must fail again.
func (env *Env) noteUndrawable(g *Guard, inputs []value.Value) {
	if env.undrawable == nil {
		env.undrawable = map[*Guard][]value.Value{}
	}
	env.undrawable[g] = inputs
}

// inputs returns all that the options of a guard depend on.
func (g *Guard) inputs(env *Env) []value.Value {
	inputs := []value.Value{env.Self}
	for _, v := range g.Free {
		inputs = append(inputs, env.variable(v))
	}
	return inputs
}

// drawEvenly returns a pick, or none. It then tells whether other random numbers might have given one.
func (p *Program) drawEvenly(env *Env, g *Guard, r *rand.Rand) (d Drawn, mayRetry bool) {
	in := &inspector{Program: p, env: env}
	env.open = openness{}
	for _, limit := range drawLimits {
		own := rand.New(rand.NewPCG(r.Uint64(), r.Uint64()))
		c := &blockCollector{env: env, limit: limit}
		counted := false
		in.attemptWithin(drawWork, func() {
			counted = c.collectAll(g)
			if counted {
				d.Pick = drawByRejection(env, g, c.blocks, own, limit)
			}
		})
		mayRetry = mayRetry || counted
		if d.Pick.Defined() || c.endless {
			return d, mayRetry
		}

		var picks []value.Value
		var kept []*check.Var
		listed := in.attemptWithin(drawWork, func() { picks, kept = g.Variants(env, limit+1) })
		if listed && len(picks) <= limit {
			return Drawn{Pick: picks[r.IntN(len(picks))], Kept: kept}, true
		}
	}
	return d, mayRetry
}

// drawByRejection returns a pick from some blocks of candidates, or undefined if it finds none within a limit.
func drawByRejection(env *Env, g *Guard, blocks []block, r *rand.Rand, limit int) value.Value {
	cases := g.cases()
	totals := runningTotals(blocks)
	for range limit {
		i, _ := slices.BinarySearch(totals, r.Float64()*totals[len(totals)-1])
		b := blocks[i]
		env.spend(g.Expr, effort(g.Expr)+int(b.bits))
		drawn := b.draw(env, cases[b.inCase], r)
		// A pick that fits several cases counts for the first only, as in Karp and Luby's sampler.
		if drawn && firstThatHolds(env, cases) == b.inCase {
			return g.pick(env)
		}
	}
	return value.Value{}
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

// collectAll adds the blocks of each case of a guard. It reports whether it could, and has found some.
func (b *blockCollector) collectAll(g *Guard) bool {
	b.env.begin(g.Expr)
	for i, c := range g.cases() {
		if !b.collect(i, c, c.listed) {
			return false
		}
	}
	return b.blocks != nil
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
