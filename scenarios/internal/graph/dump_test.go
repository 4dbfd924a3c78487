package graph

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"awndb/awn/source"
)

func links(g *Graph) string {
	var list []string
	for _, l := range g.Links {
		list = append(list, fmt.Sprintf("%s>%s:%d", g.Nodes[l.From], g.Nodes[l.To], l.Metric))
	}
	return strings.Join(list, " ")
}

// read returns what a dump gives, in words: the note, the warnings and the links.
func read(file *source.File) (string, error) {
	d, err := Read(file, "")
	if err != nil {
		return "", err
	}
	report := slices.Concat([]string{d.Note}, d.Warnings, []string{links(d.Graph)})
	return strings.TrimSpace(strings.Join(report, "\n")), nil
}

// A dumpCase is a dump, and what it should give or the start of its error.
type dumpCase struct{ name, dump, want string }

// dumps returns the cases of the archive, in which each dump is followed by what it should give.
func dumps(t testing.TB) (cases []dumpCase) {
	archive, err := txtar.ParseFile("testdata/dumps.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for pair := range slices.Chunk(archive.Files, 2) {
		dump, want := pair[0], pair[1]
		cases = append(cases, dumpCase{dump.Name, string(dump.Data), strings.TrimSpace(string(want.Data))})
	}
	return cases
}

func TestDumps(t *testing.T) {
	for _, c := range dumps(t) {
		for _, end := range []string{"\n", "\r\n"} {
			file := source.Decode("dump", []byte(strings.ReplaceAll(c.dump, "\n", end)))
			got, err := read(file)
			switch {
			case !IsDump(file):
				t.Errorf("%s is not taken for a dump", c.name)
			case err != nil && !strings.HasPrefix(err.Error(), c.want):
				t.Errorf("%s: %v\nwant %s", c.name, err, c.want)
			case err == nil && got != c.want:
				t.Errorf("%s:\n%s\nwant\n%s", c.name, got, c.want)
			}
		}
	}
}

func TestScenariosAreNoDumps(t *testing.T) {
	for _, text := range []string{
		"",
		"[[links]]\nfrom = 1",
		"# Table: x\nlinks = [\n{\"from\" = 1}]",
		"title='''\nTable: Topology\n'''",
	} {
		if IsDump(source.NewFile("", text)) {
			t.Errorf("%q is taken for a dump", text)
		}
	}
}

func TestDumpLimits(t *testing.T) {
	table := func(nodes, pairs int) string {
		var b strings.Builder
		b.WriteString("Table: Topology\n")
		for i := range pairs {
			fmt.Fprintf(&b, "%d %d 1\n", i%nodes, (i+1+i/nodes)%nodes)
		}
		return b.String()
	}
	nested := func(n int) string {
		return `{"nodes": [{"id": 1}], "x": ` + strings.Repeat("[", n-1) + strings.Repeat("]", n-1) + "}"
	}
	for _, c := range []struct{ dump, want string }{
		{table(MaxNodes, MaxLinks), "5000 routers, 100000 linked pairs"},
		{table(MaxNodes+1, MaxLinks), "limit of 5000"},
		{table(MaxNodes, MaxLinks+1), "limit of 100000"},
		{table(MaxNodes, 3*MaxLinks), "dump:200002:1: more links than the limit of 100000"},
		{strings.Repeat("{}", 1001), "limit of 1000"},
		{nested(200), "1 router"},
		{nested(201), "limit of 200"},
		{`{"nodes": [{"id": "caf` + "\xe9" + `"}]}`, "dump:1:23: this is not UTF-8"},
		{"Table: Topology\ncaf\xe9 b 1\n", "dump:2:1: this is not UTF-8"},
	} {
		note, err := read(source.NewFile("dump", c.dump))
		if !strings.Contains(fmt.Sprint(note, err), c.want) {
			t.Errorf("got %.200s %v, want %s", note, err, c.want)
		}
	}
}

func FuzzDump(f *testing.F) {
	for _, c := range dumps(f) {
		f.Add([]byte(c.dump))
	}
	f.Add([]byte("Table: Links\n\u00a0Table: Topology"))
	f.Fuzz(func(t *testing.T, data []byte) {
		g, err := Read(source.Decode("dump", data), "")
		if err != nil {
			if !strings.HasPrefix(err.Error(), "dump:") {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		for _, l := range g.Links {
			if l.From == l.To || l.Metric < 1 {
				t.Errorf("it has the link %v", l)
			}
		}
	})
}

func TestAGraphIsLookedForWithinSomeWrappers(t *testing.T) {
	const graph = `{"type": "NetworkGraph", "links": [{"source": "a", "target": "b"}]}`
	for depth, want := range map[int]bool{maxWrappers: true, maxWrappers + 1: false} {
		text := strings.Repeat(`{"data": `, depth) + graph + strings.Repeat("}", depth)
		_, err := read(source.NewFile("dump", text))
		found := err == nil
		if found != want {
			t.Errorf("within %d: %v", depth, err)
		}
	}
}
