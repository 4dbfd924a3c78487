package command

import (
	"fmt"
	"strings"

	"awndb/awn"
	"awndb/awn/types"
	"awndb/awn/value"
	"awndb/tui/internal/describe"
)

func lookingEntries() []Entry {
	return []Entry{{
		Name: "state", Args: "[NODE]",
		Summary: "shows every variable, of all nodes or of one",
		Reply:   `{"step", "time", "nodes": {NODE: {"range", "processes": [{"at", "vars", "sending"}]}}}`,
		parse:   parseState,
	}, {
		Name: "print", Aliases: []string{"p"}, Args: "EXPR",
		Summary: "evaluates an expression; A.ls is node A's variable",
		Reply:   `{"value"}`,
		parse:   parsePrint(false),
	}, {
		Name: "inspect", Args: "EXPR",
		Summary: "is print, with the names of the fields of rows and messages",
		Reply:   `{"value", "text"}`,
		parse:   parsePrint(true),
	}, {
		Name: "node", Args: "[NODE]",
		Summary: "selects the node that commands and variables mean where they name none",
		Reply:   `{"node"}`,
		parse:   parseSelect,
	}}
}

// State shows every variable of a node, or of all.
type State struct{ Node Node }

func parseState(p *parser) (Command, error) {
	node, err := p.nodeIfAny()
	return State{node}, err
}

func (s State) String() string { return line("state", s.Node.String()) }

func (s State) run(c *call) (Outcome, error) {
	now := c.view.Now()
	reply := stateReply{c.view.Cursor(), now.Time, map[string]nodeState{}, c.net, c.env.Screen}
	for _, node := range c.oneOrAll(s.Node) {
		n := nodeState{Range: now.Range(node), Runs: c.net.Runs(node).Name}
		for proc := range c.net.Runs(node).Roots {
			n.Processes = append(n.Processes, newProcState(c.net, now.Proc(node, proc)))
		}
		reply.Nodes[c.net.Nodes[node]] = n
	}
	return answer(reply)
}

// oneOrAll returns the index of a node or, if none is named, those of all.
func (c *call) oneOrAll(n Node) (nodes []int) {
	if n.Named() {
		return []int{n.Index()}
	}
	for node := range c.net.Nodes {
		nodes = append(nodes, node)
	}
	return nodes
}

type stateReply struct {
	Step  int                  `json:"step"`
	Time  int                  `json:"time"`
	Nodes map[string]nodeState `json:"nodes"`

	net   *awn.Network
	named bool // its text has the names of the fields
}

type nodeState struct {
	Range     value.Value `json:"range"`
	Processes []procState `json:"processes"`
	Runs      string      `json:"runs,omitempty"`
}

type procState struct {
	At      string                 `json:"at"`
	Vars    map[string]value.Value `json:"vars"`
	Sending *sending               `json:"sending,omitempty"`
}

type sending struct {
	Dests value.Value `json:"dests"`
	Msg   value.Value `json:"message"`
	Left  int64       `json:"left"`
	Extra int64       `json:"extra"`
}

func newProcState(net *awn.Network, p *awn.Proc) procState {
	out := procState{At: p.At.String(), Vars: map[string]value.Value{}}
	if s := p.Sending; s != nil {
		out.Sending = &sending{Dests: s.Dests, Msg: s.Msg, Left: s.Left, Extra: s.Extra}
	}
	for slot, v := range p.Vars {
		if v.Defined() {
			out.Vars[net.Vars[slot].Name] = v
		}
	}
	return out
}

func (s stateReply) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "step %d, time %d", s.Step, s.Time)
	for i, name := range s.net.Nodes {
		for _, p := range s.Nodes[name].Processes {
			fmt.Fprintf(&b, "\n%s at %s, heard by %s", s.net.Addr(i), p.At, s.Nodes[name].Range)
			if t := p.Sending; t != nil {
				packet := s.write(t.Msg, describe.TypeOf(s.net, t.Msg))
				fmt.Fprintf(&b, "\n  sending %s for %d to %d more ticks", packet, t.Left, t.Left+t.Extra)
			}
			for _, v := range s.net.Vars {
				if x := p.Vars[v.Name]; x.Defined() {
					fmt.Fprintf(&b, "\n  %s = %s", v.Name, s.write(x, v.Type))
				}
			}
		}
	}
	return b.String()
}

func (s stateReply) write(v value.Value, t *types.Type) string {
	if s.named {
		return strings.ReplaceAll(describe.Value(v, t), "\n", "\n  ")
	}
	return v.String()
}

// Print evaluates an expression.
type Print struct {
	Expr  *awn.Query
	Named bool // the reply has the names of the fields
}

func parsePrint(named bool) func(*parser) (Command, error) {
	return func(p *parser) (Command, error) {
		if p.done() {
			return nil, errUsage
		}
		q, err := p.query(p.all(), nil)
		return Print{q, named}, err
	}
}

func (p Print) String() string {
	if p.Named {
		return line("inspect", p.Expr.Text)
	}
	return line("print", p.Expr.Text)
}

func (p Print) run(c *call) (Outcome, error) {
	v, err := c.eval(p.Expr, c.home())
	if err != nil {
		return Outcome{}, err
	}
	reply := printed{Value: v}
	if p.Named || c.env.Screen {
		reply.Text = describe.Value(v, p.Expr.Type)
	}
	return answer(reply)
}

type printed struct {
	Value value.Value `json:"value"`
	Text  string      `json:"text,omitempty"`
}

func (p printed) String() string {
	if p.Text != "" {
		return p.Text
	}
	return p.Value.String()
}

// Select selects a node or, if none is named, says which is meant.
type Select struct{ Node Node }

func parseSelect(p *parser) (Command, error) {
	node, err := p.nodeIfAny()
	return Select{node}, err
}

func (s Select) String() string { return line("node", s.Node.String()) }

func (s Select) run(c *call) (Outcome, error) {
	if s.Node.Named() {
		c.env.Selected = s.Node.Index()
	}
	return answer(Selection{c.net.Nodes[c.home().Node]})
}

// A Selection is the reply to node.
type Selection struct {
	Node string `json:"node"`
}

func (s Selection) String() string { return "node " + s.Node }
