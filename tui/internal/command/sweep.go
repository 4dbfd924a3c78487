package command

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/search"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/scenarios"
	"awndb/tui/internal/describe"
)

// Sweep asks a question on every small network.
type Sweep struct{ Question Question }

func parseSweep(p *parser) (Command, error) {
	q, err := p.questionFor("sweep")
	if err != nil {
		return nil, err
	}
	if q.Nodes == unset {
		return nil, errUsage
	}
	random := q.Runs > 0
	for _, phrase := range []string{when(q.Within == forever, "within inf"), q.phrase("departures"), q.phrase("states")} {
		if random && phrase != "" {
			return nil, fmt.Errorf("%s does not apply to random runs; leave out runs %d, or say runs all", phrase, q.Runs)
		}
	}
	if !random && q.Seed != unset {
		return nil, errors.New("seed is for random runs; say how many, as in runs 20")
	}
	return Sweep{q}, nil
}

func (s Sweep) String() string { return line("sweep", s.Question.String()) }

func (s Sweep) run(c *call) (Outcome, error) {
	q := s.Question
	if q.Runs == unset && q.Departures == unset {
		q.Departures = 0
	}
	family := c.view.Scenario.Family(q.Formula)
	survey := c.survey(q, family)
	swept, err := search.Sweep(c.ctx, survey)
	if failure, ok := errors.AsType[*search.LayoutError](err); ok {
		return Outcome{}, fmt.Errorf("on the network %s: %w", newLayout(failure.Layout, family), err)
	}
	if err != nil {
		return Outcome{}, err
	}
	skipsLabellings := survey.Labellings == search.AllLabellingsIfFew && !swept.Labelled
	reply := newSurvey(q, swept, family, skipsLabellings)
	reply.Assumed = c.assumed(q, limits{
		undefined: swept.Undefined,
		gravest:   gravestOfSweep(q, swept, skipsLabellings),
		guards:    swept.Assumed,
		others:    networksAssumed(q, swept, family, skipsLabellings),
		found:     swept.Found > 0,
		isSweep:   true,
	})
	if swept.Run.Ending != search.Witness {
		return answer(reply)
	}

	smallest, err := family.At(swept.Smallest.Named).Member(swept.Smallest.Nodes, swept.Smallest.Links)
	if err != nil {
		return Outcome{}, err
	}
	err = c.tx.Begin(smallest, func(fresh *debug.Session) error { return takeRun(fresh, swept.Run, reply.Note) })
	if err != nil {
		return Outcome{}, err
	}
	c.env.Selected = -1
	if family.LeftOut != nil {
		reply.Note += "\nit lacks the properties about other nodes: " + strings.Join(family.LeftOut, ", ")
	}
	reply.Position = new(positionIn(c.tx.View()))
	reply.Deviations = deviationsOf(q, swept.Run)
	reply.wayBack = c.revertHint()
	return answer(reply)
}

func (c *call) survey(q Question, family *scenarios.Family) search.Survey {
	s := search.Survey{
		Nodes: q.Nodes, Named: len(family.Named), Metrics: q.Metrics,
		Runs: search.AllRuns, Seed: q.seed(), States: orElse(q.States, search.Unlimited),
		Goal: func(l search.Layout) (search.Goal, error) { return q.goalOn(family, l) },
	}
	if q.Runs > 0 {
		s.Runs = q.Runs
	}
	switch {
	case q.Labellings == "all":
		s.Labellings = search.AllLabellings
	case q.Labellings == "" && c.net.ReadsOrder(q.Formula):
		s.Labellings = search.AllLabellingsIfFew
	}
	if s.Metrics == nil {
		s.Metrics = []int64{1}
	}
	if c.env.Progress != nil {
		s.Progress = func(done, total, found int) {
			c.env.Progress(Progress{Text: fmt.Sprintf("%d of %d networks, %d found", done, total, found), Done: done, Total: total})
		}
	}
	return s
}

// goalOn returns the question about the runs from the start of one network.
func (q Question) goalOn(family *scenarios.Family, l search.Layout) (search.Goal, error) {
	member, err := family.At(l.Named).Member(l.Nodes, l.Links)
	if err == nil {
		q.Formula, err = member.Formula(q.Formula.Text)
	}
	if err != nil {
		return search.Goal{}, fmt.Errorf("the scenario does not fit: %w", err)
	}
	return q.goal(member.Network, member.Start), nil
}

// gravestOfSweep says what limits the answer of a sweep most.
func gravestOfSweep(q Question, swept search.Swept, skipsLabellings bool) (words []string) {
	if swept.Doubtful {
		words = append(words, "a smaller network may fit too, since its search was cut short")
	}
	if skipsLabellings {
		words = append(words, "one labelling of each network was tried, since all would be too many, though the order of addresses counts here")
	}
	if q.Runs > 0 {
		words = append(words, "each network had only "+source.Count(q.Runs, "random run"))
	}
	return words
}

// networksAssumed says which networks a sweep has left out.
func networksAssumed(q Question, swept search.Swept, family *scenarios.Family, skipsLabellings bool) (words []string) {
	if !swept.Labelled && !skipsLabellings {
		words = append(words, "one labelling of each network was tried; labellings all tries every one")
	}
	metrics := "the metric 1"
	if q.Metrics != nil {
		metrics = "the " + q.phrase("metrics")
	}
	words = append(words, "each network is connected, with links that work both ways and have "+metrics)
	if family.Named != nil {
		words = append(words, "each network has "+inWords(family.Named, "and"))
	}
	return words
}

// A Survey is the reply to sweep. It has a Position if the smallest network has been opened.
type Survey struct {
	Networks int     `json:"networks"`
	Found    int     `json:"found"`
	Open     int     `json:"open"`
	Smallest *Layout `json:"smallest,omitempty"`
	Forever  bool    `json:"forever,omitempty"`
	Deviations
	Problems int      `json:"problems,omitempty"`
	Note     string   `json:"note"`
	Assumed  []string `json:"assumed"`
	GaveUp   bool     `json:"gave_up,omitempty"`
	*Position

	wayBack string // how to return to the session that it has replaced
}

func newSurvey(q Question, swept search.Swept, family *scenarios.Family, skipsLabellings bool) Survey {
	s := Survey{Networks: swept.Networks, Found: swept.Found, Open: swept.Open, Problems: swept.Wrong, GaveUp: swept.Open > 0}
	s.Forever = q.Within == forever && !s.GaveUp
	networks := fmt.Sprintf("%s of up to %d nodes", source.Count(swept.Networks, "network"), q.Nodes)
	if swept.Labelled {
		networks += ", counting every labelling"
	}
	switch {
	case swept.Found > 0:
		s.Smallest = new(newLayout(*swept.Smallest, family))
		s.Note = fmt.Sprintf("found on %d of %s\nthe smallest has %d nodes: %s", swept.Found, networks, swept.Smallest.Nodes, s.Smallest)
	case swept.Open > 0 || q.Runs > 0 || skipsLabellings:
		s.Note = "not seen on " + networks
	default:
		s.Note = "none: searched " + networks
	}
	if swept.Open > 0 {
		s.Note += fmt.Sprintf("\nfor %d of the networks the answer is open: %s", swept.Open, swept.Cut)
	}
	if swept.Found > 0 && swept.Run.Ending != search.Witness {
		s.GaveUp = true
		s.Note += "\nthe sweep was cut short before it could open the smallest"
	}
	if swept.Wrong > 0 {
		s.Note += fmt.Sprintf("\nbut on %d a run goes wrong; the first is a %s on %s", swept.Wrong, swept.Problem, newLayout(*swept.FirstWrong, family))
	}
	return s
}

func (s Survey) String() string {
	var arrival string
	if s.Position != nil {
		arrival = fmt.Sprintf("now at step %d, time %d, on that network; %s", s.Step, s.Time, s.wayBack)
	}
	return describe.Lines(s.Note, assumedLines(s.Assumed), arrival, s.Deviations.String())
}

// A Layout is a network, as a scenario would have it.
type Layout struct {
	Nodes []string  `json:"nodes"`
	Links []Linkage `json:"links"`
}

// A Linkage is a link with its metrics there and back.
type Linkage struct {
	From   string `json:"from"`
	To     string `json:"to"`
	Metric int64  `json:"metric"`
	Back   int64  `json:"back"`
}

func newLayout(l search.Layout, family *scenarios.Family) Layout {
	layout := Layout{Nodes: family.At(l.Named).Nodes(l.Nodes)}
	for _, there := range l.Links {
		if there.From > there.To {
			continue
		}
		back := l.Links[slices.IndexFunc(l.Links, func(back awn.Link) bool { return back.From == there.To && back.To == there.From })]
		layout.Links = append(layout.Links, Linkage{layout.Nodes[there.From], layout.Nodes[there.To], there.Metric, back.Metric})
	}
	return layout
}

// String writes the links as "A-B, A-C (2), B-C (2, back 1)".
func (l Layout) String() string {
	var links []string
	for _, link := range l.Links {
		text := value.Quote(link.From) + "-" + value.Quote(link.To)
		switch {
		case link.Metric != link.Back:
			text += fmt.Sprintf(" (%d, back %d)", link.Metric, link.Back)
		case link.Metric != 1:
			text += fmt.Sprintf(" (%d)", link.Metric)
		}
		links = append(links, text)
	}
	return strings.Join(links, ", ")
}
