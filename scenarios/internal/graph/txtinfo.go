package graph

import (
	"iter"
	"net/netip"
	"slices"
	"strings"

	"awndb/awn/source"
)

// lines yields those of a text without the spaces around them, each with its place, which has its line end.
func lines(text source.Span) iter.Seq2[string, source.Span] {
	return func(yield func(string, source.Span) bool) {
		at := text.File.At(text.Start)
		for line := range strings.Lines(text.Text()) {
			at.Start, at.End = at.End, at.End+len(line)
			if !yield(strings.TrimSpace(line), at) {
				return
			}
		}
	}
}

// A txtinfo reads the tables Topology and MID. A blank line ends a table.
type txtinfo struct {
	*reader
	table         string // the one that the line is in, or ""
	ended         string // the one that a blank line has ended
	columns, cost int    // of Topology: how many, and which has the cost, or -1 for the last
}

func (r *reader) readTxtinfo(text source.Span) error {
	t := &txtinfo{reader: r, columns: 3, cost: -1}
	for line, at := range lines(text) {
		if err := t.readLine(line, at); err != nil {
			return err
		}
	}
	if r.format == "" {
		return text.File.At(text.Start).Errorf(`this txtinfo dump has no "Table: Topology"; ask olsrd for /topology or /all`)
	}
	return nil
}

func (t *txtinfo) readLine(line string, at source.Span) error {
	lower, fields := strings.ToLower(line), strings.Fields(line)
	whole := strings.HasSuffix(at.Text(), "\n")
	switch {
	case strings.HasPrefix(lower, "table:"):
		t.table, t.ended = strings.TrimSpace(lower[len("table:"):]), ""
		if t.table == "topology" {
			t.format = "olsrd txtinfo"
		}
	case line == "":
		t.endTable()
	case t.table == "mid" && whole:
		return t.readAliases(line, at)
	case t.table != "topology" && t.ended == "topology":
		t.remarks.add("left out %s after the table", "line")
		t.leaveOut(fields)
	case t.table != "topology":
	case strings.HasPrefix(lower, "dest") && strings.Contains(lower, "hop"):
		t.readHeads(lower)
	case !whole:
		return t.cutOff(fields, at)
	default:
		return t.readRow(fields, at)
	}
	return nil
}

// endTable ends a table at a blank line, unless that comes before its rows.
func (t *txtinfo) endTable() {
	if t.table != "" && (t.table != "topology" || t.parts != nil && len(t.parts.edges) > 0) {
		t.table, t.ended = "", t.table
	}
}

// readHeads counts the words after "Last hop IP", since the tabs may have become spaces.
func (t *txtinfo) readHeads(line string) {
	_, rest, _ := strings.Cut(line, "hop")
	heads := strings.Fields(strings.TrimPrefix(strings.TrimSpace(rest), "ip"))
	if i := slices.IndexFunc(heads, func(h string) bool { return h == "cost" || h == "etx" }); i >= 0 {
		t.columns, t.cost = 2+len(heads), 2+i
	}
}

// readRow reads destination, last hop, qualities, cost, and perhaps more.
func (t *txtinfo) readRow(fields []string, at source.Span) error {
	if len(fields) < t.columns {
		return at.Errorf("found %d columns, want %d, with destination, last hop and cost", len(fields), t.columns)
	}
	column := t.cost
	if column < 0 {
		column = len(fields) - 1
	}
	notQuality := func(field string) bool {
		_, err := parseNumber(field)
		return err != nil
	}
	if slices.ContainsFunc(fields[2:column], notQuality) {
		t.warn(at, "%q is no row of the table, and is left out", source.Clip(strings.Join(fields, " ")))
		t.leaveOut(fields)
		return nil
	}
	return t.addOlsrdLink(at, fields[1], fields[0], fields[column])
}

// addOlsrdLink adds a link of txtinfo or dot_draw, in which an ETX of 0 stands for a broken one.
func (r *reader) addOlsrdLink(at source.Span, from, to, cost string) error {
	if etx, err := parseNumber(cost); err == nil && etx == 0 {
		cost = "INFINITE"
	}
	return r.addLink(r.olsrdListing(), at, from, to, cost)
}

// cutOff leaves out a last row that has no line end. If it is the only one, its routers are all that is known.
func (t *txtinfo) cutOff(fields []string, at source.Span) error {
	t.warn(at, "the last row is left out: it has no line end, so its cost may be cut short; if it is whole, end the line")
	t.remarks.add("left out %s", "unfinished row")
	t.leaveOut(fields)
	if l := t.olsrdListing(); len(l.edges) == 0 && len(fields) >= t.columns {
		l.nodes = append(l.nodes, node{at: at, id: fields[1]}, node{at: at, id: fields[0]})
	}
	return nil
}

// leaveOut notes the names that a line would have as a row.
func (t *txtinfo) leaveOut(fields []string) {
	for _, name := range fields[:min(len(fields), 2)] {
		if len(t.Gone) < MaxNodes {
			t.Gone[name] = true
		}
	}
}

// readAliases reads a router's main address and its others.
func (t *txtinfo) readAliases(line string, at source.Span) error {
	words := slices.DeleteFunc(strings.Fields(strings.ReplaceAll(line, ";", " ")), func(word string) bool {
		_, err := netip.ParseAddr(word)
		return err != nil
	})
	if len(words) < 2 {
		return nil
	}
	return t.addNode(t.olsrdListing(), node{at: at, id: words[0], addresses: words[1:], unlisted: true})
}
