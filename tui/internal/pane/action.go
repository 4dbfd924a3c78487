package pane

import "awndb/tui/internal/command"

// The actions: what a key or a click on a row can lead to.
type (
	// Run runs a command.
	Run struct{ Command command.Command }

	// Prepare runs a command that takes work to make, or that may not be possible.
	Prepare func() (command.Command, error)

	// Ask opens the prompt on the start of a command.
	Ask command.Draft

	// AskValue opens the prompt for a value, and runs the command that Parse makes of it.
	AskValue struct {
		Label, Help string
		Parse       func(text string) (command.Command, error)
	}

	// Take takes one of Scene.Moves, or lets the user pick among its options.
	Take struct{ Transition int }

	// Point selects one of Scene.Moves.
	Point struct{ Transition int }

	// Select selects a node, and closes the picker in which that was done.
	Select struct{ Node int }

	// Focus goes to the pane with a name.
	Focus struct{ Pane string }

	// Press stands for a key.
	Press struct{ Key string }

	// Toggle changes Look.Toggled for a part of the list.
	Toggle struct{ Part string }

	// NextMode adds one to Look.Mode, and sends the cursor home unless its row has an ID.
	NextMode struct{}

	// Extend sets Look.Wanted.
	Extend struct{ To int }

	// ShowAll opens the row in full.
	ShowAll struct{}

	// Open opens an overlay, in place of the picker in which that was done.
	Open struct{ Overlay Overlay }

	// SetFilter replaces the filter.
	SetFilter struct{ To string }

	// Close closes the overlay.
	Close struct{}
)

func (Run) IsAction()       {}
func (Prepare) IsAction()   {}
func (Ask) IsAction()       {}
func (AskValue) IsAction()  {}
func (Take) IsAction()      {}
func (Point) IsAction()     {}
func (Select) IsAction()    {}
func (Focus) IsAction()     {}
func (Press) IsAction()     {}
func (Toggle) IsAction()    {}
func (NextMode) IsAction()  {}
func (Extend) IsAction()    {}
func (ShowAll) IsAction()   {}
func (Close) IsAction()     {}
func (Open) IsAction()      {}
func (SetFilter) IsAction() {}
