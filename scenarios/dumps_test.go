package scenarios_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"awndb/scenarios"
)

// network spells out the nodes of a scenario, and each direction of a link with its metric.
func network(s *scenarios.Scenario) string {
	text := strings.Join(s.Nodes, " ") + ":"
	for from, name := range s.Nodes {
		for to := range s.Start.Range(from).All() {
			text += fmt.Sprintf(" %s>%s=%d", name, to.Name(), s.Start.Metric(from, to.Index()))
		}
	}
	return strings.NewReplacer("id_192.0.2", "", "192.0.2", "").Replace(text)
}

// wantWarning checks that a scenario's warning contains a text or, if that is "", that there is none.
func wantWarning(t *testing.T, s *scenarios.Scenario, want string) {
	t.Helper()
	unwanted := want == "" && s.Warning != ""
	if unwanted || !strings.Contains(s.Warning, want) {
		t.Errorf("the warning is %q, want %q", s.Warning, want)
	}
}

func TestDumpsAsRoutersWriteThem(t *testing.T) {
	const pair = ".1 .2: .1>.2=1 .2>.1=1"
	cases := map[string]struct{ network, note, warning string }{
		"aliases.json":             {".1 .2 .3: .1>.2=1 .2>.1=1 .2>.3=1 .3>.2=1", "merged 2 other addresses", ""},
		"broken-4096.json":         {".1 .2 .3: .1>.2=1280 .2>.1=1280", "dropped 2 broken directions; scaled", ""},
		"broken-4096-netjson.json": {"a b c: a>b=1280 b>a=1280", "dropped 1 broken direction; scaled", ""},
		"working-4096.json":        {"a b: a>b=4096 b>a=4096", "1 linked pair", ""},
		"oonf-in-cost.json":        {".1 .2 .3: .1>.2=10 .2>.1=20 .2>.3=30 .3>.2=200", "took 1 reverse cost", ""},
		"oonf-in.json":             {".2 .3: .2>.3=30 .3>.2=200", "took 1 reverse cost", ""},
		"oonf-one-way.json":        {".1 .2: .2>.1=40", "found 1 one-way link", ""},
		"oonf-domains.json":        {"a b c: a>b=100 a>c=9000 b>a=100 b>c=100 c>a=9000 c>b=100", "--domain ipv4_1", ""},
		"oonf-dualstack.json":      {".1 .2: .1>.2=7 .2>.1=7", "merged 2 other addresses", ""},
		"two-scales.json":          {"a b c d: a>b=1536 b>a=1536 c>d=2105088 d>c=2105088", "scaled the costs of 1 graph", ""},
		"txtinfo-telnet.txt":       {pair, "left out 1 line after the table", ""},
		"txtinfo-trailer.txt":      {pair, "left out 1 line after the table", ""},
		"txtinfo-cut.txt":          {".1 .2: .1>.2=12800 .2>.1=12800", "left out 1 unfinished row", "txtinfo-cut.txt:4: the last row is left out"},
		"link-quality.json":        {"0 1 2: 0>1=4 1>0=4", "took the ETX of 2 links", ""},
		"links-only.json":          {"a b c: a>b=1 b>a=1 b>c=1 c>b=1", "3 routers, 2 linked pairs", ""},
		"meshviewer.json":          {"one two: one>two=2 two>one=2", "meshviewer: 2 routers", ""},
		"dot-draw.dot":             {pair, "dropped 1 prefix link", ""},
	}
	for _, file := range must(os.ReadDir("testdata/dumps")) {
		t.Run(file.Name(), func(t *testing.T) {
			s := must(scenarios.Open(filepath.Join("testdata/dumps", file.Name()), nil))
			want := cases[file.Name()]
			if got := network(s); got != want.network {
				t.Errorf("got  %s\nwant %s", got, want.network)
			}
			if !strings.Contains(s.Note, want.note) || strings.Contains(s.Note, "\n") {
				t.Errorf("the note is %q, want one line with %q", s.Note, want.note)
			}
			wantWarning(t, s, want.warning)
			refills(t, s)
		})
	}
}

// mesh has the router a, also called a1, the routers b and c, and z in a domain that is left out.
const mesh = `{"type": "NetworkCollection", "collection": [
  {"type": "NetworkGraph", "topology_id": "ipv4_0", "nodes": [{"id": "a", "local_addresses": ["a1"]}, {"id": "b"}, {"id": "c"}],
   "links": [{"source": "a1", "target": "b", "cost": 2}, {"source": "b", "target": "c", "cost": 3}]},
  {"type": "NetworkGraph", "topology_id": "ipv4_1", "links": [{"source": "a", "target": "z", "cost": 9}, {"source": "z", "target": "LB", "cost": 9}]}]}`

// besideMesh opens a scenario in a new folder that has mesh.json.
func besideMesh(t *testing.T, text string) (*scenarios.Scenario, error) {
	t.Chdir(t.TempDir())
	write(t, map[string]string{"mesh.json": mesh, "s.toml": text})
	return scenarios.Open("s.toml", nil)
}

// A scenario may name what its dump has merged or left out.
func TestNamesThatAreNoRoutersOfTheDump(t *testing.T) {
	const plain = "a b c: a>b=2 b>a=2 b>c=3 c>b=3"
	event := func(move string) string { return fmt.Sprintf("[[event]]\nat = 0\ndo = %q", move) }
	for _, c := range []struct {
		text, network string
		facts         facts
		warning       string
	}{
		{`domain = "ipv4_1"`, "a z LB: a>z=9 z>a=9 z>LB=9 LB>z=9", nil, ""},
		{"[node.a1]\nnow = 7", plain, facts{0: "a.now = 7 & a1.now = 7"}, ""},
		{"[node.a]\nnow = 7\n[node.a1]\nnow = 7\nl_hold_time = 9", plain, facts{0: "a.now = 7 & a.l_hold_time = 9"}, ""},
		{"[node.a]\nnow = 7\n[node.a1]\nnow = 8", plain, facts{0: "a.now = 7"}, "s.toml:5: this is the router a, which has now = 7 already"},
		{"[node.z]\nnow = 7", plain, nil, "z is no router of the dump, so its values are left out"},
		{`nodes = ["a", "a1", "b"]`, plain, nil, ""},
		{`nodes = ["z"]`, "a b c z: a>b=2 b>a=2 b>c=3 c>b=3", nil, "z is no router of the dump, so it has only the links"},
		{"nodes = []\n" + `links = [{from = "c", to = "z", oneway = true}]`, "a b c z: a>b=2 b>a=2 b>c=3 c>b=3 c>z=1", nil, "z is no router"},
		{`links = [{from = "a1", to = "c", metric = 5}]`, "a b c: a>b=2 a>c=5 b>a=2 b>c=3 c>a=5 c>b=3", nil, ""},
		{`links = [{from = "a1", to = "a"}]`, plain, nil, "both ends of this link are the router a"},
		{`links = [{from = "b", to = "a", metric = 4, oneway = true}, {from = "b", to = "a1", metric = 6, oneway = true}]`,
			"a b c: a>b=2 b>a=4 b>c=3 c>b=3", nil, "from b to a keeps the metric 4"},
		{event("disconnect a1 b"), "a b c: b>c=3 c>b=3", nil, ""},
		{event("disconnect a1 a"), plain, nil, "both ends are the router a, so this event is left out"},
		{event("connect\tb z 4"), plain, nil, "z is no router of the dump, so this event is left out"},
		{event("connect z b"), plain, nil, "this event is left out"},
		{"[properties]\np = 'a1.now = 0'\nquick = 'LB = 1'", plain, facts{0: "p & quick"}, ""},
		{"[properties]\np = 'z.now = 0'", plain, nil, "so the property p is left out"},
		{"[properties]\np = '\"LB\".now = 0'", plain, nil, "LB is no router of the dump"},
		{"[values]\nnow = 'index(\"z\")'", "a b c z: a>b=2 b>a=2 b>c=3 c>b=3", facts{0: "a.now = 3"}, "so it is a node without links"},
	} {
		t.Run(c.text, func(t *testing.T) {
			s := must(besideMesh(t, "topology = 'mesh.json'\n"+c.text))
			if got := network(s); got != c.network {
				t.Errorf("got  %s\nwant %s", got, c.network)
			}
			wantWarning(t, s, c.warning)
			c.facts.check(t, s)
			refills(t, s)
		})
	}
}

func TestPacketsForNamesThatAreNoRouters(t *testing.T) {
	for move, leftOut := range map[string]bool{"inject a z a1": false, "inject a hello z": true, "inject z hello a": true} {
		text := fmt.Sprintf("topology = 'mesh.json'\nmodel = 'discovery'\n[[event]]\nat = 0\ndo = %q", move)
		s := must(besideMesh(t, text))
		due := s.NewMachine(s.Start).Due()
		asWanted := due && s.Warning == ""
		if leftOut {
			asWanted = !due && s.Warning != ""
		}
		if !asWanted {
			t.Errorf("%s: a packet is due: %t; the warning is %q", move, due, s.Warning)
		}
	}
}

func TestMistakesBesideADump(t *testing.T) {
	for text, want := range map[string]string{
		"topology = 'mesh.json'\ndomain = 'ipv4_7'":                      `there is no domain "ipv4_7"; this dump has ipv4_0, ipv4_1`,
		"topology = 'line:2'\ndomain = 'ipv4_1'":                         "topology names none",
		"nodes = ['a']\ndomain = 'ipv4_1'":                               "topology names none",
		"topology = 'mesh.json'\nnodes = ['b', 'b']":                     "listed twice",
		"topology = 'mesh.json'\nlinks = [{from = 'b', to = 'b'}]":       "never in its own range",
		"topology = 'mesh.json'\n[[event]]\nat = 1\ndo = 'connect a a'":  "never in its own range",
		"topology = 'mesh.json'\n[[event]]\nat = 1\ndo = 'connect a y'":  `there is no node "y"`,
		"topology = 'mesh.json'\n[[event]]\nat = 1\ndo = 'connect y a1'": `there is no node "y"`,
		"topology = 'mesh.json'\n[[event]]\nat = 1\ndo = 'connect z'":    "want connect A B",
		"nodes = ['a', 'b']\n[aliases]\nc = ['x']":                       `s.toml:3:1: there is no node "c"`,
		"nodes = ['a', 'b']\n[aliases]\na = ['b']":                       "b is a name of b already",
		"nodes = ['a', 'b']\n[aliases]\na = ['x']\nb = ['x']":            "x is a name of a already",
		"nodes = ['a', 'b']\n[aliases]\na = ['x', 'x', 'a', 'b']":        "b is a name of b already",
		"nodes = ['a', 'b']\n[aliases]\na = ['']":                        "cannot be empty",
	} {
		_, err := besideMesh(t, text)
		wantError(t, err, want)
	}
}

func TestAnAliasMayBeGivenTwice(t *testing.T) {
	if _, err := parse("nodes = ['a', 'b']\n[aliases]\na = ['x', 'x', 'a']"); err != nil {
		t.Error(err)
	}
}

func TestManyWarningsAreCutShort(t *testing.T) {
	for _, c := range []struct {
		events, lines int
		cut           bool
	}{{21, 21, false}, {22, 22, true}, {40, 22, true}} {
		text := "topology = 'mesh.json'\n" + strings.Repeat("[[event]]\nat = 1\ndo = 'connect a z'\n", c.events)
		warning := must(besideMesh(t, text)).Warning
		got := strings.Count(warning, "\n") + 1
		cut := strings.HasSuffix(warning, "and more warnings")
		if got != c.lines || cut != c.cut {
			t.Errorf("%d events give %d lines:\n%s", c.events, got, warning)
		}
	}
}

func TestAnImportWritesEachLinkOnceAndOnlyWithinItsPart(t *testing.T) {
	text := must(must(besideMesh(t, "topology = 'mesh.json'")).Editable("a", 1))
	if got := network(must(parse(text))); got != "a b: a>b=2 b>a=2" || strings.Count(text, "from =") != 1 {
		t.Errorf("got %s from\n%s", got, text)
	}
}

func TestANameInARowThatIsLeftOutIsOnlyWarnedOf(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, map[string]string{
		"dump.txt": "Table: Topology\nDest. IP\tLast hop IP\tLQ\tNLQ\tCost\n10.0.0.2\t10.0.0.1\t1.000\t1.000\t1.000\n10.0.0.3\t10.0.0.1\t1.0",
		"s.toml":   "topology = 'dump.txt'\n[node.'10.0.0.3']\nnow = 1",
	})
	if warning := must(scenarios.Open("s.toml", nil)).Warning; !strings.Contains(warning, "s.toml:2:") {
		t.Errorf("got %s", warning)
	}
}
