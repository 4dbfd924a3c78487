package console

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/types"
	"awndb/awn/value"
	"awndb/olsr"
)

// A Link is a step in the reply to origin.
type Link struct {
	Step    int         `json:"step"`
	Time    int         `json:"time"`
	Node    string      `json:"node,omitempty"`
	At      string      `json:"at,omitempty"`
	Role    string      `json:"role,omitempty"`
	Message value.Value `json:"message,omitzero"`
}

// An Origin is the reply to origin.
type Origin struct {
	Link
	Row   value.Value `json:"row,omitzero"`
	Chain []Link      `json:"chain"`

	cells [][]string
	steps []int
}

// Lines returns the reply for people, with the step that each line is about.
func (o Origin) Lines() (lines []string, steps []int) {
	return strings.Split(o.String(), "\n"), o.steps
}

func (o Origin) String() string { return table(o.cells) }

// tell adds a step, what it did, and the chain behind it.
func (o *Origin) tell(c *Console, from debug.Origin, did string) {
	texts := messageTexts(from.Chain)
	for i, link := range append([]debug.Link{from.Link}, from.Chain...) {
		l := c.link(link)
		if i > 0 {
			o.Chain, did = append(o.Chain, l), l.Role+" "+texts[i-1]
		}
		o.cells = append(o.cells, []string{"step " + strconv.Itoa(l.Step), "t" + strconv.Itoa(l.Time), l.Node, l.At, did})
		o.steps = append(o.steps, l.Step)
	}
	slices.SortStableFunc(o.Chain, func(a, b Link) int { return b.Step - a.Step })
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

func (c *call) origin() (Reply, error) {
	node, v, err := c.variable()
	if err != nil {
		return nil, err
	}
	narrow := c.where
	if strings.HasPrefix(c.rest, "[") {
		narrow = c.entry
	}
	test, row, err := narrow(node, v)
	if err != nil {
		return nil, err
	}
	o, err := c.Origin(c.ctx, c.Cursor(), node, v, test)
	if err != nil {
		return nil, err
	}
	row = cmp.Or(o.Row, row)
	reply, did := Origin{Link: c.link(o.Link), Row: row, Chain: []Link{}}, v.Name+" has not changed since the start"
	switch {
	case o.Step == 0 && row.Defined():
		did = fmt.Sprintf("%s has held %s since the start", v.Name, row.Brief(300))
	case row.Defined():
		did = fmt.Sprintf("%s + %s", v.Name, row.Brief(300))
	case o.Step > 0:
		did, err = c.changed(o.Step, node, v)
	}
	if reply.tell(c.Console, o, did); err == nil && row.Defined() {
		err = c.lastLink(&reply, o, node, v)
	}
	return reply, err
}

// where takes "where EXPR", if that comes next, and returns its test with a row that passes it now.
func (c *call) where(node int, v *awn.Var) (test func(value.Value) bool, row value.Value, err error) {
	switch narrowed := c.keyword("where"); {
	case narrowed == (c.rest == ""):
		return nil, row, errUsage
	case !narrowed:
		return nil, row, nil
	case !v.Type.Is(types.Set) && !v.Type.Is(types.List):
		return nil, row, fmt.Errorf("%s is not a set or a list, so it has no rows to match", v.Name)
	}
	q, err := c.Net.RowTest(c.rest, v.Type.Elem())
	if err != nil {
		return nil, row, err
	}
	matches := func(row value.Value) (bool, error) { return c.Machine().Matches(q, awn.Home{Node: node}, row) }
	test = func(row value.Value) bool {
		ok, _ := matches(row) // an old row on which it fails does not match
		return ok
	}
	for _, row := range c.Machine().State.Var(node, v.Slot).Parts() {
		if ok, err := matches(row); ok || err != nil {
			return test, row, err
		}
	}
	return nil, row, fmt.Errorf("nothing in %s.%s matches", c.Net.Addr(node), v.Name)
}

// entry takes "[KEY]", and returns a test for the row that a map has there now, with that row.
func (c *call) entry(node int, v *awn.Var) (test func(value.Value) bool, row value.Value, err error) {
	if !strings.HasSuffix(c.rest, "]") {
		return nil, row, errUsage
	}
	if !v.Type.Is(types.Set) || len(v.Type.Elem().Elems) != 2 {
		return nil, row, fmt.Errorf("%s is not a map, so it has no keys; where EXPR finds a row", v.Name)
	}
	key, err := c.value(c.rest[1:len(c.rest)-1], v.Type.Elem().Elems[0], awn.Home{Node: node})
	if err != nil {
		return nil, row, err
	}
	row = value.Tuple(key, c.Machine().State.Var(node, v.Slot).Lookup(key))
	if !row.Defined() {
		return nil, row, fmt.Errorf("%s.%s has nothing at %s", c.Net.Addr(node), v.Name, debug.Gist(key))
	}
	return func(other value.Value) bool { return value.Equal(other, row) }, row, nil
}

// lastLink adds, for a route, the TC that told of its destination. That is another
// than the one behind the route if a link nearer by was the last to be learnt.
func (c *call) lastLink(reply *Origin, route debug.Origin, node int, v *awn.Var) error {
	state, err := c.State(c.Branch(), route.Step)
	if err != nil {
		return err
	}
	rts, link := olsr.LastLink(c.Net.Model, state, node, v, reply.Row)
	if rts == nil {
		return nil
	}
	o, err := c.Origin(c.ctx, route.Step, node, rts, func(row value.Value) bool { return value.Equal(row, link) })
	if err == nil && (len(route.Chain) == 0 || route.Chain[0].Step != o.Step) {
		reply.tell(c.Console, o, fmt.Sprintf("its last link: %s + %s", rts.Name, link))
	}
	return err
}

// changed says what step n did to a variable of a node.
func (c *Console) changed(n, node int, v *awn.Var) (string, error) {
	from, to, err := c.around(n)
	if err != nil {
		return "", err
	}
	change := debug.Change{Var: v, Old: from.Var(node, v.Slot), New: to.Var(node, v.Slot)}
	return strings.Join(change.Phrases(3), "; "), nil
}

func (c *Console) link(l debug.Link) Link {
	out := Link{Step: l.Step, Time: l.Time, Role: l.Role, Message: l.Msg}
	if l.Step > 0 && l.Kind != awn.Tick {
		if out.Node = c.Net.Nodes[l.Node]; l.Kind < awn.Tick {
			out.At = c.Net.Site(l.Move).String()
		}
	}
	return out
}
