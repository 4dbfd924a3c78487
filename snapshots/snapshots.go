// Package snapshots saves a session as one TOML file and opens it again.
// It holds the example snapshots.
package snapshots

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/scenarios"
)

const (
	format      = "awndb snapshot"
	version     = 2
	maxSize     = scenarios.MaxSnapshot
	maxScenario = 96 << 20 // with the model, it stays within what a document may hold beside its steps
)

// A Work is a session with the scenario that it runs.
type Work struct {
	*debug.Session
	Scenario *scenarios.Scenario
	Warning  string // about what could not be replayed
	Note     string // on what Reload has read, and what that has changed for the steps and stops
	File     string // the snapshot that it was opened from, if that is a file

	origin string // where to read the scenario again, or "" to take the one in the snapshot
	model  string // where to read the model again, if not where the scenario says

	asSaved bool // it follows the earlier rules; see rules.go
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
		{Name: "tour-hello", Model: "olsr", Title: "Figure 2, panel by panel"},
		{Name: "tour-flooding", Model: "olsr", Title: "Figure 1: a TC floods the grid, with MPRs and without"},
		{Name: "tour-bug", Model: "olsr", Title: "§5: the RFC's routing MPR bug, and what corrects it"},
		{Name: "tour-link-break", Model: "olsr", Title: "A link breaks, routes go round, and the link returns"},
		{Name: "tour-short-hold", Model: "olsr", Title: "What a hold time below the paper's bound does"},
		{Name: "tour-aodv-reply", Model: "aodv", Title: "A reply is dropped, and its data waits for ever"},
		{Name: "tour-aodv-detour", Model: "aodv", Title: "A route that is not the shortest, and why it stays"},
		{Name: "tour-aodv-loop", Model: "aodv", Title: "How one reading of the RFC makes a routing loop"},
	}
}

// IsSnapshot reports whether the file at a path begins as a snapshot does.
func IsSnapshot(path string) bool { return scenarios.IsSnapshot(path) }

// Open opens a snapshot, a scenario or a dump, or a built-in one by its name.
// It reads a file once, so that may be a pipe.
func Open(ctx context.Context, name string, opts Options) (w *Work, err error) {
	var model *awn.Model
	if opts.Model != "" {
		model, err = scenarios.OpenModel(opts.Model, "")
		if err != nil {
			return nil, err
		}
	}
	src, err := readSource(name)
	if err != nil {
		return nil, err
	}
	if src.Kind == scenarios.SnapshotSource {
		w, err = resume(ctx, src, model, opts.Progress)
	} else {
		w, err = begin(src, model)
	}
	if err != nil {
		return nil, err
	}
	return w.using(opts.Model), nil
}

// readSource is [scenarios.Read], with the examples among the things that are built in.
func readSource(name string) (*scenarios.Source, error) {
	src, err := scenarios.Read(name)
	if err == nil && src.File != nil {
		return src, nil
	}
	if data, err := examples.ReadFile("examples/" + name + ".toml"); err == nil {
		return &scenarios.Source{Name: name, Kind: scenarios.SnapshotSource, Text: source.Decode(name, data)}, nil
	}
	if err != nil || src.Kind == scenarios.ModelSource {
		if _, statErr := os.Stat(name + ".toml"); statErr == nil {
			return nil, notAScenario(name, err)
		}
	}
	if errors.Is(err, fs.ErrNotExist) {
		var names []string
		for _, b := range slices.Concat(scenarios.Builtins(), Examples()) {
			names = append(names, b.Name)
		}
		err = fmt.Errorf("%w, and nothing built in has that name%s", err, source.Suggest(name, slices.Values(names)))
	}
	return src, err
}

// notAScenario suggests NAME.toml for a name that is that of nothing, or of a model. cause may be nil.
func notAScenario(name string, cause error) error {
	if cause == nil {
		cause = fmt.Errorf("%s is a model, and needs a network", source.Printable(name))
	}
	return fmt.Errorf("%w; did you mean %s.toml?", cause, source.Printable(name))
}

// begin starts a session on a source that is no snapshot.
func begin(src *scenarios.Source, model *awn.Model) (*Work, error) {
	s, err := src.Scenario(model)
	if err != nil {
		return nil, err
	}
	w := &Work{Session: debug.New(s.Network), Scenario: s}
	if isPipe(src) { // it cannot be read again, but its model can
		w.model = cmp.Or(s.ModelFile, s.ModelName)
	} else {
		w.origin = src.Name
	}
	return w, nil
}

// Beside starts a session on another scenario with the same model. Reload will read that model where it would for w.
func (w *Work) Beside(s *scenarios.Scenario) *Work {
	return &Work{Session: debug.New(s.Network), Scenario: s, model: cmp.Or(w.model, s.ModelFile, s.ModelName), asSaved: w.asSaved}
}

// resume rebuilds the session that a snapshot holds.
func resume(ctx context.Context, src *scenarios.Source, model *awn.Model, progress func(string)) (*Work, error) {
	w, err := decode(ctx, src.Text, model, nil, progress)
	if err != nil {
		return nil, err
	}
	if src.File != nil && !isPipe(src) {
		w.File = src.Name
	}
	w.findModel()
	return w, nil
}

func isPipe(src *scenarios.Source) bool { return src.File != nil && !src.File.Mode().IsRegular() }

// findModel works out where Reload is to find the model of a snapshot that has been opened.
func (w *Work) findModel() {
	s := w.Scenario
	// A snapshot names a built-in model as ModelPath does, so that no file can be meant.
	isBuiltin := scenarios.ModelPath(s.ModelName, "") == s.ModelName && !filepath.IsAbs(s.ModelName)
	if !isBuiltin {
		namedBy := cmp.Or(w.origin, w.File)
		s.ModelFile = source.Absolute(source.Beside(namedBy, s.ModelName, ".awn"))
	}
	if w.origin == "" && w.model == "" {
		w.model = cmp.Or(s.ModelFile, s.ModelName)
	}
}

// using records that a model, unless it is "", has replaced the scenario's own.
func (w *Work) using(model string) *Work {
	if model != "" {
		w.model = scenarios.ModelPath(model, "")
		w.Scenario.ModelName = filepath.ToSlash(model)
		if !filepath.IsAbs(w.model) {
			w.Scenario.ModelName = w.model
		}
		w.Note = strings.TrimSpace(scenarios.ModelNote(model, "") + "\n" + w.Note)
	}
	return w
}

// ModelPath returns the absolute path from which Reload reads the model, or "" if that is built in.
func (w *Work) ModelPath() string {
	if path := cmp.Or(w.model, w.Scenario.ModelFile); filepath.IsAbs(path) {
		return path
	}
	return ""
}
