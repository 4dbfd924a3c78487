package awn

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// ParseMove reads one of
//
//	connect A B [METRIC [BACK]]
//	connect A B [METRIC] oneway
//	disconnect A B [oneway]
//	inject NODE DATA DEST
//	set NODE.VAR = VALUE
//	restart NODE
func (n *Network) ParseMove(text string) (Step, error) {
	s := &types.Scanner{Rest: strings.ReplaceAll(text, "\t", " "), Addr: n.named}
	word := s.Word()
	if kind := kindNamed(strings.ToLower(word)); kind.byUser() {
		return n.parseMove(kind, s)
	}
	return Step{}, fmt.Errorf("found %q, want connect, disconnect, inject, set or restart", source.Clip(word))
}

// argument reads a word. Only a space ends it, and not one in quotation marks.
func argument(s *types.Scanner) (word string) {
	skipSpaces(s)
	word, s.Rest = source.CutWord(s.Rest)
	skipSpaces(s)
	return word
}

// arguments reads the rest of a line as words.
func arguments(s *types.Scanner) (words []string) {
	skipSpaces(s)
	for s.Rest != "" {
		words = append(words, argument(s))
	}
	return words
}

// parseMove reads what follows the name of a move from outside.
func (n *Network) parseMove(kind Kind, s *types.Scanner) (Step, error) {
	switch {
	case kind == Set:
		return n.parseSet(s)
	case kind == Restart:
		return n.parseRestart(arguments(s))
	case kind.injects():
		return n.parsePacket(kind, s)
	}
	return n.parseLink(kind, arguments(s))
}

// appendMove writes what parseMove reads.
func (n *Network) appendMove(b []byte, step Step) []byte {
	if !step.Kind.relinks() {
		b = appendAfter(b, " ", n.Addr(int(step.Node)))
	}
	if step.Kind == Set {
		v, x := n.assigned(step)
		return appendAfter(b, "."+v.Name+" = ", x)
	}
	for _, arg := range step.Pick.Parts() {
		if step.Kind.relinks() && value.Equal(arg, oneway) {
			b = append(b, " "+oneway.Name()...)
		} else {
			b = appendAfter(b, " ", arg)
		}
	}
	return b
}

// parseSet reads NODE.VAR = VALUE.
func (n *Network) parseSet(s *types.Scanner) (Step, error) {
	node, v, err := n.parseTarget(s)
	if err != nil {
		return Step{}, err
	}
	x, err := s.Value(v.Type)
	if err != nil {
		return Step{}, err
	}
	skipSpaces(s)
	if s.Rest != "" {
		return Step{}, fmt.Errorf("found %q, want the end of the value", source.Clip(s.Rest))
	}
	return SetStep(node, v, x), nil
}

// targetSyntax is "NODE.VAR =". A node's name may have dots in it.
var targetSyntax = regexp.MustCompile(`^ *("(?:[^"\\]|\\.)*"|[^ "=]+)\.([^ .:=]+) *:?= *`)

// parseTarget reads a set up to its value.
func (n *Network) parseTarget(s *types.Scanner) (node int, v *Var, err error) {
	parts := targetSyntax.FindStringSubmatch(s.Rest)
	if parts == nil {
		return 0, nil, errors.New("want set NODE.VAR = EXPR")
	}
	s.Rest = s.Rest[len(parts[0]):]
	owner, _ := source.CutWord(parts[1])
	node, err = n.Node(owner)
	if err != nil {
		return 0, nil, err
	}
	name := parts[2]
	v = n.Var(name)
	if v == nil {
		return 0, nil, fmt.Errorf("there is no variable %q%s", source.Clip(name), source.Suggest(name, slices.Values(n.Names())))
	}
	return node, v, nil
}

// parseRestart reads NODE. There is no pick.
func (n *Network) parseRestart(words []string) (Step, error) {
	if len(words) != 1 {
		return Step{}, errors.New("want restart NODE")
	}
	node, err := n.Node(words[0])
	return Step{Move: Move{Kind: Restart, Node: int32(node)}}, err
}

const takesNoPackets = "the model has no newpkt: DATA x IP -> MSG, so it takes no packets"

// parsePacket reads NODE DATA DEST. The pick is (DATA, DEST).
func (n *Network) parsePacket(kind Kind, s *types.Scanner) (Step, error) {
	if n.checked.Newpkt == nil {
		return Step{}, errors.New(takesNoPackets)
	}
	owner := argument(s)
	data, err := n.parseData(s)
	if err != nil {
		return Step{}, err
	}
	rest := arguments(s)
	if len(rest) != 1 {
		return Step{}, fmt.Errorf("want %s NODE DATA DEST", kind)
	}
	node, dest, err := n.namedPair(owner, rest[0])
	if err != nil {
		return Step{}, err
	}
	move := Move{Kind: kind, Node: int32(node.Index())}
	return Step{move, value.Tuple(data, dest)}, nil
}

// oneway ends the pick of a connect or a disconnect that is only about the direction from the first node to the second.
var oneway = value.Text("oneway")

// parseLink reads A B, for a connect its metrics, and perhaps "oneway". The pick has the same, in that order.
func (n *Network) parseLink(kind Kind, words []string) (step Step, err error) {
	directions := 2
	if len(words) > 2 && strings.EqualFold(words[len(words)-1], oneway.Name()) {
		directions = 1
		words = words[:len(words)-1]
	}
	switch {
	case kind == Connect && (len(words) < 2 || len(words) > 2+directions):
		return step, errors.New("want connect A B [METRIC [BACK]], or connect A B [METRIC] oneway")
	case kind == Disconnect && len(words) != 2:
		return step, errors.New("want disconnect A B [oneway]")
	}
	from, to, err := n.namedPair(words[0], words[1])
	if err != nil {
		return step, err
	}
	step.Move = Move{Kind: kind, Node: int32(from.Index())}
	if from == to {
		return step, errors.New("a node is never in its own range")
	}
	metrics, err := parseMetrics(words[2:], directions)
	if err != nil {
		return step, err
	}
	args := append([]value.Value{from, to}, metrics...)
	if directions == 1 {
		args = append(args, oneway)
	}
	step.Pick = value.Tuple(args...)
	return step, nil
}

// parseMetrics reads [METRIC [BACK]], and returns none, or one for each direction. BACK is by default METRIC.
func parseMetrics(words []string, directions int) (metrics []value.Value, err error) {
	for _, word := range words {
		metric, err := strconv.ParseInt(word, 10, 64)
		if err != nil || metric < 1 {
			return nil, fmt.Errorf("found %q, want a metric: a positive integer of 64 bits", source.Clip(word))
		}
		metrics = append(metrics, value.Int(metric))
	}
	if len(metrics) == 1 && directions == 2 {
		metrics = append(metrics, metrics[0])
	}
	return metrics, nil
}

// namedPair returns the addresses of two nodes, or an error for each name that is unknown.
func (n *Network) namedPair(first, second string) (a, b value.Value, err error) {
	a, errFirst := n.named(first)
	b, errSecond := n.named(second)
	return a, b, errors.Join(errFirst, errSecond)
}
