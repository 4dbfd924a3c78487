package plot

import (
	"fmt"
	"math"
	"strings"

	"awndb/tui/internal/canvas"
)

// A Sample is a number from some time on. NaN stands for none.
type Sample struct {
	Time  int
	Value float64
}

// A Series is a number over time, as a bar chart:
//
//	3│      ▄▄▄███
//	0│▁▁▁███▄▄▄███
//	  t0  ▲    t12
type Series struct {
	Samples []Sample // in order, the first at time 0
	End     int      // the last time
}

const barLines = 3

// Draw returns the chart for a width, with a pointer at the time of one sample. It is nil if no number is finite.
func (s Series) Draw(width, pointed int) (lines []canvas.Line) {
	least, most := math.Inf(1), math.Inf(-1)
	for _, sample := range s.Samples {
		if !math.IsNaN(sample.Value) && !math.IsInf(sample.Value, 0) {
			least, most = min(least, sample.Value), max(most, sample.Value)
		}
	}
	labels := [barLines]string{0: fmt.Sprintf("%.0f", most), barLines - 1: fmt.Sprintf("%.0f", least)}
	margin := max(len(labels[0]), len(labels[barLines-1]))
	columns := width - margin - 1
	if least > most || columns < 2 {
		return nil
	}

	bars := s.bars(columns)
	for i, label := range labels {
		var cells strings.Builder
		for _, v := range bars {
			cells.WriteString(barCell(v, least, most, barLines-1-i))
		}
		lines = append(lines, canvas.Line{canvas.Dim.F("%*s│", margin, label), canvas.Accent.Of(cells.String())})
	}
	return append(lines, s.axis(margin+1, columns, s.Samples[max(pointed, 0)].Time))
}

// column returns the first of some columns that stands for a time.
func (s Series) column(time, columns int) int { return time * columns / (s.End + 1) }

// bars returns the greatest number within each column's times, so that no peak is lost.
func (s Series) bars(columns int) []float64 {
	bars := make([]float64, columns)
	for x := range bars {
		bars[x] = math.NaN()
	}
	for i, sample := range s.Samples {
		until := s.End + 1
		if i+1 < len(s.Samples) {
			until = s.Samples[i+1].Time
		}
		first := s.column(sample.Time, columns)
		for x := first; x < max(first+1, s.column(until, columns)); x++ {
			if math.IsNaN(bars[x]) || sample.Value > bars[x] {
				bars[x] = sample.Value
			}
		}
	}
	return bars
}

// barCell returns the cell of a bar that is some lines above the bottom.
func barCell(v, least, most float64, level int) string {
	const eighths = 8
	switch {
	case math.IsInf(v, 1) && level == barLines-1:
		return "↑"
	case math.IsInf(v, -1) && level == 0:
		return "↓"
	case math.IsNaN(v), math.IsInf(v, 0):
		return " "
	}
	height := 1
	if most > least {
		height += int((v - least) / (most - least) * (barLines*eighths - 1))
	}
	return strings.Split(" ▁▂▃▄▅▆▇█", "")[clamp(height-level*eighths, 0, eighths)]
}

// axis gives the first and the last time under the bars, unless the pointer is in the way.
func (s Series) axis(margin, columns, pointed int) canvas.Line {
	x := s.column(pointed, columns)
	before := strings.Repeat(" ", x)
	if x > len("t0") {
		before = canvas.Fit("t0", x)
	}
	after, room := fmt.Sprint("t", s.End), columns-x-1
	if len(after) >= room {
		after = ""
	}
	return canvas.Line{canvas.Dim.F("%*s%s", margin, "", before), canvas.Changed.Of("▲"), canvas.Dim.F("%*s", room, after)}
}
