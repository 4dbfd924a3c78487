package console

import (
	"cmp"
	"fmt"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/value"
)

type stateReply struct {
	Step  int                  `json:"step"`
	Time  int                  `json:"time"`
	Nodes map[string]nodeState `json:"nodes"`

	net *awn.Network
}

type nodeState struct {
	Range     value.Value `json:"range"`
	Processes []procState `json:"processes"`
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

func (s stateReply) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "step %d, time %d", s.Step, s.Time)
	for i, name := range s.net.Nodes {
		for _, p := range s.Nodes[name].Processes {
			fmt.Fprintf(&b, "\n%s at %s, heard by %s", s.net.Addr(i), p.At, s.Nodes[name].Range)
			if t := p.Sending; t != nil {
				fmt.Fprintf(&b, "\n  sending %s for %d to %d more ticks", t.Msg, t.Left, t.Left+t.Extra)
			}
			for _, v := range s.net.Vars {
				if x := p.Vars[v.Name]; x.Defined() {
					fmt.Fprintf(&b, "\n  %s = %s", v.Name, x)
				}
			}
		}
	}
	return b.String()
}

func (c *call) state() (_ Reply, err error) {
	m, first, last := c.Machine(), 0, len(c.Net.Nodes)-1
	if c.rest != "" {
		if first, err = c.node(); err != nil {
			return nil, err
		}
		last = first
	}
	reply := stateReply{c.Cursor(), m.Time, map[string]nodeState{}, c.Net}
	for node := first; node <= last; node++ {
		n := nodeState{Range: m.Range(node)}
		for proc := range c.Net.Width() {
			p := m.Proc(node, proc)
			out := procState{p.At.String(), map[string]value.Value{}, (*sending)(p.Sending)}
			for slot, v := range p.Vars {
				if v.Defined() {
					out.Vars[c.Net.Vars[slot].Name] = v
				}
			}
			n.Processes = append(n.Processes, out)
		}
		reply.Nodes[c.Net.Nodes[node]] = n
	}
	return reply, c.end()
}

type printed struct {
	Value value.Value `json:"value"`
}

func (p printed) String() string { return p.Value.String() }

func (c *call) print() (Reply, error) {
	if c.rest == "" {
		return nil, errUsage
	}
	q, err := c.Net.Query(c.rest, nil)
	if err != nil {
		return nil, err
	}
	home := c.home()
	for h := home; h.Proc < c.Net.Width(); h.Proc++ { // the variables may be any process's
		if v, err := c.Machine().Eval(q, h); v.Defined() || err != nil {
			return printed{v}, err
		}
	}
	v, err := c.eval(q, home)
	return printed{v}, err
}

// A Selection is the reply to node.
type Selection struct {
	Node string `json:"node"`
}

func (s Selection) String() string { return "node " + s.Node }

func (c *call) selectNode() (Reply, error) {
	if c.rest != "" {
		node, err := c.node()
		if err = cmp.Or(err, c.end()); err != nil {
			return nil, err
		}
		c.Selected = node
	}
	return Selection{c.Net.Nodes[c.home().Node]}, nil
}

// A SourceLine is a line of a process's text. Its Number is 0 if it has none.
type SourceLine struct {
	Number int
	Text   string
}

// Source returns the lines of a process.
func Source(p *awn.Process) (text []SourceLine) {
	file, number := p.At.File, 0
	for n := p.At.Line(); n <= file.At(p.At.End).Line(); n++ {
		var expanded []rune
		for _, r := range file.Line(n).Text() {
			if expanded = append(expanded, r); r == '\t' {
				expanded = append(expanded, []rune(strings.Repeat(" ", -len(expanded)&7))...)
			}
		}
		line := SourceLine{Text: source.Printable(string(expanded))}
		if number < len(p.Lines) && p.Lines[number] == n {
			number++
			line.Number = number
		}
		text = append(text, line)
	}
	return text
}

func (c *call) source() (Reply, error) {
	if c.rest == "" {
		return nil, errUsage
	}
	p, err := c.Net.Process(c.rest)
	if err != nil {
		return nil, err
	}
	var rows []string
	for _, line := range Source(p) {
		rows = append(rows, fmt.Sprintf("%3.d %s", line.Number, line.Text))
	}
	return Text{strings.Join(rows, "\n")}, nil
}
