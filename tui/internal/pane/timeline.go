package pane

import (
	"math"
	"sort"
	"strings"

	"awndb/awn/types"
	"awndb/awn/value"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
	"awndb/tui/internal/plot"
)

// Timeline returns an overlay with the changes in a reply to trace, under a plot if they are numbers.
func Timeline(title string, t command.Timeline) Overlay {
	return Overlay{Title: title, Rows: func(s Scene, look list.Look) list.List {
		const few = 300 // changes, up to which each is wrapped
		changes := t.Changes
		latest := sort.Search(len(changes), func(i int) bool { return changes[i].Step > s.Session.Cursor() }) - 1
		l := list.List{
			Len:   len(changes),
			Home:  latest,
			Row:   func(i int) list.Row { return momentRow(s, t, i, i == latest) },
			Hints: "enter goes there · w why that step changed it · v in full · y copies",
			Text:  t.String,
		}
		switch {
		case t.Type.Is(types.Int):
			series := seriesOf(s, changes)
			l.Top = func(cursor int) []canvas.Line { return series.Draw(look.W-1, cursor) }
		case len(changes) <= few:
			return wrapRows(l, 6, look)
		}
		return l
	}}
}

func momentRow(s Scene, t command.Timeline, i int, here bool) list.Row {
	m, last := t.Changes[i], t.Changes[len(t.Changes)-1]
	by := m.By
	if m.Step > 0 {
		if move := s.Session.Branch().Move(m.Step); move.Kind.OfProcess() {
			by = s.Net.Nodes[move.Node] + " " + s.Net.Site(move).String()
		}
	}
	row := stateRow(s, m.Step, here, canvas.Line{
		canvas.Dim.F("%*d t%-*d ", digits(last.Step), m.Step, digits(last.Time), m.Time),
		canvas.Accent.F("%-18s ", by),
		canvas.Plain.Of(m.Text),
	})
	row.Full = func() string {
		return strings.TrimLeft(row.Line.String(), "» ") + "\n\n" + describe.Value(m.Value, t.Type)
	}
	return row
}

func seriesOf(s Scene, changes []command.Moment) plot.Series {
	b := s.Session.Branch()
	series := plot.Series{End: b.Time(b.Len())}
	for _, m := range changes {
		sample := plot.Sample{Time: m.Time, Value: math.NaN()}
		switch {
		case m.Value.Finite():
			sample.Value = float64(m.Value.Int())
		case m.Value == value.Inf:
			sample.Value = math.Inf(1)
		case m.Value == value.NegInf:
			sample.Value = math.Inf(-1)
		}
		series.Samples = append(series.Samples, sample)
	}
	return series
}
