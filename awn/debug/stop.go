package debug

import (
	"fmt"
	"sort"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/types"
)

// A Stop is a breakpoint or a watchpoint.
//
// Whether a run stops in a state depends only on the steps around it: a
// breakpoint looks at the next and a watchpoint at the last. Running forwards and
// backwards ask the same question of each state, so they stop at the same ones.
type Stop struct {
	ID       int
	Disabled bool
	Watch    *awn.Query // nil for a breakpoint

	Line
	Node      int // -1 for any
	Condition *awn.Query
}

// A Line is a numbered line of a process.
type Line struct {
	Process *awn.Process
	Number  int
}

func (l Line) String() string { return fmt.Sprintf("%s:%d", l.Process.Name, l.Number) }

// Has reports whether a site is on the line.
func (l Line) Has(s *awn.Site) bool { return s.Process == l.Process && s.Line == l.Number }

// Sites returns the guards, assignments, actions and calls on the line.
func (l Line) Sites(m *awn.Model) (sites []*awn.Site) {
	if l.Process == nil {
		return nil
	}
	// The sites of a process are numbered in a row, in the order of the text.
	own := m.Sites[l.Process.Body.ID:]
	first := sort.Search(len(own), func(i int) bool { return own[i].Process != l.Process || own[i].Line >= l.Number })
	for _, s := range own[first:] {
		if !l.Has(s) {
			break
		}
		isChoice := len(s.Alternatives()) != 1
		if !isChoice {
			sites = append(sites, s)
		}
	}
	return sites
}

// ParseLine reads PROCESS:LINE, for a line on which something happens.
func ParseLine(m *awn.Model, text string) (l Line, err error) {
	name, digits, _ := strings.Cut(text, ":")
	l.Number, err = strconv.Atoi(digits)
	if err != nil {
		return l, fmt.Errorf("found %q, want PROCESS:LINE, such as %s:1", source.Clip(text), m.Root(0).Name)
	}
	l.Process, err = m.Process(name)
	if err != nil {
		return l, err
	}
	if count := len(l.Process.Lines); l.Number < 1 || l.Number > count {
		return l, fmt.Errorf("%s has lines 1 to %d", name, count)
	}
	if l.Sites(m) == nil {
		return l, fmt.Errorf("no step passes %s, which only joins the alternatives of a choice", l)
	}
	return l, nil
}

// Describe writes a stop as ParseStop reads it.
func (s *Session) Describe(stop Stop) string {
	if stop.Watch != nil {
		return "watch " + stop.Watch.Text
	}
	text := "break " + stop.Line.String()
	if stop.Node >= 0 {
		text += " on " + s.Net.Addr(stop.Node).String()
	}
	if stop.Condition != nil {
		text += " if " + stop.Condition.Text
	}
	return text
}

// ParseStop reads "watch EXPR" or "break PROCESS:LINE [on NODE] [if EXPR]".
func (s *Session) ParseStop(text string) (stop Stop, err error) {
	stop.Node = -1
	in := types.Scanner{Rest: text}
	if in.Word() == "watch" {
		stop.Watch, err = s.Net.NetworkQuery(strings.TrimSpace(in.Rest), nil)
		if err != nil {
			return stop, err
		}
		return stop, s.Net.Placed(stop.Watch)
	}
	stop.Line, err = ParseLine(s.Net.Model, in.Word())
	if err != nil {
		return stop, err
	}
	if in.Skip("on ") {
		stop.Node, err = s.Net.Node(in.Word())
		if err != nil {
			return stop, err
		}
	}
	if in.Skip("if ") {
		stop.Condition, err = s.Net.Query(strings.TrimSpace(in.Rest), types.Of(types.Bool))
	} else if in.Rest != "" {
		err = fmt.Errorf(`found %q, want "on NODE" or "if EXPR"`, source.Clip(in.Rest))
	}
	return stop, err
}

// AddStop gives a stop the next ID and keeps it.
func (s *Session) AddStop(stop Stop) Stop {
	s.LastID++
	stop.ID = s.LastID
	s.Stops = append(s.Stops, stop)
	return stop
}
