package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"awndb/awn/source"
	"awndb/scenarios/document"
	"awndb/scenarios/internal/graph"
)

// name reads a node's name, which may be written as a number.
func name(v document.Value) string {
	switch v.Data().(type) {
	case int64, float64:
		return v.At().Text()
	case nil:
		v.Want("the name of a node")
	}
	return v.String("?")
}

// readTopology starts the graph from a formula or a dump or, if there is neither, empty.
func (p *parser) readTopology(topology, domain string) (err error) {
	switch {
	case domain != "" && (topology == "" || graph.IsFormula(topology)):
		return errors.New("domain chooses among the graphs of a dump, but topology names none")
	case topology == "":
		p.graph = graph.New()
		return nil
	case graph.IsFormula(topology):
		p.graph, err = graph.Generate(topology)
		return err
	}
	file, err := source.Read(source.Beside(p.path, topology, ""), graph.MaxDump)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; want a dump, or %s", err, Formulas)
	}
	if err != nil {
		return err
	}
	dump, err := graph.Read(file, domain)
	if err != nil {
		return err
	}
	p.graph, p.Note, p.gone = dump.Graph, dump.Note, dump.Gone
	p.warn(dump.Warnings...)
	p.aliased = map[int]bool{}
	for _, node := range dump.Aliases {
		p.aliased[node] = true
	}
	return nil
}

// node returns the node that a value names, which it adds if need be.
func (p *parser) node(v document.Value) (int, error) {
	if p.gone[name(v)] {
		delete(p.gone, name(v))
		p.warnAt(v.At(), "%s is no router of the dump, so it has only the links that this scenario gives it", source.Printable(name(v)))
	}
	return p.graph.Node(name(v))
}

func (p *parser) readNetwork(top document.Table) error {
	if err := p.readTopology(top.Get("topology").String(""), top.Get("domain").String("")); err != nil {
		return placed(top.Get("topology"), err)
	}
	listed := map[int]bool{}
	for _, v := range top.Get("nodes").List() {
		node, err := p.node(v)
		if err != nil {
			return cmp.Or(v.Err(), placed(v, err))
		}
		if listed[node] && !p.aliased[node] {
			v.Errorf("the node %s is listed twice", name(v))
		}
		if v.Full() {
			return v.Err()
		}
		listed[node] = true
	}
	given := map[[2]int]bool{}
	for _, item := range top.Get("links").List() {
		if err := p.readLink(item, top.Get("nodes").Exists(), given); err != nil || item.Full() {
			return cmp.Or(item.Err(), err)
		}
	}
	p.readAliases(top.Get("aliases"))
	if len(p.graph.Nodes) == 0 && top.Err() == nil {
		top.Errorf(`a scenario needs a network: links = [{ from = "A", to = "B" }], or nodes, or a topology`)
	}
	return top.Err()
}

// readLink adds a link in one direction or both, and notes them in given.
// If the list of nodes is closed, the link may name no other.
func (p *parser) readLink(item document.Value, closed bool, given map[[2]int]bool) error {
	l := item.Table("from", "to", "metric", "back", "oneway")
	var ends [2]int
	for i, v := range []document.Value{l.Get("from"), l.Get("to")} {
		var err error
		if _, known := p.graph.Find(name(v)); closed && !known && !p.gone[name(v)] {
			v.Errorf("%q is not among the nodes%s", source.Clip(name(v)), source.Suggest(name(v), slices.Values(p.graph.Nodes)))
			return v.Err()
		}
		if ends[i], err = p.node(v); err != nil {
			return placed(v, err)
		}
	}
	there := l.Get("metric").Int(1, 1)
	metrics := []int64{there, l.Get("back").Int(there, 1)}
	if l.Get("oneway").Bool() {
		metrics = metrics[:1]
		if l.Get("back").Exists() {
			l.Get("back").KeyErrorf("a one-way link has no way back")
		}
	}
	for i, metric := range metrics {
		from, to := ends[i], ends[1-i]
		old := p.graph.Metric(from, to)
		contradicts := given[[2]int{from, to}] && old != metric
		merged := p.aliased[from] || p.aliased[to]
		switch {
		case from == to && merged:
			p.warnAt(item.At(), "both ends of this link are the router %s, so it is left out", p.graph.Nodes[from])
			return nil
		case from == to && l.Get("from").Exists():
			item.Errorf("a node is never in its own range")
		case contradicts && merged:
			p.warnAt(item.At(), "the link from %s to %s keeps the metric %d that it has under other addresses", p.graph.Nodes[from], p.graph.Nodes[to], old)
		case contradicts:
			item.Errorf("the link from %s to %s has the metric %d already", p.graph.Nodes[from], p.graph.Nodes[to], old)
		default:
			if err := p.graph.Link(from, to, metric); err != nil {
				return placed(item, err)
			}
		}
		given[[2]int{from, to}] = true
	}
	return nil
}

// readAliases reads the other names of nodes.
func (p *parser) readAliases(table document.Value) {
	for _, e := range table.Entries() {
		node, known := p.graph.Find(e.Key)
		if !known {
			e.KeyErrorf("there is no node %q%s", source.Clip(e.Key), source.Suggest(e.Key, slices.Values(p.graph.Nodes)))
			return
		}
		for _, alias := range e.List() {
			if err := p.graph.Alias(name(alias), node); err != nil {
				alias.Errorf("%v", err)
			}
		}
	}
}
