package awn

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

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

// arguments reads the rest of a line as words. Only spaces part them, and not those in quotation marks.
func arguments(s *types.Scanner) (words []string) {
	skipSpaces(s)
	for s.Rest != "" {
		word, rest := source.CutWord(s.Rest)
		words = append(words, word)
		s.Rest = rest
		skipSpaces(s)
	}
	return words
}

// parseMove reads what follows the name of a move from outside.
func (n *Network) parseMove(kind Kind, s *types.Scanner) (Step, error) {
	words := arguments(s)
	if kind.injects() {
		return n.parsePacket(kind, words)
	}
	return n.parseLink(kind, words)
}

// parsePacket reads NODE DATA DEST. The pick is (DATA, DEST).
func (n *Network) parsePacket(kind Kind, words []string) (Step, error) {
	if n.checked.Newpkt == nil {
		return Step{}, errors.New("the model has no newpkt: DATA x IP -> MSG, so it takes no packets")
	}
	if len(words) != 3 {
		return Step{}, fmt.Errorf("want %s NODE DATA DEST", kind)
	}
	node, dest, err := n.namedPair(words[0], words[2])
	if err != nil {
		return Step{}, err
	}
	move := Move{Kind: kind, Node: int32(node.Index())}
	return Step{move, value.Tuple(value.Text(words[1]), dest)}, nil
}

// parseLink reads A B, and for a connect [METRIC [BACK]]. The pick is (A, B) or (A, B, METRIC, BACK).
func (n *Network) parseLink(kind Kind, words []string) (step Step, err error) {
	switch {
	case kind == Connect && (len(words) < 2 || len(words) > 4):
		return step, errors.New("want connect A B [METRIC [BACK]]")
	case kind == Disconnect && len(words) != 2:
		return step, errors.New("want disconnect A B")
	}
	from, to, err := n.namedPair(words[0], words[1])
	if err != nil {
		return step, err
	}
	step.Move = Move{Kind: kind, Node: int32(from.Index())}
	if from == to {
		return step, errors.New("a node is never in its own range")
	}
	metrics, err := parseMetrics(words[2:])
	if err != nil {
		return step, err
	}
	args := append([]value.Value{from, to}, metrics...)
	step.Pick = value.Tuple(args...)
	return step, nil
}

// parseMetrics reads [METRIC [BACK]], and returns none or both. BACK is by default METRIC.
func parseMetrics(words []string) (metrics []value.Value, err error) {
	for _, word := range words {
		metric, err := strconv.ParseInt(word, 10, 64)
		if err != nil || metric < 1 {
			return nil, fmt.Errorf("found %q, want a metric: a positive integer of 64 bits", source.Clip(word))
		}
		metrics = append(metrics, value.Int(metric))
	}
	if len(metrics) == 1 {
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
