package snapshots

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
)

// The same steps may give other values on an edited model. For each branch, a note says where
// that begins. Only the variables that both versions have are compared, by their names.

// compareAtFork compares the first states of a run. A forked branch has drifted if its parent had by then.
func (r *replay) compareAtFork() {
	if parent := r.branch.Parent; parent != nil {
		if since, drifts := r.drifted[parent]; drifts && since <= r.branch.Fork {
			r.drifted[r.branch] = since
		}
		return
	}
	if !slices.Equal(r.original.Nodes, r.Net.Nodes) {
		r.drift("the nodes are not the same, or not in the same order")
		return
	}
	r.compareAll()
}

// compareAfter compares the nodes that a step may have changed.
func (r *replay) compareAfter(e awn.Effect) {
	if r.hasDrifted() {
		return
	}
	if !e.Kind.OfProcess() {
		r.compareAll()
		return
	}
	r.compare(int(e.Node))
	if e.Kind == awn.Cast {
		reached := e.Dests.Union(r.Machine().Range(int(e.Node))) // by the saved cast, or perhaps by the new one
		for dest := range reached.All() {
			r.compare(dest.Index())
		}
	}
}

func (r *replay) compareAll() {
	for node := range r.Net.Nodes {
		r.compare(node)
	}
}

func (r *replay) compare(node int) {
	if r.hasDrifted() {
		return
	}
	procs := min(len(r.original.Runs(node).Roots), len(r.Net.Runs(node).Roots))
	for proc := range procs {
		before := r.original.Proc(node, proc).Vars
		after := r.Machine().Proc(node, proc).Vars
		for _, v := range r.original.shared {
			was, is := before[v.saved.Slot], after[v.edited.Slot]
			if !v.alike(awn.Home{Node: node, Proc: proc}, was, is) {
				texts := debug.Contrast(is, was)
				r.drift(fmt.Sprintf("%s is %s, and was %s", r.nameOf(v.edited, node, proc), texts[0], texts[1]))
				return
			}
		}
	}
}

// nameOf writes a variable as A.n, with its process if one further left has it too.
func (r *replay) nameOf(v *awn.Var, node, proc int) string {
	name := fmt.Sprintf("%s.%s", r.Net.Addr(node), v.Name)
	for left := range proc {
		if r.Machine().Proc(node, left).Vars[v.Slot].Defined() {
			return fmt.Sprintf("%s in its process %d, %s,", name, proc+1, r.Net.Runs(node).Roots[proc].Name)
		}
	}
	return name
}

func (r *replay) hasDrifted() bool {
	_, drifted := r.drifted[r.branch]
	return drifted
}

// drift notes that the current state is the branch's first to differ from the saved one.
func (r *replay) drift(how string) {
	n := r.branch.Len()
	r.drifted[r.branch] = n
	where := "the run differs from the start"
	if n > 0 {
		where = fmt.Sprintf("branch %d first differs after step %d", r.id, n)
	}
	r.drifts = append(r.drifts, where+": "+how)
}

// rewritten names the statements that replayed steps have taken, though their text has been edited.
// sites says what each site of the earlier model has become.
func (d *decoder) rewritten(sites []*awn.Site) (notes []string) {
	for id, site := range sites {
		if site == nil || !d.passed[site] {
			continue
		}
		old := d.earlier.Sites[id]
		if d.isRewritten(old, site) {
			notes = append(notes, fmt.Sprintf("the steps at %s now take %s", withStatement(old), withStatement(site)))
		}
	}
	return notes
}

// isRewritten reports whether the text of a statement has changed, other than by the new name of a process that it calls.
func (d *decoder) isRewritten(old, now *awn.Site) bool {
	text := old.At.Phrase()
	if name, isRenamed := d.newNames[old.Action()]; isRenamed {
		text = name + strings.TrimPrefix(text, old.Action())
	}
	return now.At.Phrase() != text
}

// noteRenamed finds the processes that have other names than in the earlier model, and returns a note on each.
func (d *decoder) noteRenamed(sites []*awn.Site) (notes []string) {
	d.newNames = map[string]string{}
	for id, site := range sites {
		if site == nil {
			continue
		}
		was, is := d.earlier.Sites[id].Process.Name, site.Process.Name
		if was != is && d.newNames[was] == "" {
			d.newNames[was] = is
			notes = append(notes, fmt.Sprintf("the process %s is now called %s", was, is))
		}
	}
	return notes
}

// withStatement writes a site with the start of its text, as in "COUNT:3 [[n := n + k]]".
func withStatement(site *awn.Site) string {
	return site.String() + " " + source.Clip(site.At.Phrase())
}

// firstFew cuts a list of notes short.
func firstFew(notes []string) []string {
	const shown = 5
	if len(notes) <= shown {
		return notes
	}
	return append(notes[:shown], fmt.Sprintf("and %d more like these", len(notes)-shown))
}
