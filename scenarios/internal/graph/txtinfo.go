package graph

import (
	"iter"
	"net/netip"
	"slices"
	"strings"

	"awndb/awn/source"
)

// lines yields the lines of a text, each with its place. A line comes without
// the spaces around it, while its place includes them and the line end.
func lines(text source.Span) iter.Seq2[string, source.Span] {
	return func(yield func(string, source.Span) bool) {
		at := text.File.At(text.Start)
		for line := range strings.Lines(text.Text()) {
			at.Start = at.End
			at.End += len(line)
			if !yield(strings.TrimSpace(line), at) {
				return
			}
		}
	}
}

// A txtinfo reads the tables Topology and MID. A blank line ends a table.
//
//	Table: Topology
//	Dest. IP  Last hop IP  LQ     NLQ    Cost
//	10.0.0.2  10.0.0.1     1.000  0.500  2.000
type txtinfo struct {
	*reader
	table      string // the one that the line is in, or ""
	ended      string // the one that a blank line has ended
	columns    int    // how many a row of Topology must have
	costColumn int    // which of them has the cost, or lastColumn
}

const (
	addressColumns = 2 // a row starts with its destination and its last hop
	lastColumn     = -1
)

func (r *reader) readTxtinfo(text source.Span) error {
	t := &txtinfo{reader: r, columns: addressColumns + 1, costColumn: lastColumn}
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
	lower := strings.ToLower(line)
	fields := strings.Fields(line)
	whole := strings.HasSuffix(at.Text(), "\n")
	switch {
	case strings.HasPrefix(lower, "table:"):
		t.startTable(strings.TrimSpace(lower[len("table:"):]))
	case line == "":
		t.endTable()
	case t.table == "mid" && whole:
		return t.readAliases(line, at)
	case t.table != "topology" && t.ended == "topology":
		t.remarks.add("left out %s after the table", "line")
		t.leaveOut(fields)
	case t.table != "topology": // of no interest
	case strings.HasPrefix(lower, "dest") && strings.Contains(lower, "hop"):
		t.readHeads(lower)
	case !whole:
		return t.cutOff(fields, at)
	default:
		return t.readRow(fields, at)
	}
	return nil
}

func (t *txtinfo) startTable(name string) {
	t.table = name
	t.ended = ""
	if name == "topology" {
		t.format = "olsrd txtinfo"
	}
}

// endTable ends a table at a blank line, unless that comes before the rows of Topology.
func (t *txtinfo) endTable() {
	hasRows := t.ofOlsrd != nil && len(t.ofOlsrd.edges) > 0
	awaitsRows := t.table == "topology" && !hasRows
	if t.table == "" || awaitsRows {
		return
	}
	t.ended = t.table
	t.table = ""
}

// readHeads finds the column of the cost. The tabs may have become spaces, and the first
// two heads have spaces of their own, so it counts the words after "Last hop IP".
func (t *txtinfo) readHeads(line string) {
	_, rest, _ := strings.Cut(line, "hop")
	heads := strings.Fields(strings.TrimPrefix(strings.TrimSpace(rest), "ip"))
	if i := slices.IndexFunc(heads, func(h string) bool { return h == "cost" || h == "etx" }); i >= 0 {
		t.columns = addressColumns + len(heads)
		t.costColumn = addressColumns + i
	}
}

// readRow reads destination, last hop, qualities, cost, and perhaps more.
func (t *txtinfo) readRow(fields []string, at source.Span) error {
	if len(fields) < t.columns {
		return at.Errorf("found %d columns, want %d, with destination, last hop and cost", len(fields), t.columns)
	}
	column := t.costColumn
	if column == lastColumn {
		column = len(fields) - 1
	}
	notQuality := func(field string) bool {
		_, err := parseNumber(field)
		return err != nil
	}
	if slices.ContainsFunc(fields[addressColumns:column], notQuality) {
		t.warn(at, "%q is no row of the table, and is left out", source.Clip(strings.Join(fields, " ")))
		t.leaveOut(fields)
		return nil
	}
	destination, lastHop := fields[0], fields[1]
	return t.addOlsrdLink(at, lastHop, destination, fields[column])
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
	l := t.olsrdListing()
	if len(l.edges) == 0 && len(fields) >= t.columns {
		destination, lastHop := fields[0], fields[1]
		l.nodes = append(l.nodes, node{at: at, id: lastHop}, node{at: at, id: destination})
	}
	return nil
}

// leaveOut notes as Gone the routers that a line would name if it were a row.
func (t *txtinfo) leaveOut(fields []string) {
	for _, name := range fields[:min(len(fields), addressColumns)] {
		if len(t.Gone) < MaxNodes {
			t.Gone[name] = true
		}
	}
}

// readAliases reads a router's main address and its others.
func (t *txtinfo) readAliases(line string, at source.Span) error {
	var found []string
	for word := range strings.FieldsSeq(strings.ReplaceAll(line, ";", " ")) {
		if _, err := netip.ParseAddr(word); err == nil {
			found = append(found, word)
		}
	}
	if len(found) < 2 {
		return nil
	}
	return t.addNode(t.olsrdListing(), node{at: at, id: found[0], addresses: found[1:], unlisted: true})
}
