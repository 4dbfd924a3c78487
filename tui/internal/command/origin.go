package command

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/tui/internal/describe"
)

func originEntries() []Entry {
	return []Entry{{
		Name: "origin", Args: "NODE.VAR [where EXPR] | NODE.VAR[KEY]",
		Summary: "finds the step that last changed a variable, or added the matching row or that entry, " +
			"and the messages behind it",
		Reply: `{"step", "time", "node", "at", "row", "chain": [{"step", "time", "node", "at", "role", "message", "missed"}]}`,
		parse: parseOrigin,
	}}
}

// OriginOf finds the step that gave a variable its value, or one of its rows, and the messages behind that.
type OriginOf struct {
	Node Node
	Var  *awn.Var
	Rows Rows // nil for the whole variable
}

// variableSyntax is [NODE.]VAR, up to a space or a "[". A node's name may have dots and brackets in it.
var variableSyntax = regexp.MustCompile(`^(?:("(?:[^"\\]|\\.)*" *|[^ "]*?)\.)?([^ .\["]*)(?: |\[|$)`)

func parseOrigin(p *parser) (Command, error) {
	node, v, err := p.variable()
	if err != nil {
		return nil, err
	}
	rows, err := p.rows(v)
	return OriginOf{node, v, rows}, err
}

// variable takes NODE.VAR, or VAR alone.
func (p *parser) variable() (node Node, v *awn.Var, err error) {
	parts := variableSyntax.FindStringSubmatch(p.rest)
	if parts == nil || parts[2] == "" {
		return Node{}, nil, errUsage
	}
	whole, owner, name := strings.TrimRight(parts[0], " ["), parts[1], parts[2]
	p.rest = strings.TrimSpace(p.rest[len(whole):])
	if owner != "" {
		owner, _ = source.CutWord(owner)
		node, err = p.nodeCalled(owner)
		if err != nil {
			return Node{}, nil, err
		}
	}
	v = p.net.Var(name)
	if v == nil {
		hint := source.Suggest(name, slices.Values(variableNames(p.net)))
		return Node{}, nil, fmt.Errorf("there is no variable %q%s", source.Clip(name), hint)
	}
	return node, v, nil
}

// variableOf writes what variable reads.
func variableOf(node Node, v *awn.Var) string { return when(node.Named(), node.String()+".") + v.Name }

func variableNames(net *awn.Network) (names []string) {
	for _, v := range net.Vars {
		names = append(names, v.Name)
	}
	return names
}

func (o OriginOf) String() string {
	text := "origin " + variableOf(o.Node, o.Var)
	if o.Rows != nil {
		text += o.Rows.String()
	}
	return text
}

func (o OriginOf) run(c *call) (Outcome, error) {
	node := c.nodeOr(o.Node)
	var match match
	var err error
	if o.Rows != nil {
		match, err = o.Rows.match(c, node, o.Var)
		if err != nil {
			return Outcome{}, err
		}
	}
	found, err := c.debugger.Origin(c.ctx, c.view.Cursor(), node, o.Var, match.test)
	if err != nil {
		return Outcome{}, err
	}
	found.Row = cmp.Or(found.Row, match.row)
	did, err := c.whatWasDone(found, node, o.Var)
	if err != nil {
		return Outcome{}, err
	}
	if found.Kind == awn.Cast && int(found.Node) != node { // the line names the sender
		did = c.net.Addr(node).String() + "." + did
	}
	reply := Origin{Link: newLink(c.net, found.Link), Row: found.Row, Chain: []Link{}}
	if events := describe.Events(c.net, c.view.Branch(), found.Step); events != nil {
		did += ", in a tick with the scenario's " + strings.Join(events, ", ")
	}
	about := awn.Shown{Value: c.view.Now().Var(node, o.Var.Slot), Type: o.Var.Type}
	if found.Row.Defined() {
		about = awn.Shown{Value: found.Row, Type: o.Var.Type.Elem()}
	}
	reply.tell(c.net, found, did, about)
	if found.Row.Defined() {
		err = c.addLastLink(&reply, found, node, o.Var)
	}
	return Outcome{Reply: reply}, err
}

// whatWasDone says what the step of an origin did to a variable of a node.
func (c *call) whatWasDone(o debug.Origin, node int, v *awn.Var) (string, error) {
	switch {
	case o.Step == 0 && o.Row.Defined():
		return fmt.Sprintf("%s has held %s since the start", v.Name, o.Row.Brief(300)), nil
	case o.Step == 0:
		return v.Name + " has not changed since the start", nil
	case o.Row.Defined() && !v.Type.Actual().Func:
		return added(v, o.Row), nil
	}
	before, after, err := c.view.Around(o.Step)
	if err != nil {
		return "", err
	}
	change := debug.Change{Var: v, Old: before.Var(node, v.Slot), New: after.Var(node, v.Slot)}
	if o.Row.Defined() { // an entry of a map, which may have been there with another value
		key := o.Row.Elems()[0]
		if !change.Old.Defined() || !change.Old.Lookup(key).Defined() {
			return added(v, o.Row), nil
		}
		change.Old = value.Set(value.Tuple(key, change.Old.Lookup(key)))
		change.New = value.Set(o.Row)
	}
	return strings.Join(change.Phrases(3), "; "), nil
}

func added(v *awn.Var, row value.Value) string { return fmt.Sprintf("%s + %s", v.Name, row.Brief(300)) }

// A Link is a step in the reply to origin.
type Link struct {
	Step    int         `json:"step"`
	Time    int         `json:"time"`
	Node    string      `json:"node,omitempty"`
	At      string      `json:"at,omitempty"`
	Role    string      `json:"role,omitempty"`
	Message value.Value `json:"message,omitzero"`
	Missed  value.Value `json:"missed,omitzero"`
}

func newLink(net *awn.Network, l debug.Link) Link {
	out := Link{Step: l.Step, Time: l.Time, Role: l.Role, Message: l.Msg, Missed: l.Missed}
	if l.Step > 0 && l.Kind != awn.Tick {
		out.Node = net.Nodes[l.Node]
	}
	if l.Kind.OfProcess() {
		out.At = net.Site(l.Move).String()
	}
	return out
}

// An Origin is the reply to origin.
type Origin struct {
	Link
	Row   value.Value `json:"row,omitzero"`
	Chain []Link      `json:"chain"`

	cells [][]string  // a row for each line
	steps []int       // that each line is about
	about []awn.Shown // the value that each line may have cut short, if any
}

// Lines returns the reply for people, with the step that each line is about.
func (o Origin) Lines() (lines []string, steps []int) {
	return strings.Split(o.String(), "\n"), o.steps
}

// InFull returns the ith of the Lines, and all of the value that it is about.
func (o Origin) InFull(i int) string {
	text := line(slices.Clone(o.cells[i])...)
	if about := o.about[i]; about.Value.Defined() {
		text += "\n\n" + describe.Value(about.Value, about.Type)
	}
	return text
}

func (o Origin) String() string { return describe.Table(o.cells) }

// tell adds a step, what it did, and the chain behind it.
func (o *Origin) tell(net *awn.Network, from debug.Origin, did string, row awn.Shown) {
	o.addLine(newLink(net, from.Link), did, row)
	texts := messageTexts(from.Chain)
	for i, l := range from.Chain {
		link := newLink(net, l)
		o.Chain = append(o.Chain, link)
		text := link.Role + " " + texts[i]
		switch {
		case l.Missed.Defined():
			text = fmt.Sprintf("failed to reach %s with %s", l.Missed.Min(), texts[i])
		case l.Role == "doubt":
			text = "in doubt: several messages may have gone into this"
		case l.Role == "maybe earlier":
			text = "maybe an earlier one, which is not listed"
		}
		o.addLine(link, text, awn.Shown{Value: l.Msg, Type: describe.TypeOf(net, l.Msg)})
	}
	slices.SortStableFunc(o.Chain, func(a, b Link) int { return b.Step - a.Step })
}

func (o *Origin) addLine(l Link, text string, about awn.Shown) {
	o.cells = append(o.cells, []string{"step " + strconv.Itoa(l.Step), "t" + strconv.Itoa(l.Time), l.Node, l.At, text})
	o.steps = append(o.steps, l.Step)
	o.about = append(o.about, about)
}

// messageTexts writes the messages of a chain: whole, or if they are very long, by where they differ.
func messageTexts(chain []debug.Link) []string {
	const room = 300
	var messages []value.Value
	for _, link := range chain {
		messages = append(messages, link.Msg)
	}
	texts := debug.Contrast(messages...)
	for i, msg := range messages {
		if whole := msg.Brief(room); len(whole) <= room {
			texts[i] = whole
		}
	}
	return texts
}
