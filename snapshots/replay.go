package snapshots

import (
	"errors"
	"fmt"
	"strings"

	"awndb/awn"
	"awndb/awn/history"
	"awndb/awn/memory"
	"awndb/awn/source"
	"awndb/scenarios/document"
)

// How many steps a replay takes between two looks at the memory, and between two reports of progress.
const (
	claimEvery  = 512
	reportEvery = 4096
)

// branch replays one branch as far as it can.
func (d *decoder) branch(t document.Table) error {
	id := t.Get("id").Int(0, 1)
	fork := int(t.Get("fork").Int(0, 0))
	length := int(t.Get("length").Int(0, 0))
	parent := d.branches[t.Get("parent").Int(0, 1)]
	note := t.Get("note").String("")
	block := t.Get("steps").Block()
	if !t.Get("steps").Exists() {
		t.Errorf("this branch is cut short: it ends before its steps")
	} else if d.branches[id] != nil {
		t.Get("id").Errorf("there is a branch %d already", id)
	}
	if t.Err() != nil {
		return nil // the caller finds it in the document
	}

	b := d.Branch() // a session starts with its first branch; the others fork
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
	d.branches[id] = b
	b.Note = source.Printable(note)
	return d.replay(b, id, block, length)
}

// replay takes the steps in a block of text, which should bring a branch to that length.
func (d *decoder) replay(b *history.Branch, id int64, block source.Span, length int) error {
	at := block // the current line
	previous := picks{}
	for line := range strings.Lines(block.Text()) {
		at.End = at.Start + len(line)
		if d.ctx.Err() != nil {
			return fmt.Errorf("interrupted at step %d", b.Len())
		}
		if b.Len()%claimEvery == 0 {
			if err := memory.Claim(0); err != nil {
				return noRoom(b, at, err)
			}
		}
		if d.progress != nil && b.Len()%reportEvery == 0 {
			d.progress(fmt.Sprintf("branch %d, step %d of %d", id, b.Len(), length))
		}
		if !strings.HasSuffix(line, "\n") && at.End == len(at.File.Text) {
			break // cut off, perhaps into another step
		}
		line = strings.ReplaceAll(strings.TrimSpace(line), parted, apostrophes)
		if line != "" {
			step, err := d.step(line, previous)
			if errors.Is(err, memory.ErrSpent) {
				return noRoom(b, at, err)
			}
			if err != nil {
				d.stumble(b, at, line, step, err)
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

func noRoom(b *history.Branch, at source.Span, cause error) error {
	return fmt.Errorf("%s: cannot replay step %d: %w", source.Printable(at.File.Name), b.Len()+1, cause)
}

// step takes the step on a line. It returns the step too, or the zero Step if the line is none.
func (d *decoder) step(line string, previous picks) (awn.Step, error) {
	step, err := d.reader.ParseStep(line, previous.last)
	if err != nil {
		return awn.Step{}, err
	}
	previous.swap(step)
	_, err = d.Take(step)
	if _, inEvaluation := errors.AsType[*source.Error](err); inEvaluation {
		// The step may have run out of work. When it was first taken it may have followed a jump
		// in the history, which grants more. A failed step counts as a jump, so try once more.
		_, err = d.Take(step)
	}
	if err == nil && d.passed != nil {
		d.passed[d.Net.Site(step.Move)] = true
	}
	return step, err
}

// rewritten names the statements that replayed steps have taken, though their text has been edited.
// sites says what each site of the earlier model has become.
func (d *decoder) rewritten(sites []*awn.Site) (notes []string) {
	const shown = 5
	for id, site := range sites {
		if site == nil || !d.passed[site] {
			continue
		}
		old := d.earlier.Sites[id]
		if site.At.Phrase() != old.At.Phrase() {
			notes = append(notes, fmt.Sprintf("the steps at %s now take %s", withStatement(old), withStatement(site)))
		}
	}
	if len(notes) > shown {
		return append(notes[:shown], fmt.Sprintf("and %d more like these", len(notes)-shown))
	}
	return notes
}

// withStatement writes a site with the start of its text, as in "COUNT:3 [[n := n + k]]".
func withStatement(site *awn.Site) string {
	return site.String() + " " + source.Clip(site.At.Phrase())
}
