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

// AppendStep writes a step on one line, as ParseStep reads it. A pick that is a
// large set is written as what it adds to and takes from the set previous.
func (n *Network) AppendStep(b []byte, step Step, previous value.Value) []byte {
	b = append(b, step.Kind.String()...)
	if step.Kind.FromOutside() {
		if step.Kind == Newpkt || step.Kind == Inject {
			b = n.Addr(int(step.Node)).Append(append(b, ' '))
		}
		for _, arg := range step.Pick.Parts() {
			b = arg.Append(append(b, ' '))
		}
		return b
	}
	if step.Kind != Tick {
		b = n.Addr(int(step.Node)).Append(append(b, ' '))
		b = append(b, ' ')
		b = append(b, n.Site(step.Move).label...)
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
			b = gone.Append(append(b, " as before - "...))
			return came.Append(append(b, " + "...))
		}
	}
	return pick.Append(append(b, " = "...))
}

// ParseStep reads what AppendStep wrote. previous returns the set that it was given.
func (n *Network) ParseStep(line string, previous func(Move) value.Value) (step Step, err error) {
	s := &types.Scanner{Rest: line, Addr: n.named}
	word := s.Word()
	step.Kind = kindNamed(word)
	switch {
	case step.Kind == 0:
		return step, fmt.Errorf("found %q, want a kind of step", source.Clip(word))
	case step.Kind.FromOutside():
		return n.parseMove(step.Kind, s)
	case step.Kind != Tick:
		if err := n.parsePlace(&step.Move, s); err != nil {
			return step, err
		}
	}
	if vars := n.Binds(step.Move); len(vars) > 0 && s.Rest != "" {
		written := n.written[n.Site(step.Move)]
		if step.Kind != Guard || written == nil {
			written = vars
		}
		step.Pick, err = parsePick(s, pickType(written), func() value.Value { return previous(step.Move) })
		step.Pick = reordered(step.Pick, written, vars)
	}
	s.Skip("")
	if err == nil && s.Rest != "" {
		err = fmt.Errorf("found %q, want the end of the step", source.Clip(s.Rest))
	}
	return step, err
}

// reordered turns a pick for some variables into one for the same in another order.
func reordered(pick value.Value, from, to []*Var) value.Value {
	if !pick.Defined() || slices.Equal(from, to) {
		return pick
	}
	var parts []value.Value
	for _, v := range to {
		parts = append(parts, pick.Elems()[slices.Index(from, v)])
	}
	return value.Tuple(parts...)
}

// pickType returns the type of a pick that gives values to vars.
func pickType(vars []*Var) *types.Type {
	if len(vars) == 1 {
		return vars[0].Type
	}
	t := types.Of(types.Tuple)
	for _, v := range vars {
		t.Elems = append(t.Elems, v.Type)
	}
	return t
}

// parsePick reads "= VALUE" or "as before - SET + SET", if either comes next.
func parsePick(s *types.Scanner, t *types.Type, previous func() value.Value) (value.Value, error) {
	if s.Skip("=") {
		return s.Value(t)
	}
	before := previous()
	if before.Kind() != value.SetKind || !s.Skip("as before -") {
		return value.Value{}, nil
	}
	gone, err1 := s.Value(t)
	s.Skip("+")
	came, err2 := s.Value(t)
	if err := errors.Join(err1, err2); err != nil {
		return value.Value{}, err
	}
	return before.Minus(gone).Union(came), nil
}

// parsePlace reads NODE PROCESS:LINE [#NTH].
func (n *Network) parsePlace(move *Move, s *types.Scanner) error {
	node, err := n.Node(s.Word())
	if err != nil {
		return err
	}
	key := label{move.Kind, s.Word()}
	if key.kind == Cast {
		key.kind = Transmit
	}
	site, known := n.labelled[key]
	if site == nil && known {
		return fmt.Errorf("the %s that was at %s is gone from the model", move.Kind, key.text)
	}
	if site == nil {
		return fmt.Errorf("the model has no %s at %s", move.Kind, source.Clip(source.Printable(key.text)))
	}
	move.Node, move.Site = int32(node), int32(site.ID)
	if s.Skip("#") {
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
	if kind := kindNamed(strings.ToLower(word)); kind.byUser() {
		return n.parseMove(kind, s)
	}
	return Step{}, fmt.Errorf("found %q, want connect, disconnect or inject", source.Clip(word))
}

// arguments reads the rest of a line as words, which only spaces part unless they are quoted.
func arguments(s *types.Scanner) (words []string) {
	for s.Skip(""); s.Rest != ""; s.Skip("") {
		word, rest := source.CutWord(s.Rest)
		words, s.Rest = append(words, word), rest
	}
	return words
}

func (n *Network) parseMove(kind Kind, s *types.Scanner) (step Step, err error) {
	words := arguments(s)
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
	step.Move = Move{Kind: kind, Node: int32(from.Index())}
	if kind == Inject || kind == Newpkt {
		step.Pick = value.Tuple(value.Text(words[1]), to)
		return step, nil
	}
	if from == to {
		return step, errors.New("a node is never in its own range")
	}
	args := []value.Value{from, to}
	for _, word := range words[2:] {
		metric, err := strconv.ParseInt(word, 10, 64)
		if err != nil || metric < 1 {
			return step, fmt.Errorf("found %q, want a metric: a positive integer of 64 bits", source.Clip(word))
		}
		args = append(args, value.Int(metric))
	}
	if len(args) == 3 {
		args = append(args, args[2])
	}
	step.Pick = value.Tuple(args...)
	return step, nil
}
