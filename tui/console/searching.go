package console

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/memory"
	"awndb/awn/search"
	"awndb/awn/source"
)

// A Finding is the reply to find and sample.
type Finding struct {
	Found      bool     `json:"found"`
	Exhausted  *bool    `json:"exhausted,omitempty"`
	States     *int     `json:"states,omitempty"`
	Runs       *int     `json:"runs,omitempty"`
	Departures []string `json:"departures,omitzero"`
	Problem    string   `json:"problem,omitempty"`
	Note       string   `json:"note"`
	Assumed    []string `json:"assumed"`
	GaveUp     bool     `json:"gave_up,omitempty"`
	*Position

	parting string // where the new branch leaves the old
}

func (f Finding) String() string {
	text := f.Note + "\nassumed: " + strings.Join(f.Assumed, "; ")
	if f.Position != nil {
		text += fmt.Sprintf("\nnow at step %d, time %d, on the new branch %d%s", f.Step, f.Time, f.Branch, f.parting)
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

// assumed says what a search did not vary or did not judge.
func assumed(r search.Result) (words []string) {
	bySite := func(a, b awn.Assumption) int {
		return cmp.Or(a.Site.ID-b.Site.ID, strings.Compare(a.String(), b.String()))
	}
	for _, a := range slices.SortedFunc(slices.Values(r.Assumed), bySite) {
		words = append(words, a.String())
	}
	if r.Cut != "" && r.Ending == search.Witness {
		words = append(words, "an earlier state may fit too, since "+r.Cut)
	}
	return append(words, "only settled states were judged", "only the scenario changes links or injects packets")
}

// show completes a finding, and goes to its run if it has one.
func (c *call) show(f Finding, r search.Result, question, searched string) (Reply, error) {
	f.Found, f.Assumed = r.Ending == search.Witness, assumed(r)
	switch {
	case f.Found:
		f.Note = "found, after " + searched
	case r.Cut != "":
		f.GaveUp = true
		f.Note = fmt.Sprintf("cut short after %s, so the answer is open: %s", searched, r.Cut)
	case f.Runs != nil:
		f.Note = "not seen in " + searched
	default:
		f.Note = "none: searched " + searched
	}
	if r.Ending == "" {
		return f, nil
	}
	f.parting = fmt.Sprintf(", which leaves branch %d after step %d", c.Branch().ID, c.Cursor())
	c.Fork().Note = source.Printable(question)
	var meter memory.Meter
	for _, step := range r.Steps {
		if err := meter.Check(); err != nil {
			return nil, fmt.Errorf("%s, but there is no room for its run of %d steps: %w", f.Note, len(r.Steps), err)
		}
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
