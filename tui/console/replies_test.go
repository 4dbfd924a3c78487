package console

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
)

func TestRunGivesWhatServePrints(t *testing.T) {
	ran, printed, encoded := open(t, "figure2"), open(t, "figure2"), open(t, "figure2")
	serve := func(c *Console, line string, json bool) string {
		var out strings.Builder
		if err := c.Serve(t.Context(), Dialogue{In: strings.NewReader(line), Out: &out, JSON: json}); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	for _, c := range []struct {
		line string
		want Reply
	}{
		{"find time = 5 & A.ls = {} within 16", Finding{}},
		{"find false within 9 states 2", Finding{}},
		{"sample false within 2 runs 2", Finding{}},
		{"find C in range(A) within 2 changes 1", Finding{}},
		{"decide", Position{}},
		{"options 1", Page{}},
		{"until optimal", Position{}},
		{"origin A.rs where C", Origin{}},
		{"origin A.ip", Origin{}},
		{"node B", Selection{}},
		{"source QUEUE", Text{}},
	} {
		reply := run(t, ran, c.line)
		if reflect.TypeOf(reply) != reflect.TypeOf(c.want) {
			t.Errorf("%s: the reply is a %T, want a %T", c.line, reply, c.want)
		}
		if want := serve(printed, c.line, false); Safe(reply.String())+"\n" != want {
			t.Errorf("%s: got\n%s\nwant\n%s", c.line, reply, want)
		}
		var got strings.Builder
		encoder := json.NewEncoder(&got)
		encoder.SetEscapeHTML(false)
		err := encoder.Encode(reply)
		if want := serve(encoded, c.line, true); err != nil || got.String() != want {
			t.Errorf("%s: got %s and %v, want %s", c.line, got.String(), err, want)
		}
	}
}

// These serve programs with a screen of their own.
func TestWordsForPrograms(t *testing.T) {
	c := open(t, "figure2")
	run(t, c, "watch time", "decide")
	moves, err := c.Machine().Enabled(nil)
	if err != nil {
		t.Fatal(err)
	}
	page, err := c.Page(moves[0], 3)
	if err != nil {
		t.Fatal(err)
	}
	did, err := c.Did(1)
	if err != nil {
		t.Fatal(err)
	}
	holds, score := c.Verdict(c.Net.Properties[1])
	lines := Source(c.Net.Site(moves[0]).Process)
	if holds || lines[len(lines)-1].Number != 13 {
		t.Errorf("discovered is %t, and the last line is %v", holds, lines[len(lines)-1])
	}
	for want, got := range map[string]string{
		"B guard PROCESS_HELLO:1":        Title(c.Net, moves[0]),
		"choose in_metric (open choice)": c.Label(moves[0]),
		"in_metric = 3":                  page.Options[0].Text,
		"[Updated ∧ send_time ≠ now ∧ hello_time - hp_maxjitter ≤ now ≤ hello_time]": did,
		"watch time is 2": c.Status(c.Stops[0]),
		"0/6":             score,
		"rcontinue":       Name(" rc x"),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
