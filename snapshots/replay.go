package snapshots

import (
	"fmt"
	"strings"

	"awndb/awn"
	"awndb/awn/history"
	"awndb/awn/memory"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/scenarios/document"
)

// maxMemory has room for the largest file, and for both sessions while one replaces another.
const maxMemory = 6 << 30

// branch replays one branch as far as it can.
func (d *decoder) branch(t document.Table) error {
	id := t.Get("id").Int(0, 1)
	fork := int(t.Get("fork").Int(0, 0))
	length := int(t.Get("length").Int(0, 0))
	b, parent := d.Branch(), d.branches[t.Get("parent").Int(0, 1)]
	note, block := t.Get("note").String(""), t.Get("steps").Block()
	if !t.Get("steps").Exists() {
		t.Errorf("this branch is cut short: it ends before its steps")
	} else if d.branches[id] != nil {
		t.Get("id").Errorf("there is a branch %d already", id)
	}
	if t.Err() != nil {
		return nil // the caller finds it in the document
	}
	if len(d.branches) > 0 {
		if parent == nil || fork > parent.Len() {
			d.warn("branch %d is left out: the step at which it forks could not be replayed", id)
			return nil
		}
		if err := d.Goto(parent, fork); err != nil {
			return err
		}
		b = d.Fork()
	}
	d.branches[id], b.Note = b, source.Printable(note)
	return d.replay(b, id, block, length)
}

// replay takes the steps in a block of text, which should bring a branch to that length.
func (d *decoder) replay(b *history.Branch, id int64, block source.Span, length int) error {
	at, previous := block, picks{}
	for line := range strings.Lines(block.Text()) {
		at.End = at.Start + len(line)
		if d.ctx.Err() != nil {
			return fmt.Errorf("interrupted at step %d", b.Len())
		}
		if b.Len()%4096 == 4095 && memory.Live() > maxMemory {
			return at.Errorf("replaying this takes more memory than the limit of %d MiB", maxMemory>>20)
		}
		if d.progress != nil && b.Len()%4096 == 0 {
			d.progress(fmt.Sprintf("branch %d, step %d of %d", id, b.Len(), length))
		}
		if !strings.HasSuffix(line, "\n") && at.End == len(at.File.Text) {
			break // cut off, perhaps into another step
		}
		line = strings.TrimSpace(line)
		if line != "" {
			if err := d.step(strings.ReplaceAll(line, parted, apostrophes), previous); err != nil {
				d.stumble(b, at, err)
				return nil
			}
		}
		at.Start = at.End
	}
	if b.Len() < length {
		d.broken[b] = true
		d.warn("%s:%d: branch %d is cut short: step %d is missing", at.File.Name, at.Line(), id, b.Len()+1)
	}
	return nil
}

func (d *decoder) step(line string, previous picks) error {
	step, err := d.reader.ParseStep(line, previous.last)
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
	var enabled []string
	for _, move := range moves[:min(len(moves), 8)] {
		step := awn.Step{Move: move}
		if picks, _ := d.Machine().Options(move, 2); move.Kind == awn.Guard && len(picks) > 0 && len(d.Net.Binds(move)) > 0 {
			step.Pick = picks[0]
		}
		enabled = append(enabled, fmt.Sprintf("%.200s", d.Net.AppendStep(nil, step, value.Value{})))
	}
	if enabled == nil {
		enabled = []string{"nothing"}
	}
	place := fmt.Sprintf("%s:%d: ", at.File.Name, at.Line())
	if d.edited {
		place = ""
	}
	d.warn("%sbranch %d stops before step %d: %s\n  was:     %.200s\n  enabled: %s",
		place, b.ID, b.Len()+1, source.Cause(cause), at.Phrase(), strings.Join(enabled, "\n           "))
}
