package tui

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"awndb/awn/source"
	"awndb/snapshots"
	"awndb/tui/console"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/shelf"
)

// A record says where a session is kept, and which files are its own.
type record struct {
	work    *snapshots.Work
	path    string      // on the shelf; "" until someone has worked in it
	resumed shelf.Entry // see shelf.Version
	worked  bool        // perhaps before it was resumed

	own      map[string]os.FileInfo // what it wrote or was opened from, as it was then, by real path
	snapshot string                 // the last of those that is a snapshot
}

// newRecord returns the record of a session that has just been opened.
func (a *app) newRecord() *record {
	r := &record{work: a.Work, own: map[string]os.FileInfo{}}
	info, err := os.Stat(a.File)
	switch {
	case err != nil:
	case a.Warning != "": // the file has what the session lacks, so it must not be replaced lightly
	case a.shelf.Has(a.File):
		r.worked, r.resumed = true, shelf.Entry{Path: a.File, File: info}
		if saved := r.resumed.Head().Saved; saved.Intact() {
			r.wrote(source.Nearby(saved.Path))
		}
	default:
		r.wrote(a.File)
	}
	return r
}

// wrote makes a file the session's own, for as long as nobody else changes it.
func (r *record) wrote(path string) {
	if info, err := os.Stat(path); err == nil {
		r.own[source.Real(path)] = info
	}
	if snapshots.IsSnapshot(path) {
		r.snapshot = path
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
func (r *record) reloaded(w *snapshots.Work) *record {
	if w.Warning != "" { // the old files have steps that this has lost
		return &record{work: w, worked: r.worked, own: map[string]os.FileInfo{}}
	}
	next := *r
	next.work, next.resumed = w, shelf.Entry{}
	return &next
}

// isFree reports whether writing to a path would lose nothing but an earlier state of this session.
func (r *record) isFree(path string) bool {
	_, err := os.Stat(path)
	return err != nil || shelf.Unchanged(path, r.own[source.Real(path)])
}

// account keeps the session for --resume if a job has changed it. To open one and look is no change.
func (a *app) account(j *job) {
	wrote := j.err == nil && j.writes != ""
	if wrote {
		a.record.wrote(j.writes)
	}
	r := a.record
	switch {
	case a.Work == r.work:
		worked := a.Branch() != j.branch || a.Cursor() != j.cursor || !slices.Equal(a.Marks, j.marks) || !slices.Equal(a.Stops, j.stops)
		r.worked = r.worked || worked
		if worked || r.worked && (wrote || a.Policy != j.policy) {
			a.remember()
		}
		return
	case a.former != nil && a.Work == a.former.work:
		a.record = a.former
	case console.Name(j.line) == "reload":
		a.record = r.reloaded(a.Work)
	default:
		a.record = a.newRecord()
	}
	a.former = r
	if a.record.worked && console.Name(j.line) != "load" {
		a.remember()
	}
}

func (a *app) remember() {
	r := a.record
	if r.path == "" {
		r.path = a.shelf.NewPath(a.Scenario.Name)
	}
	a.keep(shelf.Version{Snapshot: a.CaptureLocal(), Path: r.path, Saved: r.saved(), Resumed: r.resumed})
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

// askSave offers the session's own snapshot, or else a name that is free.
func (a *app) askSave() {
	name := a.record.snapshot
	if name == "" || !a.record.isFree(name) {
		name = a.freeName(".snapshot.toml")
	}
	a.ask("save ")
	a.prompt.offer(name)
}

func (a *app) askExport() {
	a.ask("export ")
	a.prompt.offer(a.freeName(".mmd"))
}

// freeName names a file after the scenario, with a number if it would replace another session's.
func (a *app) freeName(extension string) string {
	stem := strings.ReplaceAll(a.Scenario.Name, string(os.PathSeparator), "-")
	if runtime.GOOS == "windows" {
		stem = strings.ReplaceAll(stem, ":", "-")
	}
	name := stem + extension
	for n := 2; !a.record.isFree(name); n++ {
		name = fmt.Sprintf("%s-%d%s", stem, n, extension)
	}
	return name
}

// askToReplace asks whether a job that was held back may replace a file after all.
func (a *app) askToReplace(j *job) {
	about := j.writes
	if info, err := os.Stat(j.writes); err == nil {
		about += " (" + aboutFile(info) + ")"
	}
	j.keys = nil // they were not meant as the answer
	a.open(&prompt{
		label: "replace it? y/n ", help: about + " is not this session's own", oneKey: true,
		accept: func(string) { a.start(&job{line: j.line, allowed: j.writes, script: j.script}) },
		cancel: func() { a.tell(j.writes + " stays as it is") },
	}, "")
}

// aboutFile gives the time and the size of a file.
func aboutFile(info os.FileInfo) string {
	size := fmt.Sprintf("%d kB", (info.Size()+999)/1000)
	if info.Size() >= 1e6 {
		size = fmt.Sprintf("%.1f MB", float64(info.Size())/1e6)
	}
	return info.ModTime().Format("2006-01-02 15:04") + ", " + size
}
