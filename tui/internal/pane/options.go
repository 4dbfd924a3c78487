package pane

import (
	"fmt"
	"maps"
	"slices"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/value"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// Options returns a picker of the options of one of a scene's moves.
func Options(s Scene, transition int) Overlay {
	move := s.Moves[transition]
	p := &optionPicker{
		transition: command.Transition(transition + 1),
		move:       move,
		vars:       s.Net.Binds(move),
		taken:      slices.DeleteFunc(onwards(s), func(o onward) bool { return o.Move != move }),
		common:     commonGround(s, move),
		last:       describe.Page{More: true},
	}
	title := fmt.Sprintf("%s: choose %s", describe.Move(s.Net, move), debug.Names(p.vars))
	return Overlay{Title: title, Picker: true, Rows: p.rows}
}

// An optionPicker fetches options a page at a time, as the cursor or a filter asks for more.
type optionPicker struct {
	transition command.Transition
	move       awn.Move
	vars       []*awn.Var
	taken      []onward // the picks that have been made here
	common     []string // what the options have in common

	options []describe.Option
	last    describe.Page // that was fetched
	refusal error         // to give the one after that
}

// commonGround returns the first few things that the options of a guard have in common.
func commonGround(s Scene, move awn.Move) (sentences []string) {
	const few = 3
	if move.Kind != awn.Guard {
		return nil
	}
	choices, _ := s.Session.Machine().ExplainChoice(move.Home(), s.Net.Site(move)) // fetch meets any error too
	for _, choice := range choices {
		for _, part := range choice.Parts {
			sentences = append(sentences, part.Text)
		}
	}
	if more := len(sentences) - few; more > 0 {
		return append(sentences[:few], fmt.Sprintf("…%d more; w on the transition says all", more))
	}
	return sentences
}

// fetch sees to it that there are some number of options, or all.
func (p *optionPicker) fetch(s Scene, wanted int) {
	for p.last.More && len(p.options) < wanted {
		p.last, p.refusal = describe.Options(s.Session, p.move, len(p.options)+1)
		if p.refusal != nil {
			p.last.More = false
			return
		}
		p.options = append(p.options, p.last.Options...)
	}
}

func (p *optionPicker) rows(s Scene, look list.Look) list.List {
	const searched = 2000 // options that a filter looks through
	p.fetch(s, max(1, look.Wanted))
	if look.Filter != "" {
		p.fetch(s, searched)
	}
	home := 0
	if len(p.taken) > 0 && p.taken[0].current {
		for p.indexOf(s, p.taken[0]) < 0 && p.last.More && len(p.options) < searched {
			p.fetch(s, len(p.options)+1)
		}
		home = p.indexOf(s, p.taken[0])
	}
	l := list.List{
		Len:   len(p.options),
		Row:   func(i int) list.Row { return p.row(s, i) },
		Home:  home,
		Head:  p.head(s, look),
		Hints: "enter takes it · = or a digit types a value · tab shows all · letters filter",
	}
	if len(p.vars) > 0 {
		l.Acts = list.Acts{list.TypeValue: p.askValue(s)}
	}
	if p.last.More {
		more := canvas.Dim.F("the first %d options; ↓ fetches more, = takes any value that you type", len(p.options))
		l.Foot = func(int) []canvas.Line { return []canvas.Line{{more}} }
	}
	return l
}

func (p *optionPicker) askValue(s Scene) AskValue {
	label := p.vars[0].Name + " = "
	return AskValue{
		Label: label,
		Help:  "an expression; a set of rows may be given as {B, C} · esc cancels",
		Parse: func(text string) (command.Command, error) {
			return command.ParseTakeWith(s.Session, p.transition, label+text)
		},
	}
}

// head says what is being picked, and what will come of it.
func (p *optionPicker) head(s Scene, look list.Look) (lines []canvas.Line) {
	say := func(style canvas.Style, text string) { lines = append(lines, wrapped(style, text, look)...) }
	if site := s.Net.Site(p.move); site != nil {
		say(canvas.Dim, site.At.Phrase())
	} else {
		say(canvas.Dim, "A delayed sender takes one more tick. = takes a set such as {A, B}.")
	}
	for _, sentence := range p.common {
		say(canvas.Plain, sentence)
	}
	for _, taken := range p.taken {
		if taken.Pick.Defined() && p.indexOf(s, taken) < 0 {
			say(canvas.Changed, fmt.Sprintf("%s is taken %s.", debug.Gist(taken.Pick), taken.where()))
		}
	}
	if len(p.taken) > 0 {
		say(canvas.Changed, "A pick that has not been taken starts a new branch.")
	}
	if p.last.Open {
		say(canvas.Changed, "No more were found, but other values may fit; = takes one.")
	}
	if p.last.Ignored {
		say(canvas.Changed, "The model will ignore this pick: every option has the same effect.")
	}
	if p.refusal != nil {
		say(canvas.Bad, p.refusal.Error())
	}
	return lines
}

func (p *optionPicker) row(s Scene, i int) list.Row {
	o := p.options[i]
	line := canvas.Line{canvas.Dim.F("%3d  ", o.K), canvas.Plain.Of(o.Text)}
	if o.Minimal {
		line = append(line, canvas.Good.Of("  minimal"))
	} else if i == 0 && s.Net.Open(p.move) {
		line = append(line, canvas.Good.Of("  the default"))
	}
	for _, taken := range p.taken {
		if isOption(s, taken, o) { // before the text, which may be cut short
			line = slices.Insert(line, 1, canvas.Changed.F("taken %s: ", taken.where()))
		}
	}

	acts := list.Acts{list.Choose: Run{command.Take{Transition: p.transition, Option: o.K}}}
	if nearEnd := i >= len(p.options)-describe.PageSize/4; nearEnd && p.last.More {
		acts[list.Visit] = Extend{To: len(p.options) + 1}
	}
	full := func() (text string) {
		for _, v := range p.vars {
			text += v.Name + " = " + describe.Value(o.Bind[v.Name], v.Type) + "\n"
		}
		return text
	}
	return list.Row{Line: line, Acts: acts, Full: full}
}

// indexOf returns the place of a step's pick among the options that have been fetched, or -1.
func (p *optionPicker) indexOf(s Scene, taken onward) int {
	return slices.IndexFunc(p.options, func(o describe.Option) bool { return isOption(s, taken, o) })
}

func isOption(s Scene, taken onward, o describe.Option) bool {
	return maps.EqualFunc(o.Bind, s.Net.Bindings(taken.Step), value.Equal)
}
