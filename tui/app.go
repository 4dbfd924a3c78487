package tui

import (
	"context"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"awndb/awn/source"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/pane"
	"awndb/tui/internal/session"
	"awndb/tui/internal/shelf"
)

// An app is the Bubble Tea model. While a job runs, the session belongs to that, and the scene must not be read.
type app struct {
	ctx      context.Context
	session  *session.Session
	scene    pane.Scene
	pinned   bool            // the user has chosen the selected node
	patience int             // the ticks after which a run pauses
	paused   command.Command // goes on with the run that has; may be nil
	fault    source.Span     // of the last error in a file, until a command succeeds

	job    *job
	brief  time.Duration // how long a job may take before the screen says that it is busy
	player player

	shelf  shelf.Shelf
	keep   func(shelf.Version)
	unkept bool // the last attempt at that failed
	record *record
	former *record // of the session that revert returns to

	copy          func(text string) // to the clipboard
	ascii         bool              // the terminal shows nothing else
	charset       *canvas.Charset   // for that and the session's names
	palette       *canvas.Palette
	width, height int
	panels        []*panel // one for each pane
	focus         *panel   // one of those
	zoomed        bool
	overlays      []*panel
	prompt        *prompt
	typed         []string // at the prompt, oldest first
	status        canvas.Span
	frame         *canvas.Canvas // the last one

	cmds []tea.Cmd // for Update to return
}

func newApp(ctx context.Context, s *session.Session, palette *canvas.Palette, ascii bool, state shelf.Shelf) *app {
	a := &app{
		ctx:      ctx,
		session:  s,
		patience: 200,
		copy:     func(string) {},
		brief:    40 * time.Millisecond,
		player:   player{speed: usualSpeed},
		shelf:    state,
		keep:     func(shelf.Version) {},
		palette:  palette,
		ascii:    ascii,
		width:    80,
		height:   24,
	}
	a.record = a.newRecord()
	a.opened()
	scenario, opening := s.View().Scenario, s.View().Opening()
	a.greet(describe.Lines(scenario.Note, opening.Note), describe.Lines(scenario.Warning, opening.Warning), scenario.Warnings().String())
	return a
}

// opened sets the screen up for a session.
func (a *app) opened() {
	s := a.session.View()
	a.scene = pane.NewScene(s)
	a.pinned = false
	a.zoomed = false
	if a.ascii {
		a.charset = canvas.ASCII(s.Net.Nodes...)
	}
	a.newPanels()

	marks := s.MarksAt(s.Cursor())
	if len(marks) > 0 {
		a.scene.Node, _ = s.Net.Node(marks[0].Node) // or else the first
		a.moved(keepNode)
	} else {
		a.moved(followLast)
	}

	a.pointAsMarked()
}

// greet says what there is to say of a session that has just been opened.
func (a *app) greet(note, lost, aboutModel string) {
	a.tell(note)
	switch {
	case lost != "":
		a.openOverlay(pane.Text("Not all of it applies", describe.Lines(lost, aboutModel)))
	case aboutModel != "":
		a.openOverlay(pane.Text("The model runs, but may not mean what it seems to", aboutModel))
	}
}

func (a *app) Init() tea.Cmd { return nil }

func (a *app) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	a.survive(func() { a.handle(msg) })
	cmd := tea.Batch(a.cmds...)
	a.cmds = nil
	return a, cmd
}

func (a *app) handle(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		a.resize(msg.Width, msg.Height)
	case tea.KeyMsg:
		for _, k := range apart(msg) {
			a.press(k)
		}
	case tea.MouseMsg:
		a.mouse(msg)
	case tea.ResumeMsg: // Bubble Tea restores all but the mouse
		a.later(tea.EnableMouseCellMotion)
	case kept:
		a.noteKept(msg)
	case *job:
		a.collect(msg)
	case edited:
		a.afterEditor(msg)
	case beat:
		a.onBeat(msg)
	default:
		a.spin(msg)
	}
}

func (a *app) resize(width, height int) {
	const widest, tallest = 1000, 500
	if width > 0 && height > 0 { // some terminals report no size
		a.width = min(width, widest)
		a.height = min(height, tallest)
	}
}

// later hands Bubble Tea something to do once this message has been handled.
func (a *app) later(cmd tea.Cmd) { a.cmds = append(a.cmds, cmd) }

// survive turns a panic into a message.
func (a *app) survive(do func()) {
	err := session.Guard(func() error {
		do()
		return nil
	})
	if err != nil {
		a.status = canvas.Bad.Of(err.Error())
	}
}

// tell puts a text in the status line.
func (a *app) tell(text string) { a.status = canvas.Bold.Of(strings.ReplaceAll(text, "\n", " · ")) }
