package command

import (
	"fmt"
	"math/big"

	"awndb/awn/search"
	"awndb/awn/source"
	"awndb/tui/internal/session"
)

// runWords are those that all searches take.
const runWords = "[changes K] [packets K] [unsettled]"

func searchEntries() []Entry {
	return []Entry{{
		Name: "find", Args: "EXPR within N|inf [states MAX] [departures K] " + runWords,
		Summary: "searches the runs from here for the earliest settled state in which the formula holds, " +
			"and goes there on a new branch",
		Reply: `{"found", "exhausted", "states", "forever", "step", "time", "departures", "changes", "packets", "problem", "note", "assumed", "gave_up"}`,
		Keys:  []Key{{Name: "f", Help: "find a state among all runs", Asks: offerSearch("find ", 10)}},
		parse: asking("find", func(q Question) Command { return Find{q} }),
	}, {
		Name: "sample", Args: "EXPR within N [runs R] [seed S] " + runWords,
		Summary: "searches as find does, but by random runs: 200 from seed 1, unless others are given",
		Reply:   `as find, with "runs" for "states"`,
		Keys:    []Key{{Name: "F", Help: "find a state among random runs", Asks: offerSearch("sample ", 100)}},
		parse:   asking("sample", func(q Question) Command { return Sample{q} }),
	}, {
		Name: "estimate", Args: "EXPR within N [runs R] [seed S] " + runWords,
		Summary: "says in how many of sample's runs the formula comes to hold, with a 95% interval, and when it first does",
		Reply:   `{"runs", "hits", "p", "low", "high", "times": [{"time", "runs"}], "deadlocks", "note", "assumed", "gave_up"}`,
		parse:   asking("estimate", func(q Question) Command { return Estimate{q} }),
	}, {
		Name: "sweep", Args: "EXPR within N|inf nodes K [metrics 1,2] [labellings all|one] [runs R|all] [seed S] [states MAX] [departures K] " + runWords,
		Summary: "asks the question on every connected network of up to K nodes, and opens the smallest on which the formula can hold",
		Reply: `{"networks", "found", "open", "smallest": {"nodes", "links": [{"from", "to", "metric", "back"}]}, "forever", ` +
			`"step", "time", "departures", "changes", "packets", "problems", "note", "assumed", "gave_up"}`,
		parse: parseSweep,
	}}
}

// asking is the parser of a command that is only a question.
func asking(name string, command func(Question) Command) func(*parser) (Command, error) {
	return func(p *parser) (Command, error) {
		q, err := p.questionFor(name)
		return command(q), err
	}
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

// Find searches all runs.
type Find struct{ Question Question }

func (f Find) String() string { return line("find", f.Question.String()) }

func (f Find) run(c *call) (Outcome, error) {
	q := f.Question
	r, err := search.Find(c.ctx, c.goalOf(q), orElse(q.States, search.Unlimited))
	if err != nil {
		return Outcome{}, err
	}
	exhausted := r.Cut == "" && r.Ending != search.Witness
	searched := fmt.Sprintf("%s up to time %d", countStates(r.Count, q.Unsettled), r.Time)
	if exhausted && q.Within == forever {
		searched = countStates(r.Count, q.Unsettled) + ", and no new one can ever come"
	}
	reply := c.newFinding(q, r, searched, "none: searched ")
	reply.States, reply.Exhausted = r.Count, &exhausted
	reply.Forever = q.Within == forever && !reply.GaveUp
	return c.follow(reply, r, "find "+q.Formula.Text)
}

func countStates(n *big.Int, unsettled bool) string {
	isOne := n.Cmp(big.NewInt(1)) == 0
	return line(n.String(), when(!unsettled, "settled"), "state"+when(!isOne, "s"))
}

// Sample searches random runs.
type Sample struct{ Question Question }

const (
	usualRuns = 200
	usualSeed = 1
)

func (q Question) seed() uint64 { return uint64(orElse(q.Seed, usualSeed)) }

func (s Sample) String() string { return line("sample", s.Question.String()) }

func (s Sample) run(c *call) (Outcome, error) {
	q := s.Question
	r, err := search.Sample(c.ctx, c.goalOf(q), orElse(q.Runs, usualRuns), q.seed())
	if err != nil {
		return Outcome{}, err
	}
	reply := c.newFinding(q, r, source.Count(r.Runs, "random run"), "not seen in ")
	reply.Runs = &r.Runs
	return c.follow(reply, r, "sample "+q.Formula.Text)
}
