package scenarios

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/scenarios/internal/graph"
)

// A Kind says what a source is.
type Kind uint8

// The kinds of source.
const (
	ScenarioSource Kind = iota
	DumpSource
	FormulaSource // such as grid:3x3
	SnapshotSource
	ModelSource // a file or a folder; see OpenModel
)

// A Source is what a user has named to be opened.
type Source struct {
	Name string
	Kind Kind
	Text *source.File // nil for a formula or a model
	File os.FileInfo  // of the file or pipe that the text came from, or nil
}

// MaxSnapshot is the size of the largest snapshot, in bytes.
const MaxSnapshot = 512 << 20

// Read finds what a name stands for, reads it, and tells its kind. A file goes before
// a built-in scenario or a formula. It is read only once, so it may be a pipe.
func Read(name string) (*Source, error) {
	info, err := os.Stat(name)
	isFolder := err == nil && info.IsDir()
	isFile := err == nil && !isFolder
	switch {
	case strings.EqualFold(filepath.Ext(name), ".awn"):
		return &Source{Name: name, Kind: ModelSource}, nil
	case isFile:
		return readFile(name, info)
	case builtin(name) != nil:
		return &Source{Name: name, Kind: ScenarioSource, Text: builtin(name)}, nil
	case graph.IsFormula(name):
		return &Source{Name: name, Kind: FormulaSource}, nil
	case isFolder || namesOnlyModel(name):
		return &Source{Name: name, Kind: ModelSource}, nil
	}
	return nil, source.PathError(name, err)
}

// readFile tells a snapshot by its head, since that may be larger than anything else.
func readFile(name string, info os.FileInfo) (*Source, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, source.PathError(name, err)
	}
	defer f.Close()
	in := bufio.NewReaderSize(f, headSize)
	head, err := in.Peek(headSize)
	if err != nil && err != io.EOF {
		return nil, source.PathError(name, err)
	}

	s := &Source{Name: name, File: info}
	if beginsSnapshot(head) {
		s.Kind = SnapshotSource
		s.Text, err = source.ReadFrom(name, in, MaxSnapshot)
		return s, err
	}
	s.Text, err = source.ReadFrom(name, in, graph.MaxDump)
	switch {
	case err != nil && info.Size() > graph.MaxDump:
		return nil, fmt.Errorf("%w for a dump, and %d MiB for a scenario", err, source.MaxText>>20)
	case err != nil:
		return nil, err
	case strings.TrimSpace(s.Text.Text) == "":
		return nil, s.Text.At(0).Errorf("this file is empty; want a scenario, a dump or a snapshot")
	case graph.IsDump(s.Text):
		s.Kind = DumpSource
	}
	return s, nil
}

// headSize is the number of bytes within which a snapshot says that it is one.
const headSize = 16 << 10

// Only comments and other keys may come before the format: a text that quotes a snapshot is none.
var snapshotMarker = regexp.MustCompile(`(?i)^(?:\s*(?:#|\w+[ \t]*=).*\n)*\s*["']?format["']?\s*=\s*["']awndb snapshot["']`)

func beginsSnapshot(head []byte) bool {
	return snapshotMarker.MatchString(source.Decode("", head).Text)
}

// IsSnapshot reports whether the file at a path begins as a snapshot does. It reads no more than that.
func IsSnapshot(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() { // reading a pipe would use it up
		return false
	}
	return beginsSnapshot(source.Head(path, headSize))
}

// Scenario makes a network of a scenario, a dump or a formula. If model is
// not nil, it replaces the model that the scenario names.
func (s *Source) Scenario(model *awn.Model) (*Scenario, error) {
	switch {
	case s.Kind == ModelSource:
		return nil, fmt.Errorf("%s is a model, and needs a network: name it in a scenario, or try line:3 --model %[1]s", s.Name)
	case s.Kind == SnapshotSource:
		return nil, fmt.Errorf("%s is a snapshot; want a scenario, a dump or a formula", source.Printable(s.Name))
	case s.Kind == FormulaSource:
		return s.generated(model)
	case s.Kind == DumpSource:
		return s.dumped("", model)
	case s.File == nil:
		return Parse(s.Text, "", model)
	}
	return parseAt(s.Text, s.Name, model)
}

func (s *Source) generated(model *awn.Model) (*Scenario, error) {
	g, err := graph.Generate(s.Name)
	if err != nil {
		return nil, err
	}
	scenario := &Scenario{Name: s.Name, ModelName: "olsr", graph: g}
	return scenario.start(model)
}

// dumped makes a network of a routing domain of a dump: of the first, if domain is "".
func (s *Source) dumped(domain string, model *awn.Model) (*Scenario, error) {
	dump, err := graph.Read(s.Text, domain)
	if err != nil {
		return nil, err
	}
	scenario := &Scenario{Name: stem(s.Name), ModelName: "olsr", graph: dump.Graph, Note: dump.Note}
	scenario.warn(dump.Warnings...)
	return scenario.start(model)
}
