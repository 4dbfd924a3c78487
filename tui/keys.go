package tui

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"

	"awndb/awn/debug"
)

// An intent is a key whose effect depends on the row under the cursor.
type intent uint8

const (
	choose intent = iota + 1
	breakHere
	why
	origin
	watch
	remove
	compare
	otherView
	typeValue
)

// A binding is a key. If it has an intent, the active pane may take it over.
type binding struct {
	key.Binding
	intent intent
	do     func(*app)
}

type keyGroup struct {
	title    string
	bindings []binding
}

func bind(keys, shown, help string, i intent, do func(*app)) binding {
	names := strings.Fields(keys)
	if keys == " " {
		names = []string{keys}
	}
	if shown == "" && help != "" {
		shown = keys
	}
	return binding{key.NewBinding(key.WithKeys(names...), key.WithHelp(shown, help)), i, do}
}

func runs(command string) func(*app) { return func(a *app) { a.run(command) } }

// asks opens the prompt on the start of a command, in which NODE is the selected node.
func asks(start string) func(*app) {
	return func(a *app) { a.ask(strings.Replace(start, "NODE", a.node(), 1)) }
}

// searches opens the prompt on an example of a search.
func searches(start string, ticks int) func(*app) {
	return func(a *app) {
		formula := "time > 5"
		if len(a.Net.Properties) > 0 {
			formula = "!" + a.Net.Properties[0].Name
		}
		a.ask(start)
		a.prompt.offer(fmt.Sprintf("%s within %d", formula, ticks))
	}
}

func scrolls(rows, pages int) func(*app) {
	return func(a *app) { a.active().move(rows + pages*max(1, a.active().area.H-1)) }
}

func pans(by int) func(*app) { return func(a *app) { a.active().left = max(0, a.active().left+by) } }

func nodes(by int) func(*app) {
	return func(a *app) { a.pin((a.Selected + by + len(a.Net.Nodes)) % len(a.Net.Nodes)) }
}

// keyGroups is a function because help, which it lists, reads it.
func keyGroups() []keyGroup {
	const all = 1 << 30
	return []keyGroup{
		{"Stepping", []binding{
			bind("enter", "", "take the selected transition, or act on the selected row", choose, func(*app) {}),
			bind(" ", "space", "take the selected transition with its first option", 0, (*app).takeFirst),
			bind("left", "← →", "rewind, redo", 0, runs("back")),
			bind("right", "", "", 0, runs("forward")),
			bind("n", "", "next: run the node back to its main choice, along this branch", 0, (*app).next),
			bind("t", "t T", "run to the end of the next tick, along this branch; go back a tick", 0, runs("tick along")),
			bind("T", "", "", 0, (*app).tickBack),
			bind("d", "d N", "run to the next real decision: of any node, of the selected one", 0, runs("decide within 200")),
			bind("N", "", "", 0, func(a *app) { a.run("decide " + a.node() + " within 200") }),
			bind("p", "p + -", "play or pause; faster; slower", 0, (*app).togglePlay),
			bind("+", "", "", 0, func(a *app) { a.changeSpeed(1) }),
			bind("-", "", "", 0, func(a *app) { a.changeSpeed(-1) }),
			bind("C", "C X", "connect, or cut, a link of the selected node", 0, asks("connect NODE ")),
			bind("X", "", "", 0, asks("disconnect NODE ")),
		}},
		{"Debugging", []binding{
			bind("b", "", "set or clear a breakpoint on the selected line", breakHere, asks("break ")),
			bind("W", "", "watch the selected variable, or an expression", watch, asks("watch NODE.")),
			bind("c", "c r", "continue to the next stop; go back to the last", 0, (*app).resume),
			bind("r", "", "", 0, runs("rcontinue")),
			bind("u", "", "run until a formula holds", 0, asks("until ")),
			bind("w", "", "why is the selected guard true or false?", why, (*app).openGuards),
			bind("o", "", "origin: where did the selected row come from?", origin, asks("origin NODE.")),
			bind("x", "", "delete the selected breakpoint or mark; cut or join a link", remove, func(a *app) { a.setFocus(stopsPane) }),
			bind("m", "", "mark this state", 0, asks("mark ")),
			bind("}", "} {", "go to the next mark, or the one before", 0, runs("tour")),
			bind("{", "", "", 0, runs("tour back")),
			bind("D", "", "diff with the selected branch, mark or step", compare, asks("diff ")),
			bind("P", "", "the properties, and what breaks them", 0, (*app).openProperties),
			bind("f", "f F", "find a state among all runs; among random ones", 0, searches("find ", 10)),
			bind("F", "", "", 0, searches("sample ", 100)),
		}},
		{"Looking around", []binding{
			bind("up k", "↑ ↓ j k", "select a row; also PgUp, PgDn, g, G and the mouse", 0, scrolls(-1, 0)),
			bind("down j", "", "", 0, scrolls(1, 0)),
			bind("pgup ctrl+u", "", "", 0, scrolls(0, -1)),
			bind("pgdown ctrl+d", "", "", 0, scrolls(0, 1)),
			bind("home g", "", "", 0, scrolls(-all, 0)),
			bind("end G", "", "", 0, scrolls(all, 0)),
			bind("tab", "tab 1…0", "go to the next pane, or to the one with that number", 0, func(a *app) { a.setFocus(a.focused() + 1) }),
			bind("shift+tab", "", "", 0, func(a *app) { a.setFocus(a.focused() - 1) }),
			bind("]", "[ ] @", "select the node before, the next, or one by its name", 0, nodes(1)),
			bind("[", "", "", 0, nodes(-1)),
			bind("@", "", "", 0, (*app).openNodes),
			bind("/", "", "filter the rows", 0, (*app).askFilter),
			bind("a", "", "another view: next process in Source, by node or tick in History", otherView, func(*app) {}),
			bind("v", "", "view the selected row in full", 0, (*app).openRow),
			bind("z", "z < >", "zoom the pane; scroll it sideways", 0, func(a *app) { a.zoomed = !a.zoomed }),
			bind("<", "", "", 0, pans(-16)),
			bind(">", "", "", 0, pans(16)),
			bind("=", "", "", 0, func(a *app) { a.changeSpeed(1) }),
			bind("esc", "", "close, drop the filter, or stop what is running", 0, (*app).escape),
		}},
		{"Files", []binding{
			bind("s", "", "save a snapshot", 0, (*app).askSave),
			bind("l", "", "load a scenario, a snapshot or a dump", 0, (*app).openSources),
			bind("R", "", "reload the model and the scenario, and replay", 0, runs("reload")),
			bind("e", "", "export", 0, (*app).askExport),
			bind(":", "", "type a command; tab completes, ↑ recalls", 0, asks("")),
			bind("?", "", "this help", 0, (*app).openHelp),
			bind("q", "", "quit; awndb --resume comes back here", 0, runs("quit")),
			bind("ctrl+c", "", "", 0, runs("quit")),
		}},
	}
}

func (a *app) escape() {
	switch p := a.active(); {
	case a.player.on:
		a.player.on = false
	case p.filter != "" || p.left > 0:
		p.filter, p.left = "", 0
		p.refresh()
	case p != a.focus:
		a.closeOverlay()
	case a.zoomed:
		a.zoomed = false
	default:
		a.setFocus(transitionsPane)
	}
}

func (a *app) resume() {
	switch {
	case slices.ContainsFunc(a.Stops, func(s debug.Stop) bool { return !s.Disabled }):
		a.run("continue")
	case a.Cursor() < a.Branch().Len():
		a.run("goto end")
	default:
		a.tell("Nothing would stop it: b sets a breakpoint, W a watch. Or t ticks, d runs to a decision, p plays.")
	}
}

func (a *app) tickBack() {
	if time := a.scene.now.Time; time > 0 {
		a.run(fmt.Sprint("goto time ", time-1))
	} else {
		a.run("goto 0")
	}
}
