package graph

import (
	"encoding/json"
	"errors"
	"strings"

	"awndb/awn/source"
)

// jsonDump has the fields of NetJSON and of olsrd's jsoninfo.
type jsonDump struct {
	Type             string
	Collection, Data []jsonDump
	Nodes            []struct {
		ID         scalar
		Properties json.RawMessage
	}
	Links    []json.RawMessage
	Topology []json.RawMessage
}

// A scalar is a string, or a number as it is written.
type scalar string

func (s *scalar) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '"':
		return json.Unmarshal(data, (*string)(s))
	case '{', '[', 't', 'f':
		return errors.New("want a string or a number")
	case 'n':
		return nil
	}
	*s = scalar(data)
	return nil
}

func (d *dump) readJSON() error {
	text := body(d.file)
	at := func(offset int) source.Span { return d.file.At(len(d.file.Text) - len(text) + offset) }
	if i := source.Garbled(text); i >= 0 {
		return at(i).Errorf(source.NotUnicode)
	}
	if i := tooDeep(text); i >= 0 {
		return at(i).Errorf("nested deeper than the limit of %d", source.MaxNesting)
	}
	var top jsonDump
	var err error
	if strings.HasPrefix(strings.TrimSpace(text), "[") {
		err = json.Unmarshal([]byte(text), &top.Collection)
	} else {
		err = json.Unmarshal([]byte(text), &top)
	}
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		return at(int(e.Offset)-1).Errorf("not JSON: %s", source.Printable(e.Error()))
	} else if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return at(int(e.Offset)-1).Errorf("%s cannot be a JSON %s here", e.Field, e.Value)
	} else if err != nil {
		return at(0).Errorf("a node's id: %v", err)
	}
	if err := d.addJSON(top); err != nil || d.format != "" {
		return err
	}
	return at(0).Errorf(`this JSON has neither the "nodes" and "links" of a NetJSON NetworkGraph nor the "topology" of olsrd's jsoninfo`)
}

func (d *dump) addJSON(j jsonDump) error {
	for _, part := range append(j.Collection, j.Data...) {
		if err := d.addJSON(part); err != nil {
			return err
		}
	}
	if j.Topology != nil {
		d.format = "olsrd jsoninfo"
		return d.addEdges(j.Topology, "lastHopIP and destinationIP")
	}
	if !strings.EqualFold(j.Type, "NetworkGraph") && (j.Type != "" || j.Nodes == nil) {
		return nil
	}
	d.format = "NetJSON"
	for _, n := range j.Nodes {
		var properties struct{ Type string }
		_ = json.Unmarshal(n.Properties, &properties) // they are free in form
		if d.nodes = append(d.nodes, string(n.ID)); properties.Type == "lan" || properties.Type == "attached" {
			d.prefixes[string(n.ID)] = true
		}
	}
	return d.addEdges(j.Links, "source and target")
}

func (d *dump) addEdges(list []json.RawMessage, ends string) error {
	for _, raw := range list {
		at := func() source.Span { return d.file.At(strings.Index(d.file.Text, string(raw))) }
		var l struct{ Source, Target, Cost, LastHopIP, DestinationIP, TcEdgeCost scalar }
		err := json.Unmarshal(raw, &l)
		e := edge{string(l.Source + l.LastHopIP), string(l.Target + l.DestinationIP), string(l.Cost + l.TcEdgeCost), at}
		if err != nil || e.from == "" || e.to == "" {
			return at().Errorf("want a link with %s and perhaps a cost, each a string or a number", ends)
		}
		d.edges = append(d.edges, e)
	}
	return nil
}

// tooDeep returns the offset at which JSON nests past the limit, or -1.
func tooDeep(text string) int {
	depth, quoted := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '[' || c == '{':
			if depth++; depth > source.MaxNesting {
				return i
			}
		case c == ']' || c == '}':
			depth--
		}
	}
	return -1
}
