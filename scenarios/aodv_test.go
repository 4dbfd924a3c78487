package scenarios_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"awndb/awn"
	"awndb/awn/search"
	"awndb/scenarios"
)

// aodv opens a built-in scenario with other constants, each a line of TOML, and with the default timing.
func aodv(name string, constants ...string) *scenarios.Scenario {
	var kept []string
	for part := range strings.SplitSeq(string(must(os.ReadFile("builtin/"+name+".toml"))), "\n\n") {
		if !strings.HasPrefix(part, "[constants]") && !strings.HasPrefix(part, "[timing]") {
			kept = append(kept, part)
		}
	}
	return must(parse(strings.Join(kept, "\n\n") + "\n[constants]\n" + strings.Join(constants, "\n")))
}

// undelayed goes last among the constants of a scenario in which no sending is delayed.
const undelayed = "[timing]\nDB = 0\nDG = 0\nDU = 0"

const never = -1

// earliest returns the first time, up to a limit, at which some run meets a formula, or never.
func earliest(t *testing.T, s *scenarios.Scenario, formula string, within int) int {
	t.Helper()
	goal := search.Goal{Net: s.Network, From: s.Start, Formula: must(s.Formula(formula)), Within: within}
	result := must(search.Find(t.Context(), goal, 1_000_000))
	switch {
	case result.Cut != "" || len(result.Assumed) > 0:
		t.Fatalf("%s: the search is not complete: %s %v", formula, result.Cut, result.Assumed)
	case result.Ending == "":
		return never
	case result.Ending != search.Witness:
		t.Fatalf("%s: the search ends in a %s", formula, result.Ending)
	}
	m := s.NewMachine(s.Start)
	for _, step := range result.Steps {
		must(m.Apply(step))
	}
	return m.Time
}

func TestWhatSomeOrNoRunOfAODVDoes(t *testing.T) {
	const (
		unsafe    = "!fresher | !loopfree"
		dropped   = "C notin kD(A.rt) & C in vD(B.rt) & A.store = {(C, (noreq, [\"one\"]))} & A.rreqs = C.rreqs"
		selfEntry = "D.rt[D] = (2, kno, val, 4, A, {S})"
	)
	unknown := func(reading string) []string { return []string{fmt.Sprintf("unknown_number = %q", reading)} }
	onError := func(reading string) []string { return []string{fmt.Sprintf("route_error = %q", reading), undelayed} }
	variantB := []string{"forward_replies = true"}
	variantD := []string{"forward_requests = true"}
	for _, c := range []struct {
		scenario  string
		constants []string
		formula   string
		within    int
		want      int
	}{
		{"aodv-route", nil, "time = 25 & D notin vD(A.rt)", 25, never},

		{"aodv-reply", nil, "time = 40 & " + dropped, 40, 40},
		{"aodv-reply", []string{undelayed}, "time = 40 & " + dropped, 40, 40},
		{"aodv-reply", nil, "time = 40 & !waiting", 40, 40},
		{"aodv-reply", variantB, "time = 40 & waiting", 40, never},
		{"aodv-hub", nil, "time = 30 & !waiting", 30, never},
		{"aodv-hub", variantB, "time = 40 & waiting", 40, never},

		{"aodv-detour", nil, "time = 30 & optimal", 30, never},
		{"aodv-detour", nil, "time = 30 & C.rt[A] != (2, kno, val, 3, D, {})", 30, never},
		{"aodv-detour", variantD, "time = 30 & dhops(C.rt, A) = 3 & nhop(C.rt, A) = D", 30, 30},

		{"aodv-route", nil, unsafe, 40, never},
		{"aodv-reply", nil, unsafe, 90, never},
		{"aodv-hub", nil, unsafe, 90, never},
		{"aodv-detour", nil, unsafe, 90, never},
		{"aodv-loop", nil, unsafe, 90, never},
		{"aodv-self-entry", nil, unsafe, 90, never},

		{"aodv-loop", unknown("overwrite"), "!fresher", 90, 18},
		{"aodv-loop", unknown("overwrite"), "!loopfree & nhop(A.rt, D) = B & nhop(B.rt, D) = A", 90, 35},
		{"aodv-loop", unknown("overwrite"), "!loopfree", 90, 35},
		{"aodv-loop", unknown("keep_number"), "!loopfree", 90, never},
		{"aodv-loop", unknown("keep_entry"), "!loopfree", 90, never},
		{"aodv-loop", unknown("keep_known"), "!loopfree", 90, never},

		{"aodv-self-entry", onError("copy"), selfEntry, 90, 16},
		{"aodv-self-entry", onError("copy"), "!loopfree & nhop(S.rt, D) = X & nhop(X.rt, D) = S", 90, 62},
		{"aodv-self-entry", onError("copy"), "!loopfree", 90, 62},
		{"aodv-self-entry", []string{`route_error = "copy"`}, "!loopfree", 90, 62},
		{"aodv-self-entry", onError("if_not_older"), "!loopfree", 90, 62},
		{"aodv-self-entry", onError("take_max"), "!loopfree", 90, 62},
		{"aodv-self-entry", onError("if_fresher"), "!loopfree", 90, never},
		{"aodv-self-entry", onError("max_inc"), "!loopfree", 90, never},
	} {
		t.Run(fmt.Sprint(c.scenario, c.constants, c.formula), func(t *testing.T) {
			t.Parallel()
			if got := earliest(t, aodv(c.scenario, c.constants...), c.formula, c.within); got != c.want {
				t.Errorf("it first holds at time %d, want %d", got, c.want)
			}
		})
	}
}

func TestTheRunsOfAODVWithoutDelays(t *testing.T) {
	facts{
		2: "D.rreqs = {}",
		3: "D.rreqs = {(A, 1)}",
		5: "D notin kD(A.rt)",
		6: "D in vD(A.rt)",
		9: "A.rt[D] = (1, kno, val, 3, B, {}) & D.rt[A] = (2, kno, val, 3, C, {})",
	}.check(t, aodv("aodv-route"))

	facts{30: "dhops(C.rt, A) = 2 & nhop(C.rt, A) = B"}.check(t, aodv("aodv-detour", "forward_requests = true"))

	facts{
		14: "sqn(A.rt, D) = 2 & sqn(B.rt, D) = 2 & A notin precs(B.rt, D)",
		17: "sqn(B.rt, D) = 2",
		18: "sqn(B.rt, D) = 0",
		32: "D in iD(B.rt) & D in vD(A.rt)",
	}.check(t, must(scenarios.Open("aodv-loop", nil)))

	facts{
		9:  "{a | a in nodes & D in kD(a.rt)} = {C} & sqn(C.rt, D) = 2",
		49: "D.sn = 3 & sqn(S.rt, D) = 3 & nhop(S.rt, D) = D & nhop(X.rt, D) = S",
		59: "D in iD(D.rt) & sqn(D.rt, D) = 3 & D in iD(S.rt) & sqn(S.rt, D) = 3 & D in vD(X.rt)",
	}.check(t, must(scenarios.Open("aodv-self-entry", nil)))
}

// sendings returns what the first run of a scenario casts and delivers up to a time, a line each.
func sendings(s *scenarios.Scenario, until int) string {
	var lines strings.Builder
	m := s.NewMachine(s.Start)
	for m.Time <= until {
		e := must(m.Apply(must(m.First())))
		switch e.Kind {
		case awn.Cast:
			fmt.Fprintln(&lines, m.Time, e.Msg, "to", e.Dests)
		case awn.Deliver:
			fmt.Fprintln(&lines, m.Time, s.Nodes[e.Node], "delivers", e.Msg)
		}
	}
	return lines.String()
}

func TestWhatTheVariantsOfAODVSend(t *testing.T) {
	for _, c := range []struct {
		scenario, constant string
		want               []string
		unwanted           string
	}{
		{"aodv-route", "", []string{`9 D delivers "hello"`}, "rreq_handled"},
		{"aodv-reply", "", []string{"3 rrep(0, C, 1, A, C) to {B}"}, "rrep(1, C, 1, A, B)"},
		{"aodv-reply", "forward_replies", []string{"rrep(1, C, 1, A, B) to {A}", `C delivers "one"`}, "rerr"},
		{"aodv-route", "no_request_id", []string{"1 rreq(0, 2, D, 0, unk, A, 2, A) to {B}", "delivers"}, "rreq(0, 1,"},
		{"aodv-loop", "", []string{"33 rerr({}, B) to {}"}, "rerr({(D"},
		{"aodv-loop", "broadcast_errors", []string{"33 rerr({(D, 3)}, B) to {A}", "34 rerr({(D, 3)}, A) to {B}"}, "rerr({}"},
		{"aodv-detour", "forward_requests", []string{"3 rreq_handled(1, 1, B, 0, unk, A, 2, B) to {A, C}"}, "rerr"},
		{"aodv-loop", "all_variants", []string{"rreq_handled(2, 2, A, 0, unk, D, 2, A)", "rerr({(D, 3)}, B) to {A}"}, "rerr({}"},
	} {
		var constants []string
		if c.constant != "" {
			constants = []string{c.constant + " = true"}
		}
		got := sendings(aodv(c.scenario, constants...), 40)
		for _, want := range c.want {
			if !strings.Contains(got, want) || strings.Contains(got, c.unwanted) {
				t.Errorf("%s with %q: want %q and not %q in\n%s", c.scenario, c.constant, want, c.unwanted, got)
			}
		}
	}
}
