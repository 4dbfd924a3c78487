package graph

import (
	"fmt"
	"regexp"
	"strings"

	"awndb/awn/source"
)

// A dump is read in four steps.
//
//  1. The reader of its format copies each graph in it to a listing, with names and
//     costs as they are written (search.go, txtinfo.go, dot.go).
//  2. If the graphs are for several metrics, those of one are kept (domain.go).
//  3. The names that stand for the same router are found (identity.go).
//  4. The costs become whole numbers (cost.go), and the listings one network (build.go).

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
	ofOlsrd  *listing // the one of them that olsrd wrote, or nil
	entries  int      // the nodes and edges in all listings
	remarks  tally    // for the Note
}

var (
	httpHeader = regexp.MustCompile(`^(?:HTTP/\d.*\n(?:.+\n)*\n)*`) // olsrd's plugins send one unless told not to
	dumpStart  = regexp.MustCompile(`(?mi)^[ \t]*(?:table:|digraph\b|(?:\[\s*)?\{\s*["'}])`)
	tomlStart  = regexp.MustCompile(`(?m)^[ \t]*(?:\[|[^#\s]+[ \t]*=)`)
)

// body returns a dump without what came before it: an HTTP header, a shell's
// prompt, telnet's greeting. It returns the zero Span if the file is no dump.
func body(file *source.File) source.Span {
	const searched = 8192 // the bytes within which a dump must start
	head := file.Text[:min(len(file.Text), searched)]
	header := httpHeader.FindString(head)
	rest := head[len(header):]
	match := dumpStart.FindStringIndex(rest)
	if match == nil {
		return source.Span{}
	}
	preamble := rest[:match[0]]
	if tomlStart.MatchString(preamble) {
		return source.Span{}
	}
	return source.Span{File: file, Start: len(header) + len(preamble), End: len(file.Text)}
}

// IsDump reports whether a file is meant as a dump rather than as TOML.
func IsDump(file *source.File) bool {
	return body(file).File != nil ||
		strings.HasPrefix(file.Text, "HTTP/") ||
		strings.HasPrefix(strings.TrimSpace(file.Text), "{")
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
	routers := source.Count(len(r.Nodes), "router")
	pairs := source.Count(r.pairs, "linked pair")
	r.Note = fmt.Sprintf("%s: %s, %s%s", r.format, routers, pairs, r.remarks)
	return &r.Dump, nil
}

// read fills the listings. The first character of the dump tells its format.
func (r *reader) read(file *source.File) error {
	text := body(file)
	if text.File == nil {
		return file.At(0).Errorf("not a network dump; want NetJSON, a Freifunk map, " +
			"or the output of olsrd's jsoninfo, txtinfo or dot_draw")
	}
	switch strings.TrimSpace(text.Text())[0] {
	case '[', '{':
		return r.readJSON(text)
	case 'd', 'D': // digraph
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
