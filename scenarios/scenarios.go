// Package scenarios turns a TOML file, a network dump or a formula such as
// grid:3x3 into a network that is ready to run. It holds the built-in scenarios.
package scenarios

import (
	"embed"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/scenarios/document"
	"awndb/scenarios/internal/graph"
)

//go:embed builtin models starter
var embedded embed.FS

// Formulas says how generated networks are written.
const Formulas = graph.Formulas

// A Scenario is a network with the description that it was made from.
type Scenario struct {
	*awn.Network
	Name    string // as people know it: without folder or extension
	Title   string
	Note    string // what reading has merged, dropped or scaled
	Warning string // what it may have lost or misread

	ModelName string // as the scenario gives it
	ModelFile string // where that was found, from any folder; "" for a built-in model

	graph      *graph.Graph
	setup      awn.Setup
	tabled     map[int]bool // the nodes that have a table of their own
	commonRuns awn.Given    // the composition of the others
}

// A Builtin names a scenario or snapshot that needs no file.
type Builtin struct {
	Name, Title string
	Model       string // the built-in model that it runs
}

// builtinNames are the files in the folder builtin, in the order in which they are offered.
var builtinNames = []string{
	"figure1", "figure2", "figure3", "figure3-rfc", "square-rfc",
	"triangle", "one-way-link", "link-break", "short-hold", "reboot",
	"aodv-route", "aodv-reply", "aodv-hub", "aodv-detour", "aodv-loop", "aodv-self-entry",
	"election", "discovery",
}

// Builtins lists the built-in scenarios.
func Builtins() (list []Builtin) {
	for _, name := range builtinNames {
		doc, _ := document.Parse(builtin(name)) // a test opens them all
		top := doc.Table(keys...)
		model := strings.TrimPrefix(top.Get("model").String("olsr"), BuiltinPrefix)
		list = append(list, Builtin{Name: name, Title: top.Get("title").String(""), Model: model})
	}
	return list
}

// builtin returns the text of a built-in scenario, or nil if there is none of that name.
func builtin(name string) *source.File {
	data, err := embedded.ReadFile("builtin/" + name + ".toml")
	if err != nil {
		return nil
	}
	return source.Decode(name, data)
}

// Known reports whether Open takes a name for something other than a file.
func Known(name string) bool {
	info, err := os.Stat(name)
	isFile := err == nil && !info.IsDir()
	return !isFile && (builtin(name) != nil || graph.IsFormula(name))
}

// Open reads a file or, if there is none of that name, a built-in scenario or a
// formula. If model is not nil, it replaces the model that the scenario names.
func Open(name string, model *awn.Model) (*Scenario, error) {
	s, err := Read(name)
	if err != nil {
		return nil, err
	}
	return s.Scenario(model)
}

// OpenDomain is Open for one routing domain of a dump that has several.
func OpenDomain(name, domain string) (*Scenario, error) {
	s, err := Read(name)
	switch {
	case err != nil:
		return nil, err
	case domain == "":
		return s.Scenario(nil)
	case s.Kind != DumpSource:
		return nil, fmt.Errorf("%s is not a network dump, so it has no domains", source.Printable(name))
	}
	return s.dumped(domain, nil)
}

// warn adds lines to the Warning, up to as many as anyone reads.
func (s *Scenario) warn(lines ...string) {
	const most = 20
	for _, line := range lines {
		further := strings.Count(s.Warning, "\n") // lines after the first
		switch {
		case s.Warning == "":
			s.Warning = "warning: " + line
		case further < most:
			s.Warning += "\nwarning: " + line
		case further == most:
			s.Warning += "\nand more warnings"
		}
	}
}

// stem returns the name of a file without folder or extension.
func stem(path string) string {
	return source.Printable(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
}

// timings are the keys of [timing]. A broadcast, a groupcast and a unicast take at least
// LB, LG and LU ticks, and up to DB, DG and DU more.
var timings = []string{"LB", "DB", "LG", "DG", "LU", "DU"}

// start builds the network, with the built-in OLSR if model is nil.
func (s *Scenario) start(model *awn.Model) (_ *Scenario, err error) {
	if model == nil {
		model, err = OpenModel("olsr", "")
		if err != nil {
			return nil, err
		}
	}
	if s.setup.Timing == nil {
		s.setup.Timing = map[string]int64{}
		for _, name := range timings {
			s.setup.Timing[name] = 1
		}
	}
	s.setup.Nodes = s.graph.Nodes
	s.setup.Aliases = s.graph.Aliases
	s.setup.Links = s.graph.Links
	s.setup.ImpliedViews = impliedViews(model)
	s.Network, err = awn.NewNetwork(model, s.setup)
	if err != nil {
		return nil, err
	}
	if err := model.ViewErrors(); err != nil {
		s.warn(err.Error())
	}
	s.noteMovedDefaults()
	return s, nil
}

// noteMovedDefaults adds to the Note the defaults that the scenario's values have moved.
func (s *Scenario) noteMovedDefaults() {
	const most = 20
	moved := s.MovedDefaults()
	if len(moved) > most {
		moved = append(moved[:most], fmt.Sprintf("and %d more", len(moved)-most))
	}
	if moved != nil {
		s.Note = strings.TrimSpace(s.Note + "\nthe given values have moved these defaults, to fit the constraints: " + strings.Join(moved, "; "))
	}
}
