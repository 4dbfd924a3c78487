package awn_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"awndb/awn"
)

// defaultLinks is the network of a transcript that starts none.
const defaultLinks = "A-B B-C"

// started returns a session in the first state of a model; see session.start for the network.
func started(t testing.TB, model, network string) *session {
	t.Helper()
	compiled, err := compile(model)
	if err != nil {
		t.Fatal(err)
	}
	s := &session{model: compiled}
	if err := s.start(network); err != nil {
		t.Fatal(err)
	}
	return s
}

// start reads "LINKS; SETTING; …".
func (s *session) start(text string) error {
	setup := &awn.Setup{Timing: map[string]int64{"LB": 1, "DB": 1, "LG": 1, "DG": 1, "LU": 1, "DU": 1}}
	parts := strings.Split(text, "; ")
	for link := range strings.FieldsSeq(parts[0]) {
		addLink(setup, link)
	}
	for _, setting := range parts[1:] {
		s.addSetting(setup, setting)
	}
	net, err := awn.NewNetwork(s.model, *setup)
	if err != nil {
		return err
	}
	s.Machine = net.NewMachine(net.Start)
	return nil
}

// nodeIn returns the index of a node, which it adds if it is new.
func nodeIn(setup *awn.Setup, name string) int {
	if !slices.Contains(setup.Nodes, name) {
		setup.Nodes = append(setup.Nodes, name)
		setup.Own = append(setup.Own, nil)
	}
	return slices.Index(setup.Nodes, name)
}

// addLink reads A-B, or A>B if only B hears A, or A for a node alone.
func addLink(setup *awn.Setup, link string) {
	from := nodeIn(setup, link[:1])
	if len(link) != len("A-B") {
		return
	}
	to := nodeIn(setup, link[2:])
	setup.Links = append(setup.Links, awn.Link{From: from, To: to, Metric: 1})
	if link[1] == '-' {
		setup.Links = append(setup.Links, awn.Link{From: to, To: from, Metric: 1})
	}
}

// addSetting reads "TIME: MOVE", "NODE.NAME = VALUE", "NAME = VALUE" or "unchecked".
func (s *session) addSetting(setup *awn.Setup, setting string) {
	at, move, isEvent := strings.Cut(setting, ": ")
	name, text, _ := strings.Cut(setting, " = ")
	on, variable, isOwn := strings.Cut(name, ".")
	switch {
	case isEvent:
		time, _ := strconv.Atoi(at)
		setup.Events = append(setup.Events, awn.Event{Time: time, Text: move})
	case isOwn:
		node := nodeIn(setup, on)
		setup.Own[node] = append(setup.Own[node], awn.Given{Name: variable, Text: text})
	case setting == "unchecked":
		setup.Unchecked = true
	case setup.Timing[name] != 0:
		setup.Timing[name], _ = strconv.ParseInt(text, 10, 64)
	case s.model.Constants()[name] != nil:
		setup.Constants = append(setup.Constants, awn.Given{Name: name, Text: text})
	default:
		setup.Values = append(setup.Values, awn.Given{Name: name, Text: text})
	}
}
