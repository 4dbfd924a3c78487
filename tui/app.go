package tui

import (
	"context"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/snapshots"
	"awndb/tui/console"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/shelf"
)

// An app is the Bubble Tea model. While a job runs, the console belongs to it.
type app struct {
	*console.Console
	ctx     context.Context
	palette *canvas.Palette
	shelf   shelf.Shelf
	keep    func(shelf.Version)
	unkept  bool // the last attempt at that failed
	record  *record
	former  *record       // of the session that revert returns to
	brief   time.Duration // how long a command may take before the screen says that it is busy

	width, height int
	panes         [paneCount]*pane
	focus         *pane
	zoomed        bool
	overlays      []*pane
	prompt        *prompt
	typed         []string // at the prompt, oldest first
	status        canvas.Span

	source    awn.Home // the process that the Source pane follows
	pinned    bool     // the user has chosen the selected node
	preferred int      // the transition that is selected at first
	scene     *scene
	chart     chart
	job       *job
	player    player
	frame     *canvas.Canvas // the last one
	cmds      []tea.Cmd
}

func newApp(ctx context.Context, w *snapshots.Work, palette *canvas.Palette, state shelf.Shelf) *app {
	a := &app{
		Console: console.New(w), ctx: ctx, palette: palette, shelf: state, keep: func(shelf.Version) {},
		brief: 40 * time.Millisecond, width: 80, height: 24, player: player{speed: 2},
	}
	a.Patience = debug.Forever // Esc is at hand
	a.record = a.newRecord()
	a.opened()
	return a
}

// opened sets the screen up for a session.
func (a *app) opened() {
	a.panes, a.overlays, a.zoomed, a.chart, a.Selected, a.pinned = a.newPanes(), nil, false, chart{}, 0, false
	a.focus = a.panes[transitionsPane]
	marks := a.MarksAt(a.Cursor())
	if len(marks) > 0 {
		a.Selected, _ = a.Net.Node(marks[0].Node) // or else the first
	}
	a.moved(len(marks) == 0, false)
	a.tell(strings.ReplaceAll(strings.TrimSpace(a.Scenario.Note+"\n"+a.Note), "\n", " · "))
	warning := strings.TrimSpace(a.Scenario.Warning + "\n" + a.Warning)
	if a.Warning != "" && a.former != nil {
		warning += "\n\n:revert returns to the session as it was."
	}
	if warning != "" {
		a.openText("Not all of it applies", warning)
	}
}

func (a *app) Init() tea.Cmd { return nil }

func (a *app) Update(msg tea.Msg) (_ tea.Model, cmd tea.Cmd) {
	func() {
		defer a.survive()
		switch msg := msg.(type) {
		case tea.WindowSizeMsg:
			if msg.Width > 0 && msg.Height > 0 { // some terminals report no size
				a.width, a.height = min(msg.Width, 1000), min(msg.Height, 500)
			}
		case tea.KeyMsg:
			for _, k := range apart(msg) {
				a.press(k)
			}
		case tea.MouseMsg:
			a.mouse(msg)
		case tea.ResumeMsg: // Bubble Tea restores all but the mouse
			a.cmds = append(a.cmds, tea.EnableMouseCellMotion)
		case kept:
			a.noteKept(msg)
		case *job:
			a.poll(msg)
		case beat:
			a.onBeat(msg)
		}
	}()
	cmd, a.cmds = tea.Batch(a.cmds...), nil
	return a, cmd
}

// survive turns a panic into a message.
func (a *app) survive() {
	if r := recover(); r != nil {
		a.status = canvas.Bad.F("internal error, please report it: %v", r)
	}
}

func (a *app) tell(text string) { a.status = canvas.Bold.Of(text) }

// active returns the pane that keys go to.
func (a *app) active() *pane {
	if len(a.overlays) > 0 {
		return a.overlays[len(a.overlays)-1]
	}
	return a.focus
}

// node returns the selected node as commands write it.
func (a *app) node() string { return a.Net.Addr(a.Selected).String() }

// pin selects a node, and keeps it selected while time runs.
func (a *app) pin(node int) {
	a.pinned = true
	a.turnTo(awn.Home{Node: node})
}

// selectNode is turnTo, but leaves the panes' cursors alone if they show that process already.
func (a *app) selectNode(home awn.Home) {
	if home.Node != a.Selected || home != a.source {
		a.turnTo(home)
	}
}

// turnTo makes the panes show a process and its node.
func (a *app) turnTo(home awn.Home) {
	a.Selected, a.source = home.Node, home
	a.panes[sourcePane].mode = 0
	for _, p := range a.panes[sourcePane:] {
		p.refresh()
	}
}
