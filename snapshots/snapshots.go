// Package snapshots saves a session as one TOML file and opens it again.
// It holds the example snapshots.
package snapshots

import (
	"bufio"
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
	Note     string // on what Reload has read, and what that has changed for the steps and stops
	File     string // the snapshot that it was opened from, if that is a file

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
	return beginsSnapshot(source.Head(path, headSize))
}

// headSize is the number of bytes within which a snapshot says that it is one.
const headSize = 16 << 10

func beginsSnapshot(head []byte) bool { return marker.MatchString(source.Decode("", head).Text) }

// Open opens a snapshot, a scenario or a dump, or a built-in one by its name.
// It reads a file once, so that may be a pipe.
func Open(ctx context.Context, name string, opts Options) (w *Work, err error) {
	var model *awn.Model
	if opts.Model != "" {
		if model, err = scenarios.OpenModel(opts.Model, ""); err != nil {
			return nil, err
		}
	}
	snapshot, scenario, err := load(name, model)
	if err != nil {
		return nil, err
	}
	if snapshot == nil {
		w = &Work{Session: debug.New(scenario.Network), Scenario: scenario, origin: name}
		if isPipe(name) { // it cannot be read again, but its model can
			w.origin, w.model = "", cmp.Or(scenario.ModelFile, scenario.ModelName)
		}
		return w.using(opts.Model), nil
	}
	if w, err = decode(ctx, snapshot, model, nil, opts.Progress); err != nil {
		return nil, err
	}
	if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
		w.File = name
	}
	w.findModel()
	return w.using(opts.Model), nil
}

// findModel works out where Reload is to find the model of a snapshot that has been opened.
func (w *Work) findModel() {
	s := w.Scenario
	if builtIn := !filepath.IsAbs(scenarios.ModelPath(s.ModelName, "")); !builtIn {
		s.ModelFile = source.Absolute(source.Beside(cmp.Or(w.origin, w.File), s.ModelName, ".awn"))
	}
	if w.origin == "" && w.model == "" {
		w.model = cmp.Or(s.ModelFile, s.ModelName)
	}
}

func isPipe(name string) bool {
	info, err := os.Stat(name)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// load returns the text of a snapshot, or else a scenario.
func load(name string, model *awn.Model) (*source.File, *scenarios.Scenario, error) {
	info, err := os.Stat(name)
	if err != nil || info.IsDir() || scenarios.IsModel(name) {
		return loadBuiltin(name, model)
	}
	f, err := os.Open(name)
	if err != nil {
		return nil, nil, source.PathError(name, err)
	}
	defer f.Close()
	in := bufio.NewReaderSize(f, headSize)
	head, err := in.Peek(headSize)
	if err != nil && err != io.EOF {
		return nil, nil, source.PathError(name, err)
	}
	if beginsSnapshot(head) {
		file, err := source.ReadFrom(name, in, maxSize)
		return file, nil, err
	}
	s, err := scenarios.Read(name, in, model)
	return nil, s, err
}

// loadBuiltin is load for a name that is not that of a file to read.
func loadBuiltin(name string, model *awn.Model) (*source.File, *scenarios.Scenario, error) {
	if data, err := examples.ReadFile("examples/" + name + ".toml"); err == nil {
		return source.Decode(name, data), nil, nil
	}
	s, err := scenarios.Open(name, model)
	if errors.Is(err, fs.ErrNotExist) {
		var names []string
		for _, b := range slices.Concat(scenarios.Builtins(), Examples()) {
			names = append(names, b.Name)
		}
		err = fmt.Errorf("%w, and nothing built in has that name%s", err, source.Suggest(name, slices.Values(names)))
	}
	return nil, s, err
}

// using records that a model, unless it is "", has replaced the scenario's own.
func (w *Work) using(model string) *Work {
	if model != "" {
		w.model, w.Scenario.ModelName = scenarios.ModelPath(model, ""), filepath.ToSlash(model)
	}
	return w
}

// modelFile returns the absolute path of the model, or "" if it is built in.
func (w *Work) modelFile() string {
	if path := cmp.Or(w.model, w.Scenario.ModelFile); filepath.IsAbs(path) {
		return path
	}
	return ""
}
