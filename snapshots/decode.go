package snapshots

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/source"
	"awndb/scenarios"
	"awndb/scenarios/document"
)

// A decoder rebuilds a session. What it cannot replay it leaves out, with a warning.
type decoder struct {
	*Work
	ctx      context.Context
	progress func(string)
	edited   bool                      // the model or the scenario is not the saved one
	branches map[int64]*history.Branch // by their IDs in the file
	broken   map[*history.Branch]bool
	reader   *awn.Network       // parses the steps
	earlier  *awn.Model         // if edited, the saved one, unless that no longer checks
	passed   map[*awn.Site]bool // by the steps that were replayed, if there is an earlier model
	warnings []string
}

// decode reads a snapshot. A model or a scenario that is not nil replaces its own.
func decode(ctx context.Context, file *source.File, model *awn.Model, s *scenarios.Scenario, progress func(string)) (*Work, error) {
	d := &decoder{
		ctx: ctx, progress: progress, edited: model != nil || s != nil,
		branches: map[int64]*history.Branch{}, broken: map[*history.Branch]bool{},
	}
	top, err := d.parse(file)
	if err != nil {
		return nil, err
	}
	if s == nil {
		if s, err = scenario(top, model); err != nil {
			return nil, err
		}
	}
	d.Work = &Work{Session: debug.New(s.Network), Scenario: s}
	d.reader = s.Network
	if d.edited {
		if saved, err := awn.Compile(modelFiles(top)); err == nil { // otherwise the line numbers must do
			d.earlier, d.reader, d.passed = saved, s.ReadingStepsOf(saved), map[*awn.Site]bool{}
		}
	}
	d.origin = top.Get("origin").String("")
	d.model = top.Get("origin_model").String("")
	if d.Policy, err = debug.ParsePolicy(top.Get("policy").String("first")); err != nil {
		top.Get("policy").Errorf("%v", err)
	}
	marks, stops := readMarks(top.Get("mark")), readStops(top.Get("stop"))
	cursor := readPlace(top.Get("cursor").Table("branch", "step"))
	digest := top.Get("digest")
	branches, want := top.Get("branch").List(), top.Get("branches").Int(0, 1)
	digest.String("") // for its error, if it is no text
	if top.Err() != nil {
		return nil, top.Err()
	}
	for _, b := range branches {
		if err := d.branch(b.Table("id", "parent", "fork", "note", "length", "steps")); err != nil {
			return nil, err
		} else if err := top.Err(); err != nil {
			if len(d.branches) == 0 {
				return nil, err
			}
			d.warn("%v\nthis branch and those after it are left out", err)
			break
		}
	}
	if int64(len(branches)) < want {
		d.warn("%s: cut short after %d of its %d branches", file.Name, len(branches), want)
	}
	d.marks(marks)
	var sites []*awn.Site
	if d.earlier != nil {
		sites = d.Net.SitesFor(d.earlier)
	}
	d.Note = strings.Join(slices.Concat(d.rewritten(sites), d.stops(stops, sites)), "\n")
	if err := d.cursor(cursor, digest); err != nil {
		return nil, err
	}
	d.Warning = strings.Join(d.warnings, "\n")
	return d.Work, nil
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

const noSteps = "this snapshot is cut short: it ends before its steps"

// salvage makes do with the steps that come before the damage in a file's TOML, if there are any.
func (d *decoder) salvage(file *source.File, damage *source.Error) (document.Value, error) {
	d.warn("%v", damage)
	// The steps end at the last delimiter before the damage, or at the one before if that opens more.
	good := file.Text[:damage.At.Start]
	for range 2 {
		good = good[:max(0, strings.LastIndex(good, "'''"))]
		if !strings.Contains(good, "\nsteps = '''\n") {
			break
		}
		if doc, err := document.ParseBulk(source.NewFile(file.Name, good), "steps"); err == nil {
			return doc, nil
		}
	}
	if !strings.Contains(file.Text, "\n[[branch]]") {
		return document.Value{}, file.At(len(file.Text)).Errorf(noSteps)
	}
	return document.Value{}, damage
}

// parse reads the TOML, and checks its version and its keys.
func (d *decoder) parse(file *source.File) (top document.Table, err error) {
	doc, err := document.ParseBulk(file, "steps")
	if damage, ok := err.(*source.Error); ok {
		doc, err = d.salvage(file, damage)
	}
	if err != nil {
		return top, err
	}
	for _, e := range doc.Entries() {
		if n, _ := e.Data().(int64); strings.EqualFold(e.Key, "version") && n > version {
			return top, e.At().Errorf("this snapshot has format version %d, and this awndb reads up to %d; use a newer awndb", n, version)
		}
	}
	top = doc.Table("format", "version", "name", "origin", "origin_model", "policy", "branches", "cursor", "digest",
		"scenario", "mark", "stop", "model", "branch")
	if top.Get("branch").List() == nil && top.Err() == nil {
		return top, file.At(len(file.Text)).Errorf(noSteps)
	}
	if top.Get("version").Int(0, 1) == 0 {
		top.Get("version").Want("the format version")
	}
	return top, top.Err()
}

func modelFiles(top document.Table) (files []*source.File) {
	size := 0
	for _, item := range top.Get("model").List() {
		f := item.Table("name", "text")
		files = append(files, source.NewFile(source.Printable(f.Get("name").String("model")), f.Get("text").String("")))
		size += len(files[len(files)-1].Text)
		if size > source.MaxText {
			item.Errorf("%v", source.TooLarge("the model", source.MaxText))
		}
	}
	return files
}

// scenario builds the snapshot's own scenario, on its own model if model is nil.
func scenario(top document.Table, model *awn.Model) (s *scenarios.Scenario, err error) {
	files, text := modelFiles(top), top.Get("scenario").String("")
	if err := top.Err(); err != nil {
		return nil, err
	}
	if model == nil {
		if model, err = awn.Compile(files); err != nil {
			return nil, fmt.Errorf("%s: the model in this snapshot does not check:\n%w", source.Printable(top.At().File.Name), err)
		}
	}
	at := top.Get("scenario").At() // blank lines make the places in errors those of the snapshot
	if s, err = scenarios.ParseFilled(source.NewFile(at.File.Name, strings.Repeat("\n", at.Line())+text), model); err == nil {
		s.Name = source.Printable(top.Get("name").String(s.Name))
	}
	return s, err
}

// A place is a state, by its branch's ID in the file.
type place struct {
	branch int64
	step   int
}

func readPlace(t document.Table) place {
	return place{t.Get("branch").Int(1, 1), int(t.Get("step").Int(0, 0))}
}

// find returns the branch of a place, and whether the replay got that far.
func (d *decoder) find(p place) (b *history.Branch, ok bool) {
	b = d.branches[p.branch]
	return b, b != nil && p.step <= b.Len()
}

type savedMark struct {
	name, note, node string
	place
}

func readMarks(array document.Value) (marks []savedMark) {
	for _, item := range array.List() {
		t := item.Table("name", "note", "node", "branch", "step")
		name, note := t.Get("name").String("?"), t.Get("note").String("")
		marks = append(marks, savedMark{source.Printable(name), source.Printable(note), t.Get("node").String(""), readPlace(t)})
	}
	return marks
}

func (d *decoder) marks(marks []savedMark) {
	for _, m := range marks {
		if b, ok := d.find(m.place); ok {
			d.Marks = append(d.Marks, debug.Mark{Name: m.name, Note: m.note, Node: m.node, Branch: b.ID, Step: m.step})
		} else {
			d.warn("the mark %s is left out: its step could not be replayed", m.name)
		}
	}
}

// cursor goes to the saved position, or to where its branch broke off.
func (d *decoder) cursor(p place, digest document.Value) error {
	b, ok := d.find(p)
	if b == nil {
		b = d.Branches()[0]
	}
	if !ok && d.warnings == nil {
		d.warn("the cursor is at a step that this snapshot does not have")
	}
	if !ok || d.edited && d.broken[b] {
		return d.Goto(b, b.Len())
	}
	if err := d.Goto(b, p.step); err != nil {
		return err
	}
	if at := digest.At(); !d.edited && digest.String("") != d.Net.Digest(d.Machine().Freeze()) {
		d.warn("%s:%d: the steps lead to another state than the one that was saved; the file has been changed", at.File.Name, at.Line())
	}
	return nil
}
