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
	var model *awn.Model
	if path := cmp.Or(opts.Model, w.model); path != "" {
		model, err = scenarios.OpenModel(path, "")
		if errors.Is(err, fs.ErrNotExist) && opts.Model == "" {
			return nil, fmt.Errorf("%w; say where the model is now, as in reload FILE", err)
		}
		if err != nil {
			return nil, err
		}
	}
	var s *scenarios.Scenario
	if w.origin != "" {
		if s, err = scenarios.Open(w.origin, model); err != nil {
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
	if again.Branch().Len() > 0 && again.Warning == "" && slices.Equal(w.Net.Nodes, again.Net.Nodes) &&
		debug.LinkChanges(again.Net, w.Net.Start, again.Net.Start) != nil {
		again.Warning = "the links have changed, but the replayed steps keep the metrics that they picked; goto 0 and run again to use the new ones"
	}
	again.origin, again.model, again.File = w.origin, w.model, w.File
	if w.model != "" {
		again.Scenario.ModelName = w.Scenario.ModelName
	}
	again.using(opts.Model)
	again.Note = strings.TrimSpace(again.whatWasRead(w) + "\n" + again.Note)
	return again, nil
}

// whatWasRead names the files of a session that has been reloaded, and says which has changed.
func (w *Work) whatWasRead(before *Work) string {
	text := "read the built-in model " + w.Scenario.ModelName
	if file := w.modelFile(); file != "" {
		if _, err := os.Stat(file); err != nil { // a model's name may leave out the extension
			file += ".awn"
		}
		text = "read the model " + source.Nearby(file)
	}
	sameText := func(a, b *source.File) bool { return a.Text == b.Text }
	sameModel := slices.EqualFunc(before.Net.Files, w.Net.Files, sameText)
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
