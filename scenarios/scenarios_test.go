package scenarios_test

import (
	"encoding/binary"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"golang.org/x/text/unicode/norm"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/scenarios"
)

func TestMain(m *testing.M) {
	must(0, flag.Set("rapid.seed", "1")) // unless the command line gives another
	m.Run()
}

func parse(text string) (*scenarios.Scenario, error) {
	return scenarios.Parse(source.Decode("s.toml", []byte(text)), "testdata", nil)
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func write(t *testing.T, files map[string]string) {
	t.Helper()
	for path, text := range files {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %.600v\nwant one with %q", err, part)
		}
	}
}

// facts holds formulas by the time at which they must be true.
type facts map[int]string

func (f facts) check(t *testing.T, s *scenarios.Scenario) {
	t.Helper()
	session := debug.New(s.Network)
	left := len(f)
	for time := 0; left > 0; time++ {
		ticks := 1
		if time == 0 {
			ticks = 0 // only let the first instant settle
		}
		out, err := session.Tick(t.Context(), ticks)
		if err != nil || out.Short {
			t.Fatalf("before time %d: %v %s", time, err, out.Note)
		}
		text, ok := f[time]
		if !ok {
			continue
		}
		left--
		formula := must(s.Formula(text))
		if !must(session.Machine().Eval(formula, awn.Home{})).IsTrue() {
			t.Errorf("at time %d, this is false: %s", time, text)
		}
	}
}

// refills checks that the scenario, with its defaults written out, means the same.
func refills(t interface{ Fatalf(string, ...any) }, s *scenarios.Scenario) {
	again, err := scenarios.ParseFilled(source.NewFile("filled", s.Filled()), s.Model)
	readsWhole := err == nil && again.Note == ""
	if !readsWhole || again.Filled() != s.Filled() || again.Digest(again.Start) != s.Digest(s.Start) {
		t.Fatalf("this does not read back as the same scenario: %v\n%s", err, s.Filled())
	}
}

func TestBuiltinsDoWhatTheirTitlesSay(t *testing.T) {
	all := map[string]facts{
		"figure1":      {100: "optimal & card(nodes) = 9 & card({l in E.ls | L_fmpr(l)}) = 2"},
		"figure2":      {1: "B.ls = {}", 2: "card(B.ls) = 1", 27: "(C, B, 2) in A.rs"},
		"figure3":      {150: "optimal & (D, A, 6) in S.rs"},
		"figure3-rfc":  {150: "!optimal & (D, A, 7) in S.rs"},
		"square-rfc":   {150: "!optimal & (D, B, 3) in A.rs"},
		"triangle":     {60: "optimal & card({l in A.ls | L_fmpr(l)}) = 2"},
		"one-way-link": {100: "A in range(C) & !(C in range(A)) & (C, B, 2) in A.rs & (A, B, 2) in C.rs"},
		"link-break":   {59: "optimal", 60: "!correct", 159: "optimal & (B, D, 3) in A.rs", 160: "!optimal", 260: "optimal"},
		"short-hold":   {22: "A.rs != {}", 23: "A.rs = {}", 25: "A.rs != {}"},
		"reboot": {
			150: "B.now = 0 & B.sqn = 0 & (C, B, 2) in A.rs",
			182: "A.rs = {(B, B, 1)}",
			319: "A.rs = {(B, B, 1)} & B.sqn = 7 & (B, 5) in A.ps & (B, 6) notin A.ps",
			320: "optimal",
		},
		"aodv-route":      {5: "D notin vD(A.rt)", 6: "D in vD(A.rt)"},
		"aodv-reply":      {40: "C in qD(A.store) & C notin kD(A.rt)"},
		"aodv-hub":        {30: "waiting"},
		"aodv-detour":     {30: "dhops(C.rt, A) = 3"},
		"aodv-loop":       {34: "loopfree", 35: "!loopfree"},
		"aodv-self-entry": {61: "loopfree", 62: "!loopfree"},
		"election":        {0: "!agreed", 20: "forall a in nodes. a.leader = (9, D)"},
		"discovery":       {19: "(D, B, 2) in A.routes", 80: "arrived & (D, C, 3) in A.routes"},
	}
	for _, b := range scenarios.Builtins() {
		t.Run(b.Name, func(t *testing.T) {
			s := must(scenarios.Open(b.Name, nil))
			if all[b.Name] == nil || b.Title == "" || s.Title != b.Title {
				t.Fatalf("it has the titles %q and %q, and the facts %v", b.Title, s.Title, all[b.Name])
			}
			all[b.Name].check(t, s)
			refills(t, s)
			if warnings := s.Warnings(); len(warnings) > 0 {
				t.Error(warnings)
			}
		})
	}
	if files := must(os.ReadDir("builtin")); len(files) != len(scenarios.Builtins()) {
		t.Errorf("Builtins does not list just the files %v", files)
	}
}

func TestAFileHidesABuiltinButAFolderDoesNot(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, map[string]string{"figure2": `nodes = ["X"]`, "triangle/notes": ""})
	for name, want := range map[string]string{"figure2": "X", "triangle": "A"} {
		if got := must(scenarios.Open(name, nil)).Nodes[0]; got != want {
			t.Errorf("%s starts with the node %s, want %s", name, got, want)
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	wide := func(s string, order binary.AppendByteOrder) string {
		var b []byte
		for _, u := range utf16.Encode([]rune(s)) {
			b = order.AppendUint16(b, u)
		}
		return string(b)
	}
	crlf := func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") }
	names := []string{"every-key.toml", "ring.awn", "mesh.json"}
	for how, save := range map[string]func(string) string{
		"with a byte-order mark":  func(s string) string { return "\ufeff" + s },
		"with CRLF":               crlf,
		"with CR":                 func(s string) string { return strings.ReplaceAll(s, "\n", "\r") },
		"in UTF-16LE":             func(s string) string { return wide("\ufeff"+crlf(s), binary.LittleEndian) },
		"in UTF-16BE":             func(s string) string { return wide("\ufeff"+s, binary.BigEndian) },
		"with trailing spaces":    func(s string) string { return strings.ReplaceAll(s, "\n", " \t\n") },
		"with no last line end":   strings.TrimSpace,
		"with decomposed accents": strings.NewReplacer("ü", "u\u0308").Replace,
		"with Latin-1 comments":   strings.NewReplacer("déjà", "d\xe9j\xe0").Replace,
		"with capital keys":       strings.NewReplacer("links", "Links", "from", "FROM", "[timing]", "[Timing]", "LB =", "lb =").Replace,
	} {
		dir := filepath.Join(t.TempDir(), "my néts")
		for _, name := range names {
			text := string(must(os.ReadFile("testdata/" + name)))
			write(t, map[string]string{filepath.Join(dir, name): save(text)})
		}
		for _, name := range []string{"every-key.toml", "mesh.json"} {
			if s, err := scenarios.Open(filepath.Join(dir, name), nil); err != nil {
				t.Errorf("%s %s: %v", name, how, err)
			} else if norm.NFC.String(s.Filled()) != must(scenarios.Open("testdata/"+name, nil)).Filled() {
				t.Errorf("%s %s reads as\n%s", name, how, s.Filled())
			}
		}
		if _, err := scenarios.OpenModel("ring.awn", dir); err != nil {
			t.Errorf("the model %s: %v", how, err)
		}
	}
}

func TestStartersRun(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ name, from, fact string }{
		{"flood", "", "informed & (A, 2) in C.known"},
		{`new folder/it's "née"`, "", "informed"},
		{"olsr", "olsr", "optimal"},
		{"nets/vote", "election", "agreed"},
		{"ask", "discovery", "drained"},
		{"aodv", "aodv", "fresher & C in vD(A.rt)"},
	} {
		files := must(scenarios.Starter(c.name, c.from))
		write(t, files)
		s := must(scenarios.Open(c.name+".toml", nil))
		if files[filepath.FromSlash(s.Files[0].Name)] == "" {
			t.Errorf("%s runs %s rather than its own copy", c.name, s.Files[0].Name)
		}
		facts{60: c.fact}.check(t, s)
		if warnings := s.Warnings(); len(warnings) > 0 {
			t.Error(warnings)
		}
	}
	for _, c := range []struct{ name, from, want string }{
		{"", "", "want a name"},
		{"nets/", "", "want a name"},
		{"..", "", "want a name"},
		{"x", "oslr", "olsr, aodv, election"},
	} {
		_, err := scenarios.Starter(c.name, c.from)
		wantError(t, err, c.want)
	}
}

func TestEditable(t *testing.T) {
	mesh := must(scenarios.Open("testdata/mesh.json", nil))
	whole := must(parse(must(mesh.Editable("", 0))))
	whole.Title = mesh.Title
	if whole.Filled() != mesh.Filled() {
		t.Errorf("the whole dump comes out as\n%s", whole.Filled())
	}
	for hops, want := range [][]string{{"Büro"}, {"10.0.0.1", "Büro"}, {"10.0.0.1", "Büro", "fe80::1"}, mesh.Nodes, mesh.Nodes} {
		part := must(parse(must(mesh.Editable("Büro", hops))))
		wrongMetrics := hops > 0 && fmt.Sprint(part.Start.Metric(0, 1), part.Start.Metric(1, 0)) != "3 5"
		if !slices.Equal(part.Nodes, want) || wrongMetrics {
			t.Errorf("within %d hops:\n%s", hops, part.Filled())
		}
	}
	_, err := mesh.Editable("Buro", 1)
	wantError(t, err, "did you mean Büro?")
}
