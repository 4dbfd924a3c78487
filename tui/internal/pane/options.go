package pane

import (
	"fmt"
	"maps"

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
		ahead:      pickAhead(s, move),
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
	ahead      value.Value // see pickAhead

	options []describe.Option
	last    describe.Page // that was fetched
	refusal error         // to give the one after that
}

// pickAhead returns the pick with which this branch takes a move next, or no value if it does not.
func pickAhead(s Scene, move awn.Move) value.Value {
	b, next := s.Session.Branch(), s.Session.Cursor()+1
	if s.Session.AtEnd() || b.Move(next) != move {
		return value.Value{}
	}
	return b.Step(next).Pick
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
	l := list.List{
		Len:   len(p.options),
		Row:   func(i int) list.Row { return p.row(s, i) },
		Head:  p.head(s, look.W),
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
func (p *optionPicker) head(s Scene, width int) (lines []canvas.Line) {
	say := func(style canvas.Style, text string) { lines = append(lines, wrapped(style, text, width)...) }
	if site := s.Net.Site(p.move); site != nil {
		say(canvas.Dim, site.At.Phrase())
	} else {
		say(canvas.Dim, "A delayed sender takes one more tick. = takes a set such as {A, B}.")
	}
	if p.ahead.Defined() {
		say(canvas.Changed, "This branch goes on with "+debug.Gist(p.ahead)+"; another pick starts a new one.")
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
	if p.isAhead(s, o) {
		line = append(line, canvas.Changed.Of("  on this branch"))
	}

	acts := list.Acts{list.Choose: Run{command.Take{Transition: p.transition, Option: o.K}}}
	if nearEnd := i >= len(p.options)-describe.PageSize/4; nearEnd && p.last.More {
		acts[list.Visit] = Extend{To: len(p.options) + 1}
	}
	full := func() (text string) {
		for _, v := range p.vars {
			text += v.Name + " = " + unfold(o.Bind[v.Name], "") + "\n"
		}
		return text
	}
	return list.Row{Line: line, Acts: acts, Full: full}
}

// isAhead reports whether this branch goes on with an option.
func (p *optionPicker) isAhead(s Scene, o describe.Option) bool {
	if !p.ahead.Defined() {
		return false
	}
	bound := s.Net.Bindings(awn.Step{Move: p.move, Pick: p.ahead})
	return maps.EqualFunc(o.Bind, bound, value.Equal)
}
