package graph

import (
	"slices"
	"strconv"
	"strings"

	"awndb/awn/source"
)

// readTxtinfo reads the table Topology: destination, last hop, qualities, cost, and perhaps more.
func (d *dump) readTxtinfo(text source.Span) error {
	inside, columns, costColumn := false, 3, -1
	line := text.File.At(text.Start)
	for row := range strings.Lines(text.Text()) {
		line.Start, line.End = line.End, line.End+len(row)
		row = strings.TrimSpace(row)
		switch lower := strings.ToLower(row); {
		case strings.HasPrefix(lower, "table:"):
			inside = strings.TrimSpace(lower[len("table:"):]) == "topology"
			if inside {
				d.format = "olsrd txtinfo"
			}
		case !inside || row == "":
		case strings.HasPrefix(lower, "dest") && strings.Contains(lower, "hop"):
			// The tabs may have become spaces, so count the words after "Last hop IP".
			_, rest, _ := strings.Cut(lower, "hop")
			heads := strings.Fields(strings.TrimPrefix(strings.TrimSpace(rest), "ip"))
			if i := slices.IndexFunc(heads, func(h string) bool { return h == "cost" || h == "etx" }); i >= 0 {
				columns, costColumn = 2+len(heads), 2+i
			}
		default:
			fields := strings.Fields(row)
			if len(fields) < columns {
				return line.Errorf("found %d columns, want %d, with destination, last hop and cost", len(fields), columns)
			}
			cost := fields[len(fields)-1]
			if costColumn >= 0 {
				cost = fields[costColumn]
			}
			if etx, err := strconv.ParseFloat(cost, 64); err == nil && etx == 0 { // old versions' way to say so
				cost = "INFINITE"
			}
			if err := d.edge(fields[1], fields[0], cost); err != nil {
				return line.Errorf("%v", err)
			}
		}
	}
	if d.format == "" {
		return text.File.At(text.Start).Errorf(`this txtinfo dump has no "Table: Topology"; ask olsrd for /topology or /all`)
	}
	return nil
}
