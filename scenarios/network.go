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
	namesDump := topology != "" && !graph.IsFormula(topology)
	switch {
	case domain != "" && !namesDump:
		return errors.New("domain chooses among the graphs of a dump, but topology names none")
	case topology == "":
		p.graph = graph.New()
		return nil
	case graph.IsFormula(topology):
		p.graph, err = graph.Generate(topology)
		return err
	}
	return p.readDump(topology, domain)
}

// readDump starts the graph from a domain of the dump at a path.
func (p *parser) readDump(path, domain string) error {
	file, err := source.Read(source.Beside(p.path, path, ""), graph.MaxDump)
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
	p.graph = dump.Graph
	p.Note = dump.Note
	p.gone = dump.Gone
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
		p.warnAt(v.At(), "%s is no router of the dump, so it has only the links that this scenario gives it",
			source.Printable(name(v)))
	}
	return p.graph.Node(name(v))
}

// readNetwork builds the graph: from the topology, with the nodes, links and aliases added to that.
func (p *parser) readNetwork(top document.Table) error {
	topology := top.Get("topology").String("")
	domain := top.Get("domain").String("")
	if err := p.readTopology(topology, domain); err != nil {
		return placed(top.Get("topology"), err)
	}
	if err := p.readNodes(top.Get("nodes")); err != nil {
		return err
	}
	if err := p.readLinks(top.Get("links"), top.Get("nodes").Exists()); err != nil {
		return err
	}
	p.readAliases(top.Get("aliases"))
	if len(p.graph.Nodes) == 0 && top.Err() == nil {
		top.Errorf(`a scenario needs a network: links = [{ from = "A", to = "B" }], or nodes, or a topology`)
	}
	return top.Err()
}

// readNodes adds the nodes of a list.
func (p *parser) readNodes(array document.Value) error {
	listed := map[int]bool{}
	for _, v := range array.List() {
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
