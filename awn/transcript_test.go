package awn_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/value"
)

var update = flag.Bool("update", false, "rewrite the transcripts with the replies that their commands get")

// A transcript file holds cases. Each has a line "=== title", a model, and then
// commands, which begin with "$ " and are followed by their replies. The model may
// include files from testdata. See session.do for the commands.
func TestTranscripts(t *testing.T) {
	for path, text := range testdata(t, "transcripts/*.txt") {
		var updated strings.Builder
		for _, c := range strings.Split("\n"+text, "\n=== ")[1:] {
			title, c, _ := strings.Cut(c, "\n")
			model, want, _ := strings.Cut("\n"+c, "\n$ ")
			want = "$ " + strings.TrimSpace(want) + "\n"
			t.Run(filepath.Base(path)+"/"+title, func(t *testing.T) {
				got := play(model[1:], want)
				if fmt.Fprintf(&updated, "\n=== %s%s\n%s", title, model, got); got != want && !*update {
					t.Errorf("got\n%s\nwant\n%s", got, want)
				}
			})
		}
		if *update {
			if err := os.WriteFile(path, []byte(updated.String()[1:]), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
}

// Every awn block of the reference is a model that checks, and every console block
// is a transcript about the model before it.
func TestReference(t *testing.T) {
	page, err := os.ReadFile("../docs/language.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```(awn|console)\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if blocks == nil {
		t.Fatal("the reference has no examples")
	}
	var model string
	for _, b := range blocks {
		if b[1] == "awn" {
			model = b[2]
			if _, err := compile(model); err != nil {
				t.Error(err)
			}
		} else if want := strings.ReplaceAll("\n"+b[2], "\n> ", "\n$ ")[1:]; play(model, want) != want {
			t.Errorf("got\n%s\nwant\n%s", play(model, want), want)
		}
	}
}

func testdata(t testing.TB, pattern string) map[string]string {
	paths, err := filepath.Glob("testdata/" + pattern)
	if err != nil || paths == nil {
		t.Fatalf("no files match %s", pattern)
	}
	texts := map[string]string{}
	for _, path := range paths {
		file, err := source.Read(path, source.MaxText)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = file.Text
	}
	return texts
}

func compile(text string) (*awn.Model, error) {
	files := []*source.File{source.NewFile("model", text)}
	for _, line := range regexp.MustCompile(`(?m)^include (draft/.*)`).FindAllStringSubmatch(text[:min(len(text), 200)], -1) {
		included, err := awn.ReadFiles(os.DirFS("testdata"), line[1])
		if err != nil {
			return nil, err
		}
		files = append(files, included...)
	}
	return awn.Compile(files)
}

// play returns the commands of a transcript with the replies that they get.
func play(model, transcript string) string {
	var s session
	var err error
	if s.model, err = compile(model); err != nil {
		return "$ check\n" + err.Error() + "\n"
	}
	for line := range strings.Lines(transcript) {
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			s.out.WriteString(line)
			verb, rest, _ := strings.Cut(strings.TrimSpace(command), " ")
			if err := s.do(verb, rest); err != nil {
				s.say("error:", source.Cause(err))
			}
		}
	}
	return s.out.String()
}

type session struct {
	*awn.Machine
	model *awn.Model
	out   strings.Builder
}

func (s *session) say(words ...any) { fmt.Fprintln(&s.out, words...) }

func (s *session) do(verb, rest string) error {
	switch {
	case verb == "check":
		for _, e := range s.model.Missing() {
			s.say(e.Cause)
		}
		return nil
	case verb == "lines":
		for _, site := range s.model.Sites {
			if site.Process != nil && len(site.Alternatives()) == 1 {
				s.say(site, site.At.Phrase())
			}
		}
		return nil
	case verb == "start":
		return s.start(rest)
	case s.Machine == nil:
		if err := s.start("A-B B-C"); err != nil {
			return err
		}
	}
	switch verb {
	case "print", "why":
		return s.ask(rest, verb == "why")
	case "where": // a set, and a test of its rows
		return s.filter(rest)
	case "list":
		return s.list()
	case "take": // a step as a snapshot writes it
		step, err := s.ParseStep(rest, func(awn.Move) value.Value { return value.Value{} })
		if err != nil {
			return err
		}
		_, err = s.Apply(step)
		return err
	case "step", "tick":
		n, err := strconv.Atoi(rest)
		if err != nil {
			return err
		}
		return s.run(n, verb == "tick")
	}
	return errors.New("unknown command")
}

// start reads "LINKS; SETTING; …". A link is A-B, or A>B if only B hears A.
func (s *session) start(text string) error {
	setup := awn.Setup{Timing: map[string]int64{"LB": 1, "DB": 1, "LG": 1, "DG": 1, "LU": 1, "DU": 1}}
	node := func(name string) int {
		if !slices.Contains(setup.Nodes, name) {
			setup.Nodes, setup.Own = append(setup.Nodes, name), append(setup.Own, nil)
		}
		return slices.Index(setup.Nodes, name)
	}
	parts := strings.Split(text, "; ")
	for link := range strings.FieldsSeq(parts[0]) {
		if from := node(link[:1]); len(link) == 3 {
			to := node(link[2:])
			if setup.Links = append(setup.Links, awn.Link{From: from, To: to, Metric: 1}); link[1] == '-' {
				setup.Links = append(setup.Links, awn.Link{From: to, To: from, Metric: 1})
			}
		}
	}
	for _, part := range parts[1:] {
		name, text, _ := strings.Cut(part, " = ")
		given := awn.Given{Name: name, Text: text}
		if at, move, ok := strings.Cut(part, ": "); ok {
			time, _ := strconv.Atoi(at)
			setup.Events = append(setup.Events, awn.Event{Time: time, Text: move})
		} else if on, own, ok := strings.Cut(name, "."); ok {
			setup.Own[node(on)] = append(setup.Own[node(on)], awn.Given{Name: own, Text: text})
		} else if part == "unchecked" {
			setup.Unchecked = true
		} else if setup.Timing[name] != 0 {
			setup.Timing[name], _ = strconv.ParseInt(text, 10, 64)
		} else if s.model.Constants()[name] != nil {
			setup.Constants = append(setup.Constants, given)
		} else {
			setup.Values = append(setup.Values, given)
		}
	}
	net, err := awn.NewNetwork(s.model, setup)
	if err == nil {
		s.Machine = net.NewMachine(net.Start)
	}
	return err
}

func (s *session) ask(text string, why bool) error {
	q, err := s.Query(text, nil)
	if err != nil {
		return err
	}
	v, err := s.Eval(q, awn.Home{})
	switch {
	case err != nil:
	case why:
		var r awn.Reason
		r, err = s.ExplainQuery(q, awn.Home{})
		s.reason(r, "")
	case v.Defined():
		s.say(v)
	default:
		text, err = s.Undefined(q, awn.Home{})
		s.say(text)
	}
	return err
}

func (s *session) filter(text string) error {
	table, text, _ := strings.Cut(text, ": ")
	rows, err := s.Query(table, nil)
	if err != nil {
		return err
	}
	test, err := s.RowTest(text, rows.Type.Elem())
	if err != nil {
		return err
	}
	set, err := s.Eval(rows, awn.Home{})
	for _, row := range set.Parts() {
		if ok, err := s.Matches(test, awn.Home{}, row); err != nil {
			return err
		} else if ok {
			s.say(row)
		}
	}
	return err
}

func (s *session) reason(r awn.Reason, indent string) {
	s.say(strings.Join(append([]string{fmt.Sprint(indent, r.Holds, ": ", r.Text)}, r.Facts...), "; "))
	for _, part := range r.Parts {
		s.reason(part, indent+"  ")
	}
}

func (s *session) describe(step awn.Step) string {
	return string(s.AppendStep(nil, step, value.Value{}))
}

// list gives the enabled transitions with their first options, and what is stuck.
func (s *session) list() error {
	const shown = 6
	moves, err := s.Enabled(nil)
	if err != nil {
		return err
	}
	for _, move := range moves {
		picks, err := s.Options(move, shown+1)
		if err != nil {
			return err
		}
		words := []string{s.describe(awn.Step{Move: move})}
		for _, pick := range picks[:min(len(picks), shown)] {
			if bound := s.Bindings(awn.Step{Move: move, Pick: pick}); len(bound) > 0 && (move.Kind != awn.Tick || len(picks) > 1) {
				words = append(words, pick.String())
			}
		}
		if len(picks) > shown {
			words = append(words, "…")
		}
		if ignored, err := s.Ignored(move); err != nil {
			return err
		} else if ignored && len(picks) > 1 {
			words = append(words, "ignored")
		}
		s.say(strings.Join(words, " | "))
	}
	causes, err := s.Obstacles()
	for _, cause := range causes {
		s.say(cause)
	}
	return err
}

// run takes n first steps and gives each, or settles n ticks later and gives what was delivered.
func (s *session) run(n int, ticks bool) error {
	for end, taken := s.Time+n, 0; ticks || taken < n; taken++ {
		step, err := s.First()
		if err != nil || ticks && step.Kind == awn.Tick && s.Time == end {
			return err
		} else if taken > 10_000 {
			return errors.New("no end of steps")
		}
		e, err := s.Apply(step)
		switch {
		case err != nil:
			return err
		case ticks && e.Kind != awn.Deliver:
		case e.Dests.Defined():
			s.say(s.describe(e.Step)+":", e.Msg, "to", e.Dests)
		case e.Msg.Defined():
			s.say(s.describe(e.Step)+":", e.Msg)
		default:
			s.say(s.describe(e.Step))
		}
	}
	return nil
}
