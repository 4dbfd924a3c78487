package debug

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/internal/gist"
	"awndb/awn/types"
	"awndb/awn/value"
)

// Heads returns short names for the fields of a tuple type: without the prefix that all share.
// For L_oip and L_time they are oip and time. Fields without names go by their types.
func Heads(t *types.Type) []string { return gist.Heads(t) }

// Unfold writes all of a value of some type, which may be nil, with the names of its fields.
// What is longer than a width has its parts on lines of their own.
func Unfold(v value.Value, t *types.Type, width int) string { return gist.Unfold(v, t, width) }

// Gist returns a value in short: wide rows by their keys, long messages without
// their sets, long lists by their ends. "…" marks what is left out.
func Gist(v value.Value) string { return gist.Of(v) }

// Contrast returns the Gist of each of some values of one type. Those that differ
// never read alike: they are written by the part in which they do.
func Contrast(values ...value.Value) []string { return gist.Contrast(gist.Of, values...) }

// A Legend gives the gists of values that are shown one after another. The zero Legend is ready.
type Legend struct{ legend gist.Legend }

// Gist returns that of v, with "#2" after it if v is the second value to have it, and so on.
func (l *Legend) Gist(v value.Value) string { return l.legend.Number(gist.Of(v), v) }

// arrow writes how a value has changed.
func arrow(old, now value.Value) string { return strings.Join(Contrast(old, now), " → ") }

// Phrases says what has changed, in at most limit short phrases and a count of the rest.
func (c Change) Phrases(limit int) (phrases []string) {
	name := c.Var.Name
	switch {
	case !c.Old.Defined():
		return []string{fmt.Sprintf("%s = %s", name, Gist(c.New))}
	case !c.New.Defined():
		return []string{name + " is unbound"}
	case c.New.Kind() != value.SetKind:
		return []string{c.phrase()}
	}
	rows := Rows(c.Old, c.New)
	shown := rows[:min(len(rows), limit)]
	var values []value.Value
	for _, row := range shown {
		values = append(values, cmp.Or(row.New, row.Old))
	}
	for i, text := range Contrast(values...) {
		phrases = append(phrases, shown[i].phrase(c.Var, text))
	}
	if len(rows) > limit {
		phrases = append(phrases, fmt.Sprintf("%d more in %s", len(rows)-limit, name))
	}
	return phrases
}

// phrase gives both values or, for a list that was used as a queue, what came or went.
func (c Change) phrase() string {
	if c.New.Kind() == value.ListKind {
		items := func(elems []value.Value) string { return gist.Inside(Gist(value.List(elems...))) }
		old := c.Old.Elems()
		now := c.New.Elems()
		if len(now) > len(old) && slices.EqualFunc(old, now[:len(old)], value.Equal) {
			return c.Var.Name + " + " + items(now[len(old):])
		}
		dropped := len(old) - len(now)
		if dropped > 0 && slices.EqualFunc(old[dropped:], now, value.Equal) {
			return c.Var.Name + " − " + items(old[:dropped])
		}
	}
	return c.Var.Name + " " + arrow(c.Old, c.New)
}

// phrase gives the text of a row of v that came or went, or the fields that changed in it.
func (r Row) phrase(v *awn.Var, text string) string {
	switch {
	case !r.Old.Defined():
		return v.Name + " + " + text
	case !r.New.Defined():
		return v.Name + " − " + text
	}
	var changes []string
	for _, f := range Fields(v.Type) {
		old, now := f.Of(r.Old), f.Of(r.New)
		if value.Equal(old, now) {
			continue
		}
		head := f.Head
		if f.GoesWithoutSaying {
			head = ""
		}
		changes = append(changes, strings.TrimSpace(head+" "+arrow(old, now)))
	}
	return fmt.Sprintf("%s[%s] %s", v.Name, gist.Inside(r.New.Key().String()), strings.Join(changes, ", "))
}

// rowsShown is the number of changed rows of one set that a step is described with.
const rowsShown = 3

// Effects says in a few phrases what a step did, given the states around it.
func Effects(net *awn.Network, step awn.Step, from, to *awn.State) (phrases []string) {
	home := step.Home()
	before := from.Proc(home.Node, home.Proc)
	after := to.Proc(home.Node, home.Proc)
	switch step.Kind {
	case awn.Tick:
		phrases = []string{fmt.Sprintf("time %d → %d", from.Time, to.Time)}
		if step.Pick.Defined() && !step.Pick.IsEmpty() {
			phrases = append(phrases, "delays "+Gist(step.Pick))
		}
		return slices.Concat(phrases, LinkChanges(net, from, to), meddling(net, from, to))
	case awn.Restart:
		return []string{restarted(net, home.Node, from)}
	case awn.Connect, awn.Disconnect:
		return LinkChanges(net, from, to)
	case awn.Transmit:
		return []string{"starts sending " + Gist(after.Sending.Msg)}
	case awn.Cast:
		return []string{Gist(before.Sending.Msg) + " " + Fate(before.At, before.Sending.Dests, before.Sending.Missed())}
	}
	for _, c := range Changes(net, from, to) {
		if c.New.Defined() {
			phrases = append(phrases, c.Phrases(rowsShown)...)
		}
	}
	if step.Kind == awn.Set {
		return slices.Compact(phrases) // each process has the clock
	}
	return phrases
}

// LinkChanges says who has come to hear whom, or ceased to.
func LinkChanges(net *awn.Network, from, to *awn.State) (phrases []string) {
	if from.SameLinks(to) {
		return nil
	}
	for node := range net.Nodes {
		old := from.Range(node)
		now := to.Range(node)
		for other := range old.Union(now).All() {
			link := fmt.Sprintf("link %s → %s", net.Addr(node), other)
			oldMetric := from.Metric(node, other.Index())
			metric := to.Metric(node, other.Index())
			switch {
			case !now.Has(other):
				phrases = append(phrases, link+" is cut")
			case !old.Has(other) || metric != oldMetric:
				phrases = append(phrases, fmt.Sprintf("%s has metric %d", link, metric))
			}
		}
	}
	return phrases
}

// restarted says that a node is back in its first state, and what has been lost with the state from.
func restarted(net *awn.Network, node int, from *awn.State) string {
	text := fmt.Sprint(net.Addr(node), " is back in its first state")
	for proc := range net.Runs(node).Roots {
		if sending := from.Proc(node, proc).Sending; sending != nil {
			text += fmt.Sprintf(", and %s is lost", Gist(sending.Msg))
		}
	}
	return text
}

// meddling says what the scenario has done to nodes in a tick.
func meddling(net *awn.Network, from, to *awn.State) (phrases []string) {
	isSet := map[int]bool{} // the nodes of which it has set a variable
	for _, move := range net.MeddlingAt(to.Time) {
		if move.Kind == awn.Restart {
			phrases = append(phrases, restarted(net, int(move.Node), from))
		} else {
			isSet[int(move.Node)] = true
		}
	}
	if len(isSet) == 0 {
		return phrases
	}
	clock := net.Vars[clockSlot]
	for _, c := range Changes(net, from, to) {
		ticked := c.Var == clock && value.Equal(value.Add(c.Old, value.Int(1)), c.New)
		if isSet[c.Node] && !ticked {
			phrases = append(phrases, fmt.Sprintf("%s's %s", net.Addr(c.Node), strings.Join(c.Phrases(rowsShown), "; ")))
		}
	}
	return slices.Compact(phrases) // each process has the clock
}
