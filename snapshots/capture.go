package snapshots

import (
	"path/filepath"
	"strings"

	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/source"
	"awndb/scenarios"
)

// A Snapshot is a session at one moment. Any goroutine may write it while the session goes on.
type Snapshot struct {
	scenario      *scenarios.Scenario
	tree          history.Tree
	marks         []debug.Mark
	stops         []savedStop
	policy        debug.Policy
	origin, model string
	modelFile     string // see Work.ModelPath
	statesRules   bool   // see rules.go
}

type savedStop struct {
	id      int
	enabled bool
	command string
}

// Capture takes a snapshot. It is quick, however long the history.
func (w *Work) Capture() *Snapshot {
	s := &Snapshot{scenario: w.Scenario, tree: w.Tree(), marks: w.Marks, policy: w.Policy, modelFile: w.ModelPath()}
	s.statesRules = w.needsTodaysRules()
	for _, stop := range w.Stops {
		s.stops = append(s.stops, savedStop{id: stop.ID, enabled: !stop.Disabled, command: w.Describe(stop)})
	}
	return s
}

// CaptureLocal takes a snapshot for this machine only: it also says where Reload finds its files.
func (w *Work) CaptureLocal() *Snapshot {
	s := w.Capture()
	s.origin = w.origin
	s.model = w.model
	s.modelFile = "" // those two say where it is
	if s.origin != "" && !scenarios.Known(s.origin) {
		s.origin = source.Absolute(s.origin)
	}
	return s
}

// Save writes the snapshot to a file, all or nothing. It replaces only a snapshot.
// A relative path to the model is written as it leads there from that file.
func (s *Snapshot) Save(path string) error {
	scenario := *s.scenario // a copy, since the session goes on using its own
	if s.modelFile != "" && !filepath.IsAbs(scenario.ModelName) {
		scenario.ModelName = pathFrom(filepath.Dir(source.Real(path)), s.modelFile)
	}
	moved := *s
	moved.scenario = &scenario
	return WriteFile(path, "a snapshot", IsSnapshot, moved.Write)
}

// pathFrom returns the way from a folder to a model, in a form that is no built-in model's name.
func pathFrom(dir, model string) string {
	path, err := filepath.Rel(dir, model)
	if err != nil { // it is on another drive
		return filepath.ToSlash(model)
	}
	path = filepath.ToSlash(path)
	if !strings.ContainsAny(path, "./") {
		return "./" + path
	}
	return path
}
