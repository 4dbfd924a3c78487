package snapshots

import (
	"fmt"
	"math"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/scenarios/document"
)

func readStops(array document.Value) (stops []savedStop) {
	for _, item := range array.List() {
		t := item.Table("id", "command", "enabled")
		stops = append(stops, savedStop{int(t.Get("id").Int(1, 1)), t.Get("enabled").Bool(), t.Get("command").String("")})
	}
	return stops
}

// stops sets the saved stops. In an edited model they move to the sites that theirs have become, and it says how.
func (d *decoder) stops(stops []savedStop, sites []*awn.Site) (moves []string) {
	for _, saved := range stops {
		d.LastID = max(d.LastID, min(saved.id, math.MaxInt32)-1)
		command, move, err := d.follow(saved.command, sites)
		var stop debug.Stop
		if err == nil {
			stop, err = d.ParseStop(command)
		}
		if err != nil {
			d.warn("%q is left out: %s", source.Clip(saved.command), source.Cause(err))
			continue
		}
		stop.Disabled = !saved.enabled
		stop = d.AddStop(stop)
		if move != "" {
			moves = append(moves, fmt.Sprintf("breakpoint %d %s", stop.ID, move))
		}
	}
	return moves
}

// follow returns the command for a stop in the edited model, and how it has moved if it has.
func (d *decoder) follow(command string, sites []*awn.Site) (now, move string, err error) {
	rest, isBreak := strings.CutPrefix(command, "break ")
	if !isBreak || sites == nil {
		return command, "", nil
	}
	place, _, _ := strings.Cut(rest, " ")
	line, err := debug.ParseLine(d.earlier, place)
	if err != nil {
		return "", "", err
	}
	statements := line.Sites(d.earlier)
	for _, old := range statements {
		site := sites[old.ID]
		switch {
		case site == nil:
			continue
		case site.At.Phrase() != old.At.Phrase():
			move = fmt.Sprintf("was at %s %s, and is now at %s %s", old, source.Clip(old.At.Phrase()), site, source.Clip(site.At.Phrase()))
		case site.Line != old.Line:
			move = fmt.Sprintf("has moved with its line from %s to %s", old, site)
		}
		return "break " + site.String() + rest[len(place):], move, nil
	}
	return "", "", fmt.Errorf("its line, %s, is gone from the model", source.Clip(statements[0].At.Phrase()))
}
