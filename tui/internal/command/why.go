package command

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/tui/internal/describe"
)

func whyEntries() []Entry {
	return []Entry{{
		Name: "why", Args: "[NODE] PROCESS:LINE | EXPR",
		Summary: "explains a guard or a formula, down to the part that decides",
		Reply:   `{"enabled", "holds", "text"}`,
		parse:   parseWhy,
	}}
}

func parseWhy(p *parser) (Command, error) {
	if p.done() {
		return nil, errUsage
	}
	if !p.namesLine() {
		formula, err := p.net.Formula(p.all())
		return WhyFormula{formula}, err
	}
	var why WhyLine
	var err error
	if strings.Contains(p.rest, " ") {
		why.Node, err = p.node()
		if err != nil {
			return nil, err
		}
	}
	why.Line, err = debug.ParseLine(p.net.Model, p.all())
	return why, err
}

var nodeAndLine = regexp.MustCompile(`^(?:(?:".*"|\S+) +)?([\pL\pN_']+)(:\d*|:\S+)?$`)

// namesLine reports whether the rest is meant as [NODE] PROCESS:LINE, perhaps
// with a mistake in one of those, and not as a formula.
func (p *parser) namesLine() bool {
	parts := nodeAndLine.FindStringSubmatch(p.rest)
	if parts == nil {
		return false
	}
	name, suffix := parts[1], parts[2]
	if _, err := p.net.Process(name); err == nil {
		return true
	}
	return suffix != "" && strings.Trim(suffix, ":0123456789") == ""
}

// WhyLine explains a line of a process on a node.
type WhyLine struct {
	Node Node
	Line debug.Line
}

func (w WhyLine) String() string { return line("why", w.Node.String(), w.Line.String()) }

func (w WhyLine) run(c *call) (Outcome, error) {
	v, err := c.debugger.Why(c.nodeOr(w.Node), w.Line)
	return Outcome{Reply: verdict(v)}, err
}

// WhyFormula explains the value of a formula.
type WhyFormula struct{ Formula *awn.Query }

func (w WhyFormula) String() string { return line("why", w.Formula.Text) }

func (w WhyFormula) run(c *call) (Outcome, error) {
	holds, text, err := c.explain(w.Formula, c.home())
	return Outcome{Reply: verdict{Enabled: holds, Holds: holds, Text: text}}, err
}

type verdict struct {
	Enabled bool   `json:"enabled"`
	Holds   bool   `json:"holds"`
	Text    string `json:"text"`
}

func (v verdict) String() string { return v.Text }

// explain says what makes a formula true or false.
func (c *call) explain(q *awn.Query, home awn.Home) (holds bool, text string, err error) {
	r, err := c.debugger.Machine().ExplainQuery(q, home)
	if err != nil {
		return false, "", err
	}
	c.addOffenders(&r)
	return r.Holds, debug.Outline([]awn.Reason{r}), nil
}

// addOffenders puts under each false route property the cases that break it. Go
// decides those properties, so they have no formula to take apart.
func (c *call) addOffenders(r *awn.Reason) {
	isAudited := func(p awn.Property) bool { return p.Audited && p.Name == r.Text }
	if !r.Holds && slices.ContainsFunc(c.net.Properties, isAudited) {
		r.Facts = strings.Split(c.offenders(r.Text), "\n")
	}
	for i := range r.Parts {
		c.addOffenders(&r.Parts[i])
	}
}

// offenders returns a table of the cases that break an audited property.
func (c *call) offenders(property string) string {
	const shown = 1000
	r := c.view.Machine().Auditor().Report(property, shown)
	if r.Rows == nil {
		return ""
	}
	text := describe.Table(append([][]string{r.Head}, r.Rows...))
	if more := r.Total - r.Good - len(r.Rows); more > 0 {
		text += fmt.Sprintf("\nand %d more", more)
	}
	return text
}
