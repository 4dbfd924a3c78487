package graph

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"awndb/awn/source"
)

// MaxDump is the limit on the bytes of a dump.
const MaxDump = 64 << 20

// olsrd's cost of a broken link, and its scale for fractional costs.
const (
	broken = 4194304
	scale  = 1024
)

// A dump is what the formats have in common.
type dump struct {
	format   string
	file     *source.File
	nodes    []string
	prefixes map[string]bool // listed as nodes, but no routers
	edges    []edge
}

type edge struct {
	from, to, cost string
	at             func() source.Span
}

var (
	httpHeader = regexp.MustCompile(`^HTTP/1\.[01] (?:.+\n)+\n`) // olsrd's plugins send one unless told not to
	table      = regexp.MustCompile(`(?i)^\s*Table: *(\w*)`)
	jsonStart  = regexp.MustCompile(`^\s*(\{|\[\s*\{)`)
)

func body(file *source.File) string {
	return file.Text[len(httpHeader.FindString(file.Text[:min(len(file.Text), 4096)])):]
}

// IsDump reports whether a file looks like a dump rather than TOML.
func IsDump(file *source.File) bool {
	text := body(file)
	return jsonStart.MatchString(text) && !strings.HasPrefix(strings.TrimSpace(text), "{*") || table.MatchString(text)
}

// Read reads a dump. Its note says in one line what was merged, dropped or scaled.
func Read(file *source.File) (g *Graph, note string, err error) {
	d := &dump{file: file, prefixes: map[string]bool{}}
	switch {
	case !IsDump(file):
		err = file.At(0).Errorf("not a network dump; want NetJSON, or the output of olsrd's jsoninfo or txtinfo")
	case table.MatchString(body(file)):
		err = d.readTxtinfo()
	default:
		err = d.readJSON()
	}
	if err != nil {
		return nil, "", err
	}
	return d.graph()
}

// readTxtinfo reads the table Topology: destination, last hop, qualities, cost.
func (d *dump) readTxtinfo() error {
	inside, found, costColumn := false, false, -1
	for n := 1; n <= d.file.Lines(); n++ {
		line := d.file.Line(n)
		fields := strings.Fields(line.Text())
		if len(fields) == 0 {
			continue
		}
		switch heading := strings.ToLower(fields[0]); {
		case strings.HasPrefix(heading, "table:"):
			inside = strings.EqualFold(table.FindStringSubmatch(line.Text())[1], "Topology")
			found = found || inside
		case !inside:
		case strings.HasPrefix(heading, "dest"):
			heads := strings.Split(strings.ToLower(strings.TrimSpace(line.Text())), "\t")
			costColumn = slices.IndexFunc(heads, func(h string) bool { return h == "cost" || h == "etx" })
		case len(fields) < 3 || len(fields) <= costColumn:
			return line.Errorf("found %d columns, want destination, last hop and cost", len(fields))
		default:
			cost := fields[len(fields)-1]
			if costColumn >= 0 {
				cost = fields[costColumn]
			}
			d.edges = append(d.edges, edge{fields[1], fields[0], cost, func() source.Span { return line }})
		}
	}
	if d.format = "olsrd txtinfo"; !found {
		return d.file.At(0).Errorf(`this txtinfo dump has no "Table: Topology"; ask olsrd for /topology or /all`)
	}
	return nil
}

// costs returns the cost of each edge, +Inf if it is broken, and whether any is fractional.
func (d *dump) costs() (costs []float64, fractional bool, err error) {
	for _, e := range d.edges {
		cost, err := strconv.ParseFloat(strings.Replace(cmp.Or(e.cost, "1"), ",", ".", 1), 64)
		switch {
		case strings.EqualFold(e.cost, "INFINITE") || cost == broken || err == nil && math.IsInf(cost, 1):
			cost = math.Inf(1)
		case err != nil || !(cost >= 0 && cost < 1<<52):
			return nil, false, e.at().Errorf("found the cost %.30q, want a number from 0 to 2^52, or INFINITE", e.cost)
		case cost != math.Trunc(cost) && !d.prefixes[e.from] && !d.prefixes[e.to]:
			fractional = true
		}
		costs = append(costs, cost)
	}
	return costs, fractional, nil
}

func (d *dump) graph() (*Graph, string, error) {
	costs, fractional, err := d.costs()
	if err != nil {
		return nil, "", err
	}
	var remarks tally
	g := New()
	for _, name := range d.nodes {
		if _, repeated := g.Find(name); repeated {
			remarks.add("merged %d repeated node%s")
		} else if d.prefixes[name] {
			remarks.add("dropped %d prefix node%s")
		} else if _, err := g.Node(name); err != nil {
			return nil, "", d.file.At(strings.Index(d.file.Text, strconv.Quote(name))).Errorf("%v", err)
		}
	}
	listed := map[[2]int]float64{}
	var order [][2]int
	for i, e := range d.edges {
		if d.prefixes[e.from] || d.prefixes[e.to] {
			continue
		}
		before := len(g.Nodes)
		from, err1 := g.Node(e.from)
		to, err2 := g.Node(e.to)
		if err := cmp.Or(err1, err2); err != nil {
			return nil, "", e.at().Errorf("%v", err)
		}
		for ; before < len(g.Nodes) && d.nodes != nil; before++ {
			remarks.add("added %d unlisted node%s")
		}
		if e.cost == "" {
			remarks.add("took 1 for %d missing cost%s")
		}
		pair := [2]int{from, to}
		if old, repeated := listed[pair]; repeated {
			listed[pair] = min(old, costs[i])
			remarks.add("merged %d repeated link%s at the lower cost")
		} else if from == to {
			remarks.add("dropped %d self-link%s")
		} else {
			listed[pair], order = costs[i], append(order, pair)
		}
	}
	for _, pair := range order {
		cost := listed[pair]
		if math.IsInf(cost, 1) {
			remarks.add("dropped %d broken direction%s")
			continue
		} else if fractional {
			cost = math.Round(cost * scale)
		}
		if cost < 1 {
			remarks.add("raised %d zero cost%s to 1")
		}
		err := g.Link(pair[0], pair[1], max(1, int64(cost)))
		if _, own := listed[[2]int{pair[1], pair[0]}]; !own && err == nil {
			err = g.Link(pair[1], pair[0], max(1, int64(cost)))
		}
		if err != nil {
			return nil, "", fmt.Errorf("%s: %w", d.file.Name, err)
		}
	}
	if len(g.Nodes) == 0 {
		return nil, "", d.file.At(0).Errorf("this %s dump lists no routers", d.format)
	}
	note := fmt.Sprintf("%s: %d routers, %d linked pairs%s", d.format, len(g.Nodes), g.pairs, remarks)
	if fractional {
		note += fmt.Sprintf("; scaled costs by %d", scale)
	}
	return g, note, nil
}

// A tally counts remarks, each a format for a number and a plural ending.
type tally []remark

type remark struct {
	format string
	n      int
}

func (t *tally) add(format string) {
	i := slices.IndexFunc(*t, func(r remark) bool { return r.format == format })
	if i < 0 {
		i, *t = len(*t), append(*t, remark{format: format})
	}
	(*t)[i].n++
}

func (t tally) String() (s string) {
	for _, r := range t {
		s += "; " + fmt.Sprintf(r.format, r.n, "s"[:min(r.n-1, 1)])
	}
	return s
}
