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
	"awndb/tui/internal/command"
	"awndb/tui/internal/list"
	"awndb/tui/internal/pane"
	"awndb/tui/internal/shelf"
)

// An opening is a row of the picker of sources.
type opening struct {
	name, about string
	action      canvas.Action
}

func loads(source string) pane.Run { return pane.Run{Command: command.Load{Source: source}} }

// openSources offers what there is to open.
func (a *app) openSources() {
	all := a.openings()
	rows := func(_ pane.Scene, look list.Look) list.List { return sourceRows(all, look.Filter) }
	a.openOverlay(pane.Overlay{Title: "Open", Picker: true, Rows: rows})
}

// openings lists the latest few sessions, what is built in, the files nearby, and the other sessions.
func (a *app) openings() []opening {
	var sessions, others []opening
	for _, e := range a.shelf.Recent() {
		if e.Path != a.record.path {
			sessions = append(sessions, opening{"↺ " + e.Name, aboutSession(e), loads(e.Path)})
		}
	}
	for _, b := range append(scenarios.Builtins(), snapshots.Examples()...) {
		others = append(others, opening{b.Name, b.Title, loads(b.Name)})
	}
	for _, name := range nearby() {
		others = append(others, opening{name, "", loads(name)})
	}
	others = append(others,
		opening{"a file…", "Your own scenario, snapshot or network dump", pane.Ask{Start: "load "}},
		opening{"a shape…", scenarios.Formulas, pane.Ask{Start: "load ", Offer: "grid:4x4"}},
	)
	latest := min(len(sessions), 3)
	return slices.Concat(sessions[:latest], others, sessions[latest:])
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

// nearby returns the newest few TOML files in the current folder.
func nearby() []string {
	const few = 9
	names, _ := filepath.Glob("*.toml") // the pattern is good
	changed := map[string]time.Time{}
	for _, name := range names {
		if info, err := os.Stat(name); err == nil {
			changed[name] = info.ModTime()
		}
	}
	slices.SortStableFunc(names, func(x, y string) int { return changed[y].Compare(changed[x]) })
	return names[:min(len(names), few)]
}

// sourceRows lists the openings that match a filter. If that is the name of some other source, it comes first.
func sourceRows(all []opening, filter list.Filter) list.List {
	typed := string(filter)
	shown := slices.DeleteFunc(slices.Clone(all), func(o opening) bool { return !filter.Matches(o.name + " " + o.about) })
	wanted := cmp.Or(typed, firstScenario)
	home := slices.IndexFunc(shown, func(o opening) bool { return o.name == wanted })
	if home < 0 {
		if len(shown) == 0 || isSource(typed) {
			shown = slices.Insert(shown, 0, opening{typed, "Open it by this name", loads(typed)})
		}
		home = slices.IndexFunc(shown, func(o opening) bool { return strings.HasPrefix(o.name, wanted) })
	}

	var rows []list.Row
	for _, o := range shown {
		line := canvas.Line{canvas.Bold.F("%-15s ", o.name), canvas.Plain.Of(o.about)}
		rows = append(rows, list.Row{Line: line, Acts: list.Acts{list.Choose: o.action}})
	}
	return list.List{
		Home:     home,
		Head:     []canvas.Line{{canvas.Dim.Of("awndb runs T-AWN models step by step. Scenarios start at step 0; tours guide.")}},
		Hints:    "↑↓ select · enter opens · letters filter, or name a file or a shape",
		Filtered: true,
	}.Of(rows...)
}

func isSource(name string) bool {
	_, err := os.Stat(name)
	return err == nil || scenarios.Known(name)
}
