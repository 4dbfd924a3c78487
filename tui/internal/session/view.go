package session

import (
	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/value"
	"awndb/scenarios"
	"awndb/snapshots"
)

// A View shows a session, and has no way to change it. Where a method has the name of
// one of [debug.Session] or [history.History], it does the same.
type View struct {
	Net      *awn.Network
	Scenario *scenarios.Scenario

	work  *snapshots.Work
	tally *tally
}

// An Inspector is the part of an [awn.Machine] that takes no step.
type Inspector interface {
	Freeze() *awn.State

	// What can happen.
	Enabled([]awn.Move) ([]awn.Move, error)
	First() (awn.Step, error)
	Options(move awn.Move, limit int) ([]value.Value, error)
	Unconfined(awn.Move) bool
	Ignored(awn.Move) (bool, error)
	Passes([]awn.Pass, awn.Step) ([]awn.Pass, error)
	ExplainChoice(awn.Home, *awn.Site) ([]awn.Reason, error)
	Ready(awn.Home) ([]*awn.Site, error)
	Obstacles() ([]string, error)

	// What the state means.
	Eval(*awn.Query, awn.Home) (value.Value, error)
	Cell(awn.Column, awn.Home, value.Value) (value.Value, error)
	Auditor() awn.Auditor
	Follow(from, to int) (awn.Journey, error)
	Breaks(node, dest int) []string
	See(v *awn.View, node int) (value.Value, error)
	SeeWith(v *awn.View, node int, variable *awn.Var, x value.Value) (value.Value, error)
}

// Machine inspects the state at the cursor.
func (v View) Machine() Inspector { return v.work.Machine() }

// Now returns the state at the cursor.
func (v View) Now() *awn.State { return v.work.Machine().Freeze() }

// Cursor returns the number of steps that lead to that state.
func (v View) Cursor() int { return v.work.Cursor() }

// AtEnd reports whether the branch has no step after the cursor.
func (v View) AtEnd() bool { return v.work.Cursor() == v.work.Branch().Len() }

// Branch returns the current branch.
func (v View) Branch() *history.Branch { return v.work.Branch() }

// Branches returns all branches by ID.
func (v View) Branches() []*history.Branch { return v.work.Branches() }

// State returns state n of a branch.
func (v View) State(b *history.Branch, n int) (*awn.State, error) { return v.work.State(b, n) }

// Around returns the states before and after step n of the current branch.
func (v View) Around(n int) (before, after *awn.State, err error) { return v.work.Around(n) }

// Preview returns the state to which a step would lead.
func (v View) Preview(step awn.Step) (*awn.State, awn.Effect, error) { return v.work.Preview(step) }

// Policy returns how steps are chosen where the user does not.
func (v View) Policy() debug.Policy { return v.work.Policy }

// Chosen returns the step that the policy takes next.
func (v View) Chosen() (awn.Step, error) { return v.work.Choose(nil) }

// Minimal reports whether no member can be dropped from the set that a step picks.
func (v View) Minimal(step awn.Step) bool { return v.work.Minimal(step) }

// Deadlock returns the error that says why nothing is enabled.
func (v View) Deadlock() error { return v.work.Deadlock() }

// Marks returns the marks, in the order in which they were set.
func (v View) Marks() []debug.Mark { return v.work.Marks }

// MarksAt returns the marks on state n of the current branch.
func (v View) MarksAt(n int) []debug.Mark { return v.work.MarksAt(n) }

// NotesAt is MarksAt for the marks that have a note.
func (v View) NotesAt(n int) []debug.Mark { return v.work.NotesAt(n) }

// HasMark reports whether there is a mark of that name.
func (v View) HasMark(name string) bool { return v.work.HasMark(name) }

// Stops returns the breakpoints and watches.
func (v View) Stops() []debug.Stop { return v.work.Stops }

// ParseStop reads a breakpoint or a watch, without setting it.
func (v View) ParseStop(text string) (debug.Stop, error) { return v.work.ParseStop(text) }

// Describe writes a stop as ParseStop reads it.
func (v View) Describe(stop debug.Stop) string { return v.work.Describe(stop) }

// An Opening says where a session came from, and how reading it went.
type Opening struct {
	File    string // the snapshot, if it came from one that is a file
	Note    string // on what was read again
	Warning string // about what could not be replayed
}

// Opening says how the session was opened.
func (v View) Opening() Opening { return Opening{v.work.File, v.work.Note, v.work.Warning} }

// ModelPath returns where the model is read from again, or "" if it is built in.
func (v View) ModelPath() string { return v.work.ModelPath() }

// Capture takes a snapshot.
func (v View) Capture() *snapshots.Snapshot { return v.work.Capture() }

// CaptureLocal takes a snapshot that also says where this machine has the session's files.
func (v View) CaptureLocal() *snapshots.Snapshot { return v.work.CaptureLocal() }
