// Package debug runs a network as a debugger does: by a policy, up to
// breakpoints, forwards and backwards; and it says what changed, and why.
package debug

import (
	"awndb/awn"
	"awndb/awn/history"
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

	index     *markIndex
	lastAsked namedPolicy
}

// New returns a session at the start of a network.
func New(net *awn.Network) *Session { return &Session{History: history.New(net)} }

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
