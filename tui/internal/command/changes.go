package command

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/tui/internal/describe"
)

// verdictChanges says which properties fare otherwise in one state than in another.
func verdictChanges(net *awn.Network, from, to *awn.State) (changes []string) {
	there, here := net.NewMachine(from), net.NewMachine(to)
	for _, p := range net.Properties {
		before, now := describe.Judge(there, p).Score, describe.Judge(here, p).Score
		if now != before {
			changes = append(changes, fmt.Sprintf("%s %s → %s", p.Name, before, now))
		}
	}
	return changes
}

// phrasesShown is the number of rows of one set that a diff lists.
const phrasesShown = 50

// A worded change has its phrases.
type worded struct {
	debug.Change
	phrases []string
}

// variableChanges lists changes for people. It leaves out the clocks that have just gone on by the ticks between the states.
func variableChanges(net *awn.Network, changes []debug.Change, ticks int) (entries []describe.Entry) {
	var all []worded
	for _, ch := range changes {
		ticked := ch.Var.Slot == describe.ClockSlot && ch.New.Int()-ch.Old.Int() == int64(ticks)
		if !ticked {
			all = append(all, worded{ch, ch.Phrases(phrasesShown)})
		}
	}
	if all == nil {
		return []describe.Entry{{Text: "no variable differs, clocks aside"}}
	}
	sortByInterest(all)

	var rows [][]string
	for _, ch := range all {
		name := net.Nodes[ch.Node]
		for i, phrase := range ch.phrases {
			rows = append(rows, []string{name, phrase})
			entries = append(entries, describe.Entry{Full: func() string { return name + "  " + ch.inFull(i) }})
		}
	}
	for i, text := range strings.Split(describe.Table(rows), "\n") {
		entries[i].Text = text
	}
	return entries
}

// sortByInterest puts tables with titles first, and the few differences before the many.
func sortByInterest(all []worded) {
	size := map[*awn.Var]int{}
	for _, ch := range all {
		size[ch.Var] += len(ch.phrases)
	}
	rank := func(w worded) int {
		if w.Var.Title != "" {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(all, func(a, b worded) int {
		return cmp.Or(rank(a)-rank(b), size[a.Var]-size[b.Var], a.Var.Slot-b.Var.Slot)
	})
}

// inFull writes all that the ith phrase stands for: the variable, one of its rows, or all those that are only counted.
func (w worded) inFull(i int) string {
	if w.Old.Kind() != value.SetKind || w.New.Kind() != value.SetKind {
		return describe.Change(w.Change)
	}
	rows := debug.Rows(w.Old, w.New)[i:]
	if i < phrasesShown {
		rows = rows[:1]
	}
	var old, now []value.Value
	for _, row := range rows {
		if row.Old.Defined() {
			old = append(old, row.Old)
		}
		if row.New.Defined() {
			now = append(now, row.New)
		}
	}
	return describe.Change(debug.Change{Var: w.Var, Old: value.Set(old...), New: value.Set(now...)})
}

// controlChanges says which processes are elsewhere in two states, or are sending something else.
func controlChanges(net *awn.Network, from, to *awn.State) (entries []describe.Entry) {
	for node, name := range net.Nodes {
		for proc := range net.Runs(node).Roots {
			procs := [2]*awn.Proc{from.Proc(node, proc), to.Proc(node, proc)}
			versions := whereabouts(procs)
			if versions[0] == versions[1] {
				continue
			}
			text := fmt.Sprintf("%s was %s; is %s", name, versions[0], versions[1])
			entries = append(entries, describe.Entry{Text: text, Full: func() string { return text + sendings(net, procs) }})
		}
	}
	return entries
}

// sendings writes in full what two versions of a process are sending, each on a new line.
func sendings(net *awn.Network, procs [2]*awn.Proc) (text string) {
	for i, verb := range []string{"was", "is"} {
		if s := procs[i].Sending; s != nil {
			text += fmt.Sprintf("\n%s sending to %s: %s", verb, s.Dests, describe.Message(net, s.Msg))
		}
	}
	return text
}

// whereabouts says where two versions of a process are and what they are sending, so that what differs reads otherwise.
func whereabouts(procs [2]*awn.Proc) (texts [2]string) {
	var messages, dests [2]value.Value
	for i, p := range procs {
		if p.Sending != nil {
			messages[i], dests[i] = p.Sending.Msg, p.Sending.Dests
		}
	}
	apartOnOneLine := procs[0].At != procs[1].At && procs[0].At.String() == procs[1].At.String()
	for i, p := range procs {
		texts[i] = fmt.Sprint("at ", p.At)
		if apartOnOneLine {
			texts[i] += fmt.Sprintf(" (column %d)", column(p.At.At))
		}
		if s := p.Sending; s != nil {
			message := debug.Contrast(messages[:]...)[i]
			to := debug.Contrast(dests[:]...)[i]
			texts[i] += fmt.Sprintf(", sending %s to %s for %d to %d more ticks", message, to, s.Left, s.Left+s.Extra)
		}
	}
	return texts
}

func column(at source.Span) int { return at.Start - at.File.Line(at.Line()).Start + 1 }
