package console

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/value"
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
}

func (p Page) String() string {
	var rows [][]string
	for _, o := range p.Options {
		if rows = append(rows, []string{strconv.Itoa(o.K), o.Text}); o.Minimal {
			rows[len(rows)-1] = append(rows[len(rows)-1], "minimal")
		}
	}
	text := cmp.Or(table(rows), "no options from there on")
	if p.More {
		text += fmt.Sprintf("\nmore from %d on", p.Options[len(p.Options)-1].K+1)
	}
	if p.Ignored {
		text += "\nthe model will ignore this pick"
	}
	return text
}

// PageSize is the number of options on a page.
const PageSize = 100

const maxOption = 100_000

var errFar = fmt.Errorf("options are numbered up to the limit of %d; type the value that you want with take N with VAR = EXPR", maxOption)

// Page returns the options of an enabled move from the kth on.
func (c *Console) Page(move awn.Move, k int) (Page, error) {
	if k > maxOption {
		return Page{}, errFar
	}
	picks, err := c.Machine().Options(move, k+PageSize)
	if err != nil {
		return Page{}, err
	}
	p := Page{Options: []Option{}, More: len(picks) == k+PageSize}
	uneven := false // in size, so that being minimal means something
	for _, pick := range picks {
		uneven = uneven || pick.Kind() == value.SetKind && pick.Weight() != picks[0].Weight()
	}
	for ; k <= len(picks) && len(p.Options) < PageSize; k++ {
		step := awn.Step{Move: move, Pick: picks[k-1]}
		p.Options = append(p.Options, Option{K: k, Bind: c.Net.Bindings(step), Minimal: uneven && c.Minimal(step)})
	}
	vars := c.Net.Binds(move)
	describe(p.Options, vars)
	if len(vars) == 1 && !uneven {
		relateToFirst(p.Options, vars[0].Name, picks[0])
	}
	p.Ignored, err = c.Machine().Ignored(move)
	return p, err
}

// describe gives each option a text that no other has.
func describe(options []Option, vars []*awn.Var) {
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
	var changes []value.Value
	for _, o := range options {
		came, gone := o.Bind[name].Diff(first)
		changes = append(changes, value.List(came.Members()...), value.List(gone.Members()...))
	}
	texts := debug.Contrast(changes...)
	for i, o := range options {
		if o.K > 1 {
			options[i].Text = fmt.Sprintf("%s as 1, but %s for %s", name, unbracketed(texts[2*i]), unbracketed(texts[2*i+1]))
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

func (c *call) options() (Reply, error) {
	move, err := c.transition()
	if err != nil {
		return nil, err
	}
	c.keyword("from")
	from, err := c.last(1, 0)
	if err != nil {
		return nil, err
	}
	return c.Page(move, max(from, 1))
}
