package snapshots

import (
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/source"
	"awndb/scenarios/document"
)

// A place is a state, by its branch's ID in the file.
type place struct {
	branch int64
	step   int
}

// readPlace reads the branch and the step of a mark or of the cursor.
func (d *decoder) readPlace(t document.Table, what string) place {
	d.require(t, what, "branch", "it is on branch 1")
	d.require(t, what, "step", "it is at the start")
	return place{branch: t.Get("branch").Int(1, 1), step: int(t.Get("step").Int(0, 0))}
}

func (d *decoder) readCursor(top document.Table) place {
	d.require(top, "this snapshot", "cursor", "it opens at the start")
	if !top.Get("cursor").Exists() {
		return place{branch: 1}
	}
	return d.readPlace(top.Get("cursor").Table("branch", "step"), "the cursor")
}

// find returns the branch of a place, and whether the replay got that far.
func (d *decoder) find(p place) (b *history.Branch, ok bool) {
	b = d.branches[p.branch]
	return b, b != nil && p.step <= b.Len()
}

type savedMark struct {
	name, note, node string
	pane, row        string
	place
}

func (d *decoder) readMarks(array document.Value) (marks []savedMark) {
	for _, item := range array.List() {
		t := item.Table("name", "note", "node", "pane", "row", "branch", "step")
		d.require(t, "this mark", "name", `it is called "?"`)
		marks = append(marks, savedMark{
			name:  source.Printable(t.Get("name").String("?")),
			note:  source.Printable(t.Get("note").String("")),
			node:  t.Get("node").String(""),
			pane:  t.Get("pane").String(""),
			row:   source.Printable(t.Get("row").String("")),
			place: d.readPlace(t, "this mark"),
		})
	}
	return marks
}

// marks sets the saved marks whose steps were replayed.
func (d *decoder) marks(marks []savedMark) {
	for _, m := range marks {
		if b, ok := d.find(m.place); ok {
			d.Marks = append(d.Marks, debug.Mark{
				Name: m.name, Note: m.note, Node: m.node, Branch: b.ID, Step: m.step, Pane: m.pane, Row: m.row,
			})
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
	brokenByEdit := d.edited && d.broken[b]
	if !ok || brokenByEdit {
		return d.Goto(b, b.Len())
	}
	if err := d.Goto(b, p.step); err != nil {
		return err
	}
	if d.edited || d.strayed { // the state may well differ from the saved one
		return nil
	}
	if digest.String("") != d.cursorDigest() {
		at := digest.At()
		d.warn("%s:%d: the steps lead to another state than the one that was saved; the file has been changed",
			at.File.Name, at.Line())
	}
	return nil
}

// cursorDigest returns the digest of the current state, as the file's version of the format has it.
func (d *decoder) cursorDigest() string {
	state := d.Machine().Freeze()
	if d.version == 1 {
		return d.Net.Digest(state)
	}
	return digestOf(state.Hash()).String()
}
