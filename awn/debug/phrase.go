package debug

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/types"
	"awndb/awn/value"
)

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

const brief = 120 // bytes of a value in a phrase

// Gist returns a value in short: rows by their keys, messages by their
// constructors, with only the first argument if any is a set.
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
		if slices.ContainsFunc(v.Elems(), func(e value.Value) bool { return e.Kind() == value.SetKind }) {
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
	case c.New.Kind() != value.SetKind:
		return []string{c.phrase()}
	}
	rows := Rows(c.Old, c.New)
	for _, row := range rows[:min(len(rows), limit)] {
		phrases = append(phrases, row.phrase(c.Var))
	}
	if len(rows) > limit {
		phrases = append(phrases, fmt.Sprintf("%d more in %s", len(rows)-limit, name))
	}
	return phrases
}

// phrase gives both values or, for a list that was used as a queue, what came or went.
func (c Change) phrase() string {
	if c.New.Kind() == value.ListKind {
		items := func(elems []value.Value) string {
			list := Gist(value.List(elems...))
			return list[1 : len(list)-1]
		}
		old, now := c.Old.Elems(), c.New.Elems()
		switch grown := len(now) - len(old); {
		case grown > 0 && slices.EqualFunc(old, now[:len(old)], value.Equal):
			return c.Var.Name + " + " + items(now[len(old):])
		case grown < 0 && slices.EqualFunc(old[-grown:], now, value.Equal):
			return c.Var.Name + " − " + items(old[:-grown])
		}
	}
	return fmt.Sprintf("%s %s → %s", c.Var.Name, Gist(c.Old), Gist(c.New))
}

// phrase gives a row of v that came or went, or the fields that changed in it.
func (r Row) phrase(v *awn.Var) string {
	switch {
	case !r.Old.Defined():
		return v.Name + " + " + r.New.Brief(brief)
	case !r.New.Defined():
		return v.Name + " − " + r.Old.Brief(brief)
	}
	var fields []string
	for i, head := range Heads(v.Type.Elem()) {
		if a, b := r.Old.Elems()[i], r.New.Elems()[i]; !value.Equal(a, b) {
			fields = append(fields, fmt.Sprintf("%s %s → %s", head, Gist(a), Gist(b)))
		}
	}
	return fmt.Sprintf("%s[%s] %s", v.Name, strings.Trim(r.New.Key().String(), "()"), strings.Join(fields, ", "))
}

// Effects says in a few phrases what a step did, given the states around it.
func Effects(net *awn.Network, step awn.Step, from, to *awn.State) (phrases []string) {
	home := step.Home()
	before, after := from.Proc(home.Node, home.Proc), to.Proc(home.Node, home.Proc)
	switch step.Kind {
	case awn.Tick:
		phrases = []string{fmt.Sprintf("time %d → %d", from.Time, to.Time)}
		if step.Pick.Defined() && !step.Pick.IsEmpty() {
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
