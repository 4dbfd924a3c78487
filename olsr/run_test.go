package olsr_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/scenarios"
)

// A run is a machine that fails its test on any error.
type run struct {
	*awn.Machine
	t      *testing.T
	choose func(awn.Step) awn.Step // turns the first step into the one to take
	took   func(awn.Effect)
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// start opens a built-in scenario, a formula, or the text of a scenario.
func start(t *testing.T, scenario string) *run {
	var s *scenarios.Scenario
	if strings.Contains(scenario, "=") {
		s = must(scenarios.Parse(source.NewFile("scenario", scenario), "", nil))
	} else {
		s = must(scenarios.Open(scenario, nil))
	}
	return on(t, s)
}

func on(t *testing.T, s *scenarios.Scenario) *run {
	return &run{
		Machine: s.NewMachine(s.Start),
		t:       t,
		choose:  func(first awn.Step) awn.Step { return first },
		took:    func(awn.Effect) {},
	}
}

// until runs to the settled state at a time.
func (r *run) until(time int) *run {
	for {
		step := must(r.First())
		if step.Kind == awn.Tick && r.Time >= time {
			return r
		}
		effect := must(r.Apply(r.choose(step)))
		r.took(effect)
	}
}

func (r *run) randomly(rng *rand.Rand) *run {
	r.choose = func(awn.Step) awn.Step {
		moves := must(r.Enabled(nil))
		return must(r.Random(moves[rng.IntN(len(moves))], rng))
	}
	return r
}

// picks makes routers take the MPRs that a formula about lt selects, where that is an option.
func (r *run) picks(formula string, lines ...string) *run {
	q := must(r.Query("{lt in ls | L_status(lt, now) = SYMMETRIC & "+formula+"}", nil))
	r.choose = func(step awn.Step) awn.Step {
		if step.Kind == awn.Guard && slices.Contains(lines, r.Site(step.Move).String()) {
			other := awn.Step{Move: step.Move, Pick: must(r.Eval(q, step.Home()))}
			if must(r.Accepts(other)) {
				return other
			}
		}
		return step
	}
	return r
}

func (r *run) eval(text string) value.Value {
	return must(r.Eval(must(r.Query(text, nil)), awn.Home{}))
}

func (r *run) want(text, want string) {
	r.t.Helper()
	if got := r.eval(text).String(); got != want {
		r.t.Errorf("at time %d, %s is\n     %s,\nwant %s", r.Time, text, got, want)
	}
}
