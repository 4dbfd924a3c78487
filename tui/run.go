// Package tui is the debugger's screen.
//
// A key or a click that changes the session builds a command, the same that a typed
// line is parsed into, so the screen can do nothing that a script cannot. The command
// runs as a job (job.go), its outcome updates the scene (outcome.go, selection.go),
// and the panes turn that into rows, which view.go draws.
package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/mattn/go-isatty"

	"awndb/snapshots"
	"awndb/tui/console"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/keyboard"
	_ "awndb/tui/internal/noquery"
	"awndb/tui/internal/session"
	"awndb/tui/internal/shelf"
)

// Options say what the screen opens.
type Options struct {
	Source string // if empty, a picker opens
	Model  string // replaces the source's model
	Resume bool   // open the last session
	ASCII  bool   // draw nothing else, but for the user's own names
}

// firstScenario is on show behind the picker when no source is named.
const firstScenario = "figure2"

// Run shows the screen until the user quits, and keeps the session for Resume.
func Run(ctx context.Context, opts Options) error {
	state := shelf.Default()
	s, err := opts.open(ctx, state)
	if err != nil {
		return err
	}
	if !isatty.IsTerminal(os.Stdin.Fd()) || !isatty.IsTerminal(os.Stdout.Fd()) {
		return errors.New("the screen needs a terminal; for scripts there is awndb console SOURCE")
	}
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGHUP, syscall.SIGTERM, syscall.SIGINT, syscall.SIGQUIT)
	defer stop()

	a := newApp(ctx, s, canvas.NewPalette(lipgloss.ColorProfile()), opts.ASCII, state)
	a.copy = copyThrough(os.Stdout)
	if opts.Model != "" { // the file has the session on its own model
		a.record.resumed = shelf.Entry{}
	}
	if opts.Source == "" && !opts.Resume {
		a.openSources()
	}
	return a.runInTerminal()
}

func (opts Options) open(ctx context.Context, state shelf.Shelf) (*session.Session, error) {
	name := cmp.Or(opts.Source, firstScenario)
	if opts.Resume {
		recent := state.Recent()
		if len(recent) == 0 {
			return nil, fmt.Errorf("there is no session to resume in %s", state.Dir)
		}
		name = recent[0].Path
	}
	w, err := console.Open(ctx, name, snapshots.Options{Model: opts.Model})
	if err != nil {
		return nil, err
	}
	return session.New(w), nil
}

func (a *app) runInTerminal() error {
	program := tea.NewProgram(a,
		tea.WithAltScreen(),
		tea.WithMouseCellMotion(),
		tea.WithContext(a.ctx),
		tea.WithoutSignalHandler(),
		tea.WithInput(keyboard.New(os.Stdin)),
	)
	unusable := a.shelf.Probe()
	a.noteKept(kept{unusable})
	keeper := a.shelf.NewKeeper(func(err error) { program.Send(kept{err}) })
	a.keep = keeper.Offer

	_, err := program.Run()
	a.abandon()
	if a.ctx.Err() != nil {
		err = nil // a signal is a way to quit
	}
	if failure := keeper.Close(); failure != nil && unusable == nil {
		err = errors.Join(err, notKept(failure))
	}
	return err
}
