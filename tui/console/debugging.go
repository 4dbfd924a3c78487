package console

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
)

func (c *call) next() (_ Reply, err error) {
	along := !slices.Contains(c.Net.Nodes, c.rest) && c.finalKeyword("along")
	node, named := c.home().Node, c.rest != ""
	if named {
		if node, err = c.node(); err != nil || c.rest != "" {
			return nil, cmp.Or(err, errUsage)
		}
	}
	if along && c.Cursor() < c.Branch().Len() {
		if !named {
			node = int(c.Branch().Move(c.Cursor() + 1).Node)
		}
		return c.ran(c.NextAlong(c.ctx, node))
	}
	first, err := c.firstOf(node, named)
	if err != nil {
		return nil, err
	}
	return c.ran(c.Next(c.ctx, first))
}

// firstOf returns the step of a node that the policy takes or, if it has none and was not named, any node's.
func (c *Console) firstOf(node int, named bool) (awn.Step, error) {
	moves, err := c.Machine().EnabledOn(node, nil)
	if err != nil {
		return awn.Step{}, err
	}
	if moves == nil && named {
		return awn.Step{}, fmt.Errorf("%s has no enabled transition; tick lets time pass", c.Net.Addr(node))
	}
	step, err := c.Choose(moves)
	if err == awn.ErrDeadlock {
		return step, c.Deadlock()
	}
	return step, err
}

// within takes "within N" off the end.
func (c *call) within() (int, error) {
	ticks := c.Patience
	err := c.settings(map[string]*int{"within": &ticks})
	return ticks, err
}

func (c *call) decide() (Reply, error) {
	node := -1
	ticks, err := c.within()
	if err == nil && c.rest != "" {
		node, err = c.node()
	}
	if err = cmp.Or(err, c.end()); err != nil {
		return nil, err
	}
	return c.ran(c.Decide(c.ctx, node, ticks))
}

func (c *call) resume() (Reply, error) {
	ticks, err := c.within()
	if err = cmp.Or(err, c.end()); err != nil {
		return nil, err
	}
	return c.ran(c.Continue(c.ctx, ticks, debug.Forever))
}

func (c *call) advance() (Reply, error) {
	n, err := c.last(1, 0)
	if err != nil {
		return nil, err
	}
	return c.ran(c.Continue(c.ctx, debug.Forever, n))
}

func (c *call) reverse() (Reply, error) {
	if err := c.end(); err != nil {
		return nil, err
	}
	return c.ran(c.Reverse(c.ctx))
}

func (c *call) until() (Reply, error) {
	ticks, err := c.within()
	if err != nil {
		return nil, err
	}
	q, err := c.formula()
	if err != nil {
		return nil, err
	}
	return c.ran(c.Until(c.ctx, q, ticks))
}

type stopReply struct {
	ID      int    `json:"id"`
	Command string `json:"command"`
	Enabled bool   `json:"enabled"`

	status string
}

func (s stopReply) String() string { return fmt.Sprintf("%d: %s", s.ID, s.status) }

// Status describes a stop, with the present value of what it watches.
func (c *Console) Status(s debug.Stop) string {
	text := c.Describe(s)
	if s.Watch == nil {
		if s.Disabled {
			text += " (disabled)"
		}
		return text
	} else if s.Disabled {
		text = "display " + s.Watch.Text
	}
	v, err := c.Machine().Eval(s.Watch, awn.Home{})
	if err != nil {
		return text + ": " + source.Cause(err)
	}
	return text + " is " + v.Brief(2000)
}

func (c *Console) stopReply(s debug.Stop) stopReply {
	return stopReply{s.ID, c.Describe(s), !s.Disabled, c.Status(s)}
}

func stop(verb string, disabled bool) func(*call) (Reply, error) {
	return func(c *call) (Reply, error) {
		if c.rest == "" {
			return nil, errUsage
		}
		s, err := c.ParseStop(verb + " " + c.rest)
		if err != nil {
			return nil, err
		}
		s.Disabled = disabled
		return c.stopReply(c.AddStop(s)), nil
	}
}

type stopList struct {
	Breakpoints []stopReply `json:"breakpoints"`
}

func (l stopList) String() string {
	var rows []string
	for _, s := range l.Breakpoints {
		rows = append(rows, s.String())
	}
	return cmp.Or(lines(rows...), "no breakpoints or watches")
}

func (c *call) stops() (Reply, error) {
	reply := stopList{[]stopReply{}}
	for _, s := range c.Stops {
		reply.Breakpoints = append(reply.Breakpoints, c.stopReply(s))
	}
	return reply, c.end()
}

// chosen takes an ID or "all", and returns a test for the stops that it means.
func (c *call) chosen() (func(debug.Stop) bool, error) {
	if c.keyword("all") {
		return func(debug.Stop) bool { return true }, nil
	}
	id, err := c.number(1)
	is := func(s debug.Stop) bool { return s.ID == id }
	if err == nil && !slices.ContainsFunc(c.Stops, is) {
		err = fmt.Errorf("there is no breakpoint or watch %d", id)
	}
	return is, err
}

func (c *call) delete() (Reply, error) {
	chosen, err := c.chosen()
	if err != nil {
		return nil, err
	}
	c.Stops = slices.DeleteFunc(slices.Clone(c.Stops), chosen)
	return c.stops()
}

func switched(on bool) func(*call) (Reply, error) {
	return func(c *call) (Reply, error) {
		chosen, err := c.chosen()
		if err != nil {
			return nil, err
		}
		c.Stops = slices.Clone(c.Stops)
		for i, s := range c.Stops {
			if chosen(s) {
				c.Stops[i].Disabled = !on
			}
		}
		return c.stops()
	}
}

type verdict struct {
	Enabled bool   `json:"enabled"`
	Holds   bool   `json:"holds"`
	Text    string `json:"text"`
}

func (v verdict) String() string { return v.Text }

var nodeAndLine = regexp.MustCompile(`^(?:(?:".*"|\S+) +)?([\pL\pN_']+)(:\d*|:\S+)?$`)

// namesLine reports whether the rest is meant as [NODE] PROCESS:LINE, and not as a formula.
func (c *call) namesLine() bool {
	parts := nodeAndLine.FindStringSubmatch(c.rest)
	if parts == nil {
		return false
	}
	_, unknown := c.Net.Process(parts[1])
	return unknown == nil || parts[2] != "" && strings.Trim(parts[2], ":0123456789") == ""
}

func (c *call) why() (_ Reply, err error) {
	if c.rest == "" {
		return nil, errUsage
	} else if !c.namesLine() {
		q, err := c.Net.Formula(c.rest)
		if err != nil {
			return nil, err
		}
		holds, text, err := c.explain(q, c.home())
		return verdict{holds, holds, text}, err
	}
	node := c.home().Node
	if strings.Contains(c.rest, " ") {
		if node, err = c.node(); err != nil {
			return nil, err
		}
	}
	line, err := debug.ParseLine(c.Net.Model, c.rest)
	if err != nil {
		return nil, err
	}
	v, err := c.Why(node, line)
	return verdict(v), err
}
