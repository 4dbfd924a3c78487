package olsr_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/olsr"
	"awndb/scenarios"
)

// A run is a machine that fails its test on any error.
type run struct {
	*awn.Machine
	t      *testing.T
	choose func(awn.Step) awn.Step // turns the first step into the one to take
	took   func(awn.Effect)
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// start opens a built-in scenario, a formula, or the text of a scenario.
func start(t *testing.T, scenario string) *run {
	var s *scenarios.Scenario
	if strings.Contains(scenario, "=") {
		s = must(scenarios.Parse(source.NewFile("scenario", scenario), "", nil))
	} else {
		s = must(scenarios.Open(scenario, nil))
	}
	return on(t, s)
}

func on(t *testing.T, s *scenarios.Scenario) *run {
	return &run{s.NewMachine(s.Start), t, func(first awn.Step) awn.Step { return first }, func(awn.Effect) {}}
}

// until runs to the settled state at a time.
func (r *run) until(time int) *run {
	for step := must(r.First()); step.Kind != awn.Tick || r.Time < time; step = must(r.First()) {
		r.took(must(r.Apply(r.choose(step))))
	}
	return r
}

func (r *run) randomly(rng *rand.Rand) *run {
	r.choose = func(awn.Step) awn.Step {
		moves := must(r.Enabled(nil))
		return must(r.Random(moves[rng.IntN(len(moves))], rng))
	}
	return r
}

// picks makes routers take the MPRs that a formula about lt selects, where that is an option.
func (r *run) picks(formula string, lines ...string) *run {
	q := must(r.Query("{lt in ls | L_status(lt, now) = SYMMETRIC & "+formula+"}", nil))
	r.choose = func(step awn.Step) awn.Step {
		if step.Kind == awn.Guard && slices.Contains(lines, r.Site(step.Move).String()) {
			if other := (awn.Step{Move: step.Move, Pick: must(r.Eval(q, step.Home()))}); must(r.Accepts(other)) {
				return other
			}
		}
		return step
	}
	return r
}

func (r *run) eval(text string) value.Value {
	return must(r.Eval(must(r.Query(text, nil)), awn.Home{}))
}

func (r *run) want(text, want string) {
	r.t.Helper()
	if got := r.eval(text).String(); got != want {
		r.t.Errorf("at time %d, %s is\n     %s,\nwant %s", r.Time, text, got, want)
	}
}

func mprs(node, field string) string {
	return fmt.Sprintf("{L_oip(lt) | lt in %s.ls & %s(lt)}", node, field)
}

func TestFigure1(t *testing.T) {
	broadcasts := func(r *run) (n int) {
		sqn := r.until(100).eval("E.sqn")
		r.took = func(e awn.Effect) {
			for _, m := range e.Msg.Parts() {
				if e.Kind == awn.Cast && m.Tag().Name == "TC" && m.Elems()[0].Name() == "E" && m.Elems()[3] == sqn {
					n++
				}
			}
		}
		r.until(160)
		return n
	}
	r := start(t, "figure1")
	if n := broadcasts(r); n != 3 {
		t.Errorf("a TC of E is broadcast %d times, want 3", n)
	}
	if flooding, _ := olsr.MPRs(r.Model, &r.State, must(r.Node("E"))); !slices.Equal(flooding, []int{3, 5}) && !slices.Equal(flooding, []int{1, 7}) {
		t.Errorf("the flooding MPRs of E are %v, want D and F, or B and H", flooding)
	}
	if n := broadcasts(start(t, "figure1").picks("true", "UPDATE_INFO:5")); n != 9 {
		t.Errorf("with all neighbours as MPRs, it is broadcast %d times, want 9", n)
	}
}

func TestFigure2(t *testing.T) {
	r := start(t, "figure2")
	for _, panel := range []struct {
		time           int
		links, twoHops string
	}{
		{0, "{}", "{}"},
		{2, "{(B, A, HEARD)}", "{}"},
		{5, "{(A, B, SYMMETRIC), (B, A, HEARD), (C, B, HEARD)}", "{}"},
		{8, "{(A, B, SYMMETRIC), (B, A, HEARD), (B, C, SYMMETRIC), (C, B, HEARD)}", "{}"},
		{12, "{(A, B, SYMMETRIC), (B, A, SYMMETRIC), (B, C, SYMMETRIC), (C, B, HEARD)}", "{}"},
		{15, "{(A, B, SYMMETRIC), (B, A, SYMMETRIC), (B, C, SYMMETRIC), (C, B, SYMMETRIC)}", "{(A, B, C), (C, B, A)}"},
	} {
		r.until(panel.time).want("{(n, L_oip(lt), L_status(lt, time)) | n in nodes, lt in n.ls}", panel.links)
		r.want("{(n, via, far) | n in nodes, (via, far, _, _, _) in n.2hs}", panel.twoHops)
	}
	r.until(27).want("A.rs", "{(B, B, 1), (C, B, 2)}")
}

const costToD = "{R_cost(r) | r in S.rs & R_dest(r) = D}"

func TestFigure3(t *testing.T) {
	r := start(t, "figure3").until(150)
	r.want(costToD, "{6}")
	r.want("optimal", "true")

	r = start(t, "figure3-rfc").until(150)
	r.want(mprs("D", "L_rmpr"), "{C}")
	r.want(costToD, "{7}")
	r.want("(correct, discovered, loopfree, optimal)", "(true, true, true, false)")
	if rows := fmt.Sprint(r.Auditor().Report("optimal", 9).Rows); !strings.Contains(rows, "[S D via A, cost 7 S → A → B → D, cost 6 lacks B → D]") {
		t.Errorf("the report is %s", rows)
	}

	r = start(t, "figure3-rfc").picks("ip = D", "UPDATE_INFO:7").until(150)
	r.want(mprs("D", "L_rmpr"), "{B, C}")
	r.want(costToD, "{6}")
}

func TestOneTokenInACopyGivesTheBug(t *testing.T) {
	dir := t.TempDir()
	for _, f := range must(olsr.Files()) {
		text := strings.Replace(f.Text, "else N2_in_metric(y)", "else N2_out_metric(y)", 1)
		if err := os.WriteFile(filepath.Join(dir, filepath.Base(f.Name)), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	on(t, must(scenarios.Open("figure3", must(scenarios.OpenModel("olsr.awn", dir))))).until(150).want(costToD, "{7}")
}

func TestDirectLinksInATriangle(t *testing.T) {
	for rfc, want := range map[bool]string{false: "{B, C}", true: "{}"} {
		r := start(t, fmt.Sprintf("topology = 'complete:3'\nconstants.rfc_direct_links = %t", rfc)).until(80)
		r.want(mprs("A", "L_fmpr"), want)
		r.want(mprs("A", "L_rmpr"), want)
		r.want("optimal", "true")
	}
}

func TestLineNumbers(t *testing.T) {
	model := must(scenarios.OpenModel("olsr", ""))
	for name, want := range map[string]string{
		"OLSR":          "32 lines, guards [5 8 9 12 15 21 28], actions [receive 1 broadcast 30]",
		"UPDATE_INFO":   "13 lines, guards [5 7 11], actions []",
		"PROCESS_HELLO": "13 lines, guards [1], actions []",
		"PROCESS_TC":    "19 lines, guards [1 4 7 8 11 13 16], actions []",
		"FORWARD_TC":    "16 lines, guards [1 4 5 8 10 15], actions []",
		"QUEUE":         "6 lines, guards [3], actions [receive 1 send 4 receive 6]",
	} {
		p := must(model.Process(name))
		var guards, actions []any
		for _, s := range model.Sites {
			if s.Process == p && s.IsGuard() {
				guards = append(guards, s.Line)
			} else if s.Process == p && len(s.Alternatives()) == 1 && slices.Contains([]string{"receive", "send", "broadcast"}, s.Action()) {
				actions = append(actions, s.Action(), s.Line)
			}
		}
		if got := fmt.Sprintf("%d lines, guards %v, actions %v", len(p.Lines), guards, actions); got != want {
			t.Errorf("%s has %s, want %s", name, got, want)
		}
	}
}

func TestAStepShowsTheCallThatItReaches(t *testing.T) {
	r, shown := start(t, "figure2"), map[string]bool{}
	r.took = func(e awn.Effect) { shown[r.Where(e.Move)] = true }
	r.until(15)
	for _, want := range []string{"OLSR:1", "OLSR:5→6", "OLSR:8", "OLSR:30", "OLSR:31→32", "UPDATE_INFO:12→13"} {
		if !shown[want] {
			t.Errorf("no step is shown as %s", want)
		}
	}
}

// An outdated TC, for PROCESS_TC:13, has to be overtaken by a newer one: a router
// far down a long line gets a short cut to the first.
func TestEveryLineIsReached(t *testing.T) {
	r := start(t, `topology = "line:14"
values = { tc_interval = 4, tc_time = 0 }
event = [{ at = 60, do = "connect B N" }]`).randomly(rand.New(rand.NewPCG(1, 1)))
	reached, choose := map[*awn.Site]bool{}, r.choose
	r.choose = func(step awn.Step) awn.Step {
		step = choose(step)
		for _, p := range must(r.Passes(nil, step)) {
			reached[p.Site] = true
		}
		return step
	}
	r.until(120)
	for _, s := range r.Sites {
		if s.Process != nil && len(s.Alternatives()) == 1 && !reached[s] {
			t.Errorf("%s %s was not reached", s, s.At.Phrase())
		}
	}
}

func TestRouteProperties(t *testing.T) {
	const all = "(correct, discovered, optimal, loopfree)"
	for routes, want := range map[string]string{ // of A, in the line A–B–C with D apart
		"{(B, B, 1), (C, B, 2)}":            "(true, true, true, true)",
		"{(B, B, 1)}":                       "(true, false, false, true)",
		"{(B, B, 1), (C, B, 3)}":            "(true, true, false, true)",
		"{(B, B, 1), (C, C, 2)}":            "(false, true, false, true)",
		"{(B, B, 1), (C, B, 2), (D, B, 2)}": "(false, true, false, true)",
	} {
		start(t, fmt.Sprintf(`nodes = ["A", "B", "C", "D"]
links = [{ from = "A", to = "B" }, { from = "B", to = "C" }, { from = "A", to = "D", oneway = true }]
unchecked = true
node = { A.rs = %q, B.rs = "{(A, A, 1), (C, C, 1)}", C.rs = "{(A, B, 2), (B, B, 1)}" }`, routes)).want(all, want)
	}

	r := start(t, `topology = "line:3"
unchecked = true
node = { A.rs = "{(C, B, 2)}", B.rs = "{(C, A, 3)}" }`)
	r.want(all, "(true, false, false, false)")
	if rows := fmt.Sprint(r.Auditor().Report("loopfree", 9).Rows); rows != "[[C A → B → A]]" {
		t.Errorf("the loops are %s", rows)
	}
	r.until(0).want("loopfree", "true")

	r = start(t, "link-break")
	r.until(59).want(all, "(true, true, true, true)")
	r.until(60).want("(correct, optimal)", "(false, false)")
	r.until(159).want(all, "(true, true, true, true)")
	r.want("(B, D, 3) in A.rs", "true")
	r.until(160).want("(correct, optimal)", "(true, false)")
	r.until(260).want(all, "(true, true, true, true)")
}

func TestRoutesSettleAtTheShortestCosts(t *testing.T) {
	for seed := range uint64(25) {
		rng := rand.New(rand.NewPCG(seed, 5))
		n := 2 + rng.IntN(6)
		cost := make([][]int64, n)
		scenario := fmt.Sprintf("timing = { LB = %d, DB = %d }\nconstants.rfc_direct_links = %t\nlinks = [", 1+rng.IntN(2), 1+rng.IntN(2), seed%2 == 0)
		for a := range n {
			cost[a] = slices.Repeat([]int64{1000}, n)
			parent := rng.IntN(max(a, 1))
			for b := range a {
				if b == parent || rng.IntN(3) == 0 {
					cost[a][b], cost[b][a] = 1+rng.Int64N(9), 1+rng.Int64N(9)
					scenario += fmt.Sprintf("{ from = 'n%d', to = 'n%d', metric = %d, back = %d },", b, a, cost[b][a], cost[a][b])
				}
			}
		}
		for via := range n {
			for a := range n {
				for b := range n {
					cost[a][b] = min(cost[a][b], cost[a][via]+cost[via][b])
				}
			}
		}
		r := start(t, scenario+"]").randomly(rng).until(250)
		for a := range n {
			routes := olsr.Routes(r.Model, &r.State, a)
			if len(routes) != n-1 || slices.ContainsFunc(routes, func(route olsr.Route) bool { return route.Cost != cost[a][route.Dest] }) {
				t.Errorf("%s\nnode %d has the routes %v, want the costs %v", scenario, a, routes, cost[a])
			}
		}
		r.want("optimal & loopfree", "true")
	}
}

// Whichever part of a valuation that meets the constraints is given, the defaults complete it.
func TestDefaultsFitWhatIsGiven(t *testing.T) {
	model := must(scenarios.OpenModel("olsr", ""))
	rng := rand.New(rand.NewPCG(6, 7))
	above := func(n int) int { return n + 1 + rng.IntN(3)*rng.IntN(20) }
	for range 300 {
		n, lb, db, now := 2+rng.IntN(4), 1+rng.IntN(3), 1+rng.IntN(3), rng.IntN(200)-100
		hp, tp := above(lb+db), above(lb+db)
		hello, tc := above(hp), above(tp)
		scenario := fmt.Sprintf("topology = 'line:%d'\ntiming = { LB = %d, DB = %d }\n[values]\n", n, lb, db)
		values := []int{
			now, hp, tp, hello, tc, above(lb + 2*db + hello), above((2*(lb+db)+1)*(n-1) - (lb + 1) + tc),
			now + rng.IntN(hello+1), now + rng.IntN(tc+1),
		}
		for i, name := range strings.Fields("now hp_maxjitter tp_maxjitter hello_interval tc_interval h_hold_time t_hold_time hello_time tc_time") {
			if rng.IntN(2) == 0 {
				scenario += fmt.Sprintf("%s = %d\n", name, values[i])
			}
		}
		if _, err := scenarios.Parse(source.NewFile("scenario", scenario), "", model); err != nil {
			t.Fatalf("%s\n%v", scenario, err)
		}
	}
}

// The auditor looks only at what has changed, and here that is one next hop.
func TestALoopComesWithAChangeOfNextHop(t *testing.T) {
	r := start(t, `topology = "ring:5"
[[event]]
at = 120
do = "disconnect A B"`)
	r.until(119)
	looped := false
	r.took = func(awn.Effect) {
		fresh := r.NewMachine(r.Freeze())
		got, want := r.Auditor().Report("loopfree", 9), fresh.Auditor().Report("loopfree", 9)
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("at time %d: got %v, want %v", r.Time, got, want)
		}
		looped = looped || want.Rows != nil
	}
	r.until(170)
	if !looped {
		t.Error("there was no loop")
	}
}
