package command

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/value"
	"awndb/tui/internal/session"
)

// takeWith takes a transition with values that the user has typed.
type takeWith struct {
	transition Transition
	move       awn.Move
	vars       []*awn.Var
	values     []expression // one for each of vars
}

// ParseTakeWith reads "VAR = EXPR, …" as the pick with which to take a transition.
func ParseTakeWith(s session.View, t Transition, text string) (Command, error) {
	return newParser(s, text).takeWith(t)
}

func (p *parser) takeWith(t Transition) (Command, error) {
	move, err := t.in(p.view)
	if err != nil {
		return nil, err
	}
	vars := p.net.Binds(move)
	if len(vars) == 0 {
		return nil, fmt.Errorf("this %s binds no variable", move.Kind)
	}
	texts := splitBindings(p.all(), vars)
	cmd := takeWith{transition: t, move: move, vars: vars}
	for _, v := range vars {
		text, given := texts[v.Name]
		if !given {
			return nil, fmt.Errorf("want: with %s = EXPR", strings.ReplaceAll(debug.Names(vars), ",", " = EXPR,"))
		}
		e, err := p.expression(text, v.Type)
		if err != nil {
			return nil, err
		}
		cmd.values = append(cmd.values, e)
	}
	return cmd, nil
}

// splitBindings returns the text for each name in "a = 1, b = {2, 3}". It is nil if the text begins otherwise.
func splitBindings(text string, vars []*awn.Var) map[string]string {
	var names []string
	for _, v := range vars {
		names = append(names, regexp.QuoteMeta(v.Name))
	}
	binding := regexp.MustCompile(`(?:^|,) *(` + strings.Join(names, "|") + `) *:?=`)
	starts := binding.FindAllStringSubmatchIndex(text, len(vars))
	if starts == nil || starts[0][0] != 0 {
		return nil
	}
	texts := map[string]string{}
	for i, at := range starts {
		end := len(text)
		if i+1 < len(starts) {
			end = starts[i+1][0]
		}
		name := text[at[2]:at[3]]
		texts[name] = strings.TrimSpace(text[at[1]:end])
	}
	return texts
}

func (t takeWith) String() string {
	var bindings []string
	for i, v := range t.vars {
		bindings = append(bindings, v.Name+" = "+t.values[i].query.Text)
	}
	return line("take", t.transition.String(), "with", strings.Join(bindings, ", "))
}

func (t takeWith) run(c *call) (Outcome, error) {
	var parts []value.Value
	for _, e := range t.values {
		v, err := c.valueOf(e, t.move.Home())
		if err != nil {
			return Outcome{}, err
		}
		parts = append(parts, v)
	}
	step := awn.Step{Move: t.move, Pick: parts[0]}
	if len(parts) > 1 {
		step.Pick = value.Tuple(parts...)
	}
	accepted, err := c.debugger.Machine().Accepts(step)
	if err != nil {
		return Outcome{}, err
	}
	if !accepted {
		return Outcome{}, c.refusal(step)
	}
	return c.took(step)
}

// refusal says why a step's pick is none of its options.
func (c *call) refusal(step awn.Step) error {
	if step.Kind != awn.Guard {
		return fmt.Errorf("%s is not among the options of this %s", step.Pick.Brief(200), step.Kind)
	}
	_, reasons, err := c.debugger.Machine().Explain(step.Home(), c.net.Site(step.Move), step.Pick)
	if err != nil {
		return err
	}
	reasons = slices.DeleteFunc(reasons, func(r awn.Reason) bool { return r.Holds })
	return fmt.Errorf("%s does not satisfy the guard:\n%s", debug.Gist(step.Pick), debug.Outline(reasons))
}
