package debug

import (
	"slices"
	"testing"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/scenarios"
)

func TestOriginOfWhatTheCallAfterAReceiveChanges(t *testing.T) {
	const text = `
TYPES: MSG = ping(IP) | pong(IP)
VARIABLES: dropped, count: Int; m: MSG
proc P(count) := [self = min(nodes)] broadcast(ping(self)). Q(count)
               + [self != min(nodes)] [[dropped := 1]] receive(m). Q(count + 1)
proc Q(count) := receive(m). Q(count)
NODE: P(0)
`
	model := must(awn.Compile([]*source.File{source.NewFile("model", text)}))
	s := New(must(scenarios.Open("line:2", model)).Network)
	must(s.Tick(t.Context(), 3))
	for _, name := range []string{"dropped", "count"} {
		t.Run(name, func(t *testing.T) {
			o := must(s.Origin(t.Context(), s.Cursor(), 1, model.Var(name), nil))
			var got []string
			for _, link := range o.Chain {
				got = append(got, s.Net.Nodes[link.Node]+" "+link.Role+" "+link.Msg.String())
			}
			if want := []string{"A sent ping(A)", "A generated ping(A)"}; !slices.Equal(got, want) {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
}
