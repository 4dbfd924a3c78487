package command

import (
	"cmp"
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

// newFinding says how a search has ended, after what it has searched. inVain begins the note of one that found nothing.
func newFinding(r search.Result, searched, inVain string) Finding {
	f := Finding{Found: r.Ending == search.Witness, Assumed: assumed(r)}
	switch {
	case f.Found:
		f.Note = "found, after " + searched
	case r.Cut != "":
		f.GaveUp = true
		f.Note = fmt.Sprintf("cut short after %s, so the answer is open: %s", searched, r.Cut)
	default:
		f.Note = inVain + searched
	}
	return f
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

// follow takes the run of a search, if it has one, on a new branch that is named after the question.
func (c *call) follow(f Finding, r search.Result, question string) (Outcome, error) {
	if r.Ending == "" {
		return answer(f)
	}
	f.parting = fmt.Sprintf(", which leaves branch %d after step %d", c.view.Branch().ID, c.view.Cursor())
	branch := c.debugger.Fork()
	branch.Note = source.Printable(question)
	var meter memory.Meter
	for _, step := range r.Steps {
		if err := meter.Check(); err != nil {
			return Outcome{}, fmt.Errorf("%s, but there is no room for its run of %d steps: %w", f.Note, len(r.Steps), err)
		}
		if _, err := c.debugger.Take(step); err != nil {
			return Outcome{}, err
		}
	}
	f.Position = new(positionIn(c.view))
	f.Departures = append([]string{}, r.Departures...)
	switch r.Ending {
	case search.Deadlock:
		f.Problem = string(r.Ending)
		f.Note += fmt.Sprintf("\nbut a run ends in a %v", c.view.Deadlock())
	case search.Livelock:
		f.Problem = string(r.Ending)
		f.Note += "\nbut a run takes endless steps with no tick"
		f.Departures = nil
	}
	return Outcome{Reply: f, Motion: Ran}, nil
}
