package command

import (
	"os"

	"awndb/snapshots"
	"awndb/tui/internal/describe"
)

func fileEntries() []Entry {
	return []Entry{{
		Name: "save", Args: "FILE",
		Summary:  "writes a snapshot",
		Reply:    position,
		parse:    parseSave,
		complete: completeFile,
	}, {
		Name: "load", Aliases: []string{"open"}, Args: "FILE",
		Summary:  "opens a snapshot, a scenario or a dump in place of this session",
		Reply:    position,
		parse:    parseLoad,
		complete: completeSource,
	}, {
		Name: "reload", Args: "[FILE]",
		Summary:  "reads the scenario and the model again, or the model in FILE, and replays the history as far as it applies",
		Reply:    position,
		Keys:     []Key{runs("R", "reload the model and the scenario, and replay", Reload{})},
		parse:    parseReload,
		complete: completeFile,
	}, {
		Name:    "revert",
		Summary: "returns to the session that load or reload replaced",
		Reply:   position,
		Keys:    []Key{runs("U", "undo a load or a reload: return to the session that it replaced", Revert{})},
		parse:   always(Revert{}),
	}}
}

// Declined is the error of a command that [Env.MayReplace] has held back.
type Declined struct{ Path string }

func (d *Declined) Error() string { return d.Path + " stays as it is" }

// mayWrite asks about a path, unless it has a file that is not of the kind and so stays in any case.
func (c *call) mayWrite(path string, ofTheKind func(path string) bool) error {
	if _, err := os.Stat(path); err == nil && !ofTheKind(path) {
		return nil
	}
	if c.env.MayReplace != nil && !c.env.MayReplace(path) {
		return &Declined{path}
	}
	return nil
}

// Save writes a snapshot.
type Save struct{ Path string }

func parseSave(p *parser) (Command, error) {
	path := p.path()
	if path == "" {
		return nil, errUsage
	}
	return Save{path}, nil
}

func (s Save) String() string { return line("save", fileWord(s.Path)) }

func (s Save) run(c *call) (Outcome, error) {
	if err := c.mayWrite(s.Path, snapshots.IsSnapshot); err != nil {
		return Outcome{}, err
	}
	if err := c.view.Capture().Save(s.Path); err != nil {
		return Outcome{}, err
	}
	p := positionIn(c.view)
	p.Note = "" // those of the marks are no news
	p.announce("saved " + s.Path)
	return Outcome{Reply: p, Wrote: Written{Path: s.Path, Snapshot: true}}, nil
}

// Load opens a source in place of the session.
type Load struct{ Source string }

func parseLoad(p *parser) (Command, error) {
	name := p.path()
	if name == "" {
		return nil, errUsage
	}
	return Load{name}, nil
}

func (l Load) String() string { return line("load", fileWord(l.Source)) }

func (l Load) run(c *call) (Outcome, error) {
	hadSteps := c.debugger.Size() > 0
	err := c.tx.Load(c.ctx, l.Source, snapshots.Options{Progress: c.report})
	news := when(c.env.Screen, "opened "+l.Source)
	if hadSteps {
		news = describe.Lines(news, c.revertHint())
	}
	return c.read(news, err)
}

// Reload replays the session on its files as they are now.
type Reload struct {
	Model string // replaces the session's own, unless it is ""
}

func parseReload(p *parser) (Command, error) { return Reload{p.path()}, nil }

func (r Reload) String() string { return line("reload", fileWord(r.Model)) }

func (r Reload) run(c *call) (Outcome, error) {
	err := c.tx.Reload(c.ctx, snapshots.Options{Model: r.Model, Progress: c.report})
	return c.read(when(c.env.Screen, "reloaded"), err)
}

// Revert returns to the session that Load or Reload has replaced.
type Revert struct{}

func (Revert) String() string { return "revert" }

func (Revert) run(c *call) (Outcome, error) {
	err := c.tx.Revert()
	return c.opened(when(c.env.Screen, "back in the session that was replaced; U swaps the two again"), err)
}

// revertHint goes with a session that has replaced another, but lacks some of its steps.
func (c *call) revertHint() string {
	return c.way("U, or :revert,", "revert") + " returns to the session as it was"
}

// read is opened for a command that has read a model.
func (c *call) read(news string, err error) (Outcome, error) {
	out, err := c.opened(news, err)
	if err == nil {
		out.Doubts = c.tx.View().Net.Warnings().String()
	}
	return out, err
}

// opened is the outcome of a command that has replaced the session, or has failed to.
func (c *call) opened(news string, err error) (Outcome, error) {
	if err != nil {
		return Outcome{}, err
	}
	c.env.Selected = -1
	s := c.tx.View()
	opening := s.Opening()
	p := positionIn(s)
	p.announce(news, s.Scenario.Note, opening.Note)
	p.Warning = describe.Lines(s.Scenario.Warning, opening.Warning, when(opening.Warning != "", c.revertHint()))
	return answer(p)
}
