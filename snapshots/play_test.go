package snapshots

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/scenarios/document"
)

// awkward holds names that are hard to quote, or that look like something else.
var awkward = []string{
	"A", "a b", `"q"`, "it's", "''", "'''''", `'\'`, `\`, "10.0.0.1", "7", "Büro", "路由器",
	"#2", "tick", "if", "=", "{,}", "\u00a0", "📡",
}

// play does something at random that a user might do.
func play(t *rapid.T, w *Work) {
	word := func() string { return rapid.SampledFrom(awkward).Draw(t, "word") }
	node := func() string { return strconv.Quote(rapid.SampledFrom(w.Net.Nodes).Draw(t, "node")) }
	upTo := func(n int) int { return rapid.IntRange(0, n).Draw(t, "n") }
	actions := strings.Fields("step tick tick choose choose goto policy connect disconnect inject mark stop")
	what := rapid.SampledFrom(actions).Draw(t, "what")
	switch what {
	case "step":
		must(w.Step(ctx, upTo(40)))
	case "tick":
		must(w.Tick(ctx, upTo(12)))
	case "choose": // run to a move with several options, and take another than the first
		for range 200 {
			step := must(w.Choose(nil))
			picks := must(w.Machine().Options(step.Move, 4))
			step.Pick = picks[len(picks)-1]
			if w.Net.Open(step.Move) {
				step.Pick = value.Int(int64(1 + upTo(1<<40)))
			}
			must(w.Take(step))
			if len(picks) > 1 {
				break
			}
		}
	case "goto":
		b := rapid.SampledFrom(w.Branches()).Draw(t, "branch")
		ok(w.Goto(b, upTo(b.Len())))
	case "policy":
		w.Policy = debug.Policy{Random: true, Seed: rapid.Uint64().Draw(t, "seed")}
	case "mark":
		w.SetMark(word(), word(), word())
	case "stop":
		command := "watch " + node() + ".now"
		if upTo(1) == 0 {
			command = fmt.Sprintf("break QUEUE:1 on %s if now > %d", node(), upTo(9))
		}
		stop := must(w.ParseStop(command))
		stop.Disabled = upTo(1) == 0
		w.LastID += upTo(1) // as if one had been deleted
		w.AddStop(stop)
	default: // a move from outside
		data := strconv.Quote(word())
		metrics := "3 4"[:upTo(3)] // none, one or both
		if what != "inject" {
			data = ""
		}
		if what != "connect" {
			metrics = ""
		}
		move := strings.Join([]string{what, node(), data, node(), metrics}, " ")
		if step, err := w.Net.ParseMove(move); err == nil {
			_, _ = w.Take(step) // a node may not be ready for a packet
		}
	}
}

// awkwardScenario returns the text of a scenario: a tree of nodes with awkward names, and one event.
func awkwardScenario(t *rapid.T) string {
	names := rapid.SliceOfNDistinct(rapid.SampledFrom(awkward), 2, 5, rapid.ID).Draw(t, "names")
	model := rapid.SampledFrom([]string{"olsr", "discovery", "election"}).Draw(t, "model")
	scenario := fmt.Sprintf("model = %q\ntitle = %s\n", model, document.Quote(names[0]))
	for i, name := range names[1:] {
		scenario += fmt.Sprintf("[[links]]\nfrom = %s\nto = %s\n", document.Quote(names[i/2]), document.Quote(name))
	}
	event := "connect %q %q 2"
	if model == "discovery" {
		event = "inject %q \"'''\" %q"
	}
	scenario += "[[event]]\nat = 3\ndo = " + document.Quote(fmt.Sprintf(event, names[0], names[len(names)-1]))
	return scenario
}

func TestASessionReopensAsItWas(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		scenario := awkwardScenario(t)
		w := open(write(filepath.Join(dir, "scenario.toml"), scenario))
		for range rapid.IntRange(0, 30).Draw(t, "actions") {
			play(t, w)
		}
		again, err := reopen(text(w))
		if err != nil || again.Warning != "" {
			t.Fatalf("%v %v", err, again)
		}
		if text(again) != text(w) || !slices.Equal(ends(again), ends(w)) || !slices.Equal(again.Marks, w.Marks) {
			t.Fatalf("this reopens as another session:\n%s", text(w))
		}
		must(w.Step(ctx, 30))
		must(again.Step(ctx, 30))
		if !slices.Equal(steps(again), steps(w)) || !slices.Equal(ends(again), ends(w)) {
			t.Fatalf("this goes on differently:\n%s", text(w))
		}

		// A remark makes the model another, so that the saved one has to run beside it.
		files := append(slices.Clone(w.Net.Files), source.NewFile("remark.awn", "-- edited"))
		edited, err := decode(ctx, must(w.Capture().file()), must(awn.Compile(files)), nil, nil)
		if err != nil || edited.Warning+edited.Note != "" || !slices.Equal(ends(edited), ends(w)) {
			t.Fatalf("this replays differently on a copy of its model: %v %v\n%s", err, edited, text(w))
		}
	})
}
