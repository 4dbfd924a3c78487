package command

import (
	"errors"
	"fmt"

	"awndb/awn"
	"awndb/awn/search"
	"awndb/awn/source"
	"awndb/tui/internal/session"
)

func searchEntries() []Entry {
	return []Entry{{
		Name: "find", Args: "EXPR within N [states MAX]",
		Summary: "searches the runs from here for the earliest settled state in which the formula holds, " +
			"and goes there on a new branch",
		Reply: `{"found", "exhausted", "states", "step", "time", "departures", "problem", "note", "assumed", "gave_up"}`,
		Keys:  []Key{{Name: "f", Help: "find a state among all runs", Asks: offerSearch("find ", 10)}},
		parse: parseFind,
	}, {
		Name: "sample", Args: "EXPR within N [runs R] [seed S]",
		Summary: "searches as find does, but by random runs: 200 from seed 1, unless others are given",
		Reply:   `as find, with "runs" for "states"`,
		Keys:    []Key{{Name: "F", Help: "find a state among random runs", Asks: offerSearch("sample ", 100)}},
		parse:   parseSample,
	}}
}

// offerSearch drafts a search for a state that breaks the first property.
func offerSearch(start string, ticks int) func(session.View, Node) Draft {
	return func(s session.View, _ Node) Draft {
		formula := "time > 5"
		if len(s.Net.Properties) > 0 {
			formula = "!" + s.Net.Properties[0].Name
		}
		return Draft{Start: start, Offer: fmt.Sprintf("%s within %d", formula, ticks)}
	}
}

// A Goal is what a search looks for, and how far.
type Goal struct {
	Formula *awn.Query
	Within  int // ticks
}

// goal takes "EXPR within N", with some further settings.
func (p *parser) goal(settings map[string]*int) (g Goal, err error) {
	g.Within = -1
	settings["within"] = &g.Within
	if err := p.settings(settings); err != nil {
		return g, err
	}
	if g.Within < 0 {
		return g, errUsage
	}
	g.Formula, err = p.formula()
	return g, err
}

func (g Goal) String() string { return line(g.Formula.Text, Within(g.Within).String()) }

func (g Goal) from(c *call) search.Goal {
	goal := search.Goal{Net: c.net, From: c.view.Now(), Formula: g.Formula, Within: g.Within}
	if c.env.Progress != nil {
		goal.Progress = c.report
	}
	return goal
}

// setting writes a pair such as "runs 5", unless the number is the usual one.
func setting(key string, usual, n int) string { return when(n != usual, fmt.Sprint(key, " ", n)) }

// Find searches all runs.
type Find struct {
	Goal   Goal
	States int // the most that it visits
}

func parseFind(p *parser) (cmd Command, err error) {
	f := Find{States: search.DefaultStates}
	f.Goal, err = p.goal(map[string]*int{"states": &f.States})
	return f, err
}

func (f Find) String() string {
	return line("find", f.Goal.String(), setting("states", search.DefaultStates, f.States))
}

func (f Find) run(c *call) (Outcome, error) {
	r, err := search.Find(c.ctx, f.Goal.from(c), f.States)
	if err != nil {
		return Outcome{}, err
	}
	exhausted := r.Cut == "" && r.Ending != search.Witness
	searched := fmt.Sprintf("%s up to time %d", source.Count(r.States, "settled state"), r.Time)
	reply := newFinding(r, searched, "none: searched ")
	reply.States, reply.Exhausted = &r.States, &exhausted
	return c.follow(reply, r, "find "+f.Goal.Formula.Text)
}

// Sample searches random runs.
type Sample struct {
	Goal       Goal
	Runs, Seed int
}

const (
	usualRuns = 200
	usualSeed = 1
)

func parseSample(p *parser) (cmd Command, err error) {
	s := Sample{Runs: usualRuns, Seed: usualSeed}
	s.Goal, err = p.goal(map[string]*int{"runs": &s.Runs, "seed": &s.Seed})
	if err == nil && s.Runs == 0 {
		return nil, errors.New("runs: want at least 1")
	}
	return s, err
}

func (s Sample) String() string {
	return line("sample", s.Goal.String(), setting("runs", usualRuns, s.Runs), setting("seed", usualSeed, s.Seed))
}

func (s Sample) run(c *call) (Outcome, error) {
	r, err := search.Sample(c.ctx, s.Goal.from(c), s.Runs, uint64(s.Seed))
	if err != nil {
		return Outcome{}, err
	}
	reply := newFinding(r, source.Count(r.Runs, "random run"), "not seen in ")
	reply.Runs = &r.Runs
	return c.follow(reply, r, "sample "+s.Goal.Formula.Text)
}
