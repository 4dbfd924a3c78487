package scenarios_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"awndb/awn/source"
	"awndb/scenarios"
	"awndb/scenarios/document"
)

func TestEveryKey(t *testing.T) {
	s := must(scenarios.Open("testdata/every-key.toml", nil))
	if s.Name != "every-key" || s.Title != "Every key" || !slices.Equal(s.Nodes, []string{"A", "B", "Büro", "alone"}) {
		t.Errorf("got %q, %q, %q", s.Name, s.Title, s.Nodes)
	}
	facts{
		0: `(LB, DB, LG, DG, LU, DU) = (2, 3, 4, 0, 5, 6) & uncorrected_rmpr & !rfc_direct_links &
			range(A) = {B} & range(B) = {A} & range(Büro) = {A} & metric(B, Büro) = 4 & metric(Büro, B) = 2 &
			(A.now, A.hello_interval, A.l_hold_time) = (0, 20, 0) & (Büro.now, Büro.hello_interval, Büro.l_hold_time) = (100, 30, 4)`,
		4: "!joined",
		5: "joined & metric(A, alone) = 7 & metric(alone, A) = 8 & Büro.now = 105",
	}.check(t, s)
	refills(t, s)
}

func TestValuesOfEveryKind(t *testing.T) {
	s := must(parse(`
		model = "ring.awn"
		nodes = ["A", 2, 2.50]
		constants.greeting = 'say "hi"'
		values = { next = 2, due = inf, ready = true }
		node.A = { word = 12, due = "LB + 2", peers = [["A", 1], [2.50, -inf]], inbox = ["ping(3)", "stop"] }
		node.2 = { peers = '{("2", 1)}' }`))
	facts{0: `A.next = "2" & A.word = "12" & A.due = 3 & A.ready & A.peers = {(A, 1), ("2.50", -infinity)} & A.inbox = [ping(3), stop] &
		"2".word = "say \"hi\"" & "2".due = infinity & card("2".peers) = 1`}.check(t, s)
	refills(t, s)
}

func TestTopologyTakesMoreNodesAndLinks(t *testing.T) {
	s := must(parse(`
		topology = '..\testdata\mesh.json'
		links = [{ from = "fe80::1", to = 7, metric = 9 }, { from = "X", to = "Büro" }]`))
	facts{0: `card(nodes) = 5 & metric("fe80::1", "7") = 9 & range(X) = {Büro} & metric(Büro, "10.0.0.1") = 5`}.check(t, s)
}

func TestAwkwardNames(t *testing.T) {
	names := []string{
		"a b", " edge ", `say "hi"`, "it's", "'''", `back\slash`, "10.0.0.1", "fe80::1", "-1", "007", "Bu\u0308ro", "路由器", "עברית", "📡",
		"K", "k", "# no", "-- no", "a,b", "(x)", "{}", "true", "now", "tick", "inf", "=", "%s", strings.Repeat("é", 127),
	}
	var text, rest strings.Builder
	for i, name := range names {
		next := names[(i+1)%len(names)]
		fmt.Fprintf(&text, "[[links]]\nfrom = %s\nto = %s\n", document.Quote(name), document.Quote(next))
		fmt.Fprintf(&rest, "[node.%s]\nnext = %s\ndue = %d\n", document.QuoteKey(name), document.Quote(next), i+10)
		fmt.Fprintf(&rest, "[[event]]\nat = 1\ndo = %s\n", document.Quote("disconnect "+strconv.Quote(name)+" "+strconv.Quote(next)))
	}
	s := must(parse(`model = "ring.awn"` + "\nvalues.peers = '{(self, 1)}'\n" + text.String() + rest.String()))
	facts{
		0: fmt.Sprintf("card(nodes) = %d & forall a in nodes. (a.next in range(a) & a.due = index(a) + 10)", len(names)),
		1: "forall a in nodes. range(a) = {}",
	}.check(t, s)
	refills(t, s)
}

func TestRefusals(t *testing.T) {
	const line = "topology = 'line:3'\n"
	for _, c := range [][]string{ // a scenario, and then parts of its error
		{"", "s.toml:1:1: a scenario needs a network"},
		{"titel = 'x'", `s.toml:1:1: unknown key "titel"; the nearest known one is title`},
		{line + "title = 'x'\nTitle = 'y'", "s.toml:3:1: title is given twice"},
		{line + "title = 1\nunchecked = 'yes'", "s.toml:2:9: title: found 1", "s.toml:3:13: unchecked: found 'yes', want true or false"},
		{line + "title = 'caf\xe9'", "s.toml:2:13: this is not UTF-8"},
		{line + "title = 'x", "s.toml:2:"},
		{line + "model = 'oslr'", "s.toml:2:9:", "did you mean olsr?"},
		{"topology = 'grid 3x3'", "s.toml:1:12:", "want a dump, or line:N"},
		{"topology = 'ring.awn'", "ring.awn:1:1: not a network dump"},
		{"nodes = ['A', 'A']", "s.toml:1:15: the node A is listed twice"},
		{"nodes = ['']", "cannot be empty"},
		{`nodes = ["\u001b[2J"]`, "cannot be printed"},
		{"nodes = [true]", "found true"},
		{"nodes = [10.0.0.1]", "s.toml:1:10: found 10.0.0.1, want", "quotation marks"},
		{"nodes =\u00a0['A']", "s.toml:1:8: found the invisible character U+00A0"},
		{"nodes\u00a0= ['A']", "s.toml:1:6: found the invisible character U+00A0"},
		{"nodes = [“A”]", "straight quotation marks"},
		{"nodes = ['Anna', 'B']\nlinks = [{ from = 'Ana', to = 'B' }]", "s.toml:2:19:", "not among the nodes; did you mean Anna?"},
		{"links = [{ from = 'A' }]", "to is missing"},
		{"links = [['A', 'B']]", "want a table"},
		{"links = [{ from = 'A', to = 'A' }]", "never in its own range"},
		{"links = [{ from = 'A', to = 'B', metric = 0 }]", "s.toml:1:43: metric: found 0, want an integer of at least 1"},
		{"links = [{ from = 'A', to = 'B', metric = 1.5 }]", "found 1.5"},
		{"links = [{ from = 'A', to = 'B', metric = 9223372036854775808 }]", "out of range"},
		{"links = [{ from = 'A', to = 'B', metrik = 2 }]", "the nearest known one is metric"},
		{"links = [{ from = 'A', to = 'B', oneway = true, back = 2 }]", "no way back"},
		{"links = [{ from = 'A', to = 'B' },\n{ from = 'B', to = 'A', metric = 2 }]", "s.toml:2:1: the link from B to A has the metric 1 already"},
		{line + "hello_interval = 9", "s.toml:2:1:", "it belongs under [values]"},
		{line + "[values]\nLB = 2\nuncorrected_rmpr = true", "it belongs under [timing]", "it belongs under [constants]"},
		{line + "[timing]\nunchecked = true", "it belongs at the top"},
		{line + "[timing]\nLB = 0", "s.toml:3:6: LB: found 0, want an integer of at least 1"},
		{line + "[timing]\nDB = 0", "s.toml:3:6:", "LB < LB + DB, which would be 1 < 1", "the nearest DB that fits is 1"},
		{line + "[values]\nhelo_interval = 9", "s.toml:3:1:", "the nearest known one is hello_interval"},
		{line + "[values]\nnow = 1.5", "s.toml:3:7: now: found 1.5, want a value of type TIME"},
		{line + "[values]\nnow = 9223372036854775807", "s.toml:", "overflow"},
		{line + "[values]\nsqn = 4", "s.toml:3:7:", "the model starts with 0"},
		{
			line + "[values]\nhello_interval = 13\nh_hold_time = 8", "s.toml:4:15:",
			"LB + 2 * DB + hello_interval < h_hold_time, which would be 16 < 8", "the nearest h_hold_time that fits is 17", "unchecked = true",
		},
		{line + "[node.B]\nnow = 100\nhello_time = 6", "s.toml:4:14: on node B", "the nearest hello_time that fits is 100"},
		{line + "[node.b]", `s.toml:2:7: there is no node "b"; did you mean B?`},
		{"nodes = ['10.0.0.1']\n[node.10.0.0.1]", `as in [node."10.0.0.1"]`},
		{"nodes = ['é']\nnode.'é'.now = 1\nnode.'e\u0301'.now = 2", "s.toml:3:6: the node é is given twice"},
		{line + "[properties]\np = 'A.sqn'", "s.toml:3:5: p:"},
		{line + "[event]\nat = 1", "[[event]]"},
		{line + "[[event]]\ndo = 'connect A C'", "s.toml:2:3: an event needs a time and a move"},
		{line + "title = 'x' y\nmodel = olsr", "s.toml:2:12: expected"},
		{line + "title = x\nmodel = olsr", "s.toml:2:9: found x, want a number"},
		{line + "title = '''x''''\nunchecked = 1", "s.toml:3:13: unchecked: found 1"},
		{line + "[[event]]\nat = 1\ndo = 'connect A C'\n[event.more]\nx = 1", "s.toml:5:8: unknown key"},
		{line + "values.ls = 1", "s.toml:2:13: ls: found Int, want Pow(L)"},
		{line + "values.now = [1]", "s.toml:2:14: now: found [1], want a value of type"},
		{line + "[properties]\nls = 'true'", "the model has this name already"},
		{line + "[properties]\nsqn = 'true'", "the model has this name already"},
		{line + "[node.X]\nnow = 1", `there is no node "X"`},
		{line + "[[event]]\nat = 1", "s.toml:2:3: an event needs a time and a move"},
		{line + "[[event]]\nat = -1\ndo = 'connect A C'", "s.toml:3:6: at: found -1"},
		{line + "[[event]]\nat = 1\ndo = 'connect A C'\n[[event]]\nat = 2\ndo = 'save x'", "s.toml:7:6:", "want connect, disconnect, inject, set or restart"},
		{line + "[[event]]\nat = 1\ndo = 'connect A X'", `s.toml:4:6: there is no node "X"`},
		{line + "[[event]]\nat = 1\ndo = 'inject A x B'", "has no newpkt"},
	} {
		_, err := parse(c[0])
		wantError(t, err, c[1:]...)
	}
}

func TestLimits(t *testing.T) {
	many := func(n int, format string) string {
		var b strings.Builder
		for i := range n {
			fmt.Fprintf(&b, format, i)
		}
		return b.String()
	}
	const one = "nodes = ['A']\n"
	for _, c := range []struct{ text, want string }{
		{one + "#" + strings.Repeat(" ", source.MaxText), "limit of 8 MiB"},
		{"nodes = [" + many(5001, "%d,") + "]", "limit of 5000"},
		{"nodes = ['" + strings.Repeat("n", 256) + "']", "limit of 255 bytes"},
		{"a = " + strings.Repeat("[", 1e5), "limit of 200"},
		{"a = " + strings.Repeat("{a=", 1e5), "limit of 200"},
		{strings.Repeat("a.", 1e5) + "a = 1", "limit of 200"},
		{"[" + strings.Repeat("a.", 1e5) + "a]", "limit of 200"},
		{strings.Repeat("a", 2000) + " = 1", "limit of 1024 bytes"},
		{many(1000, "k%d"+strings.Repeat(".a", 190)+" = 1\n"), "limit of 1200000"},
		{many(10_001, "k%d = 1\n"), "limit of 10000"},
		{one + "[properties]\n" + many(1001, "p%d = 'true'\n"), "limit of 1000"},
		{one + "event = [" + strings.Repeat("{at=1,do=''},", 100_001) + "]", "limit of 100000"},
		{"topology = 'line:5000'\nvalues.now = '1" + strings.Repeat(" + 1", 1000) + "'", "limit of 16 MiB"},
	} {
		_, err := parse(c.text)
		wantError(t, err, c.want)
	}
	huge := filepath.Join(t.TempDir(), "huge.json")
	write(t, map[string]string{huge: ""})
	_, err := scenarios.Open(huge, nil)
	wantError(t, err, "this file is empty")
	if err := os.Truncate(huge, 64<<20+1); err != nil {
		t.Fatal(err)
	}
	_, err = scenarios.Open(huge, nil)
	wantError(t, err, "limit of 64 MiB for a dump, and 8 MiB for a scenario")

	// A dump can be within its limits and too large as a scenario.
	name := strings.Repeat("n", 240)
	var rows strings.Builder
	for i := range 190 {
		rows.WriteString(many(i, fmt.Sprint(name, i, " ", name, "%d 1\n")))
	}
	write(t, map[string]string{huge: "Table: Topology\n" + rows.String()})
	_, err = must(scenarios.Open(huge, nil)).Editable("", 0)
	wantError(t, err, "limit of 8 MiB", "topology =")
}

// Any part of a valuation that meets the paper's constraints can be completed.
func TestDefaultsFitWhateverIsGiven(t *testing.T) {
	model := must(scenarios.OpenModel("olsr", ""))
	rapid.Check(t, func(t *rapid.T) {
		from := func(least int) int { return least + rapid.IntRange(0, 40).Draw(t, "slack") }
		n := from(1)
		lb := from(1)
		db := from(1)
		now := from(-20) * 100
		hp := from(lb + db + 1)
		tp := from(lb + db + 1)
		hello := from(hp + 1)
		tc := from(tp + 1)
		text := fmt.Sprintf("topology = 'line:%d'\ntiming = { LB = %d, DB = %d }\n[values]\n", n, lb, db)
		for _, v := range []struct {
			name  string
			value int
		}{
			{"now", now},
			{"hp_maxjitter", hp},
			{"tp_maxjitter", tp},
			{"hello_interval", hello},
			{"tc_interval", tc},
			{"l_hold_time", from(0)},
			{"h_hold_time", from(lb + 2*db + hello + 1)},
			{"t_hold_time", from((2*(lb+db)+1)*(n-1) - lb + tc)},
			{"hello_time", now + min(from(0), hello)},
			{"tc_time", now + min(from(0), tc)},
		} {
			if rapid.Bool().Draw(t, v.name) {
				text += fmt.Sprintf("%s = %d\n", v.name, v.value)
			}
		}
		s, err := scenarios.Parse(source.NewFile("s.toml", text), "", model)
		if err != nil {
			t.Fatalf("%s\n%v", text, err)
		}
		refills(t, s)
	})
}

func TestDefaultsStaggerTheFirstMessages(t *testing.T) {
	s := must(parse("topology = 'line:3'"))
	facts{0: "card({a.hello_time | a in nodes}) = 3 & card({a.tc_time | a in nodes}) = 3"}.check(t, s)
}

func FuzzScenario(f *testing.F) {
	for _, path := range append(must(filepath.Glob("builtin/*")), "testdata/every-key.toml") {
		f.Add(must(os.ReadFile(path)))
	}
	f.Add([]byte("nodes = [1, 2.5]\nnode.1 = { now = '1 + 2', ls = [], ip = 1 }\nunchecked = true\ntitle = '''\nx'''"))
	model := must(scenarios.OpenModel("olsr", ""))
	empty := f.TempDir()
	leadsElsewhere := func(e document.Value) bool {
		return strings.EqualFold(e.Key, "topology") && strings.ContainsAny(e.String(""), `/\`)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file := source.Decode("s.toml", data)
		if doc, err := document.Parse(file); err == nil && slices.ContainsFunc(doc.Entries(), leadsElsewhere) {
			t.Skip("it would read a file elsewhere")
		}
		if s, err := scenarios.Parse(file, empty, model); err == nil {
			refills(t, s)
		} else if !strings.Contains(err.Error(), "s.toml") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
