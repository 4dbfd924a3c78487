package debug

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/value"
)

// A Policy chooses steps where the user does not. The zero Policy takes the first
// option of the first transition. A random one draws from its seed and the number
// of the step alone, so going back and running again repeats the run.
//
// A snapshot only counts the steps that a policy has chosen, so what it chooses must never change.
type Policy struct {
	Random bool
	Seed   uint64
}

func (p Policy) String() string {
	if p.Random {
		return fmt.Sprint("random ", p.Seed)
	}
	return "first"
}

// ParsePolicy reads "first" or "random SEED".
func ParsePolicy(text string) (Policy, error) {
	words := strings.Fields(text)
	if len(words) == 1 && words[0] == "first" {
		return Policy{}, nil
	}
	if len(words) == 2 && words[0] == "random" {
		if seed, err := strconv.ParseUint(words[1], 10, 64); err == nil {
			return Policy{Random: true, Seed: seed}, nil
		}
	}
	return Policy{}, fmt.Errorf(`found %q, want "first", or "random" and a whole number as the seed`, source.Clip(text))
}

// Choose returns the step that a policy takes in a machine's state, to which some steps have led.
func (p Policy) Choose(m *awn.Machine, taken int) (awn.Step, error) {
	if !p.Random {
		return m.First()
	}
	return m.Draw(p.dice(taken))
}

// dice returns the random numbers for the step after some others.
func (p Policy) dice(taken int) *rand.Rand {
	return rand.New(rand.NewPCG(p.Seed, value.Mix(p.Seed, uint64(taken))))
}

// Choose returns the step that the policy takes next, among some enabled moves or, if nil, among all.
func (s *Session) Choose(among []awn.Move) (step awn.Step, err error) {
	switch {
	case among == nil:
		return s.Policy.Choose(s.Machine(), s.Cursor())
	case !s.Policy.Random:
		return awn.Step{Move: among[0]}, nil
	}
	r := s.Policy.dice(s.Cursor())
	return s.Machine().Random(among[r.IntN(len(among))], r)
}

// A choice is a step, with the name of a policy that is sure to choose it again, or "".
type choice struct {
	awn.Step
	by string
}

// A namedPolicy is a policy with its name, which is not to be written anew for each step.
type namedPolicy struct {
	Policy
	name string
}

// choice returns what a policy chooses next.
func (s *Session) choice(p Policy) (choice, error) {
	step, err := p.Choose(s.Machine(), s.Cursor())
	if p.Random && !s.Machine().Repeatable() {
		return choice{Step: step}, err
	}
	if s.lastAsked.Policy != p || s.lastAsked.name == "" {
		s.lastAsked = namedPolicy{p, p.String()}
	}
	return choice{step, s.lastAsked.name}, err
}

// Retake takes a step that was chosen elsewhere, such as in a search. If one of some policies
// would choose it too, it counts as a step by that, and so takes no room in a snapshot.
func (s *Session) Retake(step awn.Step, policies ...Policy) (awn.Effect, error) {
	// Policies often agree. To start with the last one makes long passages, and spares asking the others.
	start := max(slices.Index(policies, s.lastAsked.Policy), 0)
	for i := range policies {
		chosen, err := s.choice(policies[(start+i)%len(policies)])
		if err == nil && sameStep(chosen.Step, step) {
			return s.TakeBy(chosen.by, step)
		}
	}
	return s.Take(step)
}

// sameStep reports whether a step is the one that a policy has chosen. One that was read from text has no Proc,
// and no pick for a tick that delays nobody. One from a search may have a pick where there is nothing to choose.
func sameStep(chosen, step awn.Step) bool {
	step.Proc = chosen.Proc
	if step.Kind == awn.Tick && !step.Pick.Defined() {
		step.Pick = value.Empty
	}
	samePick := !chosen.Pick.Defined() || value.Equal(chosen.Pick, step.Pick)
	return chosen.Move == step.Move && samePick
}
