package snapshots

import (
	"context"
	"fmt"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/source"
	"awndb/awn/value"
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
	warnings []string
}

// decode reads a snapshot. A model or a scenario that is not nil replaces its own.
func decode(ctx context.Context, file *source.File, model *awn.Model, s *scenarios.Scenario, progress func(string)) (*Work, error) {
	d := &decoder{ctx: ctx, progress: progress, edited: model != nil || s != nil, branches: map[int64]*history.Branch{}, broken: map[*history.Branch]bool{}}
	top, err := d.parse(file)
	if err != nil {
		return nil, err
	}
	if s == nil {
		if s, err = scenario(top, model); err != nil {
			return nil, err
		}
	}
	d.Work = &Work{Session: debug.New(s.Network), Scenario: s, origin: top.Get("origin").String(""), model: top.Get("origin_model").String("")}
	if d.Policy, err = debug.ParsePolicy(top.Get("policy").String("first")); err != nil {
		top.Get("policy").Errorf("%v", err)
	}
	branches := top.Get("branch").List()
	for _, b := range branches {
		if err := d.branch(b.Table("id", "parent", "fork", "note", "length", "steps")); err != nil {
			return nil, err
		}
	}
	if want := top.Get("branches").Int(0, 1); int64(len(branches)) < want {
		d.warn("%s: cut short after %d of its %d branches", file.Name, len(branches), want)
	}
	d.marks(top.Get("mark").List())
	d.stops(top.Get("stop").List())
	if err := d.cursor(top); err != nil {
		return nil, err
	}
	d.Warning = strings.Join(d.warnings, "\n")
	return d.Work, nil
}

func (d *decoder) warn(format string, args ...any) {
	if len(d.warnings) < 10 {
		d.warnings = append(d.warnings, fmt.Sprintf(format, args...))
	}
}

// parse reads the TOML. If the head of a later branch is damaged, it makes do with those before.
func (d *decoder) parse(file *source.File) (top document.Table, err error) {
	const heading = "\n[[branch]]"
	doc, err := document.ParseBulk(file, "steps")
	if e, ok := err.(*source.Error); ok {
		good := file.Text[:e.At.Start]
		if end := strings.LastIndex(good, "\n'''\n"); end > 0 && strings.Contains(good[:end], heading) {
			doc, err = document.ParseBulk(source.NewFile(file.Name, good[:end]+"\n'''\n"), "steps")
			d.warn("%v", e)
		}
	}
	if err != nil {
		return top, err
	}
	for _, e := range doc.Entries() {
		if n, _ := e.Data().(int64); strings.EqualFold(e.Key, "version") && n > version {
			return top, e.At().Errorf("this snapshot has format version %d, and this awndb reads up to %d; use a newer awndb", n, version)
		}
	}
	top = doc.Table("format", "version", "name", "origin", "origin_model", "policy", "branches", "cursor", "digest", "scenario", "mark", "stop", "model", "branch")
	if top.Get("version").Int(0, 1) == 0 {
		top.Get("version").Want("the format version")
	} else if top.Get("branch").List() == nil {
		return top, file.At(len(file.Text)).Errorf("this snapshot is cut short: it ends before its steps")
	}
	return top, top.Err()
}

func scenario(top document.Table, model *awn.Model) (s *scenarios.Scenario, err error) {
	var files []*source.File
	size := 0
	for _, item := range top.Get("model").List() {
		f := item.Table("name", "text")
		files = append(files, source.NewFile(source.Printable(f.Get("name").String("model")), f.Get("text").String("")))
		if size += len(files[len(files)-1].Text); size > source.MaxText {
			item.Errorf("%v", source.TooLarge("the model", source.MaxText))
		}
	}
	text := top.Get("scenario").String("")
	if err := top.Err(); err != nil {
		return nil, err
	}
	if model == nil {
		if model, err = awn.Compile(files); err != nil {
			return nil, top.Get("model").At().Errorf("the model in this snapshot does not check:\n%v", err)
		}
	}
	at := top.Get("scenario").At() // blank lines make the places in errors those of the snapshot
	if s, err = scenarios.ParseFilled(source.NewFile(at.File.Name, strings.Repeat("\n", at.Line())+text), model); err == nil {
		s.Name = source.Printable(top.Get("name").String(s.Name))
	}
	return s, err
}

// branch replays one branch as far as it can.
func (d *decoder) branch(t document.Table) error {
	id, fork, length := t.Get("id").Int(0, 1), int(t.Get("fork").Int(0, 0)), int(t.Get("length").Int(0, 0))
	b := d.Branch()
	if len(d.branches) > 0 {
		parent := d.branches[t.Get("parent").Int(0, 1)]
		if parent == nil || fork > parent.Len() || d.branches[id] != nil {
			d.warn("branch %d is left out, since the step at which it forks is", id)
			return nil
		} else if err := d.Goto(parent, fork); err != nil {
			return err
		}
		b = d.Fork()
	}
	d.branches[id], b.Note = b, source.Printable(t.Get("note").String(""))
	block, previous := t.Get("steps").Block(), picks{}
	at := block
	for line := range strings.Lines(block.Text()) {
		at.End = at.Start + len(line)
		if d.ctx.Err() != nil {
			return fmt.Errorf("interrupted at step %d", b.Len())
		} else if d.progress != nil && b.Len()%4096 == 0 {
			d.progress(fmt.Sprintf("branch %d, step %d of %d", id, b.Len(), length))
		}
		if !strings.HasSuffix(line, "\n") && at.End == len(at.File.Text) {
			break // cut off, perhaps into another step
		}
		if line = strings.TrimSpace(line); line != "" {
			if err := d.step(strings.ReplaceAll(line, parted, apostrophes), previous); err != nil {
				d.stumble(b, at, err)
				return nil
			}
		}
		at.Start = at.End
	}
	if b.Len() < length || !t.Get("length").Exists() {
		d.broken[b] = true
		d.warn("%s:%d: branch %d is cut short: step %d is missing", at.File.Name, at.Line(), id, b.Len()+1)
	}
	return nil
}

func (d *decoder) step(line string, previous picks) error {
	step, err := d.Net.ParseStep(line, previous.last)
	if err == nil {
		previous.swap(step)
		_, err = d.Take(step)
	}
	return err
}

// stumble reports a step that cannot be taken, beside those that can.
func (d *decoder) stumble(b *history.Branch, at source.Span, cause error) {
	d.broken[b] = true
	moves, _ := d.Machine().Enabled(nil) // with an error, there are none to show
	enabled := []string{"nothing"}
	for i, move := range moves[:min(len(moves), 8)] {
		step := awn.Step{Move: move}
		if picks, _ := d.Machine().Options(move, 2); move.Kind == awn.Guard && len(picks) > 0 && len(d.Net.Binds(move)) > 0 {
			step.Pick = picks[0]
		}
		enabled = append(enabled[:i], fmt.Sprintf("%.200s", d.Net.AppendStep(nil, step, value.Value{})))
	}
	place := fmt.Sprintf("%s:%d: ", at.File.Name, at.Line())
	if d.edited {
		place = ""
	}
	d.warn("%sbranch %d stops before step %d: %s\n  was:     %.200s\n  enabled: %s",
		place, b.ID, b.Len()+1, source.Cause(cause), at.Phrase(), strings.Join(enabled, "\n           "))
}

// place finds the branch and step that a table names, if they were replayed.
func (d *decoder) place(t document.Table) (b *history.Branch, step int, ok bool) {
	b, step = d.branches[t.Get("branch").Int(1, 1)], int(t.Get("step").Int(0, 0))
	return b, step, b != nil && step <= b.Len()
}

func (d *decoder) marks(list []document.Value) {
	for _, item := range list {
		t := item.Table("name", "note", "branch", "step")
		name := source.Printable(t.Get("name").String("?"))
		if b, step, ok := d.place(t); ok {
			d.Marks = append(d.Marks, debug.Mark{Name: name, Note: source.Printable(t.Get("note").String("")), Branch: b.ID, Step: step})
		} else {
			d.warn("the mark %s is left out, since its step is", name)
		}
	}
}

func (d *decoder) stops(list []document.Value) {
	for _, item := range list {
		t := item.Table("id", "command", "enabled")
		text := t.Get("command").String("")
		stop, err := d.ParseStop(text)
		if err != nil {
			d.warn("%.80q is left out: %s", text, source.Cause(err))
			continue
		}
		stop.Disabled, d.LastID = !t.Get("enabled").Bool(), max(d.LastID, int(t.Get("id").Int(1, 1))-1)
		d.AddStop(stop)
	}
}

// cursor goes to the saved position, or to where its branch broke off.
func (d *decoder) cursor(top document.Table) error {
	b, step, ok := d.place(top.Get("cursor").Table("branch", "step"))
	digest := top.Get("digest").String("")
	if err := top.Err(); err != nil {
		return err
	}
	if b == nil {
		b = d.Branches()[0]
	}
	if !ok && d.warnings == nil {
		d.warn("the cursor is at a step that this snapshot does not have")
	}
	if !ok || d.edited && d.broken[b] {
		return d.Goto(b, b.Len())
	}
	if err := d.Goto(b, step); err != nil {
		return err
	}
	if !d.edited && digest != d.Net.Digest(d.Machine().Freeze()) {
		at := top.Get("digest").At()
		d.warn("%s:%d: the steps lead to another state than the one that was saved; the file has been changed", at.File.Name, at.Line())
	}
	return nil
}
