package tui

import (
	"strconv"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/tui/console"
	"awndb/tui/internal/canvas"
)

// steps lists the branch: all its steps, those of the selected node, or its ticks.
func (a *app) steps(p *pane, w, _ int) list {
	b, column := a.Branch(), min(w/4+2, 19)
	l := list{
		n: b.Len() + 1, home: a.Cursor(), row: func(n int) row { return a.stepRow(n, column) },
		keys:  acts{otherView: func() { p.mode = (p.mode + 1) % 3; p.refresh() }},
		hints: "enter goes there · a by node or by tick · D diff · / filter by node or line",
	}
	if p.mode == 2 {
		l.about, l.n, l.home = "by tick", b.Time(b.Len())+1, a.scene.now.Time
		l.row = func(time int) row {
			first, end := b.Start(time), b.Start(time+1)-1
			messages := len(b.Messages(end)) - len(b.Messages(first))
			return a.placeRow(end, time == a.scene.now.Time, canvas.Line{
				canvas.Bold.F("time %-4d", time),
				canvas.Plain.F(" steps %d to %d, %s", first, end, source.Count(messages, "message")),
			})
		}
		return l
	} else if p.mode == 0 && p.filter == "" {
		return l
	}
	verdicts := map[awn.Move]bool{} // a long branch has few different moves
	l = l.where(func(n int) bool {
		if n == 0 {
			return p.filter == ""
		}
		move := b.Move(n)
		if p.mode == 1 && (int(move.Node) != a.Selected || move.Kind == awn.Tick) {
			return false
		} else if p.filter == "" {
			return true
		}
		keep, known := verdicts[move]
		if !known {
			keep = move.Kind != awn.Tick && a.Net.Nodes[move.Node] == p.filter
			if _, err := a.Net.Node(p.filter); err != nil {
				keep = p.matches(console.Title(a.Net, move))
			}
			verdicts[move] = keep
		}
		return keep
	})
	if p.mode == 1 {
		l.about = "of " + a.Net.Nodes[a.Selected]
	}
	return l
}

// placeRow makes a row that stands for state n of the branch.
func (a *app) placeRow(n int, here bool, line canvas.Line) row {
	sign := canvas.Accent.Of("  ")
	if here {
		sign.Text = "» "
	} else if n > a.Cursor() {
		line = line.In(canvas.Dim)
	}
	return row{line: append(canvas.Line{sign}, line...), acts: acts{choose: a.runs("goto %d", n), compare: a.runs("diff %d", n)}}
}

func (a *app) stepRow(n, column int) row {
	b := a.Branch()
	line := canvas.Line{canvas.Dim.F("%*d t%-*d ", digits(b.Len()), n, digits(b.Time(b.Len())), b.Time(n))}
	for _, m := range a.MarksAt(n) {
		line = append(line, canvas.Good.F("◆ %s ", m.Name))
	}
	for _, other := range a.Branches() {
		if other != b && other.Len() > n && other.Owner(n) == b.Owner(n) && other.Owner(n+1) == other && (n == b.Len() || b.Owner(n+1) != other) {
			line = append(line, canvas.Changed.F("├%d ", other.ID))
		}
	}
	if n == 0 {
		return a.placeRow(0, a.Cursor() == 0, append(line, canvas.Plain.Of("start  "), canvas.Dim.Of(a.Scenario.Title)))
	}
	did, err := a.Did(n)
	if err != nil {
		did = err.Error()
	}
	if move := b.Move(n); move.Kind < awn.Tick {
		line = append(line, canvas.Bold.Of(a.Net.Nodes[move.Node]+" "), canvas.Accent.F("%-*s ", column, a.Net.Where(move)))
	} else {
		line = append(line, canvas.Bold.F("%s ", console.Title(a.Net, move)))
	}
	return a.placeRow(n, n == a.Cursor(), append(line, canvas.Plain.Of(did)))
}

func digits(n int) int { return len(strconv.Itoa(n)) }
