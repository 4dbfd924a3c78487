// Package debug runs a network as a debugger does: by a policy, up to
// breakpoints, forwards and backwards; and it says what changed, and why.
package debug

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/history"
	"awndb/awn/source"
	"awndb/awn/value"
)

// A Session is a history with the user's marks, stops and policy.
type Session struct {
	*history.History
	Marks  []Mark // to change one, replace the slice
	Stops  []Stop
	LastID int // of any stop so far
	Policy Policy

	// Progress, if set, hears from long work now and then, on the goroutine that does it.
	Progress func(string)

	// Buffers, kept so that a run need not allocate them at every step.
	moves  []awn.Move
	passes []awn.Pass

	index *markIndex
}

// New returns a session at the start of a network.
func New(net *awn.Network) *Session { return &Session{History: history.New(net)} }

// A Policy chooses steps where the user does not. The zero Policy takes the first
// option of the first transition. A random one draws from its seed and the number
// of the step alone, so going back and running again repeats the run.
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

// Choose returns the step that the policy takes next, among some enabled moves or, if nil, among all.
func (s *Session) Choose(among []awn.Move) (step awn.Step, err error) {
	m := s.Machine()
	if !s.Policy.Random {
		if among == nil {
			return m.First()
		}
		return awn.Step{Move: among[0]}, nil
	}
	r := rand.New(rand.NewPCG(s.Policy.Seed, value.Mix(s.Policy.Seed, uint64(s.Cursor()))))
	if among == nil {
		return m.Draw(r)
	}
	return m.Random(among[r.IntN(len(among))], r)
}

// Focus returns the process that took the last step that any process took, or else the first.
func (s *Session) Focus() awn.Home {
	const lookBack = 1000 // steps
	oldest := max(0, s.Cursor()-lookBack)
	for n := s.Cursor(); n > oldest; n-- {
		if move := s.Branch().Move(n); move.Kind.OfProcess() {
			return move.Home()
		}
	}
	return awn.Home{}
}
