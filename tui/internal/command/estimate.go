package command

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/search"
	"awndb/awn/source"
	"awndb/tui/internal/describe"
)

// Estimate counts the random runs in which a formula comes to hold.
type Estimate struct{ Question Question }

func (e Estimate) String() string { return line("estimate", e.Question.String()) }

func (e Estimate) run(c *call) (Outcome, error) {
	q := e.Question
	odds, err := search.Estimate(c.ctx, c.goalOf(q), orElse(q.Runs, usualRuns), q.seed())
	if err != nil {
		return Outcome{}, err
	}
	reply := Chance{Runs: odds.Runs, Hits: odds.Hits, Times: []Hits{}, Deadlocks: odds.Deadlocks, GaveUp: odds.Cut != ""}
	reply.P = float64(odds.Hits) / float64(max(odds.Runs, 1))
	reply.Low, reply.High = odds.Interval()
	for _, time := range slices.Sorted(maps.Keys(odds.Times)) {
		reply.Times = append(reply.Times, Hits{time, odds.Times[time]})
	}
	reply.Note = describe.Lines(
		when(odds.Cut != "", fmt.Sprintf("cut short after %s: %s", source.Count(odds.Runs, "run"), odds.Cut)),
		when(odds.Runs > 0, reply.summary()),
		when(odds.Deadlocks > 0, fmt.Sprintf("%d of the others ended in a deadlock; sample false within %d goes to one", odds.Deadlocks, q.Within)),
	)

	reply.Assumed = c.assumed(q, drawLimits(q, odds))
	return answer(reply)
}

// drawLimits says how the runs of an estimate were drawn.
func drawLimits(q Question, odds search.Odds) limits {
	l := limits{undefined: odds.Undefined}
	var uneven []awn.Assumption
	for _, a := range odds.Assumed {
		if a.Uneven || a.Abandoned || a.False {
			uneven = append(uneven, a)
		} else {
			l.guards = append(l.guards, a)
		}
	}
	switch {
	case uneven != nil:
		l.gravest = guardsAssumed(uneven)
	case l.guards != nil:
		l.gravest = []string{"each choice but the open ones was drawn evenly, which a real network need not do"}
	default:
		l.gravest = []string{"each choice was drawn evenly, which a real network need not do"}
	}
	if q.Changes > 0 || q.Packets > 0 {
		l.others = []string{"each number of changes or packets, from 0 to the most, had the same chance, and so had each tick and pair of nodes"}
	}
	return l
}

// A Chance is the reply to estimate.
type Chance struct {
	Runs      int      `json:"runs"`
	Hits      int      `json:"hits"`
	P         float64  `json:"p"`
	Low       float64  `json:"low"`
	High      float64  `json:"high"`
	Times     []Hits   `json:"times"`
	Deadlocks int      `json:"deadlocks,omitempty"`
	Note      string   `json:"note"`
	Assumed   []string `json:"assumed"`
	GaveUp    bool     `json:"gave_up,omitempty"`
}

// Hits are the runs in which the formula first held at one time.
type Hits struct {
	Time int `json:"time"`
	Runs int `json:"runs"`
}

func (c Chance) summary() string {
	return fmt.Sprintf("it came to hold in %d of %s: %s, with a 95%% interval of %s to %s",
		c.Hits, source.Count(c.Runs, "random run"), percent(c.P), percent(c.Low), percent(c.High))
}

// percent writes a share with one decimal, or with more if it would seem to be none or all.
func percent(share float64) string {
	decimals := 1
	for margin := 100 * min(share, 1-share); margin > 0 && margin < 0.1; margin *= 10 {
		decimals++
	}
	return strings.TrimSuffix(strconv.FormatFloat(100*share, 'f', decimals, 64), ".0") + "%"
}

func (c Chance) String() string {
	return describe.Lines(c.Note, c.histogram(), assumedLines(c.Assumed))
}

// histogram draws when the formula first held, with several times to a bar if there are many.
func (c Chance) histogram() string {
	const mostBars, longest = 12, 40
	if c.Hits == 0 {
		return ""
	}
	first, last := c.Times[0].Time, c.Times[len(c.Times)-1].Time
	width := (last-first)/mostBars + 1
	runs := make([]int, (last-first)/width+1)
	for _, h := range c.Times {
		runs[(h.Time-first)/width] += h.Runs
	}

	var times []string
	for bar := range runs {
		from := first + bar*width
		to := min(from+width-1, last)
		times = append(times, strconv.Itoa(from)+when(to > from, "-"+strconv.Itoa(to)))
	}
	timeWidth := len(slices.MaxFunc(append(times, "time"), func(a, b string) int { return len(a) - len(b) }))
	most := slices.Max(runs)
	runsWidth := max(len("runs"), len(strconv.Itoa(most)))

	lines := []string{
		fmt.Sprintf("it first held at these times, with the median at %d:", c.median()),
		fmt.Sprintf("%*s  %*s", timeWidth, "time", runsWidth, "runs"),
	}
	for bar, n := range runs {
		length := (n*longest + most - 1) / most // rounded up, so that one run shows
		lines = append(lines, strings.TrimRight(fmt.Sprintf("%*s  %*d  %s", timeWidth, times[bar], runsWidth, n, strings.Repeat("█", length)), " "))
	}
	return strings.Join(lines, "\n")
}

// median returns the time by which half of the hits had come.
func (c Chance) median() (time int) {
	sofar := 0
	for _, h := range c.Times {
		if 2*sofar < c.Hits {
			time = h.Time
		}
		sofar += h.Runs
	}
	return time
}
