package graph

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"awndb/awn/source"
)

// MaxDump is the limit on the bytes of a dump.
const MaxDump = 64 << 20

// A Dump is the network that a router or a map has described.
type Dump struct {
	*Graph
	Note     string          // one line on what was merged, scaled or left out
	Warnings []string        // what may have been lost or misread
	Gone     map[string]bool // names in the parts that were left out
}

// A reader collects the graphs of a dump as they are listed. They become a
// network only at the end, when all addresses and all costs are known.
type reader struct {
	Dump
	format   string
	listings []*listing
	parts    *listing // the one of them that olsrd wrote
	entries  int      // in all of those
	remarks  tally
}

var (
	httpHeader = regexp.MustCompile(`^(?:HTTP/\d.*\n(?:.+\n)*\n)*`) // olsrd's plugins send one unless told not to
	dumpStart  = regexp.MustCompile(`(?mi)^[ \t]*(?:table:|digraph\b|(?:\[\s*)?\{\s*["'}])`)
	tomlStart  = regexp.MustCompile(`(?m)^[ \t]*(?:\[|[^#\s]+[ \t]*=)`)
)

// body returns a dump without what came before it: an HTTP header, a shell's
// prompt, telnet's greeting. It is nowhere if the file is no dump.
func body(file *source.File) source.Span {
	head := file.Text[:min(len(file.Text), 8192)]
	header := len(httpHeader.FindString(head))
	start := dumpStart.FindStringIndex(head[header:])
	if start == nil || tomlStart.MatchString(head[header:][:start[0]]) {
		return source.Span{}
	}
	return source.Span{File: file, Start: header + start[0], End: len(file.Text)}
}

// IsDump reports whether a file is meant as a dump rather than as TOML.
func IsDump(file *source.File) bool {
	return body(file).File != nil || strings.HasPrefix(file.Text, "HTTP/") || strings.HasPrefix(strings.TrimSpace(file.Text), "{")
}

// Read reads a dump. If it has several routing domains, domain names the one to read, or is "" for the first.
func Read(file *source.File, domain string) (*Dump, error) {
	r := &reader{Dump: Dump{Graph: New(), Gone: map[string]bool{}}}
	if err := r.read(file); err != nil {
		return nil, err
	}
	if err := r.chooseDomain(domain); err != nil {
		return nil, source.PathError(file.Name, err)
	}
	if err := r.build(); err != nil {
		return nil, err
	}
	if len(r.Nodes) == 0 {
		return nil, file.At(0).Errorf("this %s dump lists no routers", r.format)
	}
	r.Note = fmt.Sprintf("%s: %s, %s%s", r.format, source.Count(len(r.Nodes), "router"), source.Count(r.pairs, "linked pair"), r.remarks)
	return &r.Dump, nil
}

func (r *reader) read(file *source.File) error {
	text := body(file)
	if text.File == nil {
		return file.At(0).Errorf("not a network dump; want NetJSON, a Freifunk map, or the output of olsrd's jsoninfo, txtinfo or dot_draw")
	}
	switch strings.TrimSpace(text.Text())[0] {
	case '[', '{':
		return r.readJSON(text)
	case 'd', 'D':
		return r.readDot(text)
	}
	return r.readTxtinfo(text)
}

// warn adds a warning about a place, unless there are many already.
func (r *reader) warn(at source.Span, format string, args ...any) {
	const most = 10
	switch {
	case len(r.Warnings) < most:
		place := fmt.Sprintf("%s:%d: ", source.Printable(at.File.Name), at.Line())
		r.Warnings = append(r.Warnings, place+fmt.Sprintf(format, args...))
	case len(r.Warnings) == most:
		r.Warnings = append(r.Warnings, "and more like these")
	}
}

// A tally counts remarks.
type tally []remark

// A remark is a format with one %s, for a count of things.
type remark struct {
	format, thing string
	n             int
}

func (t *tally) add(format, thing string) {
	i := slices.IndexFunc(*t, func(r remark) bool { return r.format == format && r.thing == thing })
	if i < 0 {
		i = len(*t)
		*t = append(*t, remark{format: format, thing: thing})
	}
	(*t)[i].n++
}

// say adds a remark that counts nothing.
func (t *tally) say(text string) { *t = append(*t, remark{format: text}) }

func (t tally) String() (s string) {
	for _, r := range t {
		if r.thing == "" {
			s += "; " + r.format
		} else {
			s += "; " + fmt.Sprintf(r.format, source.Count(r.n, r.thing))
		}
	}
	return s
}
