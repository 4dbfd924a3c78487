package snapshots

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/scenarios/document"
)

func (d *decoder) readStops(array document.Value) (stops []savedStop) {
	for _, item := range array.List() {
		t := item.Table("id", "command", "enabled")
		d.require(t, "this stop", "command", "it is left out")
		if !t.Get("command").Exists() {
			continue
		}
		d.require(t, "this stop", "id", "it gets the next that is free")
		d.require(t, "this stop", "enabled", "it is disabled")
		stops = append(stops, savedStop{
			id:      int(t.Get("id").Int(1, 1)),
			enabled: t.Get("enabled").Bool(),
			command: t.Get("command").String(""),
		})
	}
	return stops
}

// stops sets the saved stops. In an edited model a breakpoint follows its statement, to the
// site that sites gives for it. The result has a note for each that has moved or is doubtful.
func (d *decoder) stops(stops []savedStop, sites []*awn.Site) (notes []string) {
	for _, saved := range stops {
		// AddStop gives out the ID after LastID, so a stop keeps its own unless that has been passed.
		id := min(saved.id, math.MaxInt32) // later IDs must not overflow
		d.LastID = max(d.LastID, id-1)

		command, move, err := d.follow(saved.command, sites)
		var stop debug.Stop
		if err == nil {
			stop, err = d.parseStop(command)
		}
		if err != nil {
			d.warn("%q is left out: %s", source.Clip(saved.command), source.Cause(err))
			continue
		}
		stop.Disabled = !saved.enabled
		stop = d.AddStop(stop)
		if move != "" {
			notes = append(notes, fmt.Sprintf("breakpoint %d %s", stop.ID, move))
		}
		notes = append(notes, warningsOf(stop)...)
	}
	return notes
}

// warningsOf returns those about the expression of a stop, which may have meant something else when it was saved.
func warningsOf(stop debug.Stop) (notes []string) {
	if q := cmp.Or(stop.Watch, stop.Condition); q != nil {
		for _, w := range q.Warnings() {
			notes = append(notes, fmt.Sprintf("stop %d, in %s: %s", stop.ID, source.Clip(q.Text), w.Cause))
		}
	}
	return notes
}

// parseStop is ParseStop, but keeps a watch that depends on self, as early releases allowed. That means the first node.
func (d *decoder) parseStop(command string) (debug.Stop, error) {
	stop, err := d.ParseStop(command)
	if errors.Is(err, awn.ErrNoSelf) {
		return stop, nil
	}
	return stop, err
}

// follow returns the command for a stop in the edited model, and how it has moved if it has.
func (d *decoder) follow(command string, sites []*awn.Site) (now, move string, err error) {
	rest, isBreak := strings.CutPrefix(command, "break ")
	if !isBreak || sites == nil {
		return command, "", nil
	}
	place, _, _ := strings.Cut(rest, " ")
	clauses := rest[len(place):] // such as " on B if now > 3"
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
		case d.isRewritten(old, site):
			move = fmt.Sprintf("was at %s, and is now at %s", withStatement(old), withStatement(site))
		case site.String() != old.String():
			move = fmt.Sprintf("has moved with its line from %s to %s", old, site)
		}
		return "break " + site.String() + clauses, move, nil
	}
	return "", "", fmt.Errorf("its line, %s, is gone from the model", source.Clip(statements[0].At.Phrase()))
}
