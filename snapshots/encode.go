package snapshots

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/scenarios"
	"awndb/scenarios/document"
)

// A Snapshot is a session at one moment. Any goroutine may write it while the session goes on.
type Snapshot struct {
	scenario      *scenarios.Scenario
	tree          history.Tree
	marks         []debug.Mark
	stops         []savedStop
	policy        debug.Policy
	origin, model string
	modelFile     string // see Work.modelFile
}

type savedStop struct {
	id      int
	enabled bool
	command string
}

// Capture takes a snapshot. It is quick, however long the history.
func (w *Work) Capture() *Snapshot {
	s := &Snapshot{scenario: w.Scenario, tree: w.Tree(), marks: w.Marks, policy: w.Policy, modelFile: w.modelFile()}
	for _, stop := range w.Stops {
		s.stops = append(s.stops, savedStop{stop.ID, !stop.Disabled, w.Describe(stop)})
	}
	return s
}

// CaptureLocal takes a snapshot for this machine only: it also says where Reload finds its files.
func (w *Work) CaptureLocal() *Snapshot {
	s := w.Capture()
	s.origin, s.model = w.origin, w.model
	s.modelFile = "" // those two say where it is
	if s.origin != "" && !scenarios.Known(s.origin) {
		s.origin = source.Absolute(s.origin)
	}
	return s
}

// Save writes the snapshot to a file, all or nothing. It replaces only a snapshot.
// A relative path to the model is written as it leads there from that file.
func (s *Snapshot) Save(path string) error {
	moved, scenario := *s, *s.scenario
	if s.modelFile != "" && !filepath.IsAbs(scenario.ModelName) {
		scenario.ModelName = pathFrom(filepath.Dir(source.Real(path)), s.modelFile)
	}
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

func (s *Snapshot) file() (*source.File, error) {
	var text strings.Builder
	err := s.write(&text)
	return source.NewFile(s.scenario.Name, text.String()), err
}

// Write writes the snapshot, unless it grows too large to open again.
func (s *Snapshot) Write(w io.Writer) error { return s.write(&limited{w, maxSize}) }

type limited struct {
	io.Writer
	left int
}

func (l *limited) Write(p []byte) (int, error) {
	l.left -= len(p)
	if l.left < 0 {
		return 0, source.TooLarge("this session", maxSize)
	}
	return l.Writer.Write(p)
}

func (s *Snapshot) write(w io.Writer) error {
	filled := document.QuoteLines(s.scenario.Filled())
	if len(filled) > maxScenario {
		return source.TooLarge("the scenario with its defaults", maxScenario)
	}
	b := bufio.NewWriterSize(w, 1<<16) // it keeps the first error
	text := func(key, s string) {
		if s != "" {
			fmt.Fprintf(b, "%s = %s\n", key, document.Quote(s))
		}
	}
	fmt.Fprintf(b, "format = %q\nversion = %d\n", format, version)
	text("name", s.scenario.Name)
	text("origin", s.origin)
	text("origin_model", s.model)
	text("policy", s.policy.String())
	fmt.Fprintf(b, "branches = %d\ncursor = { branch = %d, step = %d }\n", len(s.tree.Branches), s.tree.Current.ID, s.tree.Cursor)
	text("digest", s.scenario.Digest(s.tree.State))
	fmt.Fprintf(b, "\nscenario = %s\n", filled)
	for _, m := range s.marks {
		fmt.Fprintf(b, "\n[[mark]]\nname = %s\nbranch = %d\nstep = %d\n", document.Quote(m.Name), m.Branch, m.Step)
		text("node", m.Node)
		text("note", m.Note)
	}
	for _, stop := range s.stops {
		fmt.Fprintf(b, "\n[[stop]]\nid = %d\ncommand = %s\nenabled = %t\n", stop.id, document.Quote(stop.command), stop.enabled)
	}
	for _, f := range s.scenario.Files {
		fmt.Fprintf(b, "\n[[model]]\nname = %s\ntext = %s\n", document.Quote(filepath.Base(f.Name)), document.QuoteLines(f.Text))
	}
	for _, branch := range s.tree.Branches {
		fmt.Fprintf(b, "\n[[branch]]\nid = %d\n", branch.ID)
		if branch.Parent != nil {
			fmt.Fprintf(b, "parent = %d\nfork = %d\n", branch.Parent.ID, branch.Fork)
		}
		text("note", branch.Note)
		fmt.Fprintf(b, "length = %d\nsteps = '''\n", branch.Len())
		s.writeSteps(b, branch)
		b.WriteString("'''\n")
	}
	return b.Flush()
}

// Three apostrophes in a node's name would end the block of steps.
const apostrophes, parted = `''`, `'\'`

// picks holds the last pick of each move, which the next may refer to.
type picks map[awn.Move]value.Value

// swap records a step's pick and returns the one before.
func (p picks) swap(step awn.Step) value.Value {
	if !step.Pick.Defined() {
		return step.Pick
	}
	before := p.last(step.Move)
	step.Proc = 0 // the text leaves it out
	p[step.Move] = step.Pick
	return before
}

func (p picks) last(move awn.Move) value.Value {
	move.Proc = 0
	return p[move]
}

func (s *Snapshot) writeSteps(w *bufio.Writer, b *history.Branch) {
	var line []byte
	previous := picks{}
	for n := b.Fork + 1; n <= b.Len(); n++ {
		step := b.Step(n)
		line = s.scenario.AppendStep(line[:0], step, previous.swap(step))
		if bytes.Contains(line, []byte(apostrophes)) {
			line = bytes.ReplaceAll(line, []byte(apostrophes), []byte(parted))
		}
		w.Write(line)
		w.WriteByte('\n')
	}
}
