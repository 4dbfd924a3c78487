package describe

import (
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/types"
	"awndb/awn/value"
)

// Value writes all of a value, with the names of its fields. Its type may be nil.
func Value(v value.Value, t *types.Type) string {
	const width = 72 // so that it fits the narrowest screen that is common
	return debug.Unfold(v, t, width)
}

// Values writes some values in full, each after its name.
func Values(values ...awn.Shown) string {
	var texts []string
	for _, v := range values {
		texts = append(texts, v.Name+" = "+Value(v.Value, v.Type))
	}
	return strings.Join(texts, "\n")
}

// InFull writes a reason without its parts, and then in full the values that it may have cut short.
func InFull(r awn.Reason) string {
	text := Lines(r.Text, Lines(r.Facts...))
	if values := compoundValues(r); values != "" && values != text {
		return text + "\n\n" + values
	}
	return text
}

// compoundValues writes those of a reason's values that have parts. Its text has the others in whole.
func compoundValues(r awn.Reason) string {
	isSimple := func(v awn.Shown) bool { return v.Value.Weight() <= 1 }
	return Values(slices.DeleteFunc(slices.Clone(r.Values), isSimple)...)
}

// TypeOf returns the type of a packet or a message, or nil for any other value.
func TypeOf(net *awn.Network, msg value.Value) *types.Type {
	i := slices.IndexFunc(net.Sites, (*awn.Site).IsReceive)
	if i < 0 {
		return nil
	}
	packet := net.Sites[i].Sets[0].Type
	kinds := map[value.Kind]types.Kind{value.ListKind: types.List, value.DataKind: types.Data, value.TupleKind: types.Tuple}
	kind, compound := kinds[msg.Kind()]
	switch {
	case compound && packet.Is(kind):
		return packet
	case compound && packet.Is(types.List) && packet.Elem().Is(kind):
		return packet.Elem()
	}
	return nil
}

// Message writes all of a packet or a message, with the names of its fields.
func Message(net *awn.Network, msg value.Value) string { return Value(msg, TypeOf(net, msg)) }

// Change writes all that has changed in a variable, with the names of the fields.
func Change(c debug.Change) string {
	byRows := c.Old.Kind() == value.SetKind && c.New.Kind() == value.SetKind
	var texts []string
	for _, detail := range c.Details(nil) {
		texts = append(texts, detail.Text)
		if values := compoundValues(detail); values != "" && (!byRows || strings.Contains(detail.Text, "…")) {
			texts = append(texts, "    "+strings.ReplaceAll(values, "\n", "\n    "))
		}
	}
	return strings.Join(texts, "\n")
}

// EffectInFull is Effect with nothing left out.
func EffectInFull(net *awn.Network, step awn.Step, from, to *awn.State) string {
	home := step.Home()
	switch step.Kind {
	case awn.Tick, awn.Connect, awn.Disconnect:
		return strings.Join(debug.Effects(net, step, from, to), "\n")
	case awn.Transmit:
		return "starts sending " + Message(net, to.Proc(home.Node, home.Proc).Sending.Msg)
	case awn.Cast:
		sending := from.Proc(home.Node, home.Proc).Sending
		return "to " + sending.Dests.String() + Missing(sending.Missed()) + ": " + Message(net, sending.Msg)
	}
	var texts []string
	for _, c := range debug.Changes(net, from, to) {
		if c.New.Defined() {
			texts = append(texts, Change(c))
		}
	}
	if texts == nil {
		return Effect(net, step, from, to)
	}
	return strings.Join(texts, "\n")
}

// An Entry is a line of a reply that may be cut short.
type Entry struct {
	Text string
	Full func() string // nil if the line has it all
}

// Missing goes after the nodes that a sending reaches, and names those that it misses, if any.
func Missing(missed value.Value) string {
	if len(missed.Parts()) == 0 {
		return ""
	}
	return " (out of range: " + missed.Brief(80) + ")"
}

// ComputedHeads returns the heads of a row's computed columns, without the prefix that its fields share.
func ComputedHeads(row *types.Type, computed []awn.Column) (heads []string) {
	prefix := ""
	if row.Fields != nil {
		prefix = strings.TrimSuffix(row.Fields[0], debug.Heads(row)[0])
	}
	for _, c := range computed {
		heads = append(heads, strings.TrimPrefix(c.Name, prefix))
	}
	return heads
}
