package snapshots

import (
	"fmt"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/scenarios"
	"awndb/scenarios/document"
)

const noSteps = "this snapshot is cut short: it ends before its steps"

// parse reads the TOML, and checks its version and its keys.
func (d *decoder) parse(file *source.File) (top document.Table, err error) {
	doc, err := document.ParseBulk(file, "steps")
	if damage, ok := err.(*source.Error); ok {
		doc, err = d.salvage(file, damage)
	}
	if err != nil {
		return top, err
	}
	// The version goes first, since a later one may have keys that are unknown here.
	for _, e := range doc.Entries() {
		n, _ := e.Data().(int64)
		if strings.EqualFold(e.Key, "version") && n > version {
			return top, e.At().Errorf("this snapshot has format version %d, and this awndb reads up to %d; use a newer awndb",
				n, version)
		}
	}
	top = doc.Table("format", "version", "rules", "name", "origin", "origin_model", "policy", "branches", "cursor", "digest",
		"scenario", "mark", "stop", "model", "branch")
	if top.Get("branch").List() == nil && top.Err() == nil {
		return top, file.At(len(file.Text)).Errorf(noSteps)
	}
	d.version = top.Get("version").Int(0, 1)
	if d.version == 0 {
		top.Get("version").Want("the format version")
	}
	return top, top.Err()
}

// salvage makes do with the steps that come before the damage in a file's TOML, if there are any.
func (d *decoder) salvage(file *source.File, damage *source.Error) (document.Value, error) {
	d.warn("%v", damage)
	// Cut the text off at the end of a block of steps, where ParseBulk can take it. That is the
	// last delimiter before the damage or, if the last one opens a block, the one before.
	good := file.Text[:damage.At.Start]
	for range 2 {
		end := strings.LastIndex(good, "'''")
		if end < 0 {
			break
		}
		good = good[:end]
		if !strings.Contains(good, "\nsteps = '''\n") {
			break
		}
		if doc, err := document.ParseBulk(source.NewFile(file.Name, good), "steps"); err == nil {
			return doc, nil
		}
	}
	if !strings.Contains(file.Text, "\n[[branch]]") {
		return document.Value{}, file.At(len(file.Text)).Errorf(noSteps)
	}
	return document.Value{}, damage
}

// modelFiles returns the text of the saved model.
func modelFiles(top document.Table) (files []*source.File) {
	size := 0
	for _, item := range top.Get("model").List() {
		f := item.Table("name", "text")
		name := source.Printable(f.Get("name").String("model"))
		file := source.NewFile(name, f.Get("text").String(""))
		files = append(files, file)
		size += len(file.Text)
		if size > source.MaxText {
			item.Errorf("%v", source.TooLarge("the model", source.MaxText))
		}
	}
	return files
}

// scenario builds the snapshot's own scenario, on its own model if model is nil.
func scenario(top document.Table, model *awn.Model) (s *scenarios.Scenario, err error) {
	// These two record their errors in the document, which must be sound even if its model is not used.
	modelFiles(top)
	readRules(top)
	text := top.Get("scenario").String("")
	if err := top.Err(); err != nil {
		return nil, err
	}
	if model == nil {
		model, err = compileSaved(top)
		if err != nil {
			return nil, fmt.Errorf("%s: the model in this snapshot does not check:\n%w", source.Printable(top.At().File.Name), err)
		}
	}
	at := top.Get("scenario").At()
	padding := strings.Repeat("\n", at.Line()) // so that errors give the lines of the snapshot
	s, err = scenarios.ParseFilled(source.NewFile(at.File.Name, padding+text), model)
	if err != nil {
		return nil, err
	}
	s.Name = source.Printable(top.Get("name").String(s.Name))
	return s, nil
}
