// Package tui is the debugger's screen.
//
// Every key and click that changes the session becomes a line of the console's
// language, so the screen can do nothing that a script cannot. A pane is a
// function from the session to a list of rows; one widget draws them all.
package tui

import (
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
	_ "awndb/tui/internal/noquery"
)

// Options say what the screen opens.
type Options struct {
	Source string // if empty, a picker opens
	Model  string // replaces the source's model
	Resume bool   // open the last session
}

// Run shows the screen until the user quits, and keeps the session for Resume.
func Run(ctx context.Context, opts Options) error {
	last := lastSession()
	name := opts.Source
	if opts.Resume {
		if name = last; !snapshots.IsSnapshot(last) {
			return fmt.Errorf("there is no session to resume in %s", last)
		}
	} else if name == "" {
		name = "figure2" // behind the picker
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
	keeper := newKeeper(last)
	a := newApp(ctx, w, canvas.NewPalette(lipgloss.ColorProfile()))
	a.keep, a.last, a.kept = keeper.offer, last, opts.Resume
	if opts.Source == "" && !opts.Resume {
		a.openSources()
	} else {
		a.remember()
	}
	_, err = tea.NewProgram(a, tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithContext(ctx), tea.WithoutSignalHandler()).Run()
	if a.abandon(); ctx.Err() != nil {
		err = nil // a signal is a way to quit
	}
	return errors.Join(err, keeper.close())
}
