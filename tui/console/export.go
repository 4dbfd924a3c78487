package console

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"awndb/awn/memory"
	"awndb/awn/source"
	"awndb/snapshots"
	"awndb/tui/internal/export"
)

// exported is the reply to export. Its warning is no part of its String, which may go into a file.
type exported struct {
	Text
	Warning string `json:"warning,omitempty"`
}

// Warning returns what a reply has to say beside its String, or "".
func Warning(r Reply) string {
	e, _ := r.(exported)
	return e.Warning
}

func (c *call) export() (Reply, error) {
	i := slices.IndexFunc(export.Formats, func(f export.Format) bool { return c.keyword(f.Name) })
	part, err := c.part()
	if err != nil {
		return nil, err
	}
	path, _ := c.file() // it may be left out
	if i < 0 {
		i = slices.IndexFunc(export.Formats, func(f export.Format) bool { return strings.EqualFold(filepath.Ext(path), f.Extension) })
	}
	if i < 0 {
		return nil, errors.New("name a format (mermaid, dot or jsonl), or a file that ends in .mmd, .dot or .jsonl")
	}
	format := export.Formats[i]
	if part.Timed() && !format.Timed {
		return nil, fmt.Errorf("%s draws the state at the cursor, so it takes no times; goto time T leads there", format.Name)
	}

	size := &counter{}
	write := func(w io.Writer) error { return format.Write(io.MultiWriter(size, w), c.Session, part) }
	var reply exported
	if path == "" {
		reply.Text.Text, err = inMemory(write)
	} else {
		reply.Text.Text, err = "wrote "+path, c.writeExport(path, format, write)
	}
	if format.Limit > 0 && size.characters > format.Limit {
		reply.Warning = fmt.Sprintf("warning: this has %d characters, and by default Mermaid refuses more than %d; "+
			"export a part, as in export mermaid from 0 to %d, or nodes %s",
			size.characters, format.Limit, c.Branch().Time(c.Branch().Len())*format.Limit/size.characters/2, c.someNodes())
	}
	return reply, err
}

func (c *Console) someNodes() string {
	return strings.Join(c.nodeWords()[:min(len(c.Net.Nodes), 3)], ",")
}

// A counter counts the characters written to it.
type counter struct{ characters int }

func (c *counter) Write(p []byte) (int, error) {
	for _, b := range p {
		if utf8.RuneStart(b) {
			c.characters++
		}
	}
	return len(p), nil
}

// inMemory returns what write writes, if there is room for that.
func inMemory(write func(io.Writer) error) (string, error) {
	var text boundedText
	if err := write(&text); err != nil {
		return "", fmt.Errorf("%w; export to a FILE, which takes none", err)
	}
	return strings.TrimSpace(text.text.String()), nil
}

type boundedText struct{ text strings.Builder }

func (b *boundedText) Write(p []byte) (int, error) {
	const copies = 6 // made while it grows, and on its way to the user
	if size := b.text.Len() + len(p); size > b.text.Cap() {
		if err := memory.Claim(uint64(copies * size)); err != nil {
			return 0, err
		}
	}
	return b.text.Write(p)
}

func (c *Console) writeExport(path string, format export.Format, write func(io.Writer) error) error {
	ours := func(path string) bool { return format.Start.Match(source.Head(path, 100)) }
	if err := c.mayWrite(path, ours); err != nil {
		return err
	}
	return snapshots.WriteFile(path, "a "+format.Name+" export", ours, write)
}

const nodeName = `(?:"(?:[^"\\]|\\.)*"|[^ ,"]+)`

// narrowing is one of the words that choose a part, with its argument.
const narrowing = `(?i:(from|to) +(-?\d+)|(nodes) +(` + nodeName + `(?: *, *` + nodeName + `)*))`

var (
	leadingNarrowing  = regexp.MustCompile(`^` + narrowing + `(?: +|$)`)
	trailingNarrowing = regexp.MustCompile(` ` + narrowing + `$`)
	nodeInList        = regexp.MustCompile(nodeName)
)

// part takes "from T", "to T" and "nodes A,B", before or after the name of a file.
func (c *call) part() (export.Part, error) {
	part := export.Part{To: math.MaxInt}
	for {
		words := leadingNarrowing.FindStringSubmatch(c.rest)
		if words != nil {
			c.rest = c.rest[len(words[0]):]
		} else if words = trailingNarrowing.FindStringSubmatch(c.rest); words != nil {
			c.rest = strings.TrimSpace(strings.TrimSuffix(c.rest, words[0]))
		} else {
			break
		}
		var err error
		switch strings.ToLower(words[1]) {
		case "from":
			part.From, err = parseNumber(words[2], 0)
		case "to":
			part.To, err = parseNumber(words[2], 0)
		default:
			part.Nodes, err = c.nodeSet(words[4])
		}
		if err != nil {
			return part, err
		}
	}
	switch end := c.Branch().Time(c.Branch().Len()); {
	case part.From > part.To:
		return part, errors.New("from comes after to")
	case part.From > end:
		return part, fmt.Errorf("this branch ends at time %d", end)
	}
	return part, nil
}

// nodeSet reads names with commas between them.
func (c *Console) nodeSet(list string) (map[int]bool, error) {
	set := map[int]bool{}
	for _, word := range nodeInList.FindAllString(list, -1) {
		name, _ := source.CutWord(word)
		node, err := c.Net.Node(name)
		if err != nil {
			return nil, err
		}
		set[node] = true
	}
	return set, nil
}
