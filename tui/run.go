// Package tui is the debugger's screen.
//
// Every key and click that changes the session becomes a line of the console's
// language, so the screen can do nothing that a script cannot. A pane is a
// function from the session to a list of rows; one widget draws them all.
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
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/keyboard"
	_ "awndb/tui/internal/noquery"
	"awndb/tui/internal/shelf"
)

// Options say what the screen opens.
type Options struct {
	Source string // if empty, a picker opens
	Model  string // replaces the source's model
	Resume bool   // open the last session
}

// Run shows the screen until the user quits, and keeps the session for Resume.
func Run(ctx context.Context, opts Options) error {
	state := shelf.Default()
	name := cmp.Or(opts.Source, "figure2") // that one is behind the picker
	if opts.Resume {
		recent := state.Recent()
		if len(recent) == 0 {
			return fmt.Errorf("there is no session to resume in %s", state.Dir)
		}
		name = recent[0].Path
	}
	w, err := snapshots.Open(ctx, name, snapshots.Options{Model: opts.Model})
	if err != nil {
		return err
	}
	if !isatty.IsTerminal(os.Stdin.Fd()) || !isatty.IsTerminal(os.Stdout.Fd()) {
		return errors.New("the screen needs a terminal; for scripts there is awndb console SOURCE")
	}
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGHUP, syscall.SIGTERM, syscall.SIGINT, syscall.SIGQUIT)
	defer stop()
	a := newApp(ctx, w, canvas.NewPalette(lipgloss.ColorProfile()), state)
	if opts.Model != "" { // the file has the session on its own model
		a.record.resumed = shelf.Entry{}
	}
	if opts.Source == "" && !opts.Resume {
		a.openSources()
	}
	program := tea.NewProgram(a, tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithContext(ctx),
		tea.WithoutSignalHandler(), tea.WithInput(keyboard.New(os.Stdin)))
	unusable := state.Probe()
	a.noteKept(kept{unusable})
	keeper := state.NewKeeper(func(err error) { program.Send(kept{err}) })
	a.keep = keeper.Offer

	_, err = program.Run()
	a.abandon()
	if ctx.Err() != nil {
		err = nil // a signal is a way to quit
	}
	if failure := keeper.Close(); failure != nil && unusable == nil {
		err = errors.Join(err, notKept(failure))
	}
	return err
}
