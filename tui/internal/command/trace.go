package command

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/memory"
	"awndb/awn/types"
	"awndb/awn/value"
	"awndb/tui/internal/describe"
)

func traceEntries() []Entry {
	return []Entry{{
		Name: "trace", Args: "EXPR | NODE.VAR where EXPR",
		Summary: "gives a value, or the matching rows of a variable, at the start of this branch and at each change up to its end",
		Reply:   `{"changes": [{"step", "time", "value"}]}`,
		parse:   parseTrace,
	}}
}

// Trace follows a value along the whole branch: that of Expr or, if that is nil, of a variable.
type Trace struct {
	Expr *awn.Query
	Node Node
	Var  *awn.Var
	rows rowFilter // nil for all of the variable
}

// A rowFilter keeps some rows of a variable.
type rowFilter interface {
	fmt.Stringer // what follows the variable's name
	keeps(m *awn.Machine, node int, row value.Value) (bool, error)
}

func (w rowsWhere) keeps(m *awn.Machine, node int, row value.Value) (bool, error) {
	return m.Matches(w.test, awn.Home{Node: node}, row)
}

// TraceRow returns the command that follows the rows of a variable which have the key of one.
func TraceRow(net *awn.Network, node Node, v *awn.Var, row value.Value) Trace {
	return Trace{Node: node, Var: v, rows: rowsLike{oneRow{net, row}, v.Type.Elem().Fields}}
}

// rowsLike are those with the same key as a row.
type rowsLike struct {
	oneRow
	names []string // of the fields; may be nil
}

func (r rowsLike) keeps(_ *awn.Machine, _ int, row value.Value) (bool, error) {
	return value.Equal(row.Key(), r.row.Key()), nil
}

func (r rowsLike) String() string {
	key := r.row.Key()
	if value.Equal(key, r.row) {
		return r.oneRow.String()
	}
	var equations []string
	keyFields := max(1, len(key.Parts()))
	pattern := slices.Repeat([]string{"_"}, len(r.row.Elems()))
	for i := range keyFields {
		pattern[i] = r.literal(r.row.Elems()[i])
		if i < len(r.names) && r.names[i] != "" {
			equations = append(equations, r.names[i]+" = "+pattern[i])
		}
	}
	if len(equations) == keyFields {
		return " where " + strings.Join(equations, " & ")
	}
	return " where it = (" + strings.Join(pattern, ", ") + ")"
}

func parseTrace(p *parser) (Command, error) {
	if p.done() {
		return nil, errUsage
	}
	text := p.rest
	node, v, err := p.variable()
	isNode := err == nil && !node.Named() && slices.Contains(p.net.Nodes, v.Name)
	if err == nil && !isNode {
		if p.done() {
			return Trace{Node: node, Var: v}, nil
		}
		filters := p.keyword("where")
		if filters && !p.done() {
			where, err := parseWhere(p, v)
			return Trace{Node: node, Var: v, rows: where}, err
		}
	}
	p.all() // it is an expression
	q, err := p.query(text, nil)
	return Trace{Expr: q}, err
}

func (t Trace) String() string {
	switch {
	case t.Expr != nil:
		return line("trace", t.Expr.Text)
	case t.rows != nil:
		return line("trace", variableOf(t.Node, t.Var)+t.rows.String())
	}
	return line("trace", variableOf(t.Node, t.Var))
}

func (t Trace) run(c *call) (Outcome, error) {
	const pauseEvery = 1024 // steps
	b := c.view.Branch()
	f := follower{Trace: t, node: c.nodeOr(t.Node)}
	reply := Timeline{Type: t.valueType()}
	var meter memory.Meter
	err := c.debugger.Replay(b, 0, b.Len(), func(n int, m *awn.Machine) error {
		v, err := f.valueIn(m)
		if err != nil {
			return fmt.Errorf("after step %d, at time %d: %w", n, m.Time, err)
		}
		if n == 0 || !value.Equal(v, reply.last()) {
			moment := Moment{Step: n, Time: m.Time, Value: v, By: "start", Text: debug.Gist(v)}
			if n > 0 {
				moment.By = strings.Join(append([]string{describe.Step(c.net, b.Step(n))}, describe.Events(c.net, b, n)...), ", ")
				moment.Text = f.change(m, reply.last(), v)
			}
			reply.Changes = append(reply.Changes, moment)
		}
		if n%pauseEvery == 0 {
			c.reportReplay(n, b.Len())
		}
		return cmp.Or(c.ctx.Err(), meter.Check())
	})
	if err == nil && t.Expr == nil {
		err = c.addOccasions(reply.Changes[1:], f.node, t.Var)
	}
	return Outcome{Reply: reply}, err
}

// addOccasions says of each change to a variable what the node was dealing with. To find that takes a replay
// for each, so it is left to origin if there are many.
func (c *call) addOccasions(changes []Moment, node int, v *awn.Var) error {
	const most = 100
	if len(changes) > most {
		return nil
	}
	var steps []int
	for _, m := range changes {
		steps = append(steps, m.Step)
	}
	links, err := c.debugger.Occasions(c.ctx, steps, node, v)
	for i, l := range links {
		repeats := i > 0 && l.Time == links[i-1].Time && value.Equal(l.Msg, links[i-1].Msg)
		switch {
		case repeats:
		case l.Missed.Defined():
			changes[i].Text += fmt.Sprintf("; after a unicast to %s failed", l.Missed.Min())
		case l.Msg.Defined() && !c.net.IsMessage(v.Type):
			changes[i].Text += "; on " + debug.Gist(l.Msg)
		}
	}
	return err
}

func (t Trace) valueType() *types.Type {
	if t.Expr != nil {
		return t.Expr.Type
	}
	return t.Var.Type
}

// A follower works out the value of a trace in one state after another.
type follower struct {
	Trace
	node        int
	whole, kept value.Value // the variable in the last state, and the rows of that which the filter kept
}

func (f *follower) valueIn(m *awn.Machine) (value.Value, error) {
	if f.Expr != nil {
		return m.Eval(f.Expr, awn.Home{Node: f.node})
	}
	whole := m.State.Var(f.node, f.Var.Slot)
	if f.rows == nil || !whole.Defined() {
		return whole, nil
	}
	if _, byKey := f.rows.(rowsLike); byKey && whole == f.whole { // any other test may read more than the row
		return f.kept, nil
	}

	var rows []value.Value
	for _, row := range whole.Parts() {
		keeps, err := f.rows.keeps(m, f.node, row)
		if err != nil {
			return value.Value{}, err
		}
		if keeps {
			rows = append(rows, row)
		}
	}
	f.whole = whole
	if whole.Kind() == value.SetKind {
		f.kept = value.Set(rows...)
	} else {
		f.kept = value.List(rows...)
	}
	return f.kept, nil
}

// change writes a new value: a set by the rows in which it differs from the old, and anything else as it is.
func (f *follower) change(m *awn.Machine, old, now value.Value) string {
	const rowsShown = 3
	if old.Kind() != value.SetKind || now.Kind() != value.SetKind {
		if old.Defined() && now.Defined() {
			return debug.Contrast(now, old)[0]
		}
		return debug.Gist(now)
	}
	if f.Expr != nil { // the computed columns need the clock of a node
		m = nil
	}
	change := debug.Change{Home: awn.Home{Node: f.node}, Var: &awn.Var{Type: f.valueType()}, Old: old, New: now}
	details := change.Details(m)
	var texts []string
	for _, row := range details[:min(len(details), rowsShown)] {
		texts = append(texts, strings.TrimSpace(row.Text))
	}
	if more := len(details) - rowsShown; more > 0 {
		texts = append(texts, fmt.Sprintf("…%d more", more))
	}
	return strings.Join(texts, "; ")
}

// A Timeline is the reply to trace.
type Timeline struct {
	Changes []Moment    `json:"changes"`
	Type    *types.Type `json:"-"`
}

// A Moment is a state in which a value has changed, or the first.
type Moment struct {
	Step  int         `json:"step"`
	Time  int         `json:"time"`
	Value value.Value `json:"value"`
	By    string      `json:"-"` // names the step
	Text  string      `json:"-"`
}

func (t Timeline) last() value.Value { return t.Changes[len(t.Changes)-1].Value }

func (t Timeline) String() string {
	var rows [][]string
	for _, m := range t.Changes {
		rows = append(rows, []string{strconv.Itoa(m.Step), "t" + strconv.Itoa(m.Time), m.By, m.Text})
	}
	return describe.Table(rows)
}
