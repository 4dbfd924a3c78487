package console

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/awn/value"
)

// Verdict says in short how a property fares: ✓, ✗ or a score such as 4/6.
func (c *Console) Verdict(p awn.Property) (holds bool, score string) {
	return verdictIn(c.Machine(), p)
}

func verdictIn(m *awn.Machine, p awn.Property) (holds bool, score string) {
	v, err := m.Eval(p.Query, awn.Home{})
	if err != nil {
		return false, "?"
	} else if p.Audited && !v.IsTrue() {
		r := m.Auditor().Report(p.Name, 0)
		return false, fmt.Sprintf("%d/%d", r.Good, r.Total)
	}
	return v.IsTrue(), debug.Sign(v.IsTrue())
}

// explain says what makes a formula true or false. Go decides the audited
// properties, so under each of those that is false come the cases that break it.
func (c *Console) explain(q *awn.Query, home awn.Home) (holds bool, text string, err error) {
	r, err := c.Machine().ExplainQuery(q, home)
	if err != nil {
		return false, "", err
	}
	c.addOffenders(&r)
	return r.Holds, debug.Outline([]awn.Reason{r}), nil
}

func (c *Console) addOffenders(r *awn.Reason) {
	if !r.Holds && slices.ContainsFunc(c.Net.Properties, func(p awn.Property) bool { return p.Name == r.Text && p.Audited }) {
		r.Facts = strings.Split(c.offenders(r.Text), "\n")
	}
	for i := range r.Parts {
		c.addOffenders(&r.Parts[i])
	}
}

// offenders returns a table of the cases that break an audited property.
func (c *Console) offenders(property string) string {
	const shown = 1000
	r := c.Machine().Auditor().Report(property, shown)
	if r.Rows == nil {
		return ""
	}
	text := table(append([][]string{r.Head}, r.Rows...))
	if more := r.Total - r.Good - len(r.Rows); more > 0 {
		text += fmt.Sprintf("\nand %d more", more)
	}
	return text
}

type propertyList struct {
	Properties map[string]bool `json:"properties"`
	Text
}

func (c *call) properties() (Reply, error) {
	reply := propertyList{Properties: map[string]bool{}}
	var rows [][]string
	var names []string
	for _, p := range c.Net.Properties {
		if names = append(names, p.Name); c.rest != "" && c.rest != p.Name {
			continue
		}
		holds, score := c.Verdict(p)
		reply.Properties[p.Name], rows = holds, append(rows, []string{p.Name, score, source.Printable(p.Doc)})
		if c.rest != "" && p.Audited {
			reply.Text.Text = lines(table(rows), c.offenders(p.Name))
			return reply, nil
		} else if c.rest != "" {
			_, details, err := c.explain(p.Query, awn.Home{})
			reply.Text.Text = lines(table(rows), details)
			return reply, err
		}
	}
	if c.rest != "" {
		return nil, fmt.Errorf("there is no property %q%s", source.Clip(c.rest), source.Suggest(c.rest, slices.Values(names)))
	}
	reply.Text.Text = cmp.Or(table(rows), "neither the model nor the scenario declares a property")
	return reply, nil
}

func (c *call) assert() (Reply, error) {
	q, err := c.formula()
	if err != nil {
		return nil, err
	}
	if v, err := c.Machine().Eval(q, awn.Home{}); v.IsTrue() || err != nil {
		return printed{value.True}, err
	}
	_, details, err := c.explain(q, awn.Home{})
	return nil, cmp.Or(err, fmt.Errorf("assertion failed at step %d, time %d: %s\n%s", c.Cursor(), c.Machine().Time, q.Text, details))
}
