package scenarios

import (
	"cmp"
	"fmt"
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

// keys are those at the top of a scenario.
var keys = []string{
	"title", "model", "topology", "domain", "nodes", "links", "aliases", "unchecked",
	"timing", "constants", "values", "node", "properties", "event",
}

// Limits on a scenario, beside those on its network.
const (
	maxEvents     = 100_000
	maxProperties = 1000
	maxDropped    = 100 // in one table; see ParseFilled
)

// Parse reads a scenario whose paths are relative to dir. If model is not nil,
// it replaces the model that the scenario names.
func Parse(file *source.File, dir string, model *awn.Model) (*Scenario, error) {
	return parseAt(file, someFileIn(dir), model)
}

// parseAt is Parse for a scenario whose paths are relative to the file at a path.
func parseAt(file *source.File, path string, model *awn.Model) (*Scenario, error) {
	if len(file.Text) > source.MaxText {
		return nil, source.TooLarge(file.Name, source.MaxText)
	}
	return (&parser{path: path, model: model, maxValues: 16 << 20}).parse(file)
}

// ParseFilled reads what [Scenario.Filled] wrote, which may be larger than a scenario
// that people write. It drops the values that the model has no use for, with a Note.
func ParseFilled(file *source.File, model *awn.Model) (*Scenario, error) {
	return (&parser{model: model, dropped: map[string]bool{}, maxValues: 512 << 20}).parse(file)
}

type parser struct {
	*Scenario
	path      string
	aliased   map[int]bool    // the routers that its dump has several names for
	gone      map[string]bool // names in the parts of its dump that were left out
	model     *awn.Model
	dropped   map[string]bool // nil if a name that the model lacks is an error
	maxValues int64           // bytes that are read again for each node; defaults add to them
}

func (p *parser) parse(file *source.File) (*Scenario, error) {
	doc, err := document.Parse(file)
	if err != nil {
		return nil, err
	}
	p.Scenario = &Scenario{Name: stem(file.Name), ModelName: "olsr"}
	if err := p.readModel(doc); err != nil {
		return nil, err
	}
	vars, constants := map[string]*types.Type{}, p.model.Constants()
	for _, v := range p.model.Vars {
		if p.model.Settable(v) {
			vars[v.Name] = v.Type
		}
	}
	doc.Belongs("under [values] or [node.NAME]", slices.Collect(maps.Keys(vars))...)
	doc.Belongs("under [constants]", slices.Collect(maps.Keys(constants))...)
	doc.Belongs("under [timing]", timings...)
	doc.Belongs("at the top, before the first [table]", keys...)

	top := doc.Table(keys...)
	if err := p.readNetwork(top); err != nil {
		return nil, err
	}
	timing := top.Get("timing").Table(timings...)
	p.Title = source.Printable(top.Get("title").String(""))
	p.setup = awn.Setup{
		At:         timing.At(),
		Timing:     map[string]int64{},
		Unchecked:  top.Get("unchecked").Bool(),
		Constants:  p.givens(top.Get("constants"), constants),
		Values:     p.givens(top.Get("values"), vars),
		Own:        p.own(top.Get("node"), vars),
		Properties: properties(top.Get("properties")),
		Events:     events(top.Get("event")),
	}
	p.reconcile()
	for _, name := range timings {
		least := int64(1) // a transmission takes time, but need not be delayed
		if strings.HasPrefix(name, "D") {
			least = 0
		}
		p.setup.Timing[name] = timing.Get(name).Int(1, least)
	}
	size := int64(0)
	for _, g := range p.setup.Values {
		size += int64(len(g.Text)) * int64(len(p.graph.Nodes))
		if size > p.maxValues {
			return nil, g.At.Errorf("%v", source.TooLarge("[values], written out for every node", p.maxValues))
		}
	}
	if err := doc.Err(); err != nil {
		return nil, err
	}
	if len(p.dropped) > 0 {
		p.Note = "dropped the values that this model has no use for: " + strings.Join(slices.Sorted(maps.Keys(p.dropped)), ", ")
	}
	s, err := p.start(p.model)
	if e, ok := err.(*source.Error); ok {
		return nil, p.blame(e, timing)
	}
	return s, err
}

// readModel comes before all else, since the model says which names there are.
func (p *parser) readModel(doc document.Value) (err error) {
	for _, e := range doc.Entries() {
		if strings.EqualFold(e.Key, "model") {
			p.ModelName, doc = cmp.Or(e.String(""), p.ModelName), e
		}
	}
	if p.model == nil {
		p.ModelFile = modelFile(p.ModelName, p.path)
		if p.model, err = openModel(p.ModelName, p.path); err != nil {
			return placed(doc, err)
		}
	}
	if missing := p.model.Missing(); missing != nil {
		return fmt.Errorf("%s: its model cannot run yet:\n%w", source.Printable(doc.At().File.Name), missing)
	}
	return nil
}

// blame ties an error in starting the network to the scenario, where the interpreter could not.
func (p *parser) blame(e *source.Error, timing document.Table) error {
	if file := timing.At().File; e.At.File != file {
		return fmt.Errorf("%s: the model cannot start with the values of this scenario:\n%w", source.Printable(file.Name), e)
	}
	for _, name := range timings {
		if e.At == timing.At() && p.setup.Timing[name] == 0 {
			p.setup.Timing[name] = 1
			_, err := p.start(p.model)
			if next, ok := err.(*source.Error); !ok || next.At != e.At {
				return timing.Get(name).At().Errorf("%s; the nearest %s that fits is 1", e.Cause, name)
			}
		}
	}
	return e
}

// own reads the values of single nodes.
func (p *parser) own(table document.Value, vars map[string]*types.Type) [][]awn.Given {
	own, nodes := make([][]awn.Given, len(p.graph.Nodes)), p.graph.Nodes
	for _, e := range table.Entries() {
		if table.Full() {
			break
		}
		node, known := p.graph.Find(e.Key)
		dotted := func(name string) bool { return strings.HasPrefix(name, e.Key+".") }
		switch {
		case known && own[node] == nil:
			own[node] = p.givens(e, vars)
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

func properties(table document.Value) (list []awn.Given) {
	for _, e := range table.Entries() {
		if len(list) == maxProperties {
			e.KeyErrorf("more properties than the limit of %d", maxProperties)
			break
		}
		list = append(list, awn.Given{Name: source.Printable(e.Key), Text: e.String("true"), At: e.At()})
	}
	return list
}

func events(array document.Value) (list []awn.Event) {
	for _, item := range array.List() {
		if len(list) == maxEvents {
			item.Errorf("more events than the limit of %d", maxEvents)
			break
		}
		e := item.Table("at", "do")
		if !e.Get("at").Exists() || !e.Get("do").Exists() {
			item.Errorf(`an event needs a time and a move, as in at = 60 and do = "disconnect A B"`)
		}
		list = append(list, awn.Event{Time: int(e.Get("at").Int(0, 0)), Text: e.Get("do").String(""), At: e.Get("do").At()})
	}
	return list
}

// placed gives an error the place of a value, unless it has one in another file.
func placed(v document.Value, err error) error {
	switch err.(type) {
	case *source.Error, source.Errors:
		return err
	}
	return v.At().Errorf("%v", err)
}

// givens reads a table of values for names of known types.
func (p *parser) givens(v document.Value, known map[string]*types.Type) (list []awn.Given) {
	names := slices.Sorted(maps.Keys(known))
	allowed := slices.Clip(names)
	for _, e := range v.Entries() {
		if p.dropped != nil && known[e.Key] == nil && len(allowed) < len(names)+maxDropped {
			allowed = append(allowed, e.Key)
			p.dropped[source.Printable(e.Key)] = true
		}
	}
	table := v.Table(allowed...)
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
	if t.Kind == types.Addr || t.Kind == types.Text {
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
	var brackets string
	switch t.Kind {
	case types.Tuple:
		brackets = "()"
	case types.List:
		brackets = "[]"
	case types.Set:
		brackets = "{}"
	}
	if !v.IsList() || brackets == "" {
		v.Want("a value of type " + t.String())
		return ""
	}
	var parts []string
	for i, item := range v.List() {
		parts = append(parts, expression(item, t.Elems[i%len(t.Elems)]))
	}
	return brackets[:1] + strings.Join(parts, ", ") + brackets[1:]
}
