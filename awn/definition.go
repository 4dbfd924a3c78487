package awn

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"awndb/awn/internal/eval"
	"awndb/awn/internal/syntax"
	"awndb/awn/source"
)

// A Definition says what a name stands for.
type Definition struct {
	Name   string
	Kind   string        // such as "function", "type" or "field of L"
	Parts  []source.Span // its signature and its clauses, each with its comments; none if the model does not have it
	Remark string        // what its text does not say, such as the value that the scenario gives a constant
}

// The kinds of what the blocks declare.
var blockKinds = map[syntax.Block]string{
	syntax.Types: "type", syntax.Variables: "variable", syntax.Constants: "constant", syntax.Functions: "function",
	syntax.Node: "composition", syntax.Aliases: "alias", syntax.Processes: "process", syntax.Properties: "property", syntax.Views: "view",
}

// Definitions returns all that has a name: what the model declares, in the order of its text,
// then the other properties, and what is built in. Things of different kinds may share a name.
func (n *Network) Definitions() []Definition {
	d := definitions{index: map[[2]string]int{}}
	for _, decl := range n.decls {
		kind := n.kindOf(decl)
		if kind == "" || decl.Name == "" {
			continue
		}
		at := decl.Whole
		if decl.Block != syntax.Processes {
			at = withComments(at)
		}
		d.add(decl.Name, kind, at)
		if decl.Block == syntax.Types {
			d.addMembers(decl, at)
		}
	}
	for i, def := range d.list {
		if x, known := n.Chosen.Constants[def.Name]; known && def.Kind == blockKinds[syntax.Constants] {
			d.list[i].Remark = fmt.Sprintf("in this scenario, %s is %s", def.Name, x.Brief(2000))
		}
	}
	return slices.Concat(d.list, n.otherProperties(), n.impliedViews(), d.builtins())
}

// kindOf says what a declaration defines, or returns "". A constant may stand among the functions, and the other way round.
func (n *Network) kindOf(decl *syntax.Decl) string {
	_, isConstant := n.Chosen.Constants[decl.Name]
	switch {
	case decl.Block == syntax.Functions && isConstant:
		return blockKinds[syntax.Constants]
	case decl.Block == syntax.Constants && decl.Params != nil:
		return blockKinds[syntax.Functions]
	}
	return blockKinds[decl.Block]
}

// definitions collects them.
type definitions struct {
	list  []Definition
	index map[[2]string]int // by name and kind
}

func (d *definitions) add(name, kind string, at source.Span) {
	key := [2]string{name, kind}
	i, known := d.index[key]
	if !known {
		i = len(d.list)
		d.index[key] = i
		d.list = append(d.list, Definition{Name: name, Kind: kind})
	}
	if parts := d.list[i].Parts; len(parts) == 0 || parts[len(parts)-1] != at {
		d.list[i].Parts = append(parts, at)
	}
}

// addMembers adds the constructors and the fields of a type, which its declaration defines.
func (d *definitions) addMembers(decl *syntax.Decl, at source.Span) {
	var addFields func(e *syntax.Expr)
	addFields = func(e *syntax.Expr) {
		if e.Op == ":" {
			d.add(e.Args[0].Text, "field of "+decl.Name, at)
		}
		for _, part := range e.Args {
			addFields(part)
		}
	}
	for _, c := range decl.Cases {
		d.add(c.Text, "constructor of "+decl.Name, at)
		addFields(c)
	}
	if decl.Type != nil {
		addFields(decl.Type)
	}
}

// builtins returns those whose names no function of the model has taken.
func (d *definitions) builtins() (list []Definition) {
	if _, declared := d.index[[2]string{"now", blockKinds[syntax.Variables]}]; !declared {
		const remark = "now: TIME, the clock that every process has"
		list = append(list, Definition{Name: "now", Kind: blockKinds[syntax.Variables], Remark: remark})
	}
	for key, b := range eval.Builtins() {
		_, taken := d.index[[2]string{key.Name, blockKinds[syntax.Functions]}]
		if !taken && !strings.Contains(key.Name, " ") && strings.ContainsFunc(key.Name, unicode.IsLetter) {
			list = append(list, Definition{Name: key.Name, Kind: "built-in", Remark: key.Name + ": " + b.Type + builtinDocs[key.Name]})
		}
	}
	slices.SortFunc(list, func(a, b Definition) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Remark, b.Remark)) })
	return list
}

// builtinDocs explain the built-ins whose names do not.
var builtinDocs = map[string]string{
	"covers": "\ncovers(ground, targets, via, free) is the set of the subsets of ground that reach each target as cheaply as " +
		"all of ground does. via has the ways (target, cost, member), and free the ways (target, cost) that need no member.",
	"shortestRoutes": "\nshortestRoutes(source, links) is the set of the sets that have exactly one cheapest (destination, " +
		"next hop, cost) for each address to which a path of links (from, to, metric) leads from source.",
}

// otherProperties returns the properties that the model does not declare.
func (n *Network) otherProperties() (list []Definition) {
	declared := n.Names()
	for _, p := range n.Properties {
		switch {
		case p.Audited:
			list = append(list, Definition{Name: p.Name, Kind: "built-in property", Remark: p.Doc})
		case !slices.Contains(declared, p.Name):
			list = append(list, Definition{Name: p.Name, Kind: "property of the scenario", Remark: p.Name + " := " + p.Doc})
		}
	}
	return list
}

func (n *Network) impliedViews() (list []Definition) {
	for _, v := range n.Views {
		if v.implied {
			list = append(list, Definition{Name: v.Name, Kind: "implied view", Remark: v.Name + " := " + v.expr.At.Phrase()})
		}
	}
	return list
}

// withComments widens a declaration by the comment that ends its last line, and by the comments above it.
func withComments(at source.Span) source.Span {
	file := at.File
	rest := source.Span{File: file, Start: at.End, End: file.Line(file.At(at.End).Line()).End}
	after := strings.TrimLeft(rest.Text(), " \t;,")
	switch {
	case strings.HasPrefix(after, "--"):
		at.End = rest.End
	case strings.HasPrefix(after, "{*"):
		at.End += strings.Index(file.Text[at.End:], "*}") + len("*}")
	}

	line := file.Line(at.Line())
	if strings.TrimSpace(file.Text[line.Start:at.Start]) != "" { // it shares its line with what comes before
		return at
	}
	at.Start = line.Start
	for n := at.Line() - 1; n >= 1; n-- {
		above := strings.TrimSpace(file.Line(n).Text())
		switch {
		case strings.HasPrefix(above, "--"):
			at.Start = file.Line(n).Start
		case strings.HasSuffix(above, "*}"):
			opening := file.At(max(0, strings.LastIndex(file.Text[:file.Line(n).End], "{*")))
			first := file.Line(opening.Line())
			if strings.TrimSpace(file.Text[first.Start:opening.Start]) == "" {
				at.Start = first.Start
			}
			return at
		case above != "":
			return at
		}
	}
	return at
}
