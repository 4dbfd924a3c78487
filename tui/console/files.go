package console

import (
	"cmp"
	"errors"
	"os"

	"awndb/awn/memory"
	"awndb/snapshots"
)

// ErrDeclined is the error of a command that [Console.MayReplace] has held back.
var ErrDeclined = errors.New("the file stays as it is")

// mayWrite asks about a path, unless it has a file that is not of the kind and so stays in any case.
func (c *Console) mayWrite(path string, ofTheKind func(path string) bool) error {
	if _, err := os.Stat(path); err == nil && !ofTheKind(path) {
		return nil
	}
	if c.MayReplace != nil && !c.MayReplace(path) {
		return ErrDeclined
	}
	return nil
}

func (c *call) save() (Reply, error) {
	path, err := c.file()
	if err == nil {
		err = c.mayWrite(path, snapshots.IsSnapshot)
	}
	if err == nil {
		err = c.Capture().Save(path)
	}
	p := c.position()
	p.Note = "saved " + path
	return p, err
}

func (c *call) load() (Reply, error) {
	path, err := c.file()
	if err != nil {
		return nil, err
	}
	return c.replace(func() (*snapshots.Work, error) {
		return snapshots.Open(c.ctx, path, snapshots.Options{Progress: c.Progress})
	})
}

func (c *call) reload() (Reply, error) {
	model, _ := c.file() // it may be left out
	return c.replace(func() (*snapshots.Work, error) {
		return c.Reload(c.ctx, snapshots.Options{Model: model, Progress: c.Progress})
	})
}

func (c *call) revert() (Reply, error) {
	if c.replaced.Work == nil || c.rest != "" {
		return nil, cmp.Or(c.end(), errors.New("no session has been replaced"))
	}
	former, current := c.replaced, aside{Work: c.Work}
	current.shedIfLarge()
	if err := former.restore(); err != nil {
		return nil, errors.Join(err, current.restore())
	}
	former.Warning, former.Note = "", ""
	return c.turnTo(former.Work, current), nil
}

// replace puts the session aside for one that open returns. If there is no room for both, it makes some.
func (c *call) replace(open func() (*snapshots.Work, error)) (Reply, error) {
	current := aside{Work: c.Work}
	w, err := open()
	if errors.Is(err, memory.ErrSpent) {
		c.replaced.shed()
		current.shed()
		w, err = open()
	}
	if err != nil {
		if failure := current.restore(); failure != nil {
			return nil, failure
		}
		return nil, err
	}
	c.replaced = aside{}
	current.shedIfLarge()
	return c.turnTo(w, current), nil
}

func (c *call) turnTo(w *snapshots.Work, former aside) Position {
	c.replaced, c.Work, c.Selected = former, w, -1
	p := c.position()
	p.Note = lines(w.Scenario.Note, w.Note, p.Note)
	p.Warning = w.Scenario.Warning
	if w.Warning != "" {
		p.Warning = lines(p.Warning, w.Warning, "revert returns to the session as it was")
	}
	return p
}

// An aside is a session that revert can return to. A large one gives up what
// replaying can give again, so that it does not take the room of the next.
type aside struct {
	*snapshots.Work
	regain func() error // nil unless it has
}

func (a *aside) shed() {
	if a.Work != nil && a.regain == nil {
		a.regain = a.Shed()
	}
}

func (a *aside) shedIfLarge() {
	if memory.Holds(memory.Budget() / 4) {
		a.shed()
	}
}

func (a *aside) restore() error {
	if a.regain == nil {
		return nil
	}
	return a.regain()
}
