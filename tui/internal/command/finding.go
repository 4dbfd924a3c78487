package command

import (
	"fmt"
	"math/big"
	"strings"

	"awndb/awn/debug"
	"awndb/awn/memory"
	"awndb/awn/search"
	"awndb/awn/source"
	"awndb/tui/internal/describe"
)

// A Finding is the reply to find and sample.
type Finding struct {
	Found     bool     `json:"found"`
	Exhausted *bool    `json:"exhausted,omitempty"`
	States    *big.Int `json:"states,omitempty"`
	Runs      *int     `json:"runs,omitempty"`
	Forever   bool     `json:"forever,omitempty"`
	Deviations
	Problem string   `json:"problem,omitempty"`
	Note    string   `json:"note"`
	Assumed []string `json:"assumed"`
	GaveUp  bool     `json:"gave_up,omitempty"`
	*Position

	parting string // where the new branch leaves the old
}

func (f Finding) String() string {
	var arrival string
	if f.Position != nil {
		arrival = fmt.Sprintf("now at step %d, time %d, on the new branch %d%s", f.Step, f.Time, f.Branch, f.parting)
	}
	return describe.Lines(f.Note, assumedLines(f.Assumed), arrival, f.Deviations.String())
}

// Deviations say how a run that was found differs from the one that the first policy makes.
type Deviations struct {
	Departures []string `json:"departures,omitzero"`
	Changes    []string `json:"changes,omitzero"`
	Packets    []string `json:"packets,omitzero"`
}

// deviationsOf returns those of a run. Changes and packets have a list if the question allows them.
func deviationsOf(q Question, r search.Result) (d Deviations) {
	if r.Ending != search.Livelock { // which is not simplified
		d.Departures = append([]string{}, r.Departures...)
	}
	if q.Changes > 0 {
		d.Changes = append([]string{}, r.Changes...)
	}
	if q.Packets > 0 {
		d.Packets = append([]string{}, r.Packets...)
	}
	return d
}

func (d Deviations) String() string {
	listing := func(heading string, list []string, none string) string {
		if len(list) == 0 {
			return when(list != nil, none)
		}
		return heading + "\n  " + strings.Join(list, "\n  ")
	}
	return describe.Lines(
		listing("the run changes these links:", d.Changes, "the run needs no change of a link"),
		listing("the run injects these packets:", d.Packets, "the run needs no further packet"),
		listing("the run departs from the first policy only here:", d.Departures, "the run follows the first policy throughout"),
	)
}

// newFinding says how a search has ended, after what it has searched. inVain begins the note of one that found nothing.
func (c *call) newFinding(q Question, r search.Result, searched, inVain string) Finding {
	f := Finding{Found: r.Ending == search.Witness}
	switch {
	case f.Found:
		f.Note = "found, after " + searched
	case r.Cut != "":
		f.GaveUp = true
		f.Note = fmt.Sprintf("cut short after %s, so the answer is open: %s", searched, r.Cut)
	default:
		f.Note = inVain + searched
	}
	l := limits{undefined: r.Undefined, guards: r.Assumed, found: f.Found}
	if f.Found && r.Cut != "" {
		l.gravest = []string{"an earlier state may fit too, since " + r.Cut}
	}
	f.Assumed = c.assumed(q, l)
	if r.Ending != "" {
		f.Deviations = deviationsOf(q, r)
	}
	return f
}

// follow takes the run of a search, if it has one, on a new branch that is named after the question.
func (c *call) follow(f Finding, r search.Result, question string) (Outcome, error) {
	if r.Ending == "" {
		return answer(f)
	}
	f.parting = fmt.Sprintf(", which leaves branch %d after step %d", c.view.Branch().ID, c.view.Cursor())
	branch := c.debugger.Fork()
	branch.Note = source.Printable(question)
	if err := takeRun(c.debugger, r, f.Note); err != nil {
		return Outcome{}, err
	}
	f.Position = new(positionIn(c.view))
	switch r.Ending {
	case search.Deadlock:
		f.Problem = string(r.Ending)
		f.Note += fmt.Sprintf("\nbut a run ends in a %v", c.view.Deadlock())
	case search.Livelock:
		f.Problem = string(r.Ending)
		last := describe.Step(c.net, c.view.Branch().Step(c.view.Cursor()))
		takes := "takes"
		if r.Cut != "" { // it need not have come round to a state again
			takes = "seems to take"
		}
		f.Note += fmt.Sprintf("\nbut a run %s endless steps with no tick, such as %s", takes, last)
	}
	return Outcome{Reply: f, Motion: Ran}, nil
}

// takeRun takes the steps of a search. If they do not fit, the error begins with its note.
func takeRun(s *debug.Session, r search.Result, note string) error {
	var meter memory.Meter
	for _, step := range r.Steps {
		if err := meter.Check(); err != nil {
			return fmt.Errorf("%s, but there is no room for its run of %d steps: %w", note, len(r.Steps), err)
		}
		if _, err := s.Retake(step, debug.Policy{}); err != nil {
			return err
		}
	}
	return nil
}
