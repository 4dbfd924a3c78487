package console

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/big"

	"awndb/awn/value"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
)

// The replies that a program can take apart are types of this package, with the fields of
// their JSON. So they stay as they are, however the commands behind them are rearranged.

// A Reply is an answer: as JSON for programs, and as its String for people.
type Reply fmt.Stringer

// exported returns a command's reply as one of this package's types, if there is one for it.
func exported(reply command.Reply) Reply {
	switch r := reply.(type) {
	case command.Position:
		return Position(r)
	case command.Text:
		return Text(r)
	case command.Defined:
		return Text(r.Text)
	case command.Selection:
		return Selection(r)
	case command.Finding:
		return newFinding(r)
	case command.Origin:
		return newOrigin(r)
	case describe.Page:
		return newPage(r)
	}
	return reply
}

// A Position is the reply of a command that may move the cursor. It has the
// fields Step, Time, Branch, Stopped, GaveUp, Note, Warning, Left and LeftAt.
type Position command.Position

func (p Position) String() string { return command.Position(p).String() }

// A Text is a reply that has only words, in its field Text.
type Text command.Text

func (t Text) String() string { return t.Text }

// A Selection is the reply to node, with the name in its field Node.
type Selection command.Selection

func (s Selection) String() string { return command.Selection(s).String() }

// A Finding is the reply to find and sample. It has a Position if the search has gone to a run.
type Finding struct {
	Found      bool     `json:"found"`
	Exhausted  *bool    `json:"exhausted,omitempty"`
	States     *int     `json:"states,omitempty"` // at most the largest int; the JSON and the Note have any number
	Runs       *int     `json:"runs,omitempty"`
	Forever    bool     `json:"forever,omitempty"`
	Departures []string `json:"departures,omitzero"`
	Changes    []string `json:"changes,omitzero"`
	Packets    []string `json:"packets,omitzero"`
	Problem    string   `json:"problem,omitempty"`
	Note       string   `json:"note"`
	Assumed    []string `json:"assumed"`
	GaveUp     bool     `json:"gave_up,omitempty"`
	*Position

	whole command.Finding
}

func newFinding(f command.Finding) Finding {
	finding := Finding{
		Found:      f.Found,
		Exhausted:  f.Exhausted,
		Runs:       f.Runs,
		Forever:    f.Forever,
		Departures: f.Departures,
		Changes:    f.Changes,
		Packets:    f.Packets,
		Problem:    f.Problem,
		Note:       f.Note,
		Assumed:    f.Assumed,
		GaveUp:     f.GaveUp,
		Position:   (*Position)(f.Position),
		whole:      f,
	}
	if f.States != nil {
		finding.States = new(math.MaxInt)
		if f.States.Cmp(big.NewInt(math.MaxInt)) < 0 {
			*finding.States = int(f.States.Int64())
		}
	}
	return finding
}

// told returns the reply as the command has it. A program may have changed f, or decoded
// it from JSON, which leaves whole empty. So the exported fields count, wherever they can.
func (f Finding) told() command.Finding {
	told := f.whole
	told.Found, told.Exhausted, told.Runs, told.Forever = f.Found, f.Exhausted, f.Runs, f.Forever
	told.Deviations = command.Deviations{Departures: f.Departures, Changes: f.Changes, Packets: f.Packets}
	told.Problem, told.Note, told.Assumed, told.GaveUp = f.Problem, f.Note, f.Assumed, f.GaveUp
	told.Position = (*command.Position)(f.Position)
	switch {
	case f.States == nil:
		told.States = nil
	case *f.States < math.MaxInt || told.States == nil:
		told.States = big.NewInt(int64(*f.States))
	}
	return told
}

func (f Finding) String() string { return f.told().String() }

// MarshalJSON writes the fields, with the number of states in full.
func (f Finding) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // whoever has asked decides that
	err := encoder.Encode(f.told())
	return text.Bytes(), err
}

// An Origin is the reply to origin.
type Origin struct {
	Link
	Row   value.Value `json:"row,omitzero"`
	Chain []Link      `json:"chain"`

	whole command.Origin
}

// A Link is a step in an Origin. It has the fields Step, Time, Node, At, Role and Message.
type Link command.Link

func newOrigin(o command.Origin) Origin {
	chain := []Link{}
	for _, link := range o.Chain {
		chain = append(chain, Link(link))
	}
	return Origin{Link: Link(o.Link), Row: o.Row, Chain: chain, whole: o}
}

// Lines returns the reply for people, with the step that each line is about.
func (o Origin) Lines() (lines []string, steps []int) { return o.whole.Lines() }

func (o Origin) String() string { return o.whole.String() }

// PageSize is the number of options on a page.
const PageSize = describe.PageSize

// A Page is the reply to options.
type Page struct {
	Options []Option `json:"options"`
	More    bool     `json:"more"`
	Ignored bool     `json:"ignored,omitempty"`
	Open    bool     `json:"open,omitempty"`
}

// An Option is one way to take a transition. It has the fields K, Bind, Minimal and Text.
type Option describe.Option

func newPage(p describe.Page) Page {
	options := []Option{}
	for _, o := range p.Options {
		options = append(options, Option(o))
	}
	return Page{Options: options, More: p.More, Ignored: p.Ignored, Open: p.Open}
}

func (p Page) String() string {
	told := describe.Page{More: p.More, Ignored: p.Ignored, Open: p.Open}
	for _, o := range p.Options {
		told.Options = append(told.Options, describe.Option(o))
	}
	return told.String()
}
