// Package session owns what a user works on. Anyone may look at it through a [View].
// It changes only inside [Session.Change], which undoes all of a change that fails.
package session

import (
	"errors"
	"fmt"
	"slices"

	"awndb/awn/debug"
	"awndb/snapshots"
)

// A Session is a scenario with its history, marks, stops and policy. It is for one goroutine at a time.
type Session struct {
	current **snapshots.Work // where the owner keeps it
	former  aside            // what the last load or reload replaced
	tally   tally
}

// New returns a session that nobody else has a hold on.
func New(w *snapshots.Work) *Session { return At(&w) }

// At returns a session that is kept in a variable of the caller's. Loading another changes that variable.
func At(variable **snapshots.Work) *Session { return &Session{current: variable} }

// IsAt reports whether the session is kept in a variable.
func (s *Session) IsAt(variable **snapshots.Work) bool { return s.current == variable }

// View returns a view of the session. It follows all changes but the replacement of the whole.
func (s *Session) View() View {
	w := *s.current
	return View{Net: w.Net, Scenario: w.Scenario, work: w, tally: &s.tally}
}

// A Tx is the right to change a session, for as long as one call of Change lasts.
type Tx struct {
	Debug *debug.Session // as it was when the change began, even if it has been replaced since

	session  *Session
	replaced Replacement
}

// View returns a view of the session as it is now.
func (tx *Tx) View() View { return tx.session.View() }

// Changes says what has come of a change.
type Changes struct {
	Replaced  Replacement // if it has been, the other fields are false
	Moved     bool        // the cursor is at another step, or on another branch
	Annotated bool        // the marks or the stops differ
	Policy    bool        // the policy differs
}

// Change lets do change the session. If do fails or panics, the session is as it was.
func (s *Session) Change(do func(*Tx) error) (Changes, error) {
	work := *s.current
	settings := *work.Session
	branch, cursor := work.Branch(), work.Cursor()
	undoSteps := work.Savepoint()

	tx := &Tx{Debug: work.Session, session: s}
	if err := Guard(func() error { return do(tx) }); err != nil {
		if tx.replaced != Kept {
			err = errors.Join(err, s.takeBack())
		}
		*work.Session = settings
		undoSteps()
		return Changes{}, err
	}
	if tx.replaced != Kept {
		return Changes{Replaced: tx.replaced}, nil
	}
	return Changes{
		Moved:     work.Branch() != branch || work.Cursor() != cursor,
		Annotated: !slices.Equal(work.Marks, settings.Marks) || !slices.Equal(work.Stops, settings.Stops),
		Policy:    work.Policy != settings.Policy,
	}, nil
}

// Guard runs do, and turns a panic into an error.
func Guard(do func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error, please report it: %v", r)
		}
	}()
	return do()
}
