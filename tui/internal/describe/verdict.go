package describe

import (
	"fmt"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/tui/internal/session"
)

// A Verdict says how a property fares.
type Verdict struct {
	Holds bool
	Score string // ✓, ✗, a count such as 4/6, or ? if there is an error
	Err   error
}

// Sign is Score in one cell.
func (v Verdict) Sign() string {
	if v.Err != nil {
		return v.Score
	}
	return debug.Sign(v.Holds)
}

// Judge judges a property in a machine's state.
func Judge(m session.Inspector, p awn.Property) Verdict {
	v, err := m.Eval(p.Query, awn.Home{})
	if err != nil {
		return Verdict{Score: "?", Err: err}
	}
	if p.Audited && !v.IsTrue() {
		report := m.Auditor().Report(p.Name, 0)
		return Verdict{Score: fmt.Sprintf("%d/%d", report.Good, report.Total)}
	}
	return Verdict{Holds: v.IsTrue(), Score: debug.Sign(v.IsTrue())}
}

// Stop describes a breakpoint, or a watch with the value that it sees now.
func Stop(s session.View, stop debug.Stop) string {
	switch {
	case stop.Watch != nil && stop.Disabled:
		return "display " + Watched(s, stop.Watch)
	case stop.Watch != nil:
		return "watch " + Watched(s, stop.Watch)
	case stop.Disabled:
		return s.Describe(stop) + " (disabled)"
	}
	return s.Describe(stop)
}

// StopInFull is Stop, with all of the value that a watch sees.
func StopInFull(s session.View, stop debug.Stop) string {
	if stop.Watch == nil {
		return Stop(s, stop)
	}
	v, err := s.Machine().Eval(stop.Watch, awn.Home{})
	if err != nil {
		return err.Error()
	}
	return Values(awn.Shown{Name: stop.Watch.Text, Value: v, Type: stop.Watch.Type})
}

// Watched gives an expression with its value, as in "A.sqn is 3".
func Watched(s session.View, q *awn.Query) string {
	v, err := s.Machine().Eval(q, awn.Home{})
	if err != nil {
		return q.Text + ": " + source.Cause(err)
	}
	return q.Text + " is " + v.Brief(2000)
}
