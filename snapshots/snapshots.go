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
	format      = "awndb snapshot"
	version     = 1
	maxSize     = 512 << 20
	maxScenario = 96 << 20 // with the model, it stays within what a document may hold beside its steps
)

// A Work is a session with the scenario that it runs.
type Work struct {
	*debug.Session
	Scenario *scenarios.Scenario
	Warning  string // about what could not be replayed

	origin string // where to read the scenario again, or "" to take the one in the snapshot
	model  string // where to read the model again, if not where the scenario says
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

// Only comments and other keys may come before the format: a text that quotes a snapshot is none.
var marker = regexp.MustCompile(`(?i)^(?:\s*(?:#|\w+[ \t]*=).*\n)*\s*["']?format["']?\s*=\s*["']` + format + `["']`)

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
	head, _ := io.ReadAll(io.LimitReader(f, 16<<10)) // what it got is enough to judge by
	return marker.MatchString(source.Decode(path, head).Text)
}

// Open opens a snapshot, a scenario or a dump, or a built-in one by its name.
func Open(ctx context.Context, name string, opts Options) (w *Work, err error) {
	var model *awn.Model
	if opts.Model != "" {
		if model, err = scenarios.OpenModel(opts.Model, ""); err != nil {
			return nil, err
		}
	}
	file, err := load(name)
	if err != nil {
		return nil, err
	}
	if file != nil {
		if w, err = decode(ctx, file, model, nil, opts.Progress); err != nil {
			return nil, err
		}
		if w.origin == "" && w.model == "" {
			w.model = scenarios.ModelPath(w.Scenario.ModelName, filepath.Dir(name))
		}
		return w.using(opts.Model), nil
	}
	s, err := scenarios.Open(name, model)
	if errors.Is(err, fs.ErrNotExist) {
		var names []string
		for _, b := range slices.Concat(scenarios.Builtins(), Examples()) {
			names = append(names, b.Name)
		}
		return nil, fmt.Errorf("%w, and nothing built in has that name%s", err, source.Suggest(name, slices.Values(names)))
	}
	if err != nil {
		return nil, err
	}
	return (&Work{Session: debug.New(s.Network), Scenario: s, origin: name}).using(opts.Model), nil
}

// load returns the snapshot or else the example of that name, or nil if the name is of something else.
func load(name string) (*source.File, error) {
	if info, err := os.Stat(name); err != nil || info.IsDir() {
		if data, err := examples.ReadFile("examples/" + name + ".toml"); err == nil {
			return source.Decode(name, data), nil
		}
	}
	if !IsSnapshot(name) {
		return nil, nil
	}
	return source.Read(name, maxSize)
}

// using records that a model, unless it is "", has replaced the scenario's own.
func (w *Work) using(model string) *Work {
	if model != "" {
		w.model, w.Scenario.ModelName = scenarios.ModelPath(model, ""), filepath.ToSlash(model)
	}
	return w
}

// Reload reads the scenario and the model again, or another model, and replays
// every branch on them as far as its steps still apply. w stays as it is.
func (w *Work) Reload(ctx context.Context, opts Options) (_ *Work, err error) {
	var model *awn.Model
	if path := cmp.Or(opts.Model, w.model); path != "" {
		if model, err = scenarios.OpenModel(path, ""); errors.Is(err, fs.ErrNotExist) && opts.Model == "" {
			return nil, fmt.Errorf("%w; say where the model is now, as in reload FILE", err)
		}
		if err != nil {
			return nil, err
		}
	}
	var s *scenarios.Scenario
	if w.origin != "" {
		if s, err = scenarios.Open(w.origin, model); err != nil {
			return nil, err
		}
	}
	file, err := w.Capture().file()
	if err != nil {
		return nil, err
	}
	again, err := decode(ctx, file, model, s, opts.Progress)
	if err != nil {
		return nil, err
	}
	if again.Branch().Len() > 0 && again.Warning == "" && slices.Equal(w.Net.Nodes, again.Net.Nodes) &&
		debug.LinkChanges(again.Net, w.Net.Start, again.Net.Start) != nil {
		again.Warning = "the links have changed, but the replayed steps keep the metrics that they picked; goto 0 and run again to use the new ones"
	}
	again.origin, again.model = w.origin, w.model
	if w.model != "" {
		again.Scenario.ModelName = w.Scenario.ModelName
	}
	return again.using(opts.Model), nil
}
