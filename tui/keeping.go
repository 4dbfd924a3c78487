package tui

import (
	"fmt"
	"os"

	"awndb/awn/source"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/session"
	"awndb/tui/internal/shelf"
)

// A record says where a session is kept, and which files are its own.
type record struct {
	path    string      // on the shelf; "" until someone has worked in it
	resumed shelf.Entry // see shelf.Version
	worked  bool        // perhaps before it was resumed

	own      map[string]os.FileInfo // what it wrote or was opened from, as it was then, by real path
	snapshot string                 // the last of those that is a snapshot
}

// newRecord returns the record of a session that has just been opened.
func (a *app) newRecord() *record {
	r := &record{own: map[string]os.FileInfo{}}
	opening := a.session.View().Opening()
	info, err := os.Stat(opening.File)
	switch {
	case err != nil:
	case opening.Warning != "": // the file has what the session lacks, so it must not be replaced lightly
	case a.shelf.Has(opening.File):
		r.worked = true
		r.resumed = shelf.Entry{Path: opening.File, File: info}
		if saved := r.resumed.Head().Saved; saved.Intact() {
			r.adopt(command.Written{Path: source.Nearby(saved.Path), Snapshot: true})
		}
	default:
		r.adopt(command.Written{Path: opening.File, Snapshot: true})
	}
	return r
}

// adopt makes a file the session's own, for as long as nobody else changes it.
func (r *record) adopt(file command.Written) {
	if info, err := os.Stat(file.Path); err == nil {
		r.own[source.Real(file.Path)] = info
	}
	if file.Snapshot {
		r.snapshot = file.Path
	}
}

// saved returns the session's own snapshot, or the zero Saved.
func (r *record) saved() shelf.Saved {
	path := source.Real(r.snapshot)
	if info := r.own[path]; info != nil {
		return shelf.SavedAs(path, info)
	}
	return shelf.Saved{}
}

// reloaded returns the record of the session that reload has made of this one.
func (r *record) reloaded(opening session.Opening) *record {
	if opening.Warning != "" { // the old files have steps that this has lost
		return &record{worked: r.worked, own: map[string]os.FileInfo{}}
	}
	next := *r
	next.resumed = shelf.Entry{}
	return &next
}

// isFree reports whether writing to a path would lose nothing but an earlier state of this session.
func (r *record) isFree(path string) bool {
	_, err := os.Stat(path)
	return err != nil || shelf.Unchanged(path, r.own[source.Real(path)])
}

// account keeps the session for --resume if a command has changed it. To open one and look is no change.
func (a *app) account(out command.Outcome) {
	if out.Changes.Replaced != session.Kept {
		a.replaceRecord(out.Changes.Replaced)
		return
	}
	wrote := out.Wrote.Path != ""
	if wrote {
		a.record.adopt(out.Wrote)
	}
	worked := out.Changes.Moved || out.Changes.Annotated
	if worked {
		a.record.worked = true
	}
	if a.record.worked && (worked || wrote || out.Changes.Policy) {
		a.remember()
	}
}

// replaceRecord turns to the record of a session that has taken the place of another.
func (a *app) replaceRecord(how session.Replacement) {
	replaced := a.record
	switch how {
	case session.Loaded:
		a.record = a.newRecord()
	case session.Begun:
		a.record = a.newRecord()
		a.record.worked = true
	case session.Reloaded:
		a.record = replaced.reloaded(a.session.View().Opening())
	case session.Reverted:
		a.record = a.former
	}
	a.former = replaced
	if a.record.worked && how != session.Loaded {
		a.remember()
	}
}

func (a *app) remember() {
	r, s := a.record, a.session.View()
	if r.path == "" {
		r.path = a.shelf.NewPath(s.Scenario.Name)
	}
	a.keep(shelf.Version{Snapshot: s.CaptureLocal(), Path: r.path, Saved: r.saved(), Resumed: r.resumed})
}

// kept is the message that says how writing a session to the shelf went.
type kept struct{ err error }

func notKept(cause error) error {
	return fmt.Errorf("the session cannot be kept for --resume: %w", cause)
}

// noteKept says so when keeping begins to fail. The header has a sign for as long as it does.
func (a *app) noteKept(k kept) {
	if k.err != nil && !a.unkept {
		a.status = canvas.Bad.F("✗ %v · s saves it elsewhere", notKept(k.err))
	}
	a.unkept = k.err != nil
}
