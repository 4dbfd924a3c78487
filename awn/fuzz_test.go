package awn_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// Any text is a model, or gets errors that say where.
func FuzzCompile(f *testing.F) {
	for _, model := range models(f) {
		f.Add(model)
	}
	for _, pattern := range []string{"errors/*.awn", "draft/*/*.awn", "language/*.awn", "warnings/*.awn"} {
		for _, text := range testdata(f, pattern) {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, err := awn.Compile([]*source.File{source.NewFile("model", text)})
		if err == nil {
			return
		}
		for _, e := range err.(source.Errors) {
			if !strings.HasPrefix(e.Error(), "model:") {
				t.Errorf("an error without a place: %v", e)
			}
		}
	})
}

func FuzzRun(f *testing.F) {
	for i, model := range models(f) {
		f.Add(model, uint64(i))
	}
	f.Fuzz(func(t *testing.T, text string, seed uint64) {
		if model, err := awn.Compile([]*source.File{source.NewFile("model", text)}); err == nil {
			wander(t, model, seed)
		}
	})
}

// Whatever value an expression has, its text reads back as that value.
func FuzzQuery(f *testing.F) {
	text := testdata(f, "transcripts/expressions.txt")["testdata/transcripts/expressions.txt"]
	for line := range strings.Lines(text) {
		if query, ok := strings.CutPrefix(line, "$ print "); ok {
			f.Add(query)
		}
	}
	model, err := compile(transcriptCases(text)[0].model)
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s := session{model: model}
		if err := s.start(defaultLinks); err != nil {
			t.Fatal(err)
		}
		q, err := s.Query(text, nil)
		if err != nil {
			return
		}
		v, err := s.Eval(q, awn.Home{})
		if err != nil {
			return
		}
		why := q.Type.Is(types.Bool)
		err = s.ask(text, why)
		if err != nil || !v.Defined() {
			return
		}
		scanner := types.Scanner{Rest: v.String(), Addr: func(name string) (value.Value, error) {
			node, err := s.Node(name)
			return s.Addr(node), err
		}}
		back, err := scanner.Value(q.Type)
		if err != nil || !value.Equal(back, v) {
			t.Errorf("%s, of type %s, reads back as %s, %v", v, q.Type, back, err)
		}
	})
}

// models returns the model of every transcript that needs no other file.
func models(t testing.TB) (all []string) {
	texts := testdata(t, "transcripts/*.txt")
	for _, path := range slices.Sorted(maps.Keys(texts)) {
		for _, c := range transcriptCases(texts[path]) {
			if !strings.HasPrefix(c.model, "include") {
				all = append(all, c.model)
			}
		}
	}
	return all
}

// wander takes random steps, and holds the machine against one that remembers nothing
// and reads each step from its text. A model may fail, but must say where.
func wander(t *testing.T, model *awn.Model, seed uint64) {
	s := session{model: model}
	if err := s.start(defaultLinks); err != nil {
		return
	}
	r := rand.New(rand.NewPCG(seed, 0))
	failed := func(err error) bool {
		if err == nil {
			return false
		}
		if e, ok := err.(*source.Error); !ok || e.At.File == nil {
			t.Fatalf("an error without a place: %v", err)
		}
		return true
	}
	const steps, explainedSites = 30, 20
	for range steps {
		before := s.Freeze()
		moves, err := s.Enabled(nil)
		_, blocked := s.Obstacles()
		if failed(err) || failed(blocked) || moves == nil {
			return
		}
		step, err := s.Random(moves[r.IntN(len(moves))], r)
		if failed(err) {
			return
		}
		_, listing := s.Options(step.Move, 3)
		_, ignoring := s.Ignored(step.Move)
		if failed(listing) || failed(ignoring) {
			return
		}
		for _, site := range model.Sites[:min(len(model.Sites), explainedSites)] {
			if _, _, err := s.Explain(step.Home(), site, value.Value{}); failed(err) {
				return
			}
		}
		if _, err := s.Apply(step); failed(err) {
			return
		}
		read, err := s.ParseStep(s.describe(step), nil)
		if err != nil {
			t.Fatalf("%s: %v", s.describe(step), err)
		}
		fresh := s.NewMachine(before)
		_, err = fresh.Apply(read)
		if !failed(err) && !fresh.Freeze().Equal(s.Freeze()) {
			t.Fatalf("%s leads a new machine to another state", s.describe(step))
		}
	}
}
