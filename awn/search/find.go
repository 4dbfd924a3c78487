package search

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"awndb/awn"
	"awndb/awn/memory"
)

// DefaultStates is the usual budget of settled states for Find.
const DefaultStates = 2_000_000

const (
	maxOptions = 1 << 14 // tried of one transition
	perSettled = 100     // states on the way, for each settled one in the budget
	maxNested  = 100_000 // choices in one instant
)

// Find visits all settled states within the goal's ticks, the earliest first, up
// to a budget of states. If none is a witness but some run goes wrong, it returns that run.
func Find(ctx context.Context, g Goal, budget int) (Result, error) {
	spelled := map[*awn.Site]bool{}
	for {
		f := &finder{Goal: g, ctx: ctx, m: g.Net.NewMachine(g.From), budget: budget, spelled: spelled}
		switch err := f.search(); {
		case err == errAgain:
			continue
		case errors.Is(err, memory.ErrSpent):
			f.Cut = err.Error()
		case err != nil && err != errDone:
			return Result{}, err
		}
		return f.result()
	}
}

// These unwind a search, and never leave the package.
var (
	errDone  = errors.New("done")  // the Result is complete
	errAgain = errors.New("again") // a skipped pick matters after all; see reduce.go
)

type finder struct {
	Goal
	Result
	ctx     context.Context
	m       *awn.Machine
	budget  int
	work    int
	meter   memory.Meter
	nested  int // calls of branch
	moves   []awn.Move
	spelled map[*awn.Site]bool // guards whose ignored picks must be tried all the same
	skipped []*awn.Site        // the others, as far as they were met

	seen    map[uint64]*visit // in this instant
	settled []*visit
	ending  *trail // the run of the Result
}

// A visit is a state at which runs may meet or part.
type visit struct {
	state *awn.State
	trail *trail
	open  bool   // runs from it are being explored, so to meet it is to go round
	alike *visit // another with the same hash
}

// A trail is a run, backwards: some steps that had no alternative, after one that had.
type trail struct {
	before *trail
	chosen awn.Step
	forced int
}

// search goes breadth first from instant to instant, and depth first within each.
func (f *finder) search() error {
	f.seen, f.Time = map[uint64]*visit{}, f.From.Time
	err := f.explore(f.From, &trail{}, 0)
	for err == nil && f.Time-f.From.Time < f.Within && len(f.settled) > 0 {
		layer := f.settled
		f.seen, f.settled, f.Time = map[uint64]*visit{}, nil, f.Time+1
		for i, v := range layer {
			f.m.Reset(v.state)
			ticks, err := f.options(nil, awn.Move{Kind: awn.Tick})
			if err == nil {
				err = f.branch(v, ticks, 0)
			}
			layer[i] = nil
			if err != nil {
				return err
			}
		}
	}
	return err
}

// successors appends the steps that must be tried in the machine's state.
// Of a tick it gives only one: the others wait for the next instant.
func (f *finder) successors(steps []awn.Step) (_ []awn.Step, err error) {
	if f.moves, err = f.m.Enabled(f.moves[:0]); err != nil || len(f.moves) == 0 {
		return steps, err
	}
	for _, move := range persistent(f.m, f.moves) {
		one, err := f.oneSuffices(move)
		if err != nil {
			return nil, err
		}
		if one {
			steps = append(steps, awn.Step{Move: move})
		} else if steps, err = f.options(steps, move); err != nil {
			return nil, err
		}
	}
	return steps, nil
}

// oneSuffices reports whether the first option of an enabled move stands for all.
func (f *finder) oneSuffices(move awn.Move) (bool, error) {
	if move.Kind == awn.Assign || move.Kind == awn.Tick {
		return true, nil
	}
	site := f.Net.Site(move)
	if move.Kind != awn.Guard || f.spelled[site] {
		return false, nil
	}
	ignored, err := f.m.Ignored(move)
	if ignored && !slices.Contains(f.skipped, site) {
		f.skipped = append(f.skipped, site)
	}
	return ignored, err
}

// options appends a step for each option of an enabled move.
func (f *finder) options(steps []awn.Step, move awn.Move) ([]awn.Step, error) {
	picks, err := f.m.Variants(move, maxOptions+1)
	if len(picks) > maxOptions {
		picks = picks[:maxOptions]
		f.Cut = fmt.Sprintf("a %s has more options than the limit of %d", move.Kind, maxOptions)
	}
	for _, pick := range picks {
		steps = append(steps, awn.Step{Move: move, Pick: pick})
	}
	return steps, err
}

func (f *finder) branch(v *visit, steps []awn.Step, depth int) error {
	f.nested++
	defer func() { f.nested-- }()
	for _, step := range steps {
		if err := f.explore(v.state, &trail{before: v.trail, chosen: step}, depth+1); err != nil {
			return err
		}
	}
	return nil
}

// explore takes the trail's chosen step from a state, and goes on to all settled
// states that follow in that instant. depth counts the steps since the last tick.
func (f *finder) explore(from *awn.State, t *trail, depth int) (err error) {
	f.m.Reset(from)
	var buffer [8]awn.Step
	var passed []*visit
	defer func() {
		for _, v := range passed {
			v.open = false
		}
	}()
	for step := t.chosen; ; t.forced, depth = t.forced+1, depth+1 {
		if err := f.spend(); err != nil {
			return err
		}
		if step.Kind != 0 {
			if _, err := f.m.Apply(step); err != nil {
				return err
			}
		}
		steps, err := f.successors(buffer[:0])
		switch {
		case err != nil:
			return err
		case len(steps) == 0:
			f.note(Deadlock, t)
			return nil
		case depth > f.Net.Endless() || f.nested > maxNested:
			f.note(Livelock, t)
			f.Cut = fmt.Sprintf("a run took %d steps with no tick", depth)
			return errDone
		}
		const stride = 256 // forced steps between looks for a cycle
		step = steps[0]
		if len(steps) == 1 && step.Kind != awn.Tick && t.forced%stride != stride-1 {
			continue
		}
		v, fresh := f.meet(t)
		switch {
		case !fresh && v.open:
			f.note(Livelock, t)
			return nil
		case !fresh:
			return nil
		case step.Kind == awn.Tick:
			return f.settle(v)
		}
		v.open = true
		passed = append(passed, v)
		if len(steps) > 1 {
			return f.branch(v, steps, depth)
		}
	}
}

// meet returns the visit for the machine's state.
func (f *finder) meet(t *trail) (v *visit, fresh bool) {
	s := f.m.Freeze()
	for v = f.seen[s.Hash()]; v != nil; v = v.alike {
		if v.state.Equal(s) {
			return v, false
		}
	}
	v = &visit{state: s, trail: t, alike: f.seen[s.Hash()]}
	f.seen[s.Hash()] = v
	return v, true
}

// settle judges a settled state, and keeps it for the next instant.
func (f *finder) settle(v *visit) error {
	for _, guard := range f.skipped {
		for node := range f.Net.Nodes {
			for proc := range f.Net.Runs(node).Roots {
				if v.state.Proc(node, proc).At.After(guard) {
					f.spelled[guard] = true
					return errAgain
				}
			}
		}
	}
	if f.States == f.budget {
		f.Cut = "the budget of states is spent"
		return errDone
	}
	f.States++
	f.settled = append(f.settled, v)
	ok, err := f.holds(f.m)
	if ok {
		f.Ending, f.ending = Witness, v.trail
		return errDone
	}
	return err
}

// note keeps the first run that goes wrong.
func (f *finder) note(ending Ending, t *trail) {
	if f.Ending == "" {
		f.Ending, f.ending = ending, t
	}
}

// spend counts a step, and returns an error once a budget is spent or the context ends.
func (f *finder) spend() error {
	f.work++
	if f.ctx.Err() != nil {
		f.Cut = "interrupted"
		return errDone
	}
	if len(f.seen)/perSettled > max(f.budget, 1000) {
		f.Cut = "the budget of states is spent on those within one instant"
		return errDone
	}
	if f.work%4096 == 0 {
		f.report("%d states, time %d, %d MiB", f.States, f.Time, memory.Live()>>20)
	}
	return f.meter.Check()
}

// result spells out the trail that was found, and simplifies it.
func (f *finder) result() (Result, error) {
	f.Assumed = f.m.Assumed()
	f.seen, f.settled = nil, nil
	var trails []*trail
	for t := f.ending; t != nil; t = t.before {
		trails = append(trails, t)
	}
	f.m.Reset(f.From)
	for _, t := range slices.Backward(trails) {
		for i, step := 0, t.chosen; i <= t.forced; i++ {
			if i > 0 {
				steps, err := f.successors(nil)
				if err != nil {
					return Result{}, err
				}
				step = steps[0]
			}
			if step.Kind != 0 {
				e, err := f.m.Apply(step)
				if err != nil {
					return Result{}, err
				}
				f.Steps = append(f.Steps, e.Step)
			}
		}
	}
	return simplified(f.ctx, f.Goal, f.Result)
}
