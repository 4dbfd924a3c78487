package snapshots

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"awndb/awn/history"
	"awndb/awn/source"
	"awndb/scenarios/document"
)

// file returns the text of the snapshot, however large.
func (s *Snapshot) file() (*source.File, error) {
	var text strings.Builder
	err := s.write(&text)
	return source.NewFile(s.scenario.Name, text.String()), err
}

// Write writes the snapshot, unless it grows too large to open again.
func (s *Snapshot) Write(w io.Writer) error { return s.write(&limited{w, maxSize}) }

// A limited writer fails once it has been given more than some number of bytes.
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
	b := bufio.NewWriterSize(w, 64<<10) // it keeps the first error
	s.writeHead(b)
	fmt.Fprintf(b, "\nscenario = %s\n", filled)
	for _, m := range s.marks {
		fmt.Fprintf(b, "\n[[mark]]\nname = %s\nbranch = %d\nstep = %d\n", document.Quote(m.Name), m.Branch, m.Step)
		writeOptional(b, "node", m.Node)
		writeOptional(b, "pane", m.Pane)
		writeOptional(b, "row", m.Row)
		writeOptional(b, "note", m.Note)
	}
	for _, stop := range s.stops {
		fmt.Fprintf(b, "\n[[stop]]\nid = %d\ncommand = %s\nenabled = %t\n", stop.id, document.Quote(stop.command), stop.enabled)
	}
	for _, f := range s.scenario.Files {
		name := document.Quote(filepath.Base(f.Name))
		fmt.Fprintf(b, "\n[[model]]\nname = %s\ntext = %s\n", name, document.QuoteLines(f.Text))
	}
	for _, branch := range s.tree.Branches {
		s.writeBranch(b, branch)
	}
	return b.Flush()
}

// writeHead writes the keys that come before the scenario.
func (s *Snapshot) writeHead(w *bufio.Writer) {
	fmt.Fprintf(w, "format = %q\nversion = %d\n", format, version)
	if s.statesRules {
		fmt.Fprintf(w, "rules = %d\n", todaysRules)
	}
	writeOptional(w, "name", s.scenario.Name)
	writeOptional(w, "origin", s.origin)
	writeOptional(w, "origin_model", s.model)
	writeOptional(w, "policy", s.policy.String())
	fmt.Fprintf(w, "branches = %d\n", len(s.tree.Branches))
	fmt.Fprintf(w, "cursor = { branch = %d, step = %d }\n", s.tree.Current.ID, s.tree.Cursor)
	writeOptional(w, "digest", digestOf(s.tree.State.Hash()).String())
}

// writeOptional writes a key with a text, unless that is empty.
func writeOptional(w *bufio.Writer, key, text string) {
	if text != "" {
		fmt.Fprintf(w, "%s = %s\n", key, document.Quote(text))
	}
}

func (s *Snapshot) writeBranch(w *bufio.Writer, b *history.Branch) {
	fmt.Fprintf(w, "\n[[branch]]\nid = %d\n", b.ID)
	if b.Parent != nil {
		fmt.Fprintf(w, "parent = %d\nfork = %d\n", b.Parent.ID, b.Fork)
	}
	writeOptional(w, "note", b.Note)
	fmt.Fprintf(w, "length = %d\nsteps = '''\n", b.Len())
	s.writeSteps(w, b)
	w.WriteString("'''\n")
}

// fewSteps is how many steps by a policy are written out all the same, since that reads better.
const fewSteps = 10

func (s *Snapshot) writeSteps(w *bufio.Writer, b *history.Branch) {
	spelling := newSpeller(s.scenario.Network)
	for _, p := range b.Passages() {
		if p.By != "" && p.To-p.From > fewSteps {
			fmt.Fprintln(w, tallyText(p))
		} else {
			writeOut(w, spelling, b, p)
		}
		if p.State != 0 {
			fmt.Fprintln(w, witnessText(p))
		}
	}
}

// writeOut writes the steps of a passage, one a line.
func writeOut(w *bufio.Writer, spelling speller, b *history.Branch, p history.Passage) {
	var line []byte
	for n := p.From + 1; n <= p.To; n++ {
		line = spelling.write(line[:0], b.Step(n))
		if bytes.Contains(line, []byte(apostrophes)) {
			line = bytes.ReplaceAll(line, []byte(apostrophes), []byte(parted))
		}
		w.Write(line)
		w.WriteByte('\n')
	}
}
