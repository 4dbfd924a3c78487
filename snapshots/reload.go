package snapshots

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/scenarios"
)

// Reload reads the scenario and the model again, or another model, and replays
// every branch on them as far as its steps still apply. w stays as it is.
func (w *Work) Reload(ctx context.Context, opts Options) (_ *Work, err error) {
	model, err := w.rereadModel(opts.Model)
	if err != nil {
		return nil, err
	}
	var s *scenarios.Scenario
	if w.origin != "" {
		s, err = scenarios.Open(w.origin, model)
		if err != nil {
			return nil, err
		}
	}

	file, err := w.Capture().file()
	if err != nil {
		return nil, err
	}
	again, err := decode(ctx, file, model, s, opts.Progress)
	if err != nil {
		return nil, err
	}
	if again.Warning == "" && again.replayedOnOtherLinks(w) {
		again.Warning = "the links have changed, but the replayed steps keep the metrics that they picked; " +
			"goto 0 and run again to use the new ones"
	}

	again.origin = w.origin
	again.model = w.model
	again.File = w.File
	if w.model != "" {
		again.Scenario.ModelName = w.Scenario.ModelName
	}
	again.using(opts.Model)
	notes := []string{again.whatWasRead(w)}
	if w.asSaved && len(w.Net.Corrections()) > 0 {
		notes = append(notes, "the run now follows today's rules, but keeps the snapshot's constants and first values")
	}
	again.Note = strings.TrimSpace(strings.Join(append(notes, again.Note), "\n"))
	return again, nil
}

// rereadModel compiles the model at a path or, if that is "", the one that w has been told to use.
// It returns nil if there is neither, which leaves the choice to the scenario.
func (w *Work) rereadModel(given string) (*awn.Model, error) {
	path := cmp.Or(given, w.model)
	if path == "" {
		return nil, nil
	}
	model, err := scenarios.OpenModel(path, "")
	if errors.Is(err, fs.ErrNotExist) && given == "" {
		return nil, fmt.Errorf("%w; say where the model is now, as in reload FILE", err)
	}
	return model, err
}

// replayedOnOtherLinks reports whether a session that has been reloaded has steps,
// and starts with the same nodes as before but with other links.
func (w *Work) replayedOnOtherLinks(before *Work) bool {
	if w.Branch().Len() == 0 || !slices.Equal(before.Net.Nodes, w.Net.Nodes) {
		return false
	}
	return debug.LinkChanges(w.Net, before.Net.Start, w.Net.Start) != nil
}

// whatWasRead names the files of a session that has been reloaded, and says which has changed.
func (w *Work) whatWasRead(before *Work) string {
	text := "read the built-in model " + strings.TrimPrefix(w.Scenario.ModelName, scenarios.BuiltinPrefix)
	if file := w.ModelPath(); file != "" {
		if _, err := os.Stat(file); err != nil { // a model's name may leave out the extension
			file += ".awn"
		}
		text = "read the model " + source.Nearby(file)
	}
	sameModel := sameText(before.Net.Files, w.Net.Files)
	if sameModel {
		text += ", which is as it was"
	} else {
		text += ", which has changed"
	}
	if w.origin != "" && !scenarios.Known(w.origin) {
		text += ", and the scenario " + source.Nearby(source.Absolute(w.origin))
		if sameModel && before.Scenario.Filled() != w.Scenario.Filled() { // another model may fill in other defaults
			text += ", which has changed"
		}
	}
	return source.Printable(text)
}
