package command

import (
	"cmp"
	"fmt"
	"slices"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/tui/internal/describe"
)

func propertyEntries() []Entry {
	return []Entry{{
		Name: "properties", Args: "[PROPERTY]",
		Summary: "shows which properties hold, or what breaks one",
		Reply:   `{"properties": {NAME: Boolean}, "text", "errors"}`,
		parse:   parseProperties,
	}, {
		Name: "assert", Args: "EXPR",
		Summary: "fails unless the formula holds",
		Reply:   `{"value": true}`,
		parse:   parseAssert,
	}}
}

func parseProperties(p *parser) (Command, error) {
	if p.done() {
		return Properties{}, nil
	}
	name := p.all()
	var names []string
	for _, property := range p.net.Properties {
		if property.Name == name {
			return Property{property}, nil
		}
		names = append(names, property.Name)
	}
	return nil, fmt.Errorf("there is no property %q%s", source.Clip(name), source.Suggest(name, slices.Values(names)))
}

// Properties shows which properties hold.
type Properties struct{}

func (Properties) String() string { return "properties" }

func (Properties) run(c *call) (Outcome, error) {
	reply := propertyList{Properties: map[string]bool{}}
	var rows [][]string
	for _, p := range c.net.Properties {
		v := describe.Judge(c.view.Machine(), p)
		reply.Properties[p.Name] = v.Holds
		rows = append(rows, propertyRow(p, v))
		if v.Err != nil && !slices.Contains(reply.Errors, v.Err.Error()) {
			reply.Errors = append(reply.Errors, v.Err.Error())
		}
	}
	verdicts := cmp.Or(describe.Table(rows), "neither the model nor the scenario declares a property")
	reply.Text = describe.Lines(verdicts, describe.Lines(reply.Errors...))
	return answer(reply)
}

// Property shows whether one property holds, and what breaks it.
type Property struct{ Of awn.Property }

func (p Property) String() string { return line("properties", p.Of.Name) }

func (p Property) run(c *call) (Outcome, error) {
	v := describe.Judge(c.view.Machine(), p.Of)
	if v.Err != nil {
		return Outcome{}, v.Err
	}
	details, err := p.details(c)
	verdict := describe.Table([][]string{propertyRow(p.Of, v)})
	reply := propertyList{Properties: map[string]bool{p.Of.Name: v.Holds}, Text: describe.Lines(verdict, details)}
	return Outcome{Reply: reply}, err
}

func (p Property) details(c *call) (string, error) {
	if p.Of.Audited {
		return c.offenders(p.Of.Name), nil
	}
	r, err := c.explain(p.Of.Query, awn.Home{})
	return debug.Outline([]awn.Reason{r}), err
}

func propertyRow(p awn.Property, v describe.Verdict) []string {
	return []string{p.Name, v.Score, source.Printable(p.Doc)}
}

type propertyList struct {
	Properties map[string]bool `json:"properties"`
	Text       string          `json:"text"`
	Errors     []string        `json:"errors,omitempty"` // why some cannot be judged, and so count as false
}

func (l propertyList) String() string { return l.Text }

// Assert fails unless a formula holds.
type Assert struct{ Formula *awn.Query }

func parseAssert(p *parser) (Command, error) {
	formula, err := p.formula()
	return Assert{formula}, err
}

func (a Assert) String() string { return line("assert", a.Formula.Text) }

func (a Assert) run(c *call) (Outcome, error) {
	v, err := c.view.Machine().Eval(a.Formula, awn.Home{})
	if err != nil {
		return Outcome{}, err
	}
	if v.IsTrue() {
		return answer(printed{Value: v})
	}
	r, err := c.explain(a.Formula, awn.Home{})
	if err != nil {
		return Outcome{}, err
	}
	return Outcome{}, fmt.Errorf("assertion failed at step %d, time %d: %s\n%s",
		c.view.Cursor(), c.view.Now().Time, a.Formula.Text, debug.Outline([]awn.Reason{r}))
}
