package command

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/types"
	"awndb/tui/internal/describe"
)

func whyEntries() []Entry {
	return []Entry{{
		Name: "why", Args: "[NODE] PROCESS:LINE [full] | step N [full] | EXPR",
		Summary: "explains a guard or a formula down to the part that decides, says what the options of a pick have in common, " +
			"and steps into the functions of an assignment, a call or a past step",
		Reply: `{"enabled", "holds", "text", "tree": [{"text", "holds", "facts", "parts"}]}`,
		parse: parseWhy,
	}}
}

func parseWhy(p *parser) (Command, error) {
	if p.done() {
		return nil, errUsage
	}
	formula := p.rest
	full := p.full()
	if stepAndNumber.MatchString(p.rest) {
		p.word()
		n, err := p.number(1)
		return WhyStep{n, full}, err
	}
	if !p.namesLine() {
		p.all()
		q, err := p.query(formula, types.Of(types.Bool))
		return WhyFormula{q}, err
	}

	why := WhyLine{Full: full}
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

var stepAndNumber = regexp.MustCompile(`^(?i:step) +\d+$`)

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
	Full bool // its text has the asides too
}

func (w WhyLine) String() string {
	return line("why", w.Node.String(), w.Line.String(), when(w.Full, "full"))
}

func (w WhyLine) run(c *call) (Outcome, error) {
	e, err := c.debugger.ExplainLine(c.ctx, c.nodeOr(w.Node), w.Line)
	return Outcome{Reply: newExplanation(e, w.Full)}, err
}

// WhyStep explains a step of the current branch.
type WhyStep struct {
	N    int
	Full bool
}

func (w WhyStep) String() string { return line("why step", strconv.Itoa(w.N), when(w.Full, "full")) }

func (w WhyStep) run(c *call) (Outcome, error) {
	if _, _, err := AtStep(w.N).find(c); err != nil {
		return Outcome{}, err
	}
	e, err := c.debugger.ExplainStep(w.N)
	return Outcome{Reply: newExplanation(e, w.Full)}, err
}

// WhyFormula explains the value of a formula.
type WhyFormula struct{ Formula *awn.Query }

func (w WhyFormula) String() string { return line("why", w.Formula.Text) }

func (w WhyFormula) run(c *call) (Outcome, error) {
	r, err := c.explain(w.Formula, c.home())
	reasons := []awn.Reason{r}
	verdict := debug.Verdict{Enabled: r.Holds, Holds: r.Holds, Text: debug.Outline(reasons)}
	return Outcome{Reply: Explanation{debug.Explanation{Verdict: verdict, Reasons: reasons}}}, err
}

// An Explanation is the reply to why.
type Explanation struct{ debug.Explanation }

func newExplanation(e debug.Explanation, full bool) Explanation {
	if full {
		unfold(e.Reasons)
		e.Text = describe.Lines(e.Heading, debug.Outline(e.Reasons))
	}
	return Explanation{e}
}

func unfold(reasons []awn.Reason) {
	for i := range reasons {
		reasons[i].Aside = false
		unfold(reasons[i].Parts)
	}
}

func (e Explanation) String() string { return e.Text }

// MarshalJSON writes the verdict, and the reasons as a tree.
func (e Explanation) MarshalJSON() ([]byte, error) {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(struct {
		Enabled bool     `json:"enabled"`
		Holds   bool     `json:"holds"`
		Text    string   `json:"text"`
		Tree    []reason `json:"tree,omitempty"`
	}{e.Enabled, e.Holds, e.Text, newReasons(e.Reasons)})
	return b.Bytes(), err
}

type reason struct {
	Text  string   `json:"text"`
	Holds *bool    `json:"holds,omitempty"` // only of a formula
	Facts []string `json:"facts,omitempty"`
	Parts []reason `json:"parts,omitempty"`
}

func newReasons(reasons []awn.Reason) (list []reason) {
	for _, r := range reasons {
		out := reason{Text: r.Text, Facts: r.Facts, Parts: newReasons(r.Parts)}
		if !r.Plain {
			out.Holds = &r.Holds
		}
		list = append(list, out)
	}
	return list
}

// explain says what makes a formula true or false.
func (c *call) explain(q *awn.Query, home awn.Home) (awn.Reason, error) {
	r, err := c.debugger.Machine().ExplainQuery(q, home)
	if err == nil {
		c.addOffenders(&r)
	}
	return r, err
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
