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
	"awndb/olsr"
	"awndb/scenarios"
)

func mprs(node, field string) string {
	return fmt.Sprintf("{L_oip(lt) | lt in %s.ls & %s(lt)}", node, field)
}

func TestFigure1(t *testing.T) {
	// broadcasts counts how often the next TC of E after time 100 is sent, by E or by others.
	broadcasts := func(r *run) (n int) {
		sqn := r.until(100).eval("E.sqn")
		r.took = func(e awn.Effect) {
			if e.Kind != awn.Cast {
				return
			}
			for _, m := range e.Msg.Parts() {
				isTCOfE := m.Tag().Name == "TC" && m.Elems()[0].Name() == "E"
				if isTCOfE && m.Elems()[3] == sqn {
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
	flooding, _ := olsr.MPRs(r.Model, &r.State, must(r.Node("E")))
	if !slices.Equal(flooding, []int{3, 5}) && !slices.Equal(flooding, []int{1, 7}) {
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
	rows := fmt.Sprint(r.Auditor().Report("optimal", 9).Rows)
	if !strings.Contains(rows, "[S D via A, cost 7 S → A → B → D, cost 6 lacks B → D]") {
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
	edited := must(scenarios.OpenModel("olsr.awn", dir))
	on(t, must(scenarios.Open("figure3", edited))).until(150).want(costToD, "{7}")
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
			if s.Process != p {
				continue
			}
			isChoice := len(s.Alternatives()) != 1
			if s.IsGuard() {
				guards = append(guards, s.Line)
			} else if !isChoice && slices.Contains([]string{"receive", "send", "broadcast"}, s.Action()) {
				actions = append(actions, s.Action(), s.Line)
			}
		}
		if got := fmt.Sprintf("%d lines, guards %v, actions %v", len(p.Lines), guards, actions); got != want {
			t.Errorf("%s has %s, want %s", name, got, want)
		}
	}
}

func TestAStepShowsTheCallThatItReaches(t *testing.T) {
	r := start(t, "figure2")
	shown := map[string]bool{}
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
	reached := map[*awn.Site]bool{}
	choose := r.choose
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

// Whichever part of a valuation that meets the constraints is given, the defaults complete it.
func TestDefaultsFitWhatIsGiven(t *testing.T) {
	model := must(scenarios.OpenModel("olsr", ""))
	rng := rand.New(rand.NewPCG(6, 7))
	above := func(n int) int { return n + 1 + rng.IntN(3)*rng.IntN(20) }
	for range 300 {
		n := 2 + rng.IntN(4)
		lb := 1 + rng.IntN(3)
		db := 1 + rng.IntN(3)
		now := rng.IntN(200) - 100
		hp := above(lb + db)
		tp := above(lb + db)
		hello := above(hp)
		tc := above(tp)
		scenario := fmt.Sprintf("topology = 'line:%d'\ntiming = { LB = %d, DB = %d }\n[values]\n", n, lb, db)
		for _, v := range []struct {
			name  string
			value int
		}{
			{"now", now},
			{"hp_maxjitter", hp},
			{"tp_maxjitter", tp},
			{"hello_interval", hello},
			{"tc_interval", tc},
			{"h_hold_time", above(lb + 2*db + hello)},
			{"t_hold_time", above((2*(lb+db)+1)*(n-1) - (lb + 1) + tc)},
			{"hello_time", now + rng.IntN(hello+1)},
			{"tc_time", now + rng.IntN(tc+1)},
		} {
			if rng.IntN(2) == 0 {
				scenario += fmt.Sprintf("%s = %d\n", v.name, v.value)
			}
		}
		if _, err := scenarios.Parse(source.NewFile("scenario", scenario), "", model); err != nil {
			t.Fatalf("%s\n%v", scenario, err)
		}
	}
}
