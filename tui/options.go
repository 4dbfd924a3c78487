package tui

import (
	"fmt"
	"maps"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/value"
	"awndb/tui/console"
	"awndb/tui/internal/canvas"
)

// openOptions opens the picker. It fetches a page at a time, as the cursor or a filter asks for more.
func (a *app) openOptions(i int) {
	move := a.scene.moves[i]
	vars, ahead := a.Net.Binds(move), a.pickAhead(move)
	var boundAhead map[string]value.Value
	if ahead.Defined() {
		boundAhead = a.Net.Bindings(awn.Step{Move: move, Pick: ahead})
	}
	var options []console.Option
	page, refusal := console.Page{More: true}, error(nil)
	fetch := func() {
		if page, refusal = a.Page(move, len(options)+1); refusal == nil {
			options = append(options, page.Options...)
		}
	}
	typeIn := func() {
		label := vars[0].Name + " = "
		a.open(&prompt{label: label, help: "an expression; a set of rows may be given as {B, C} · esc cancels", accept: func(text string) {
			a.run(fmt.Sprintf("take %d with %s%s", i+1, label, text))
		}}, "")
	}
	fetch()
	title := fmt.Sprintf("%s: choose %s", console.Title(a.Net, move), debug.Names(vars))
	a.openPicker(title, func(p *pane, w, _ int) list {
		const searched = 2000 // options that a filter looks through
		for p.filter != "" && page.More && len(options) < searched {
			fetch()
		}
		l := list{n: len(options), hints: "enter takes it · = or a digit types a value · tab shows all · letters filter", keys: acts{typeValue: typeIn}}
		say := func(style canvas.Style, text string) {
			for _, line := range canvas.Wrap(text, w) {
				l.head = append(l.head, canvas.Line{style.Of(line)})
			}
		}
		if site := a.Net.Site(move); site != nil {
			say(canvas.Dim, site.At.Phrase())
		} else {
			say(canvas.Dim, "A delayed sender takes one more tick. = takes a set such as {A, B}.")
		}
		if ahead.Defined() {
			say(canvas.Changed, "This branch goes on with "+debug.Gist(ahead)+"; another pick starts a new one.")
		}
		if page.Ignored {
			say(canvas.Changed, "The model will ignore this pick: every option has the same effect.")
		}
		if refusal != nil {
			say(canvas.Bad, refusal.Error())
		}
		if page.More {
			l.foot = []canvas.Line{{canvas.Dim.F("the first %d options; ↓ fetches more, = takes any value that you type", len(options))}}
		}
		l.row = func(k int) row {
			o := options[k]
			line := canvas.Line{canvas.Dim.F("%3d  ", o.K), canvas.Plain.Of(o.Text)}
			if o.Minimal {
				line = append(line, canvas.Good.Of("  minimal"))
			} else if k == 0 && a.Net.Open(move) {
				line = append(line, canvas.Good.Of("  the default"))
			}
			if ahead.Defined() && maps.EqualFunc(o.Bind, boundAhead, value.Equal) {
				line = append(line, canvas.Changed.Of("  on this branch"))
			}
			return row{line: line, acts: acts{choose: a.runs("take %d %d", i+1, o.K)}, full: func() (text string) {
				for _, v := range vars {
					text += v.Name + " = " + unfold(o.Bind[v.Name], "") + "\n"
				}
				return text
			}}
		}
		l.onCursor = func(k int) {
			if page.More && k >= len(options)-console.PageSize/4 {
				fetch()
				p.stale()
			}
		}
		return l
	})
}

// pickAhead returns the pick with which this branch takes a move next, or no value if it does not.
func (a *app) pickAhead(move awn.Move) value.Value {
	b, next := a.Branch(), a.Cursor()+1
	if next > b.Len() || b.Move(next) != move {
		return value.Value{}
	}
	return b.Step(next).Pick
}
