package session

import (
	"context"
	"errors"

	"awndb/awn/debug"
	"awndb/awn/memory"
	"awndb/scenarios"
	"awndb/snapshots"
)

// A Replacement says whether another session has taken the place of one, and how.
type Replacement uint8

// The replacements.
const (
	Kept Replacement = iota
	Loaded
	Begun // by one whose first steps a command has taken
	Reloaded
	Reverted
)

// Load puts the session aside, and opens a source in its place.
func (tx *Tx) Load(ctx context.Context, name string, opts snapshots.Options) error {
	return tx.replace(Loaded, func() (*snapshots.Work, error) { return snapshots.Open(ctx, name, opts) })
}

// Begin puts the session aside for a new one, on a scenario that has the same model. fill takes its first steps.
func (tx *Tx) Begin(s *scenarios.Scenario, fill func(*debug.Session) error) error {
	current := *tx.session.current
	return tx.replace(Begun, func() (*snapshots.Work, error) {
		work := current.Beside(s)
		return work, fill(work.Session)
	})
}

// Reload puts the session aside for its replay on the files as they are now.
func (tx *Tx) Reload(ctx context.Context, opts snapshots.Options) error {
	work := *tx.session.current
	return tx.replace(Reloaded, func() (*snapshots.Work, error) { return work.Reload(ctx, opts) })
}

// Revert swaps the session with the one that was put aside.
func (tx *Tx) Revert() error {
	former := tx.session.former
	if former.work == nil {
		return errors.New("no session has been replaced")
	}
	current := aside{work: *tx.session.current}
	current.shedIfLarge()
	if err := former.restore(); err != nil {
		return errors.Join(err, current.restore())
	}
	former.work.Warning, former.work.Note = "", "" // those were about opening it
	tx.turnTo(former.work, current, Reverted)
	return nil
}

// replace puts the session aside for one that open returns. If there is no room for both, it makes some.
func (tx *Tx) replace(how Replacement, open func() (*snapshots.Work, error)) error {
	current := aside{work: *tx.session.current}
	opened, err := open()
	if errors.Is(err, memory.ErrSpent) {
		tx.session.former.shed()
		current.shed()
		opened, err = open()
	}
	if err != nil {
		if failure := current.restore(); failure != nil {
			return failure
		}
		return err
	}
	tx.session.former = aside{} // so that it does not count towards being large
	current.shedIfLarge()
	tx.turnTo(opened, current, how)
	return nil
}

func (tx *Tx) turnTo(work *snapshots.Work, former aside, how Replacement) {
	*tx.session.current = work
	tx.session.former = former
	tx.session.tally = tally{} // or it would keep the old branches
	tx.replaced = how
}

// takeBack undoes a replacement. What had been put aside before it is gone, since that has given up its room.
func (s *Session) takeBack() error {
	former := s.former
	s.former = aside{}
	*s.current = former.work
	return former.restore()
}

// An aside is a session that Revert can return to. A large one sheds what
// replaying can give again, so that it does not take the room of the next.
type aside struct {
	work   *snapshots.Work
	regain func() error // nil unless it has shed
}

func (a *aside) shed() {
	if a.work != nil && a.regain == nil {
		a.regain = a.work.Shed()
	}
}

func (a *aside) shedIfLarge() {
	if memory.Holds(memory.Budget() / 4) {
		a.shed()
	}
}

func (a *aside) restore() error {
	if a.regain == nil {
		return nil
	}
	return a.regain()
}
