package snapshots

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/source"
	"awndb/scenarios"
	"awndb/scenarios/document"
)

// A snapshot holds steps, not states, so opening one means running it again. The decoder
// builds the scenario, reads everything but the steps, and replays the branches in order.
// Only then does it put back the marks, the stops and the cursor.
//
// Damage before the first branch is an error. From there on it keeps what it can: a branch
// ends before a step that cannot be taken, and what depends on the lost steps is left out.
//
// Reload takes the same way with an edited model or scenario. The steps name lines of the
// saved model, so that is compiled too, to find out what has become of each line, and it
// runs too, to say which steps its policies chose; see original.go.

// A decoder rebuilds a session. What it cannot replay it leaves out, with a warning.
type decoder struct {
	*Work
	ctx        context.Context
	progress   func(string)
	edited     bool                      // the model or the scenario is not the saved one
	branches   map[int64]*history.Branch // by their IDs in the file
	broken     map[*history.Branch]bool  // those that end before their last saved step
	reader     *awn.Network              // parses the steps
	earlier    *awn.Model                // if edited, the saved one, unless that no longer checks
	newNames   map[string]string         // of the processes that the edit has renamed
	passed     map[*awn.Site]bool        // by the steps that were replayed, if there is an earlier model
	saved      *original                 // if edited, the saved model on the saved scenario, unless they are unchanged or damaged
	drifted    map[*history.Branch]int   // the first state of each that differs from the original's
	drifts     []string                  // notes on those
	strayed    bool                      // a warning says that some state is not the saved one
	textPacket string                    // see noteTextPacket
	warnings   []string

	begun    int       // the steps of all branches so far
	reported time.Time // when progress was last reported

	version  int64          // of the format
	promised int64          // the number of branches that the file should have
	guesses  []debug.Policy // those that may have chosen the steps that are written out
}

// decode reads a snapshot. A model or a scenario that is not nil replaces its own.
func decode(ctx context.Context, file *source.File, model *awn.Model, s *scenarios.Scenario, progress func(string)) (*Work, error) {
	d := &decoder{
		ctx:      ctx,
		progress: progress,
		edited:   model != nil || s != nil,
		branches: map[int64]*history.Branch{},
		broken:   map[*history.Branch]bool{},
		drifted:  map[*history.Branch]int{},
	}
	top, err := d.parse(file)
	if err != nil {
		return nil, err
	}
	if s == nil {
		s, err = scenario(top, model)
		if err != nil {
			return nil, err
		}
	}
	d.startSession(top, s)

	marks := d.readMarks(top.Get("mark"))
	stops := d.readStops(top.Get("stop"))
	cursor := d.readCursor(top)
	digest := top.Get("digest")
	branches := top.Get("branch").List()
	d.promised = top.Get("branches").Int(0, 1)
	digest.String("") // for its error, if it is no text
	if top.Err() != nil {
		return nil, top.Err()
	}

	if d.earlier != nil {
		d.saved = d.newOriginal(top)
	}
	if err := d.replayAll(branches); err != nil {
		return nil, err
	}
	if int64(len(branches)) < d.promised {
		d.warn("%s: cut short after %d of its %d branches", file.Name, len(branches), d.promised)
	}

	d.marks(marks)
	var sites []*awn.Site // what each site of the earlier model has become
	if d.earlier != nil {
		sites = d.Net.SitesFor(d.earlier)
	}
	renamed := d.noteRenamed(sites)
	rewritten := d.rewritten(sites)
	stopNotes := d.stops(stops, sites)
	notes := slices.Concat([]string{d.rulesNote()}, firstFew(renamed), firstFew(d.drifts), firstFew(rewritten), stopNotes)
	d.Note = strings.TrimSpace(strings.Join(notes, "\n"))
	if err := d.cursor(cursor, digest); err != nil {
		return nil, err
	}
	d.Warning = strings.Join(d.warnings, "\n")
	return d.Work, nil
}

// startSession makes a session on a scenario, with the saved settings and no steps yet.
// Errors are recorded in the document.
func (d *decoder) startSession(top document.Table, s *scenarios.Scenario) {
	d.Work = &Work{Session: debug.New(s.Network), Scenario: s}
	d.asSaved = !d.edited && readRules(top) == earlierRules
	d.reader = s.Network
	if d.edited {
		if saved, err := compileSaved(top); err == nil { // otherwise the line numbers must do
			d.earlier = saved
			d.reader = s.ReadingStepsOf(saved)
			d.passed = map[*awn.Site]bool{}
		}
	}
	d.origin = top.Get("origin").String("")
	d.model = top.Get("origin_model").String("")
	policy, err := debug.ParsePolicy(top.Get("policy").String("first"))
	if err != nil {
		top.Get("policy").Errorf("%v", err)
	}
	d.Policy = policy
	if d.version == 1 { // it writes out every step, whoever chose it
		d.guesses = slices.Compact([]debug.Policy{policy, {}})
	}
}

// replayAll replays the branches in order, up to the first whose keys are damaged.
// That is an error only if no branch has come before it.
func (d *decoder) replayAll(branches []document.Value) error {
	for _, b := range branches {
		if err := d.branch(b.Table("id", "parent", "fork", "note", "length", "steps")); err != nil {
			return err
		}
		if damage := b.Err(); damage != nil {
			if len(d.branches) == 0 {
				return damage
			}
			d.warn("%v\nthis branch and those after it are left out", damage)
			break
		}
	}
	return nil
}

// require warns if a table lacks a key, and says what is taken in its place.
func (d *decoder) require(t document.Table, what, key, otherwise string) {
	if at := t.At(); !t.Get(key).Exists() && t.Err() == nil {
		d.warn("%s:%d: %s has no %s, so %s", at.File.Name, at.Line(), what, key, otherwise)
	}
}

func (d *decoder) warn(format string, args ...any) {
	const most = 10
	switch {
	case len(d.warnings) < most:
		d.warnings = append(d.warnings, fmt.Sprintf(format, args...))
	case len(d.warnings) == most:
		d.warnings = append(d.warnings, "and more like these")
	}
}
