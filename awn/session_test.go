package awn_test

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/value"
)

// A session runs the commands of a transcript. Its Machine is nil until a network is started.
type session struct {
	*awn.Machine
	model *awn.Model
	out   strings.Builder
}

// isStatement reports whether a site stands in a process and is no choice.
func isStatement(s *awn.Site) bool { return s.Process != nil && len(s.Alternatives()) == 1 }

func (s *session) say(words ...any) { fmt.Fprintln(&s.out, words...) }

func (s *session) do(verb, rest string) error {
	switch verb {
	case "check":
		for _, w := range s.model.Warnings() {
			s.say(fmt.Sprintf("warning on line %d: %s", w.At.Line(), w.Cause))
		}
		for _, e := range slices.Concat(s.model.Presumed(), s.model.Missing()) {
			s.say(e.Cause)
		}
		return nil
	case "lines":
		for _, site := range s.model.Sites {
			if isStatement(site) {
				s.say(site, site.At.Phrase())
			}
		}
		return nil
	case "start":
		return s.start(rest)
	}

	if s.Machine == nil {
		if err := s.start(defaultLinks); err != nil {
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
		if verb == "tick" {
			return s.ticks(n)
		}
		return s.steps(n)
	}
	return errors.New("unknown command")
}

// ask gives the value of a query on the first node, or the reason for that value.
func (s *session) ask(text string, why bool) error {
	q, err := s.Query(text, nil)
	if err != nil {
		return err
	}
	v, err := s.Eval(q, awn.Home{})
	if err != nil {
		return err
	}
	switch {
	case why:
		r, err := s.ExplainQuery(q, awn.Home{})
		s.reason(r, "")
		return err
	case !v.Defined():
		cause, err := s.Undefined(q, awn.Home{})
		s.say(cause)
		return err
	}
	s.say(v)
	return nil
}

// filter reads "SET: TEST", and gives the rows that pass.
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
		ok, err := s.Matches(test, awn.Home{}, row)
		if err != nil {
			return err
		}
		if ok {
			s.say(row)
		}
	}
	return err
}

func (s *session) reason(r awn.Reason, indent string) {
	line := fmt.Sprint(indent, r.Holds, ": ", r.Text)
	for _, fact := range r.Facts {
		line += "; " + fact
	}
	s.say(line)
	for _, part := range r.Parts {
		s.reason(part, indent+"  ")
	}
}

func (s *session) describe(step awn.Step) string {
	return string(s.AppendStep(nil, step, value.Value{}))
}

// list gives the enabled transitions with their first options, and what is stuck.
func (s *session) list() error {
	moves, err := s.Enabled(nil)
	if err != nil {
		return err
	}
	for _, move := range moves {
		if err := s.listOptions(move); err != nil {
			return err
		}
	}
	causes, err := s.Obstacles()
	for _, cause := range causes {
		s.say(cause)
	}
	return err
}

func (s *session) listOptions(move awn.Move) error {
	const shown = 6
	picks, err := s.Options(move, shown+1)
	if err != nil {
		return err
	}
	ignored, err := s.Ignored(move)
	if err != nil {
		return err
	}
	words := []string{s.describe(awn.Step{Move: move})}
	plainTick := move.Kind == awn.Tick && len(picks) <= 1
	for _, pick := range picks[:min(len(picks), shown)] {
		bound := s.Bindings(awn.Step{Move: move, Pick: pick})
		if len(bound) > 0 && !plainTick {
			words = append(words, pick.String())
		}
	}
	if len(picks) > shown {
		words = append(words, "…")
	}
	if ignored && len(picks) > 1 {
		words = append(words, "ignored")
	}
	s.say(strings.Join(words, " | "))
	return nil
}

// steps takes the first enabled step n times, and gives each.
func (s *session) steps(n int) error {
	for range n {
		step, err := s.First()
		if err != nil {
			return err
		}
		e, err := s.Apply(step)
		if err != nil {
			return err
		}
		s.effect(e)
	}
	return nil
}

// ticks takes first steps until the network has settled n ticks later, and gives what was delivered.
func (s *session) ticks(n int) error {
	const maxSteps = 10_000
	end := s.Time + n
	for taken := 0; ; taken++ {
		step, err := s.First()
		if err != nil {
			return err
		}
		if step.Kind == awn.Tick && s.Time == end {
			return nil
		}
		if taken > maxSteps {
			return errors.New("no end of steps")
		}
		e, err := s.Apply(step)
		if err != nil {
			return err
		}
		if e.Kind == awn.Deliver {
			s.effect(e)
		}
	}
}

func (s *session) effect(e awn.Effect) {
	step := s.describe(e.Step)
	switch {
	case e.Dests.Defined():
		s.say(step+":", e.Msg, "to", e.Dests)
	case e.Msg.Defined():
		s.say(step+":", e.Msg)
	default:
		s.say(step)
	}
}
