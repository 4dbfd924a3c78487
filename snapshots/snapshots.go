// Package snapshots saves a session as one TOML file and opens it again.
// It holds the example snapshots.
package snapshots

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/scenarios"
)

const (
	format  = "awndb snapshot"
	version = 1
	maxSize = 512 << 20
)

// A Work is a session with the scenario that it runs.
type Work struct {
	*debug.Session
	Scenario *scenarios.Scenario
	Warning  string // about what could not be replayed

	origin string // where to read the scenario again, or "" to take the one in the snapshot
	model  string // where to read the model again, if not where the scenario says
	dir    string // of the snapshot
}

// Options say how to open something.
type Options struct {
	Model    string       // replaces the model
	Progress func(string) // may be nil
}

//go:embed examples/*.toml
var examples embed.FS

// Examples lists the example snapshots.
func Examples() []scenarios.Builtin {
	return []scenarios.Builtin{
		{Name: "tour-hello", Title: "Figure 2, panel by panel"},
		{Name: "tour-flooding", Title: "Figure 1: a TC floods the grid, with MPRs and without"},
		{Name: "tour-bug", Title: "§5: the RFC's routing MPR bug, and what corrects it"},
		{Name: "tour-link-break", Title: "A link breaks, routes go round, and the link returns"},
		{Name: "tour-short-hold", Title: "What a hold time below the paper's bound does"},
	}
}

var marker = regexp.MustCompile(`(?mi)^\s*format\s*=\s*["']` + format)

// IsSnapshot reports whether the file at a path begins as a snapshot does.
func IsSnapshot(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false // reading a pipe would use it up
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	head, _ := io.ReadAll(io.LimitReader(source.NewReader(f), 4096)) // what it got is enough to judge by
	return marker.Match(head)
}

// Open opens a snapshot, a scenario or a dump, or a built-in one by its name.
func Open(ctx context.Context, name string, opts Options) (w *Work, err error) {
	var model *awn.Model
	if opts.Model != "" {
		if model, err = scenarios.OpenModel(opts.Model, ""); err != nil {
			return nil, err
		}
	}
	_, missing := os.Stat(name)
	var file *source.File
	if data, err := examples.ReadFile("examples/" + name + ".toml"); err == nil && missing != nil {
		file = source.Decode(name, data)
	} else if IsSnapshot(name) {
		if file, err = source.Read(name, maxSize); err != nil {
			return nil, err
		}
	}
	if file != nil {
		if w, err = decode(ctx, file, model, nil, opts.Progress); err == nil {
			w.model, w.dir = cmp.Or(opts.Model, w.model), filepath.Dir(name)
		}
		return w, err
	}
	s, err := scenarios.Open(name, model)
	if errors.Is(err, fs.ErrNotExist) {
		var names []string
		for _, b := range slices.Concat(scenarios.Builtins(), Examples()) {
			names = append(names, b.Name)
		}
		return nil, fmt.Errorf("%w, and nothing built in has that name%s", err, source.Suggest(name, slices.Values(names)))
	} else if err != nil {
		return nil, err
	}
	return &Work{Session: debug.New(s.Network), Scenario: s, origin: name, model: opts.Model}, nil
}

// Reload reads the scenario and the model again, or another model, and replays
// every branch on them as far as its steps still apply. w stays as it is.
func (w *Work) Reload(ctx context.Context, opts Options) (_ *Work, err error) {
	var model *awn.Model
	path := cmp.Or(opts.Model, w.model)
	if path != "" {
		model, err = scenarios.OpenModel(path, "")
	} else if w.origin == "" {
		model, err = scenarios.OpenModel(w.Scenario.ModelName, w.dir)
	}
	if err != nil {
		return nil, err
	}
	var s *scenarios.Scenario
	if w.origin != "" {
		if s, err = scenarios.Open(w.origin, model); err != nil {
			return nil, err
		}
	}
	again, err := decode(ctx, w.Capture().file(), model, s, opts.Progress)
	if err != nil {
		return nil, err
	}
	again.origin, again.model, again.dir = w.origin, path, w.dir
	return again, nil
}
