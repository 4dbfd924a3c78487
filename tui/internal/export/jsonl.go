package export

import (
	"encoding/json"
	"slices"

	"awndb/awn"
	"awndb/awn/value"
	"awndb/tui/internal/describe"
)

// A record is a step, as a line of JSON.
type record struct {
	Step    int                    `json:"step"`
	Time    int                    `json:"time"`
	Kind    string                 `json:"kind"`
	Node    string                 `json:"node,omitempty"`
	At      string                 `json:"at,omitempty"`
	Bind    map[string]value.Value `json:"bind,omitempty"`
	Args    value.Value            `json:"args,omitzero"`
	Message value.Value            `json:"message,omitzero"`
	To      value.Value            `json:"to,omitzero"`
	Missed  value.Value            `json:"missed,omitzero"`
	Events  []string               `json:"events,omitempty"`
}

// jsonl writes one JSON object for each step of the branch.
func jsonl(s *sheet) {
	b := s.session.Branch()
	out := json.NewEncoder(s.out)
	log := b.Messages(b.Len())
	for n := 1; n <= b.Len(); n++ {
		step := b.Step(n)
		r := newRecord(s.session.Net, step)
		r.Step, r.Time = n, b.Time(n)
		r.Events = describe.Events(s.session.Net, b, n)
		if len(log) > 0 && log[0].N == n {
			r.Message, r.To = log[0].Msg, log[0].Dests
			if len(log[0].Missed.Parts()) > 0 {
				r.Missed = log[0].Missed
			}
			log = log[1:]
		}
		if !s.part.during(r.Time) || !s.part.concerns(step, r) {
			continue
		}
		if out.Encode(r) != nil {
			return // the sheet keeps the error
		}
	}
}

func newRecord(net *awn.Network, step awn.Step) record {
	r := record{Kind: step.Kind.String(), Bind: net.Bindings(step)}
	switch {
	case step.Kind.OfProcess():
		r.Node = net.Nodes[step.Node]
		r.At = net.Site(step.Move).String()
	case step.Kind.FromOutside():
		r.Node = net.Nodes[step.Node]
		r.Args = step.Pick
	}
	return r
}

// concerns reports whether one of the part's nodes takes a step, receives from it, or is named by it.
func (p Part) concerns(step awn.Step, r record) bool {
	if step.Kind == awn.Tick || p.has(int(step.Node)) {
		return true
	}
	return slices.ContainsFunc(slices.Concat(r.To.Parts(), r.Args.Parts()), func(v value.Value) bool {
		return v.Kind() == value.AddrKind && p.has(v.Index())
	})
}
