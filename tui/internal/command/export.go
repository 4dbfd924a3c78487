package command

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"awndb/awn/source"
	"awndb/snapshots"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/export"
)

func exportEntries() []Entry {
	return []Entry{{
		Name: "export", Args: "[mermaid | dot | jsonl] [from T] [to T] [nodes NODE,NODE] [FILE]",
		Summary: "writes the branch's messages (mermaid), the network (dot) or the branch's steps (jsonl), " +
			"perhaps of some times and nodes only",
		Reply:    `{"text", "warning"}`,
		parse:    parseExport,
		complete: completeExport,
	}}
}

// Export writes the session for another program.
type Export struct {
	Format   *export.Format
	From, To int    // the times, both included
	Nodes    []Node // nil for all
	Path     string // if it is "", the reply has the text
}

func parseExport(p *parser) (Command, error) {
	e := Export{From: export.Whole.From, To: export.Whole.To}
	for _, f := range export.Formats {
		if p.keyword(f.Name) {
			e.Format = f
			break
		}
	}
	for words := p.narrowing(); words != nil; words = p.narrowing() {
		if err := e.narrow(p, words); err != nil {
			return nil, err
		}
	}
	if e.From > e.To {
		return nil, errors.New("from comes after to")
	}
	e.Path = p.path()
	if e.Format != nil {
		return e, nil
	}
	var err error
	e.Format, err = formatOf(e.Path)
	return e, err
}

// formatOf finds a format by the extension of a file.
func formatOf(path string) (*export.Format, error) {
	var names, extensions []string
	for _, f := range export.Formats {
		if strings.EqualFold(filepath.Ext(path), f.Extension) {
			return f, nil
		}
		names = append(names, f.Name)
		extensions = append(extensions, f.Extension)
	}
	return nil, fmt.Errorf("name a format (%s), or a file that ends in %s", inWords(names, "or"), inWords(extensions, "or"))
}

// inWords writes some words, at least one, as in "a, b or c".
func inWords(words []string, conjunction string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}

const (
	nodeSyntax      = `(?:"(?:[^"\\]|\\.)*"|[^ ,"]+)`
	narrowingSyntax = `(?i:(from|to) +(-?\d+)|nodes +(` + nodeSyntax + `(?: *, *` + nodeSyntax + `)*))`
)

var (
	leadingNarrowing  = regexp.MustCompile(`^` + narrowingSyntax + `(?: +|$)`)
	trailingNarrowing = regexp.MustCompile(` ` + narrowingSyntax + `$`)
	nodeInList        = regexp.MustCompile(nodeSyntax)
)

// narrowing takes "from T", "to T" or "nodes A,B", before or after the name of a file.
// It returns the parts that narrowingSyntax captures, or nil.
func (p *parser) narrowing() []string {
	if match := leadingNarrowing.FindStringSubmatch(p.rest); match != nil {
		p.rest = p.rest[len(match[0]):]
		return match[1:]
	}
	if match := trailingNarrowing.FindStringSubmatch(p.rest); match != nil {
		p.rest = strings.TrimSpace(strings.TrimSuffix(p.rest, match[0]))
		return match[1:]
	}
	return nil
}

func (e *Export) narrow(p *parser, words []string) (err error) {
	bound, time, nodes := strings.ToLower(words[0]), words[1], words[2]
	switch bound {
	case "from":
		e.From, err = parseNumber(time, 0)
	case "to":
		e.To, err = parseNumber(time, 0)
	default:
		e.Nodes, err = p.nodeList(nodes)
	}
	return err
}

// nodeList reads names with commas between them.
func (p *parser) nodeList(list string) (nodes []Node, err error) {
	for _, word := range nodeInList.FindAllString(list, -1) {
		name, _ := source.CutWord(word)
		node, err := p.nodeCalled(name)
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, node)
	}
	return nodes, nil
}

func (e Export) String() string {
	var nodes []string
	for _, node := range e.Nodes {
		nodes = append(nodes, node.String())
	}
	return line("export", e.Format.Name,
		setting("from", export.Whole.From, e.From), setting("to", export.Whole.To, e.To),
		when(nodes != nil, "nodes "+strings.Join(nodes, ",")), fileWord(e.Path))
}

// setting writes a word with its number, unless that is the usual one.
func setting(key string, usual, n int) string { return when(n != usual, fmt.Sprint(key, " ", n)) }

func (e Export) part() export.Part {
	part := export.Part{From: e.From, To: e.To}
	if e.Nodes != nil {
		part.Nodes = map[int]bool{}
	}
	for _, node := range e.Nodes {
		part.Nodes[node.Index()] = true
	}
	return part
}

func (e Export) run(c *call) (Outcome, error) {
	part := e.part()
	if _, _, err := AtTime(e.From).find(c); err != nil {
		return Outcome{}, err
	}
	if part.Timed() && !e.Format.Timed {
		return Outcome{}, fmt.Errorf("%s draws the state at the cursor, so it takes no times; goto time T leads there", e.Format.Name)
	}

	var size counter
	var faults []describe.Fault
	text, err := e.deliver(c, func(w io.Writer) (err error) {
		faults, err = e.Format.Write(io.MultiWriter(&size, w), c.view, part)
		return err
	})
	if err != nil {
		return Outcome{}, err
	}
	warning := e.tooLong(c, size.characters)
	for _, fault := range faults {
		warning = describe.Lines(warning, "warning: "+fault.Err.Error())
	}
	return Outcome{Reply: exported{Text{text}, warning}, Warning: warning, Wrote: Written{Path: e.Path}}, nil
}

// deliver has the export written to its file or to memory, and returns the text of the reply.
func (e Export) deliver(c *call, write func(io.Writer) error) (string, error) {
	if e.Path == "" {
		return inMemory(write)
	}
	ours := func(path string) bool { return e.Format.Start.Match(source.Head(path, 100)) }
	if err := c.mayWrite(e.Path, ours); err != nil {
		return "", err
	}
	return "wrote " + e.Path, snapshots.WriteFile(e.Path, "a "+e.Format.Name+" export", ours, write)
}

// tooLong warns of an export that its readers will refuse, and suggests a part that they would take.
func (e Export) tooLong(c *call, characters int) string {
	limit := e.Format.Limit
	if limit == 0 || characters <= limit {
		return ""
	}
	b := c.view.Branch()
	timeThatFits := b.Time(b.Len()) * limit / characters / 2
	nodes := nodeWords(c.net)
	return fmt.Sprintf("warning: this has %d characters, and by default Mermaid refuses more than %d; "+
		"export a part, as in export mermaid from 0 to %d, or nodes %s",
		characters, limit, timeThatFits, strings.Join(nodes[:min(len(nodes), 3)], ","))
}

// exported is the reply to export. Its warning is no part of its String, which may go into a file.
type exported struct {
	Text
	Warning string `json:"warning,omitempty"`
}
