package console

import (
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"awndb/snapshots"
	"awndb/tui/internal/export"
)

func (c *call) save() (Reply, error) {
	path, err := c.file()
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
	return c.replace(snapshots.Open(c.ctx, path, snapshots.Options{Progress: c.Progress}))
}

func (c *call) reload() (Reply, error) {
	model, _ := c.file() // it may be left out
	return c.replace(c.Reload(c.ctx, snapshots.Options{Model: model, Progress: c.Progress}))
}

func (c *call) revert() (Reply, error) {
	if c.replaced == nil || c.rest != "" {
		return nil, cmp.Or(c.end(), errors.New("no session has been replaced"))
	}
	c.replaced.Warning = ""
	return c.replace(c.replaced, nil)
}

func (c *call) replace(w *snapshots.Work, err error) (Reply, error) {
	if err != nil {
		return nil, err
	}
	c.replaced, c.Work, c.Selected = c.Work, w, -1
	p := c.position()
	if p.Note, p.Warning = lines(w.Scenario.Note, p.Note), w.Warning; p.Warning != "" {
		p.Warning += "\nrevert returns to the session as it was"
	}
	return p, nil
}

func (c *call) export() (Reply, error) {
	i := slices.IndexFunc(export.Formats, func(f export.Format) bool { return c.keyword(f.Name) })
	path, _ := c.file() // it may be left out
	if i < 0 {
		i = slices.IndexFunc(export.Formats, func(f export.Format) bool { return strings.EqualFold(filepath.Ext(path), f.Extension) })
	}
	if i < 0 {
		return nil, errUsage
	}
	format := export.Formats[i]
	write := func(w io.Writer) error { return format.Write(w, c.Session) }
	if path == "" {
		var text strings.Builder
		err := write(&text)
		return Text{strings.TrimSpace(text.String())}, err
	}
	exported := func(path string) bool {
		f, err := os.Open(path)
		if err != nil {
			return false
		}
		defer f.Close()
		head, _ := io.ReadAll(io.LimitReader(f, int64(len(format.Start)))) // a short one does not match
		return string(head) == format.Start
	}
	if err := snapshots.WriteFile(path, "a "+format.Name+" export", exported, write); err != nil {
		return nil, err
	}
	return Text{"wrote " + path}, nil
}
