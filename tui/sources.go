package tui

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"awndb/scenarios"
	"awndb/snapshots"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/shelf"
)

// An opening is a row of the picker of sources.
type opening struct {
	name, about string
	open        func()
}

// nearby returns the newest few TOML files in the current folder.
func nearby() []string {
	names, _ := filepath.Glob("*.toml") // the pattern is good
	changed := map[string]time.Time{}
	for _, name := range names {
		if info, err := os.Stat(name); err == nil {
			changed[name] = info.ModTime()
		}
	}
	slices.SortStableFunc(names, func(x, y string) int { return changed[y].Compare(changed[x]) })
	return names[:min(len(names), 9)]
}

// aboutSession tells a session from others of its name.
func aboutSession(e shelf.Entry) string {
	head := e.Head()
	about := fmt.Sprintf("Session of %s, at step %d", aboutFile(e.File), head.Step)
	if head.Branches > 1 {
		about += fmt.Sprintf(", %d branches", head.Branches)
	}
	return about
}

// openings lists the latest few sessions, what is built in, the files nearby, and the other sessions.
func (a *app) openings() []opening {
	var sessions, others []opening
	for _, e := range a.shelf.Recent() {
		if e.Path != a.record.path {
			sessions = append(sessions, opening{"↺ " + e.Name, aboutSession(e), a.runs("load %s", e.Path)})
		}
	}
	for _, b := range append(scenarios.Builtins(), snapshots.Examples()...) {
		others = append(others, opening{b.Name, b.Title, a.runs("load %s", b.Name)})
	}
	for _, name := range nearby() {
		others = append(others, opening{name, "", a.runs("load %s", name)})
	}
	others = append(others,
		opening{"a file…", "Your own scenario, snapshot or network dump", func() { a.ask("load ") }},
		opening{"a shape…", scenarios.Formulas, func() { a.ask("load "); a.prompt.offer("grid:4x4") }},
	)
	latest := min(len(sessions), 3)
	return slices.Concat(sessions[:latest], others, sessions[latest:])
}

// openSources offers what there is to open.
func (a *app) openSources() {
	all := a.openings()
	a.openPicker("Open", func(p *pane, _, _ int) list {
		l := list{hints: "↑↓ select · enter opens · letters filter, or name a file or a shape", filtered: true, head: []canvas.Line{
			{canvas.Dim.Of("awndb runs T-AWN models step by step. Scenarios start at step 0; tours guide.")},
		}}
		shown := slices.DeleteFunc(slices.Clone(all), func(o opening) bool { return !p.matches(o.name + " " + o.about) })
		wanted := cmp.Or(p.filter, "figure2")
		l.home = slices.IndexFunc(shown, func(o opening) bool { return o.name == wanted })
		if _, err := os.Stat(p.filter); l.home < 0 && (err == nil || scenarios.Known(p.filter) || len(shown) == 0) {
			shown = slices.Insert(shown, 0, opening{p.filter, "Open it by this name", a.runs("load %s", p.filter)})
		}
		if l.home < 0 {
			l.home = slices.IndexFunc(shown, func(o opening) bool { return strings.HasPrefix(o.name, wanted) })
		}
		var rows []row
		for _, o := range shown {
			rows = append(rows, row{line: canvas.Line{canvas.Bold.F("%-15s ", o.name), canvas.Plain.Of(o.about)}, acts: acts{choose: o.open}})
		}
		return l.of(rows)
	})
}
