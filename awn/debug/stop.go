package debug

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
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
	for _, s := range m.Sites {
		if l.Has(s) && len(s.Alternatives()) == 1 {
			sites = append(sites, s)
		}
	}
	return sites
}

// ParseLine reads PROCESS:LINE, for a line on which something happens.
func ParseLine(m *awn.Model, text string) (l Line, err error) {
	name, digits, _ := strings.Cut(text, ":")
	if l.Number, err = strconv.Atoi(digits); err != nil {
		return l, fmt.Errorf("found %q, want PROCESS:LINE, such as %s:1", source.Clip(text), m.Root(0).Name)
	}
	if l.Process, err = m.Process(name); err != nil {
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
		if stop.Watch, err = s.Net.Query(strings.TrimSpace(in.Rest), nil); err == nil {
			err = s.Net.Placed(stop.Watch)
		}
		return stop, err
	}
	if stop.Line, err = ParseLine(s.Net.Model, in.Word()); err != nil {
		return stop, err
	}
	if in.Skip("on ") {
		if stop.Node, err = s.Net.Node(in.Word()); err != nil {
			return stop, err
		}
	}
	if in.Skip("if ") {
		stop.Condition, err = s.Net.Formula(strings.TrimSpace(in.Rest))
	} else if in.Rest != "" {
		err = fmt.Errorf(`found %q, want "on NODE" or "if EXPR"`, source.Clip(in.Rest))
	}
	return stop, err
}

// AddStop gives a stop the next ID and keeps it.
func (s *Session) AddStop(stop Stop) Stop {
	s.LastID++
	stop.ID = s.LastID
	s.Stops = append(slices.Clip(s.Stops), stop)
	return stop
}

// A sentry follows a run from state to state, and says where it should stop.
type sentry struct {
	*Session
	watched []value.Value // in the state before
}

// check returns the first stop that fires in a machine's state, given the next step if there is one, or 0.
func (w *sentry) check(m *awn.Machine, next awn.Step) (fired int, err error) {
	fresh := w.watched == nil
	if fresh {
		w.watched = make([]value.Value, len(w.Stops))
	}
	w.passes = w.passes[:0]
	for i := range w.Stops {
		stop, hit := &w.Stops[i], false
		switch {
		case stop.Disabled:
		case stop.Watch != nil:
			old := w.watched[i]
			w.watched[i], err = m.Eval(stop.Watch, awn.Home{})
			hit = !value.Equal(old, w.watched[i])
		case next.Kind != 0:
			hit, err = w.breaks(stop, m, next)
		}
		if err != nil {
			return 0, fmt.Errorf("in stop %d: %w", stop.ID, err)
		}
		if hit && fired == 0 && !fresh {
			fired = stop.ID
		}
	}
	return fired, nil
}

func (w *sentry) breaks(stop *Stop, m *awn.Machine, next awn.Step) (_ bool, err error) {
	if len(w.passes) == 0 {
		if w.passes, err = m.Passes(w.passes, next); err != nil {
			return false, err
		}
	}
	for _, p := range w.passes {
		if stop.Has(p.Site) && (stop.Node < 0 || stop.Node == p.Node) {
			if stop.Condition == nil {
				return true, nil
			}
			if v, err := m.EvalAt(stop.Condition, p); err != nil || v.IsTrue() {
				return err == nil, err
			}
		}
	}
	return false, nil
}
