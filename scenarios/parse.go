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
	"awndb/scenarios/internal/graph"
)

var keys = []string{"title", "model", "topology", "nodes", "links", "unchecked", "timing", "constants", "values", "node", "properties", "event"}

// Parse reads a scenario whose paths are relative to dir. If model is not nil,
// it replaces the model that the scenario names.
func Parse(file *source.File, dir string, model *awn.Model) (*Scenario, error) {
	if len(file.Text) > source.MaxText {
		return nil, source.TooLarge(file.Name, source.MaxText)
	}
	return parse(file, dir, model)
}

// ParseFilled reads what [Scenario.Filled] wrote, which may be larger than a scenario that people write.
func ParseFilled(file *source.File, model *awn.Model) (*Scenario, error) {
	return parse(file, "", model)
}

func parse(file *source.File, dir string, model *awn.Model) (*Scenario, error) {
	doc, err := document.Parse(file)
	if err != nil {
		return nil, err
	}
	top := doc.Table(keys...)
	s := &Scenario{Name: stem(file.Name), Title: source.Printable(top.Get("title").String("")), ModelName: top.Get("model").String("olsr")}
	if err := s.readNetwork(top, dir); err != nil {
		return nil, err
	}
	if model == nil {
		if model, err = OpenModel(s.ModelName, dir); err != nil {
			return nil, placed(top.Get("model"), err)
		}
	}
	s.setup = awn.Setup{Timing: map[string]int64{}, Unchecked: top.Get("unchecked").Bool()}
	timing := top.Get("timing").Table(timings...)
	for i, name := range timings {
		s.setup.Timing[name] = timing.Get(name).Int(1, int64(1-i%2))
	}
	vars := map[string]*types.Type{}
	for _, v := range model.Vars {
		if model.Settable(v) {
			vars[v.Name] = v.Type
		}
	}
	s.setup.Constants, s.setup.Values = givens(top.Get("constants"), model.Constants()), givens(top.Get("values"), vars)
	s.setup.Own = make([][]awn.Given, len(s.graph.Nodes))
	for _, own := range top.Get("node").Entries() {
		if node, ok := s.graph.Find(own.Key); ok {
			s.setup.Own[node] = givens(own, vars)
		} else if i := slices.IndexFunc(s.graph.Nodes, func(n string) bool { return strings.HasPrefix(n, own.Key+".") }); i >= 0 {
			own.KeyErrorf("there is no node %.60q; a name with dots needs quotation marks, as in [node.%q]", own.Key, s.graph.Nodes[i])
		} else {
			own.KeyErrorf("there is no node %.60q%s", own.Key, source.Suggest(own.Key, slices.Values(s.graph.Nodes)))
		}
	}
	for _, p := range top.Get("properties").Entries() {
		s.setup.Properties = append(s.setup.Properties, awn.Given{Name: source.Printable(p.Key), Text: p.String("true"), At: p.At()})
	}
	for _, item := range top.Get("event").List() {
		e := item.Table("at", "do")
		if !e.Get("at").Exists() || !e.Get("do").Exists() {
			item.Errorf(`an event needs a time and a move, as in at = 60 and do = "disconnect A B"`)
		}
		s.setup.Events = append(s.setup.Events, awn.Event{Time: int(e.Get("at").Int(0, 0)), Text: e.Get("do").String(""), At: e.Get("do").At()})
	}
	if err := doc.Err(); err != nil {
		return nil, err
	}
	s.setup.At = timing.At()
	return s.start(model)
}

// placed gives an error the place of a value, unless it has one in another file.
func placed(v document.Value, err error) error {
	switch err.(type) {
	case *source.Error, source.Errors:
		return err
	}
	return v.At().Errorf("%v", err)
}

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

func (s *Scenario) readNetwork(top document.Table, dir string) (err error) {
	s.graph = graph.New()
	if v := top.Get("topology"); graph.IsFormula(v.String("")) {
		s.graph, err = graph.Generate(v.String(""))
	} else if v.String("") != "" {
		var file *source.File
		if file, err = source.Read(resolve(v.String(""), dir), graph.MaxDump); err == nil {
			s.graph, s.Note, err = graph.Read(file)
		}
	}
	if err != nil {
		return placed(top.Get("topology"), err)
	}
	listed := map[int]bool{}
	for _, v := range top.Get("nodes").List() {
		node, err := s.graph.Node(name(v))
		if err != nil {
			return placed(v, err)
		} else if listed[node] {
			v.Errorf("the node %s is listed twice", name(v))
		}
		listed[node] = true
	}
	given := map[[2]int]bool{}
	for _, item := range top.Get("links").List() {
		if err := s.readLink(item, top.Get("nodes").Exists(), given); err != nil {
			return err
		}
	}
	if len(s.graph.Nodes) == 0 && top.Err() == nil {
		top.Errorf(`a scenario needs a network: links = [{ from = "A", to = "B" }], or nodes, or a topology`)
	}
	return top.Err()
}

func (s *Scenario) readLink(item document.Value, closed bool, given map[[2]int]bool) error {
	l := item.Table("from", "to", "metric", "back", "oneway")
	var ends [2]int
	for i, v := range []document.Value{l.Get("from"), l.Get("to")} {
		var err error
		if _, known := s.graph.Find(name(v)); closed && !known {
			v.Errorf("%.60q is not among the nodes%s", name(v), source.Suggest(name(v), slices.Values(s.graph.Nodes)))
			return v.Err()
		} else if ends[i], err = s.graph.Node(name(v)); err != nil {
			return placed(v, err)
		}
	}
	there := l.Get("metric").Int(1, 1)
	metrics := []int64{there, l.Get("back").Int(there, 1)}
	if l.Get("oneway").Bool() {
		if metrics = metrics[:1]; l.Get("back").Exists() {
			l.Get("back").KeyErrorf("a one-way link has no way back")
		}
	}
	for i, metric := range metrics {
		from, to := ends[i], ends[1-i]
		if from == to && l.Get("from").Exists() {
			item.Errorf("a node is never in its own range")
		} else if given[[2]int{from, to}] && s.graph.Metric(from, to) != metric {
			item.Errorf("the link from %s to %s has the metric %d already", s.graph.Nodes[from], s.graph.Nodes[to], s.graph.Metric(from, to))
		} else if err := s.graph.Link(from, to, metric); err != nil {
			return placed(item, err)
		}
		given[[2]int{from, to}] = true
	}
	return nil
}

// givens reads a table of values for names of known types.
func givens(v document.Value, known map[string]*types.Type) (list []awn.Given) {
	names := slices.Sorted(maps.Keys(known))
	table := v.Table(names...)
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
	if t = t.Actual(); t.Kind == types.Addr || t.Kind == types.Text {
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
	brackets := map[types.Kind]string{types.Tuple: "()", types.List: "[]", types.Set: "{}"}[t.Kind]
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
