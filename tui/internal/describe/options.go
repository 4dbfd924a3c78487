package describe

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/value"
	"awndb/tui/internal/session"
)

// An Option is one way to take a transition.
type Option struct {
	K       int                    `json:"k"`
	Bind    map[string]value.Value `json:"bind"`
	Minimal bool                   `json:"minimal,omitempty"`
	Text    string                 `json:"-"`
}

// A Page is some options of a transition.
type Page struct {
	Options []Option `json:"options"`
	More    bool     `json:"more"`
	Ignored bool     `json:"ignored,omitempty"`
	Open    bool     `json:"open,omitempty"` // no more were found, but other values may fit
}

func (p Page) String() string {
	var rows [][]string
	for _, o := range p.Options {
		row := []string{strconv.Itoa(o.K), o.Text}
		if o.Minimal {
			row = append(row, "minimal")
		}
		rows = append(rows, row)
	}
	text := cmp.Or(Table(rows), "no options from there on")
	if p.More {
		text += fmt.Sprintf("\nmore from %d on", p.Options[len(p.Options)-1].K+1)
	}
	if p.Open {
		text += "\nno more were found, but this choice is open: other values may fit"
	}
	if p.Ignored {
		text += "\nthe model will ignore this pick"
	}
	return text
}

const (
	PageSize  = 100     // the number of options on a page
	MaxOption = 100_000 // the last option that has a number
)

// ErrFarOption refuses an option beyond MaxOption.
var ErrFarOption = fmt.Errorf(
	"options are numbered up to the limit of %d; type the value that you want with take N with VAR = EXPR", MaxOption)

// Options returns a page of the options of an enabled move. The first is number 1.
func Options(s session.View, move awn.Move, from int) (Page, error) {
	if from > MaxOption {
		return Page{}, ErrFarOption
	}
	beyond := from + PageSize // the number of the next page's first
	picks, err := s.Machine().Options(move, beyond)
	foundSome := s.Net.Open(move) && len(picks) > 0 // the search for more may have no end
	if err != nil && !foundSome {
		return Page{}, err
	}
	// Being minimal means something only among sets of different sizes.
	uneven := slices.ContainsFunc(picks, func(pick value.Value) bool {
		return pick.Kind() == value.SetKind && pick.Weight() != picks[0].Weight()
	})
	p := Page{Options: []Option{}, More: len(picks) == beyond}
	p.Open = !p.More && (err != nil || s.Machine().Unconfined(move))
	for k := from; k < beyond && k <= len(picks); k++ {
		step := awn.Step{Move: move, Pick: picks[k-1]}
		p.Options = append(p.Options, Option{K: k, Bind: s.Net.Bindings(step), Minimal: uneven && s.Minimal(step)})
	}
	vars := s.Net.Binds(move)
	tellApart(p.Options, vars)
	if len(vars) == 1 && !uneven {
		relateToFirst(p.Options, vars[0].Name, picks[0])
	}
	p.Ignored, err = s.Machine().Ignored(move)
	return p, err
}

// tellApart gives each option a text that no other has.
func tellApart(options []Option, vars []*awn.Var) {
	parts := make([][]string, len(options))
	for _, v := range vars {
		var values []value.Value
		for _, o := range options {
			values = append(values, o.Bind[v.Name])
		}
		for i, text := range debug.Contrast(values...) {
			if values[i].Defined() {
				parts[i] = append(parts[i], v.Name+" = "+text)
			}
		}
	}
	for i := range options {
		options[i].Text = cmp.Or(strings.Join(parts[i], ", "), "nothing to choose")
	}
}

// relateToFirst describes options that are large sets by what they have in place of the first's members.
func relateToFirst(options []Option, name string, first value.Value) {
	const large = 20
	if first.Kind() != value.SetKind || first.Weight() <= large {
		return
	}
	var changes []value.Value // two for each option
	for _, o := range options {
		came, gone := o.Bind[name].Diff(first)
		changes = append(changes, value.List(came.Members()...), value.List(gone.Members()...))
	}
	texts := debug.Contrast(changes...)
	for i, o := range options {
		if o.K > 1 {
			came, gone := unbracketed(texts[2*i]), unbracketed(texts[2*i+1])
			options[i].Text = fmt.Sprintf("%s as 1, but %s for %s", name, came, gone)
		}
	}
}

// unbracketed returns the text of a list without its own brackets.
func unbracketed(list string) string {
	if strings.HasSuffix(list, "]") {
		return list[1 : len(list)-1]
	}
	return list
}
