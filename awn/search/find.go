package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"awndb/awn"
	"awndb/awn/internal/diagram"
	"awndb/awn/memory"
)

// How Find works.
//
// A network has very many states, but each of its nodes has few. So Find numbers the states of each
// node, and works out a node's steps once for each of those (graph.go). A state of the network is a
// vector of such numbers, and a set of states is a decision diagram, in which products stay folded.
//
// It goes from instant to instant. A tick, and the events that follow it, change each node by itself
// (opening.go). After that only casts cross nodes, and the tick has fixed which are due, since a
// transmission takes at least one. Between two casts each node may be anywhere that its own steps lead,
// wherever the others are. So within an instant a vector has a label for a set of states of each node, and
// stands for their product. Find applies the casts to such vectors in all orders, which meet again
// where they commute (spread.go). With a limit on departures the nodes are no longer
// free of each other, and it walks from vector to vector, on the same graphs (walk.go).
// A large instant is played in several shards, on all cores (shard.go).
//
// The settled states of each instant are judged (judge.go), and kept as a layer. To find the
// run to one of them, it goes through the instants again, from the last to the first (trace.go).

// DefaultStates is a budget of states for Find that a small machine has room for.
const DefaultStates = 2_000_000

// Unlimited is the budget with which only memory bounds Find.
const Unlimited = math.MaxInt

// Find visits all settled states within the goal's ticks, the earliest first, up
// to a budget of states. If none is a witness but some run goes wrong, it returns that run.
func Find(ctx context.Context, g Goal, budget int) (Result, error) {
	definedness := g.recordDefinedness()
	f, err := explore(ctx, g, budget)
	if err != nil {
		return Result{}, err
	}
	undefined := definedness.Report()
	r, err := f.withRun()
	r.Undefined = undefined
	return r, err
}

// explore is Find without the run.
func explore(ctx context.Context, g Goal, budget int) (*finder, error) {
	if err := errors.Join(g.checkAdditions(), g.checkForever()); err != nil {
		return nil, err
	}
	spelled := map[*awn.Site]bool{}
	for {
		f := newFinder(ctx, g, budget, spelled)
		f.search()
		if f.err != errAgain {
			return f, f.outcome()
		}
	}
}

// result returns all but the run.
func (f *finder) result() Result {
	r := Result{Ending: f.Ending, Count: f.Count, States: math.MaxInt, Time: f.Time, Cut: f.Cut, Assumed: f.assumptions()}
	r.outOfMemory = f.outOfMemory
	r.Cut = cmp.Or(r.Cut, untriedValues(r.Assumed))
	if f.Count.Cmp(big.NewInt(math.MaxInt)) < 0 {
		r.States = int(f.Count.Int64())
	}
	return r
}

// untriedValues says why a search is not exhaustive if it has given up on some open variable, or returns "".
func untriedValues(assumed []awn.Assumption) string {
	gaveUp := slices.DeleteFunc(slices.Clone(assumed), func(a awn.Assumption) bool { return !a.False && !a.Abandoned })
	if len(gaveUp) == 0 {
		return ""
	}
	first := slices.MinFunc(gaveUp, func(a, b awn.Assumption) int { return cmp.Or(a.Site.ID-b.Site.ID, a.Var.Slot-b.Var.Slot) })
	return fmt.Sprintf("a value of %s that was not tried may fit at %s", first.Var.Name, first.Site)
}

func (f *finder) assumptions() []awn.Assumption { return merged(f.assumed, f.solo.Assumed()) }

// checkForever returns an error if the goal needs clocks to be left aside, and they cannot be.
func (g *Goal) checkForever() error {
	if !g.Forever {
		return nil
	}
	if at, reads := g.Net.ClockRead(g.Formula); reads {
		return at.Errorf("within inf needs a model and a formula that read no clock, but one is read here; give a number of ticks")
	}
	return nil
}

// These unwind a search, and never leave the package.
var (
	errDone  = errors.New("done")  // Cut says why
	errAgain = errors.New("again") // a skipped pick matters after all; see graph.go
)

type finder struct {
	*Goal
	progress
	ctx    context.Context
	budget int
	work   int
	looks  int
	meter  memory.Meter

	// err is the first failure. After it, all work ends at once, and its results mean nothing.
	err error
	// lastInstant says that a budget has left out some of this instant. The rest is still judged.
	lastInstant bool
	outOfMemory bool
	tracing     bool

	solo           *awn.Solo
	assumed        []awn.Assumption // besides the solo's
	reader         *awn.Reader
	choosesByRange bool
	spelled        map[*awn.Site]bool // guards whose ignored picks must be tried all the same
	skipped        []*awn.Site        // the others, as far as they were met

	worlds  numbering[world]
	shelves []numbering[awn.Part] // the states of each node that the layers are made of
	kept    *diagram.Store
	layers  []sheet   // the states to go on from, for each instant
	lasting *workshop // serves all instants that are alike, in a search for ever
	end     spot      // of the run that Ending is about
}

// progress is what a search has found so far. The fields are those of a Result.
type progress struct {
	Ending Ending
	Count  *big.Int
	Time   int
	Cut    string
}

func newFinder(ctx context.Context, g Goal, budget int, spelled map[*awn.Site]bool) *finder {
	f := &finder{
		Goal:           &g,
		progress:       progress{Count: new(big.Int)},
		ctx:            ctx,
		budget:         budget,
		solo:           g.Net.NewSolo(),
		reader:         g.Net.NewReader(g.Formula),
		choosesByRange: g.Net.ChoosesByRange(),
		spelled:        spelled,
		worlds:         numberWorlds(g.Net),
	}
	f.kept = diagram.NewStore(len(g.Net.Nodes), f.halts)
	for range g.Net.Nodes {
		f.shelves = append(f.shelves, numberParts())
	}
	return f
}

// search goes from instant to instant.
func (f *finder) search() {
	var j *judge
	var met *record
	for index := 0; ; index++ {
		if j == nil || !f.Forever { // states of different times are never the same
			j, met = f.newJudge(), newRecord(f.kept)
		}
		f.Time = f.From.Time + index
		settled, passed := f.reach(index)
		layer := met.admit(settled)
		if f.Unsettled {
			j.judge(index, passed)
		} else {
			j.judge(index, layer)
		}

		timeIsUp := !f.Forever && index == f.Within
		mayGoOn := f.lookAround()
		if !mayGoOn || f.Ending == Witness || f.lastInstant || timeIsUp || len(layer) == 0 {
			return
		}
		f.layers = append(f.layers, layer)
	}
}

// outcome turns a failure that is only a limit into a Cut, and returns any other.
func (f *finder) outcome() error {
	err := f.err
	f.err = nil
	if errors.Is(err, memory.ErrSpent) {
		f.Cut, f.outOfMemory = err.Error(), true
		return nil
	}
	if err == nil || err == errDone {
		return nil
	}
	return failedAt(f.Time, err)
}

// normal returns the part that stands for all that the search does not tell from it.
func (f *finder) normal(p awn.Part) awn.Part {
	if f.Forever {
		return p.Timeless()
	}
	return p
}

// note keeps the first run that goes wrong.
func (f *finder) note(ending Ending, end spot) {
	if f.Ending == "" && f.err == nil {
		f.Ending, f.end = ending, end
	}
}
