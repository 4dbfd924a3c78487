// Package pane says what the screen shows. A pane is a function from a [Scene], which it
// cannot change, to a list of rows. What a key does on a row is a value too, one of the
// actions in action.go, which the screen carries out. So no pane needs a terminal.
package pane

import "awndb/tui/internal/list"

// A Pane is a row of the table of panes.
type Pane struct {
	Name    string
	Short   string // stands for Name where room is short; may be ""
	Key     string // gives it the focus; may be "", since tab reaches all
	Place   Place
	Follows Subject
	Rows    func(Scene, list.Look) list.List

	Shows, Enter string // for the manual: what it shows, and what that key does
}

// The names of the panes to which other parts of the screen lead.
const (
	Source      = "Source"
	Branches    = "Branches"
	Breakpoints = "Breakpoints"
)

// Table returns the panes, in the order of their tabs. The screen starts in the first.
func Table() []Pane {
	return []Pane{{
		Name: "Transitions", Key: "1", Place: Choices, Follows: TheState, Rows: transitions,
		Shows: "What is enabled; after ⇒, what the selected one would do",
		Enter: "takes it, or opens its options",
	}, {
		Name: Source, Key: "2", Place: Code, Follows: TheTransition, Rows: sourceLines,
		Shows: "The process with its line numbers: ▶ enabled, ✗ false, ▷ waiting for a partner, ● breakpoint, `3×` how often passed",
		Enter: "takes the line, or says why not",
	}, {
		Name: "Information bases", Short: "Bases", Key: "3", Place: Tables, Rows: bases,
		Shows: "The node's sets as tables; the last step's rows are marked + ~ −",
		Enter: "folds a table; shows a row with its full column heads",
	}, {
		Name: "Valuation", Key: "4", Place: Variables, Rows: valuation,
		Shows: "Every variable of each process",
		Enter: "shows the whole value",
	}, {
		Name: "Queues", Key: "5", Place: Buffers, Rows: queues,
		Shows: "The node's lists, and the packet in the air",
		Enter: "unfolds a message",
	}, {
		Name: "Network", Key: "6", Place: Map, Rows: network,
		Shows: "The topology, and the route table; the selected route is drawn beside the best path",
		Enter: "selects that node",
	}, {
		Name: "History", Key: "7", Place: Past, Rows: steps,
		Shows: "The steps of this branch, with marks ◆ and forks ├",
		Enter: "goes there",
	}, {
		Name: "Messages", Key: "8", Place: Traffic, Rows: messages,
		Shows: "A sequence chart: ● sends, ◀ ▶ receive, ✗ is missed, ◇ is injected or delivered",
		Enter: "goes there",
	}, {
		Name: Branches, Key: "9", Place: Past, Rows: branches,
		Shows: "The tree of branches, with their marks",
		Enter: "goes there",
	}, {
		Name: Breakpoints, Short: "Breaks", Key: "0", Place: Past, Rows: stops,
		Shows: "Breakpoints and watches",
		Enter: "switches one off or on",
	}}
}

// A Place is a part of a large screen. The panes of one place are its tabs.
// On a small screen, Tables, Variables and Buffers are one, and so are Past and Traffic.
type Place uint8

// The places.
const (
	Choices   Place = iota // top left
	Code                   // top right
	Tables                 // middle left
	Variables              // middle
	Map                    // middle right
	Buffers                // bottom left
	Past                   // bottom
	Traffic                // bottom right
)

// A Subject is what a pane is about. When that changes, its cursor goes to the list's home.
type Subject uint8

// The subjects. Each changes with the state too.
const (
	TheNode       Subject = iota // that is selected
	TheTransition                // that is selected, and so its node
	TheState                     // alone
)

// An Overlay lies above the panes, until Esc closes it.
type Overlay struct {
	Title  string
	Picker bool // letters filter its rows
	Paths  bool // so does a slash, from the start
	Rows   func(Scene, list.Look) list.List
}
