package console

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/search"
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
		return nil, fmt.Errorf("there is no property %.40q%s", c.rest, source.Suggest(c.rest, slices.Values(names)))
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

// A Finding is the reply to find and sample.
type Finding struct {
	Found      bool     `json:"found"`
	Exhausted  *bool    `json:"exhausted,omitempty"`
	States     *int     `json:"states,omitempty"`
	Runs       *int     `json:"runs,omitempty"`
	Departures []string `json:"departures,omitzero"`
	Problem    string   `json:"problem,omitempty"`
	Note       string   `json:"note"`
	*Position
}

func (f Finding) String() string {
	text := f.Note
	if f.Position != nil {
		text += fmt.Sprintf("\nnow at step %d, time %d, on the new branch %d", f.Step, f.Time, f.Branch)
	}
	if len(f.Departures) > 0 {
		text += "\nthe run departs from the first policy only here:"
	} else if f.Departures != nil {
		text += "\nthe run follows the first policy throughout"
	}
	for _, d := range f.Departures {
		text += "\n  " + d
	}
	return text
}

// goal takes "EXPR within N" and further settings.
func (c *call) goal(settings map[string]*int) (search.Goal, error) {
	g := search.Goal{Net: c.Net, From: c.Machine().Freeze(), Within: -1, Progress: c.Progress}
	settings["within"] = &g.Within
	err := c.settings(settings)
	if err == nil && g.Within < 0 {
		err = errUsage
	}
	if err == nil {
		g.Formula, err = c.formula()
	}
	return g, err
}

func (c *call) find() (Reply, error) {
	budget := search.DefaultStates
	g, err := c.goal(map[string]*int{"states": &budget})
	if err != nil {
		return nil, err
	}
	r, err := search.Find(c.ctx, g, budget)
	if err != nil {
		return nil, err
	}
	f := Finding{States: &r.States, Exhausted: new(r.Cut == "" && r.Ending != search.Witness)}
	return c.show(f, r, "find "+g.Formula.Text, fmt.Sprintf("%s up to time %d", source.Count(r.States, "settled state"), r.Time))
}

func (c *call) sample() (Reply, error) {
	runs, seed := 200, 1
	g, err := c.goal(map[string]*int{"runs": &runs, "seed": &seed})
	if err != nil {
		return nil, err
	} else if runs == 0 {
		return nil, errors.New("runs: want at least 1")
	}
	r, err := search.Sample(c.ctx, g, runs, uint64(seed))
	if err != nil {
		return nil, err
	}
	return c.show(Finding{Runs: &r.Runs}, r, "sample "+g.Formula.Text, source.Count(r.Runs, "random run"))
}

// show completes a finding, and goes to its run if it has one.
func (c *call) show(f Finding, r search.Result, question, searched string) (Reply, error) {
	switch f.Found = r.Ending == search.Witness; {
	case f.Found:
		f.Note = "found, after " + searched
	case r.Cut != "":
		f.Note = fmt.Sprintf("cut short after %s, so the answer is open: %s", searched, r.Cut)
	case f.Runs != nil:
		f.Note = "not seen in " + searched
	default:
		f.Note = "none: searched every run, " + searched
	}
	if r.Ending == "" {
		return f, nil
	}
	c.Fork().Note = source.Printable(question)
	for _, step := range r.Steps {
		if _, err := c.Take(step); err != nil {
			return nil, err
		}
	}
	if f.Position = new(c.position()); r.Ending != search.Livelock {
		f.Departures = append([]string{}, r.Departures...)
	}
	switch r.Ending {
	case search.Deadlock:
		f.Problem, f.Note = string(r.Ending), fmt.Sprintf("%s\nbut a run ends in a %v", f.Note, c.Deadlock())
	case search.Livelock:
		f.Problem, f.Note = string(r.Ending), f.Note+"\nbut a run takes endless steps with no tick"
	}
	return f, nil
}
