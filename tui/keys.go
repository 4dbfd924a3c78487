package tui

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"awndb/awn/debug"
	"awndb/tui/internal/command"
	"awndb/tui/internal/list"
	"awndb/tui/internal/pane"
)

// A binding is a key of the screen.
type binding struct {
	keys   []string
	shown  string // in the help, if that is not just the first of keys
	help   string // "" if the help of another key covers it
	intent list.Intent
	do     func(*app) // unless the selected row has an action for the intent; may be nil
}

// label names the keys in the help.
func (b binding) label() string { return cmp.Or(b.shown, b.keys[0]) }

type keyGroup struct {
	title    string
	bindings []binding
}

// keyGroups returns all keys, under the headings of the table of commands: those of
// screenKeys, those that the commands have in their entries, and those of the panes.
func keyGroups() (groups []keyGroup) {
	own := screenKeys()
	for _, g := range command.Groups() {
		bindings := own[g.Title]
		for _, entry := range g.Entries {
			for _, k := range entry.Keys {
				bindings = append(bindings, commandKey(k))
			}
		}
		if g.Title == command.Looking {
			bindings = append(bindings, paneKeys()...)
		}
		groups = append(groups, keyGroup{g.Title, bindings})
	}
	return groups
}

func commandKey(k command.Key) binding {
	return binding{keys: strings.Fields(k.Name), shown: cmp.Or(arrows[k.Name], k.Name), help: k.Help, do: func(a *app) {
		if k.Runs != nil {
			a.run(k.Runs(a.scene.Session, a.scene.Selected()))
		} else {
			a.ask(k.Asks(a.scene.Session, a.scene.Selected()))
		}
	}}
}

var arrows = map[string]string{"left": "←", "right": "→"}

func paneKeys() (bindings []binding) {
	for _, p := range pane.Table() {
		if p.Key == "" {
			continue
		}
		b := binding{keys: []string{p.Key}, do: func(a *app) { a.goTo(p.Name) }}
		if !isDigit(p.Key) { // the help of tab has those
			b.help = "go to the " + p.Name + " pane"
		}
		bindings = append(bindings, b)
	}
	return bindings
}

// screenKeys returns the keys that need the screen: its selection, its panes or its files.
// A key that only runs a command, or drafts one, is in that command's entry.
func screenKeys() map[string][]binding {
	on := func(keys ...string) []string { return keys }
	const all = math.MaxInt32
	return map[string][]binding{
		command.Stepping: {
			{keys: on("enter"), help: "take the selected transition, or act on the selected row", intent: list.Choose},
			{keys: on(" "), shown: "space", help: "take the selected transition with its first option", do: (*app).takeSelected},
			{keys: on("n"), help: "next: run the node back to its main choice, along this branch", do: (*app).next},
			{keys: on("p"), shown: "p + -", help: "play or pause; faster; slower", do: (*app).togglePlay},
			{keys: on("+", "="), do: func(a *app) { a.changeSpeed(+1) }},
			{keys: on("-"), do: func(a *app) { a.changeSpeed(-1) }},
			{keys: on("S"), help: "set the selected variable, or another", intent: list.Assign, do: draftsVariable("set ")},
			{
				keys: on("O"), help: "cut or join one way of a link, from the selected node",
				intent: list.OneWay, do: (*app).askOneWay,
			},
		},
		command.Looking: {
			{keys: on("up", "k"), shown: "↑ ↓ j k", help: "select a row; also PgUp, PgDn, g, G and the mouse", do: scrolls(-1)},
			{keys: on("down", "j"), do: scrolls(+1)},
			{keys: on("pgup", "ctrl+u"), do: pages(-1)},
			{keys: on("pgdown", "ctrl+d"), do: pages(+1)},
			{keys: on("home", "g"), do: scrolls(-all)},
			{keys: on("end", "G"), do: scrolls(+all)},
			{keys: on("tab"), shown: "tab 1…0", help: "go to the next pane, or to the one with that number", do: shifts(+1)},
			{keys: on("shift+tab"), do: shifts(-1)},
			{keys: on("J", "]"), shown: "J ]", help: "select the next node", do: nodes(+1)},
			{keys: on("K", "["), shown: "K [", help: "select the node before", do: nodes(-1)},
			{
				keys: on("A", "@"), shown: "A @", help: "select a node by its name",
				do: func(a *app) { a.openOverlay(pane.Nodes()) },
			},
			{keys: on("/"), help: "filter the rows", do: (*app).askFilter},
			{keys: on("a"), help: "another view of the pane, as the line above the footer says", intent: list.OtherView},
			{keys: on("v"), help: "view the selected row in full, with the names of its fields", do: (*app).openRow},
			{keys: on("i"), help: "into: go from a name on the selected line to its definition; esc goes back", do: (*app).into},
			{
				keys: on("H"), help: "trace the selected row or variable, or an expression, along this branch",
				intent: list.Trace, do: draftsVariable("trace "),
			},
			{
				keys: on("y", "ctrl+y"), shown: "y", help: "copy the selected row, or the text that is open; ctrl+y in a picker",
				do: (*app).copySelected,
			},
			{keys: on("z"), shown: "z < >", help: "zoom the pane; scroll it sideways", do: (*app).toggleZoom},
			{keys: on("<"), do: pans(-16)},
			{keys: on(">"), do: pans(+16)},
			{keys: on("esc"), help: "close, drop the filter, or stop what is running", do: (*app).escape},
		},
		command.Debugging: {
			{keys: on("b"), help: "set or clear a breakpoint on the selected line", intent: list.Break, do: drafts("break ")},
			{
				keys: on("W"), help: "watch the selected variable, or an expression",
				intent: list.Watch, do: draftsVariable("watch "),
			},
			{keys: on("c"), help: "continue to the next stop, or go on with a run that has paused", do: (*app).resume},
			{
				keys: on("w"), help: "why? Explains the selected line, step or route; traces a row",
				intent: list.Why, do: (*app).openGuards,
			},
			{
				keys: on("o"), help: "origin: where did the selected row come from?",
				intent: list.Origin, do: draftsVariable("origin "),
			},
			{
				keys: on("x"), help: "remove what is selected, such as a breakpoint; cut or join a link",
				intent: list.Remove, do: (*app).goToStops,
			},
		},
		command.Branching: {
			{
				keys: on("D"), help: "diff with the selected mark or step, or with that branch at this time",
				intent: list.Compare, do: drafts("diff "),
			},
		},
		command.Asking: {
			{keys: on("P"), help: "the properties, and what breaks them", do: (*app).openProperties},
		},
		command.Files: {
			{keys: on("s"), help: "save a snapshot", do: (*app).askSave},
			{keys: on("l"), help: "load a scenario, a snapshot or a dump", do: (*app).openSources},
			{keys: on("e"), help: "export", do: (*app).askExport},
			{
				keys: on("E"), help: "edit the selected line, or that of an error, in $VISUAL or $EDITOR; then reload",
				do: (*app).openEditor,
			},
			{keys: on(":"), help: "type a command; tab completes, ↑ recalls", do: drafts("")},
			{keys: on("?"), help: "this help", do: (*app).openHelp},
		},
	}
}

// drafts opens the prompt on the start of a command.
func drafts(start string) func(*app) { return func(a *app) { a.ask(command.Draft{Start: start}) } }

// draftsVariable is drafts for a command that goes on with a variable of the selected node.
func draftsVariable(start string) func(*app) {
	return func(a *app) { a.ask(command.Draft{Start: start + a.scene.Selected().String() + "."}) }
}

func scrolls(by int) func(*app) { return func(a *app) { a.move(a.active(), by) } }

func pages(by int) func(*app) {
	return func(a *app) { a.move(a.active(), by*a.active().window.Page()) }
}

func pans(by int) func(*app) { return func(a *app) { a.active().window.Pan(by) } }

func shifts(by int) func(*app) { return func(a *app) { a.shiftFocus(by) } }

func nodes(by int) func(*app) {
	return func(a *app) { a.pin(around(a.scene.Node, by, len(a.scene.Net.Nodes))) }
}

func (a *app) toggleZoom() { a.zoomed = !a.zoomed }

func (a *app) takeSelected() { a.takeFirstOption(a.scene.Transition) }

func (a *app) openGuards() { a.openOverlay(pane.Guards(a.scene)) }

func (a *app) goToStops() {
	if a.focus.pane.Name != pane.Breakpoints {
		a.tell("There is nothing to remove on this row. Here x removes a breakpoint.")
	}
	a.goTo(pane.Breakpoints)
}

func (a *app) askOneWay() {
	a.ask(command.Draft{Start: "disconnect " + a.scene.Selected().String() + " ", End: " oneway"})
}

func (a *app) openProperties() {
	if len(a.scene.Net.Properties) == 0 {
		a.run(command.Properties{}) // which says so
	} else {
		a.openOverlay(pane.Properties())
	}
}

// next runs the node of the selected transition.
func (a *app) next() {
	next := command.Next{Along: true}
	if move := a.selectedMove(); move.Kind.OfProcess() {
		next.Node = command.NodeAt(a.scene.Net, int(move.Node))
	}
	a.run(next)
}

func (a *app) resume() {
	isEnabled := func(s debug.Stop) bool { return !s.Disabled }
	switch s := a.scene.Session; {
	case a.paused != nil:
		a.run(a.paused)
	case slices.ContainsFunc(s.Stops(), isEnabled):
		a.run(command.Continue{})
	case !s.AtEnd():
		a.run(command.Goto{Place: command.AtEnd{}})
	default:
		a.tell("Nothing would stop it: b sets a breakpoint, W a watch. Or t ticks, d runs to a decision, p plays.")
	}
}

// escape undoes one thing, the most fleeting first.
func (a *app) escape() {
	switch window := a.active().window; {
	case a.player.on:
		a.player.on = false
	case window.Narrowed():
		window.Widen()
	case a.overlaid():
		a.closeOverlay()
	case a.zoomed:
		a.zoomed = false
	default:
		a.setFocus(a.home())
	}
}
