package scenarios

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/scenarios/document"
)

// settable returns the types of the variables that a scenario may give values to.
func settable(model *awn.Model) map[string]*types.Type {
	vars := map[string]*types.Type{}
	for _, v := range model.Vars {
		if model.Settable(v) {
			vars[v.Name] = v.Type
		}
	}
	if namesCompositions(model) {
		vars[runsKey] = types.Of(types.Text)
	}
	return vars
}

// runsKey stands among a node's values, and names the composition that it runs.
const runsKey = "runs"

func namesCompositions(model *awn.Model) bool {
	return slices.ContainsFunc(model.Compositions, func(c *awn.Composition) bool { return c.Name != "" })
}

// takeCompositions moves the names of compositions from the values to where the setup has those.
func (p *parser) takeCompositions() {
	if !namesCompositions(p.model) {
		return
	}
	take := func(givens *[]awn.Given, named awn.Given) awn.Given {
		if i := slices.IndexFunc(*givens, func(g awn.Given) bool { return g.Name == runsKey }); i >= 0 {
			named = (*givens)[i]
			named.Text, _ = source.CutWord(named.Text) // which is in quotation marks
			*givens = slices.Delete(*givens, i, i+1)
		}
		return named
	}
	p.commonRuns = take(&p.setup.Values, awn.Given{})
	for node := range p.graph.Nodes {
		named := p.commonRuns
		if node < len(p.setup.Own) {
			named = take(&p.setup.Own[node], p.commonRuns)
		}
		p.setup.Runs = append(p.setup.Runs, named)
	}
}

// checkValuesSize refuses [values] that would be too much to read on every node.
func (p *parser) checkValuesSize() error {
	size := int64(0)
	for _, g := range p.setup.Values {
		size += int64(len(g.Text)) * int64(len(p.graph.Nodes))
		if size > p.maxValues {
			return g.At.Errorf("%v", source.TooLarge("[values], written out for every node", p.maxValues))
		}
	}
	return nil
}

// own reads the values of single nodes.
func (p *parser) own(table document.Value, vars map[string]*types.Type) [][]awn.Given {
	nodes := p.graph.Nodes
	own := make([][]awn.Given, len(nodes))
	p.tabled = map[int]bool{}
	for _, e := range table.Entries() {
		if table.Full() {
			break
		}
		node, known := p.graph.Find(e.Key)
		// TOML reads [node.10.0.0.1] as tables within tables, the first of which has the key 10.
		dotted := func(name string) bool { return strings.HasPrefix(name, e.Key+".") }
		switch {
		case known && own[node] == nil:
			own[node] = p.givens(e, vars)
			p.tabled[node] = true
		case known && p.aliased[node]:
			own[node] = p.mergeGivens(own[node], p.givens(e, vars), node)
		case known:
			e.KeyErrorf("the node %s is given twice", nodes[node])
		case p.gone[e.Key]:
			p.warnAt(e.At(), "%s is no router of the dump, so its values are left out", source.Printable(e.Key))
		case slices.ContainsFunc(nodes, dotted):
			example := nodes[slices.IndexFunc(nodes, dotted)]
			e.KeyErrorf("there is no node %q; a name with dots needs quotation marks, as in [node.%q]", source.Clip(e.Key), example)
		default:
			e.KeyErrorf("there is no node %q%s", source.Clip(e.Key), source.Suggest(e.Key, slices.Values(nodes)))
		}
	}
	return own
}

// givens reads a table of values for names of known types.
func (p *parser) givens(v document.Value, known map[string]*types.Type) (list []awn.Given) {
	names := slices.Sorted(maps.Keys(known))
	var unused []string // keys that are let through, and not read
	for _, e := range v.Entries() {
		mayDrop := p.dropped != nil && len(unused) < maxDropped
		if mayDrop && known[e.Key] == nil {
			unused = append(unused, e.Key)
			p.dropped[source.Printable(e.Key)] = true
		}
	}
	table := v.Table(slices.Concat(names, unused)...)
	for _, name := range names {
		if e := table.Get(name); e.Exists() {
			list = append(list, awn.Given{Name: name, Text: expression(e, known[name]), At: e.At()})
		}
	}
	return list
}

// expression translates a value into the model's language. A string is an
// expression already, except where an address or application data is wanted.
func expression(v document.Value, t *types.Type) string {
	t = t.Actual()
	switch {
	case t.Kind == types.Text && spellsData(name(v), t):
		return name(v)
	case t.Kind == types.Addr || t.Kind == types.Text:
		return strconv.Quote(name(v))
	}
	switch data := v.Data().(type) {
	case string:
		return data
	case bool:
		return strconv.FormatBool(data)
	case int64:
		return strconv.FormatInt(data, 10)
	case float64:
		if math.IsInf(data, 0) {
			return strings.TrimPrefix(v.At().Text(), "+")
		}
	}
	opening, closing := brackets(t)
	if !v.IsList() || opening == "" {
		v.Want("a value of type " + t.String())
		return ""
	}
	var parts []string
	for i, item := range v.List() {
		// A list or a set has one type for all items, and a tuple one for each. A tuple with
		// too many items goes round its types again, and is refused when it is checked.
		itemType := t.Elems[i%len(t.Elems)]
		parts = append(parts, expression(item, itemType))
	}
	return opening + strings.Join(parts, ", ") + closing
}

// spellsData reports whether a string is more than a text, where DATA has constructors:
// it begins with one of those, or is in quotation marks so as not to be taken for one.
func spellsData(text string, data *types.Type) bool {
	word, _, _ := strings.Cut(strings.Trim(text, `"`), "(")
	return slices.ContainsFunc(data.Cases, func(c types.Case) bool { return c.Tag.Name == word })
}

// brackets returns those around a value of a type, or "" if no TOML array can stand for one.
func brackets(t *types.Type) (opening, closing string) {
	switch t.Kind {
	case types.Tuple:
		return "(", ")"
	case types.List:
		return "[", "]"
	case types.Set:
		return "{", "}"
	}
	return "", ""
}
