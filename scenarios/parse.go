package scenarios

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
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

	// The bytes of [values] times the number of nodes, since each node reads them again.
	maxValues       = 16 << 20
	maxFilledValues = 512 << 20 // the defaults add to them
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
	p := &parser{path: path, model: model, maxValues: maxValues}
	return p.parse(file)
}

// ParseFilled reads what [Scenario.Filled] wrote, which may be larger than a scenario
// that people write. It drops the values that the model has no use for, with a Note.
func ParseFilled(file *source.File, model *awn.Model) (*Scenario, error) {
	p := &parser{model: model, dropped: map[string]bool{}, maxValues: maxFilledValues}
	return p.parse(file)
}

// A parser fills in a Scenario. Most mistakes it records in the document and reads on,
// so that several are reported at once. It returns an error where it cannot go on.
type parser struct {
	*Scenario
	path      string          // the file that the scenario's paths are relative to
	aliased   map[int]bool    // the routers that its dump has several names for
	gone      map[string]bool // names in the parts of its dump that were left out
	model     *awn.Model
	modelNote string          // see ModelNote
	dropped   map[string]bool // nil if a name that the model lacks is an error
	maxValues int64           // the limit for checkValuesSize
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
	vars := settable(p.model)
	constants := p.model.Constants()
	doc.Belongs("under [values] or [node.NAME]", slices.Collect(maps.Keys(vars))...)
	if vars[runsKey] == nil {
		doc.Belongs(`in the scenario of a model that names its compositions, as in "NODE: server := P()"`, runsKey)
	}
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
		Unchecked:  top.Get("unchecked").Bool(),
		Constants:  p.givens(top.Get("constants"), constants),
		Values:     p.givens(top.Get("values"), vars),
		Own:        p.own(top.Get("node"), vars),
		Properties: properties(top.Get("properties")),
		Events:     events(top.Get("event")),
	}
	p.reconcile()
	p.takeCompositions()
	p.setup.Timing = readTiming(timing)
	if err := p.checkValuesSize(); err != nil {
		return nil, err
	}
	if err := doc.Err(); err != nil {
		return nil, err
	}
	if len(p.dropped) > 0 {
		names := slices.Sorted(maps.Keys(p.dropped))
		p.Note = "dropped the values that this model has no use for: " + strings.Join(names, ", ")
	}
	p.Note = strings.TrimSpace(p.modelNote + "\n" + p.Note)

	s, err := p.start(p.model)
	if e, ok := err.(*source.Error); ok {
		return nil, p.blame(e, timing)
	}
	return s, err
}

// readModel comes before all else, since the model says which names there are.
func (p *parser) readModel(doc document.Value) (err error) {
	blamed := doc // or its key "model", if it has one
	for _, e := range doc.Entries() {
		if strings.EqualFold(e.Key, "model") {
			p.ModelName = cmp.Or(e.String(""), p.ModelName)
			blamed = e
		}
	}
	if p.model == nil {
		p.modelNote = modelNote(p.ModelName, p.path)
		p.ModelName = unambiguous(p.ModelName, p.path)
		p.ModelFile = modelFile(p.ModelName, p.path)
		p.model, err = openModel(p.ModelName, p.path)
		if err != nil {
			return placed(blamed, err)
		}
	}
	missing := p.model.Missing()
	constants := p.model.Constants()
	beyondScenario := func(e *source.Error) bool { return constants[e.At.Text()] == nil }
	if slices.ContainsFunc(missing, beyondScenario) {
		return fmt.Errorf("%s: its model cannot run yet:\n%w", source.Printable(blamed.At().File.Name), missing)
	}
	return nil
}

// blame ties an error in starting the network to the scenario, where the interpreter could not.
func (p *parser) blame(e *source.Error, timing document.Table) error {
	if file := timing.At().File; e.At.File != file {
		return fmt.Errorf("%s: the model cannot start with the values of this scenario:\n%w", source.Printable(file.Name), e)
	}
	if e.At != timing.At() {
		return e
	}
	// A constraint is broken, and no value is to blame. Raise the timings that are 0 to 1,
	// one after another: the one with which this error goes away is the cause.
	for _, name := range timings {
		if p.setup.Timing[name] != 0 {
			continue
		}
		p.setup.Timing[name] = 1
		_, err := p.start(p.model)
		next, ok := err.(*source.Error)
		persists := ok && next.At == e.At
		if !persists {
			return timing.Get(name).At().Errorf("%s; the nearest %s that fits is 1", e.Cause, name)
		}
	}
	return e
}

// readTiming reads [timing], in which every key is 1 by default.
func readTiming(table document.Table) map[string]int64 {
	timing := map[string]int64{}
	for _, name := range timings {
		least := int64(1) // a transmission takes time, but need not be delayed
		if strings.HasPrefix(name, "D") {
			least = 0
		}
		timing[name] = table.Get(name).Int(1, least)
	}
	return timing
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
		list = append(list, awn.Event{
			Time: int(e.Get("at").Int(0, 0)),
			Text: e.Get("do").String(""),
			At:   e.Get("do").At(),
		})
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
