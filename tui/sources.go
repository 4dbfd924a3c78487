package tui

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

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

// A section is some openings under a title.
type section struct {
	title    string
	openings []opening
}

func loads(source string) pane.Run { return pane.Run{Command: command.Load{Source: source}} }

// A sourcePicker offers what there is to open. What has been typed filters that or, once it has a slash, names a folder.
type sourcePicker struct {
	sessions []opening
	builtIn  []section
	folders  folders
}

// openSources offers what there is to open.
func (a *app) openSources() {
	p := &sourcePicker{folders: folders{}, builtIn: builtInSections()}
	for _, e := range a.shelf.Recent() {
		if e.Path != a.record.path {
			p.sessions = append(p.sessions, opening{"↺ " + e.Name, aboutSession(e), loads(e.Path)})
		}
	}
	a.openOverlay(pane.Overlay{Title: "Open", Picker: true, Paths: true, Rows: p.rows})
}

// builtInSections returns the scenarios and the tours, protocol by protocol.
func builtInSections() []section {
	const hint = ": scenarios start at step 0, and tours guide"
	olsr := section{title: "OLSRv2" + hint}
	aodv := section{title: "AODV" + hint}
	others := section{title: "Smaller models"}
	byModel := map[string]*section{"olsr": &olsr, "aodv": &aodv}
	for _, b := range append(scenarios.Builtins(), snapshots.Examples()...) {
		s := cmp.Or(byModel[b.Model], &others)
		s.openings = append(s.openings, opening{b.Name, b.Title, loads(b.Name)})
	}
	shape := opening{"a shape…", scenarios.Formulas, pane.Ask{Start: "load ", Offer: "grid:4x4"}}
	return []section{olsr, aodv, others, {"OLSRv2 on a generated network", []opening{shape}}}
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

// sections returns what matches a typed text, with the name that is most likely meant.
func (p *sourcePicker) sections(typed string) (sections []section, wanted string) {
	const latest = 3 // sessions, which come first
	if folder, name := filepath.Split(typed); folder != "" {
		return []section{{"Files in " + folder, matching(p.folders.list(folder), name)}}, name
	}
	files := p.folders.preview()
	if typed != "" {
		files = matching(p.folders.list(""), typed)
	}
	sessions := matching(p.sessions, typed)
	first := min(len(sessions), latest)
	sections = []section{{"Recent sessions", sessions[:first]}, {"Files in this folder", files}}
	for _, s := range p.builtIn {
		sections = append(sections, section{s.title, matching(s.openings, typed)})
	}
	sections = append(sections, section{"Older sessions", sessions[first:]})
	return sections, cmp.Or(typed, firstScenario)
}

func matching(all []opening, typed string) []opening {
	lacksIt := func(o opening) bool { return !list.Filter(typed).Matches(o.name + " " + o.about) }
	return slices.DeleteFunc(slices.Clone(all), lacksIt)
}

// meant drops a leading slash that begins no path, since elsewhere that key starts a filter.
func (p *sourcePicker) meant(typed string) string {
	folder, name := filepath.Split(typed)
	beginsSo := func(o opening) bool { return strings.HasPrefix(o.name, name) }
	if folder == "/" && !slices.ContainsFunc(p.folders.list(folder), beginsSo) {
		return strings.TrimSpace(name)
	}
	return typed
}

func (p *sourcePicker) rows(_ pane.Scene, look list.Look) list.List {
	typed := p.meant(string(look.Filter))
	sections, wanted := p.sections(typed)
	var all []opening
	for _, s := range sections {
		all = append(all, s.openings...)
	}
	isNamed := slices.ContainsFunc(all, func(o opening) bool { return o.name == wanted })
	if !isNamed && (len(all) == 0 || isSource(typed)) {
		sections = slices.Insert(sections, 0, section{"", []opening{{typed, "Open it by this name", loads(typed)}}})
		wanted = typed
	}

	var rows []list.Row
	for _, s := range sections {
		rows = append(rows, s.rows()...)
	}
	return list.List{
		Home:     likeliestRow(rows, wanted),
		Hints:    "↑↓ select · enter opens · letters filter · a path with / lists that folder",
		Filtered: true,
	}.Of(rows...)
}

func (s section) rows() (rows []list.Row) {
	var heading []canvas.Line
	if s.title != "" && len(s.openings) > 0 {
		heading = []canvas.Line{{canvas.Accent.Of(s.title)}}
		rows = append(rows, list.Row{Line: heading[0], Heading: heading})
	}
	for _, o := range s.openings {
		line := canvas.Line{canvas.Bold.F(" %-16s ", o.name), canvas.Plain.Of(o.about)}
		rows = append(rows, list.Row{Name: o.name, Line: line, Heading: heading, Acts: list.Acts{list.Choose: o.action}})
	}
	return rows
}

// likeliestRow returns the row with a name, or else the first whose name begins so, or else the first with any.
func likeliestRow(rows []list.Row, name string) int {
	for _, fits := range []func(list.Row) bool{
		func(r list.Row) bool { return r.Name != "" && r.Name == name },
		func(r list.Row) bool { return r.Name != "" && strings.HasPrefix(r.Name, name) },
		func(r list.Row) bool { return r.Name != "" },
	} {
		if i := slices.IndexFunc(rows, fits); i >= 0 {
			return i
		}
	}
	return 0
}

// isSource reports whether a name is that of a file, or of something built in.
func isSource(name string) bool {
	info, err := os.Stat(name)
	return err == nil && !info.IsDir() || scenarios.Known(name)
}
