package debug

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A Change is a variable that has different values in two states.
type Change struct {
	awn.Home
	Var      *awn.Var
	Old, New value.Value // undefined where it has none
}

// Changes compares two states of a network.
func Changes(net *awn.Network, from, to *awn.State) (changes []Change) {
	for node := range net.Nodes {
		for proc := range net.Width() {
			a, b := from.Proc(node, proc), to.Proc(node, proc)
			for slot := 0; a != b && slot < len(a.Vars); slot++ {
				if !value.Equal(a.Vars[slot], b.Vars[slot]) {
					changes = append(changes, Change{awn.Home{Node: node, Proc: proc}, net.Vars[slot], a.Vars[slot], b.Vars[slot]})
				}
			}
		}
	}
	return changes
}

// A Row is a member of a set that was added (Old is undefined), removed (New is), or changed.
type Row struct{ Old, New value.Value }

// Rows compares two sets. A member that went and one that came are the same
// row if they alone have their key.
func Rows(old, now value.Value) (rows []Row) {
	added, removed := now.Diff(old)
	gone, came := removed.Members(), added.Members()
	count := map[uint64]int{}
	for _, row := range slices.Concat(gone, came) {
		count[row.Key().Hash()]++
	}
	for len(gone) > 0 || len(came) > 0 {
		switch {
		case len(gone) > 0 && len(came) > 0 && value.Equal(gone[0].Key(), came[0].Key()) && count[gone[0].Key().Hash()] == 2:
			rows, gone, came = append(rows, Row{gone[0], came[0]}), gone[1:], came[1:]
		case len(came) == 0 || len(gone) > 0 && value.Compare(gone[0], came[0]) < 0:
			rows, gone = append(rows, Row{Old: gone[0]}), gone[1:]
		default:
			rows, came = append(rows, Row{New: came[0]}), came[1:]
		}
	}
	return rows
}

// Heads returns short names for the fields of a tuple type: without the prefix that all share.
func Heads(t *types.Type) []string {
	t = t.Actual()
	heads := slices.Clone(t.Fields)
	if heads == nil {
		for _, e := range t.Elems {
			heads = append(heads, e.String())
		}
		return heads
	}
	prefix, _, _ := strings.Cut(heads[0], "_")
	if !slices.ContainsFunc(heads, func(h string) bool { return !strings.HasPrefix(h, prefix+"_") }) {
		for i := range heads {
			heads[i] = heads[i][len(prefix)+1:]
		}
	}
	return heads
}

// Count writes a number with its noun, as in "1 tick" and "2 ticks".
func Count(n int, noun string) string {
	if n != 1 && strings.HasSuffix(noun, "s") {
		noun += "es"
	} else if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

const brief = 120 // bytes of a value in a phrase

// Gist returns a value in short: rows by their keys, messages by their
// constructors with their addresses.
func Gist(v value.Value) string {
	switch v.Kind() {
	case value.ListKind:
		var parts []string
		for _, e := range v.Elems()[:min(len(v.Elems()), 8)] {
			parts = append(parts, Gist(e))
		}
		if more := len(v.Elems()) - len(parts); more > 0 {
			parts = append(parts, fmt.Sprintf("%d more", more))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case value.DataKind:
		if i := slices.IndexFunc(v.Elems(), func(e value.Value) bool { return e.Kind() == value.SetKind }); i >= 0 {
			return v.Tag().Name + "(" + v.Elems()[0].Brief(brief) + ")"
		}
	}
	return v.Keys().Brief(brief)
}

// Phrases says what has changed, in at most limit short phrases and a count of the rest.
func (c Change) Phrases(limit int) (phrases []string) {
	name := c.Var.Name
	switch {
	case !c.Old.Defined():
		return []string{fmt.Sprintf("%s = %s", name, Gist(c.New))}
	case !c.New.Defined():
		return []string{name + " is unbound"}
	case c.New.Kind() == value.ListKind:
		old, now := c.Old.Elems(), c.New.Elems()
		if n := len(now) - len(old); n > 0 && slices.EqualFunc(old, now[:len(old)], value.Equal) {
			added := Gist(value.List(now[len(old):]...))
			return []string{fmt.Sprintf("%s + %s", name, added[1:len(added)-1])}
		} else if n < 0 && slices.EqualFunc(old[-n:], now, value.Equal) {
			taken := Gist(value.List(old[:-n]...))
			return []string{fmt.Sprintf("%s − %s", name, taken[1:len(taken)-1])}
		}
		fallthrough
	case c.New.Kind() != value.SetKind:
		return []string{fmt.Sprintf("%s %s → %s", name, Gist(c.Old), Gist(c.New))}
	}
	rows := Rows(c.Old, c.New)
	for _, row := range rows[:min(len(rows), limit)] {
		switch {
		case !row.Old.Defined():
			phrases = append(phrases, fmt.Sprintf("%s + %s", name, row.New.Brief(brief)))
		case !row.New.Defined():
			phrases = append(phrases, fmt.Sprintf("%s − %s", name, row.Old.Brief(brief)))
		default:
			var fields []string
			for i, head := range Heads(c.Var.Type.Elem()) {
				if a, b := row.Old.Elems()[i], row.New.Elems()[i]; !value.Equal(a, b) {
					fields = append(fields, fmt.Sprintf("%s %s → %s", head, Gist(a), Gist(b)))
				}
			}
			phrases = append(phrases, fmt.Sprintf("%s[%s] %s", name, strings.Trim(row.New.Key().String(), "()"), strings.Join(fields, ", ")))
		}
	}
	if len(rows) > limit {
		phrases = append(phrases, fmt.Sprintf("%d more in %s", len(rows)-limit, name))
	}
	return phrases
}

// Effects says in a few phrases what a step did, given the states around it.
func Effects(net *awn.Network, step awn.Step, from, to *awn.State) (phrases []string) {
	home := step.Home()
	switch before, after := from.Proc(home.Node, home.Proc), to.Proc(home.Node, home.Proc); step.Kind {
	case awn.Tick:
		if phrases = []string{fmt.Sprintf("time %d → %d", from.Time, to.Time)}; step.Pick.Defined() && !step.Pick.IsEmpty() {
			phrases = append(phrases, "delays "+step.Pick.Brief(brief))
		}
		fallthrough
	case awn.Connect, awn.Disconnect:
		return append(phrases, LinkChanges(net, from, to)...)
	case awn.Transmit:
		return []string{"starts sending " + Gist(after.Sending.Msg)}
	case awn.Cast:
		if before.Sending.Dests.IsEmpty() {
			return []string{Gist(before.Sending.Msg) + " reaches nobody"}
		}
		return []string{fmt.Sprintf("%s reaches %s", Gist(before.Sending.Msg), strings.Trim(before.Sending.Dests.Brief(brief), "{}"))}
	}
	for _, c := range Changes(net, from, to) {
		if c.New.Defined() {
			phrases = append(phrases, c.Phrases(3)...)
		}
	}
	return phrases
}

// LinkChanges says who has come to hear whom, or ceased to.
func LinkChanges(net *awn.Network, from, to *awn.State) (phrases []string) {
	for node := 0; node < len(net.Nodes) && !from.SameLinks(to); node++ {
		old, now := from.Range(node), to.Range(node)
		for other := range old.Union(now).All() {
			link := fmt.Sprintf("link %s → %s", net.Addr(node), other)
			switch a, b := from.Metric(node, other.Index()), to.Metric(node, other.Index()); {
			case !now.Has(other):
				phrases = append(phrases, link+" is cut")
			case !old.Has(other) || a != b:
				phrases = append(phrases, fmt.Sprintf("%s has metric %d", link, b))
			}
		}
	}
	return phrases
}
