package awn

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A Kind is a kind of transition.
type Kind uint8

// The kinds of transition.
const (
	Guard Kind = iota + 1
	Assign
	Handover
	Transmit
	Cast
	Deliver
	Tick
	Newpkt // a packet that the scenario injects
	Inject // one that the user does
	Connect
	Disconnect
)

var kindNames = []string{"", "guard", "assign", "handover", "transmit", "cast", "deliver", "tick", "newpkt", "inject", "connect", "disconnect"}

func (k Kind) String() string { return kindNames[k] }

// ByUser reports whether the kind is a move from outside, which is never listed as enabled.
func (k Kind) ByUser() bool { return k >= Inject }

// A Move names a transition by what it means.
type Move struct {
	Kind Kind
	Proc uint8  // the place of the process on its node
	Nth  uint16 // tells apart the transitions of a node that are alike otherwise
	Node int32  // 0 for a tick
	Site int32  // see Network.Site
}

// Home returns the process that makes the move.
func (m Move) Home() Home { return Home{int(m.Node), int(m.Proc)} }

// A Step is a move with one of its options.
type Step struct {
	Move
	Pick value.Value
}

// Site returns where in the model a move is, or nil if it is not of a process.
func (m *Model) Site(move Move) *Site {
	if move.Kind >= Tick {
		return nil
	}
	return m.Sites[move.Site]
}

// Where returns PROCESS:LINE for a move, with the line of the call that it leads
// to if that is another, as in OLSR:5→6. It is "" for a move that has no site.
func (m *Model) Where(move Move) string {
	s := m.Site(move)
	if s == nil {
		return ""
	} else if next := s.next[0]; move.Kind != Transmit && len(s.next) == 1 && next.callee != nil && next.Line != s.Line {
		return fmt.Sprintf("%s→%d", s, next.Line)
	}
	return s.String()
}

// AppendStep writes a step on one line, as ParseStep reads it. A pick that is a
// large set is written as what it adds to and takes from the set previous.
func (n *Network) AppendStep(b []byte, step Step, previous value.Value) []byte {
	b = append(b, step.Kind.String()...)
	if step.Kind >= Newpkt {
		if step.Kind <= Inject {
			b = n.Addr(int(step.Node)).Append(append(b, ' '))
		}
		for _, arg := range step.Pick.Parts() {
			b = arg.Append(append(b, ' '))
		}
		return b
	}
	if step.Kind != Tick {
		b = append(append(n.Addr(int(step.Node)).Append(append(b, ' ')), ' '), n.Site(step.Move).label...)
	}
	if step.Nth > 0 {
		b = strconv.AppendInt(append(b, " #"...), int64(step.Nth)+1, 10)
	}
	pick := step.Pick
	if !pick.Defined() || step.Kind == Tick && pick.IsEmpty() {
		return b
	}
	if pick.Kind() == value.SetKind && previous.Kind() == value.SetKind && pick.Weight() > 50 {
		if came, gone := pick.Diff(previous); gone.Weight()+came.Weight() < pick.Weight() {
			return came.Append(append(gone.Append(append(b, " as before - "...)), " + "...))
		}
	}
	return pick.Append(append(b, " = "...))
}

// ParseStep reads what AppendStep wrote. previous returns the set that it was given.
func (n *Network) ParseStep(line string, previous func(Move) value.Value) (step Step, err error) {
	s := &types.Scanner{Rest: line, Addr: n.named}
	word := s.Word()
	switch step.Kind = Kind(max(0, slices.Index(kindNames, word))); {
	case step.Kind == 0:
		return step, fmt.Errorf("found %.20q, want a kind of step", word)
	case step.Kind >= Newpkt:
		return n.parseMove(step.Kind, s)
	case step.Kind != Tick:
		if err := n.parsePlace(&step.Move, s); err != nil {
			return step, err
		}
	}
	if vars := n.Binds(step.Move); len(vars) > 0 && s.Rest != "" {
		t := vars[0].Type
		if len(vars) > 1 {
			t = types.Of(types.Tuple)
			for _, v := range vars {
				t.Elems = append(t.Elems, v.Type)
			}
		}
		if s.Skip("=") {
			step.Pick, err = s.Value(t)
		} else if before := previous(step.Move); before.Kind() == value.SetKind && s.Skip("as before -") {
			gone, err1 := s.Value(t)
			s.Skip("+")
			came, err2 := s.Value(t)
			if err = errors.Join(err1, err2); err == nil {
				step.Pick = before.Minus(gone).Union(came)
			}
		}
	}
	if s.Skip(""); err == nil && s.Rest != "" {
		err = fmt.Errorf("found %.20q, want the end of the step", s.Rest)
	}
	return step, err
}

func (n *Network) parsePlace(move *Move, s *types.Scanner) error {
	node, err := n.Node(s.Word())
	if err != nil {
		return err
	}
	key := label{move.Kind, s.Word()}
	if key.kind == Cast {
		key.kind = Transmit
	}
	site := n.labelled[key]
	if site == nil {
		return fmt.Errorf("the model has no %s at %.40s", move.Kind, source.Printable(key.text))
	}
	if move.Node, move.Site = int32(node), int32(site.ID); s.Skip("#") {
		nth, err := strconv.ParseUint(s.Word(), 10, 16)
		move.Nth = uint16(nth - 1)
		return err
	}
	return nil
}

// ParseMove reads one of
//
//	connect A B [METRIC [BACK]]
//	disconnect A B
//	inject NODE DATA DEST
func (n *Network) ParseMove(text string) (Step, error) {
	s := &types.Scanner{Rest: strings.ReplaceAll(text, "\t", " "), Addr: n.named}
	word := s.Word()
	if kind := Kind(max(0, slices.Index(kindNames, strings.ToLower(word)))); kind.ByUser() {
		return n.parseMove(kind, s)
	}
	return Step{}, fmt.Errorf("found %.20q, want connect, disconnect or inject", word)
}

func (n *Network) parseMove(kind Kind, s *types.Scanner) (step Step, err error) {
	var words []string
	for s.Skip(""); s.Rest != ""; s.Skip("") {
		word, rest, _ := strings.Cut(s.Rest, " ")
		if _, err := strconv.QuotedPrefix(s.Rest); err == nil && s.Rest[0] == '"' {
			word = s.Word()
		} else {
			s.Rest = rest
		}
		words = append(words, word)
	}
	want, least, most := "NODE DATA DEST", 3, 3
	switch {
	case kind == Connect:
		want, least, most = "A B [METRIC [BACK]]", 2, 4
	case kind == Disconnect:
		want, least, most = "A B", 2, 2
	case n.checked.Newpkt == nil:
		return step, errors.New("the model has no newpkt: DATA x IP -> MSG, so it takes no packets")
	}
	if len(words) < least || len(words) > most {
		return step, fmt.Errorf("want %s %s", kind, want)
	}
	from, err1 := n.named(words[0])
	to, err2 := n.named(words[least-1])
	if err := errors.Join(err1, err2); err != nil {
		return step, err
	}
	if step.Move = (Move{Kind: kind, Node: int32(from.Index())}); least == 3 {
		step.Pick = value.Tuple(value.Text(words[1]), to)
		return step, nil
	} else if from == to {
		return step, errors.New("a node is never in its own range")
	}
	args := []value.Value{from, to}
	for _, word := range words[2:] {
		metric, err := strconv.ParseInt(word, 10, 64)
		if err != nil || metric < 1 {
			return step, fmt.Errorf("found %.30q, want a metric: a positive integer of 64 bits", word)
		}
		args = append(args, value.Int(metric))
	}
	if len(args) == 3 {
		args = append(args, args[2])
	}
	step.Pick = value.Tuple(args...)
	return step, nil
}
