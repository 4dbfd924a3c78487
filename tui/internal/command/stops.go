package command

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/tui/internal/describe"
)

func stopEntries() []Entry {
	return []Entry{{
		Name: "break", Aliases: []string{"b"}, Args: "PROCESS:LINE [on NODE] [if EXPR]",
		Summary: "stops before a step that passes the line",
		Reply:   `{"id"}`,
		parse:   parseBreak,
	}, {
		Name: "watch", Aliases: []string{"w"}, Args: "EXPR",
		Summary: "stops after a step that changes the value",
		Reply:   `{"id"}`,
		parse:   parseWatch(false),
	}, {
		Name: "display", Args: "EXPR",
		Summary: "keeps the value on show, as a disabled watch",
		Reply:   `{"id"}`,
		parse:   parseWatch(true),
	}, {
		Name: "breakpoints", Aliases: []string{"stops"},
		Summary: "lists the breakpoints and watches",
		Reply:   `{"breakpoints": [{"id", "command", "enabled"}]}`,
		parse:   always(Stops{}),
	}, {
		Name: "delete", Aliases: []string{"clear", "unwatch"}, Args: "ID | all",
		Summary: "removes a breakpoint or watch",
		Reply:   "as breakpoints",
		parse:   parseDelete,
	}, {
		Name: "disable", Args: "ID | all",
		Summary: "keeps a breakpoint or watch from stopping runs",
		Reply:   "as breakpoints",
		parse:   parseEnable(false),
	}, {
		Name: "enable", Args: "ID | all",
		Summary: "lets a breakpoint or watch stop runs again",
		Reply:   "as breakpoints",
		parse:   parseEnable(true),
	}}
}

// Break sets a breakpoint.
type Break struct {
	Line      debug.Line
	Node      Node       // if it is only for one
	Condition *awn.Query // may be nil
}

func parseBreak(p *parser) (Command, error) {
	if p.done() {
		return nil, errUsage
	}
	stop, err := p.view.ParseStop("break " + p.all())
	if err != nil {
		return nil, err
	}
	p.note(stop.Condition)
	b := Break{Line: stop.Line, Condition: stop.Condition}
	if stop.Node >= 0 {
		b.Node = NodeAt(p.net, stop.Node)
	}
	return b, nil
}

func (b Break) String() string {
	text := line("break", b.Line.String(), when(b.Node.Named(), "on"), b.Node.String())
	if b.Condition != nil {
		text += " if " + b.Condition.Text
	}
	return text
}

func (b Break) run(c *call) (Outcome, error) {
	stop := debug.Stop{Line: b.Line, Node: -1, Condition: b.Condition}
	if b.Node.Named() {
		stop.Node = b.Node.Index()
	}
	return c.addStop(stop)
}

// Watch sets a watch.
type Watch struct {
	Expr        *awn.Query
	DisplayOnly bool // it stops no run
}

func parseWatch(displayOnly bool) func(*parser) (Command, error) {
	return func(p *parser) (Command, error) {
		if p.done() {
			return nil, errUsage
		}
		stop, err := p.view.ParseStop("watch " + p.all())
		p.note(stop.Watch)
		return Watch{stop.Watch, displayOnly}, err
	}
}

// WatchVar returns the command that watches a variable of a node.
func WatchVar(net *awn.Network, node Node, v *awn.Var) (Command, error) {
	q, err := net.Query(node.String()+"."+v.Name, nil) // a snapshot keeps a watch as its text
	return Watch{Expr: q}, err
}

// WatchProperty returns the command that watches a property.
func WatchProperty(net *awn.Network, p awn.Property) (Command, error) {
	q, err := net.Query(p.Name, nil)
	return Watch{Expr: q}, err
}

func (w Watch) String() string {
	if w.DisplayOnly {
		return line("display", w.Expr.Text)
	}
	return line("watch", w.Expr.Text)
}

func (w Watch) run(c *call) (Outcome, error) {
	return c.addStop(debug.Stop{Watch: w.Expr, Node: -1, Disabled: w.DisplayOnly})
}

func (c *call) addStop(stop debug.Stop) (Outcome, error) {
	added := c.debugger.AddStop(stop)
	return answer(c.stopReply(added))
}

// Stops lists the breakpoints and watches.
type Stops struct{}

func (Stops) String() string { return "breakpoints" }

func (Stops) run(c *call) (Outcome, error) { return answer(c.stopList()) }

// A StopID is the number of a breakpoint or a watch, or AllStops.
type StopID int

// AllStops stands for every breakpoint and watch.
const AllStops StopID = 0

func (p *parser) stopID() (StopID, error) {
	if p.keyword("all") {
		return AllStops, nil
	}
	id, err := p.number(1)
	return StopID(id), err
}

func (id StopID) String() string {
	if id == AllStops {
		return "all"
	}
	return strconv.Itoa(int(id))
}

func (id StopID) covers(s debug.Stop) bool { return id == AllStops || s.ID == int(id) }

// ownStops returns a copy of the stops, for a command that changes the one with an ID.
func (c *call) ownStops(id StopID) ([]debug.Stop, error) {
	if id != AllStops && !slices.ContainsFunc(c.view.Stops(), id.covers) {
		return nil, fmt.Errorf("there is no breakpoint or watch %d", id)
	}
	return slices.Clone(c.view.Stops()), nil
}

// Delete removes a breakpoint or a watch.
type Delete struct{ ID StopID }

func parseDelete(p *parser) (Command, error) {
	id, err := p.stopID()
	return Delete{id}, err
}

func (d Delete) String() string { return line("delete", d.ID.String()) }

func (d Delete) run(c *call) (Outcome, error) {
	stops, err := c.ownStops(d.ID)
	if err != nil {
		return Outcome{}, err
	}
	c.debugger.Stops = slices.DeleteFunc(stops, d.ID.covers)
	return Outcome{Reply: c.stopList(), Terse: true}, nil
}

// Enable switches a breakpoint or a watch on or off.
type Enable struct {
	ID StopID
	On bool
}

func parseEnable(on bool) func(*parser) (Command, error) {
	return func(p *parser) (Command, error) {
		id, err := p.stopID()
		return Enable{id, on}, err
	}
}

func (e Enable) String() string {
	if e.On {
		return line("enable", e.ID.String())
	}
	return line("disable", e.ID.String())
}

func (e Enable) run(c *call) (Outcome, error) {
	stops, err := c.ownStops(e.ID)
	if err != nil {
		return Outcome{}, err
	}
	for i, s := range stops {
		if e.ID.covers(s) {
			stops[i].Disabled = !e.On
		}
	}
	c.debugger.Stops = stops
	return Outcome{Reply: c.stopList(), Terse: true}, nil
}

type stopReply struct {
	ID      int    `json:"id"`
	Command string `json:"command"`
	Enabled bool   `json:"enabled"`

	status string
}

func (c *call) stopReply(s debug.Stop) stopReply {
	return stopReply{s.ID, c.view.Describe(s), !s.Disabled, describe.Stop(c.view, s)}
}

func (s stopReply) String() string { return fmt.Sprintf("%d: %s", s.ID, s.status) }

type stopList struct {
	Breakpoints []stopReply `json:"breakpoints"`
}

func (c *call) stopList() stopList {
	list := stopList{[]stopReply{}}
	for _, s := range c.view.Stops() {
		list.Breakpoints = append(list.Breakpoints, c.stopReply(s))
	}
	return list
}

func (l stopList) String() string {
	var rows []string
	for _, s := range l.Breakpoints {
		rows = append(rows, s.String())
	}
	return cmp.Or(describe.Lines(rows...), "no breakpoints or watches")
}
