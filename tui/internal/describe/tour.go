package describe

import (
	"fmt"
	"slices"

	"awndb/awn/debug"
	"awndb/tui/internal/session"
)

// A TourStop is a mark, with its place among all.
type TourStop struct {
	debug.Mark
	Number, Of int
}

// StopHere returns the stop of the tour that the cursor is at: the first mark there that has a note, or else the first.
func StopHere(s session.View) (stop TourStop, ok bool) {
	marks := slices.Concat(s.NotesAt(s.Cursor()), s.MarksAt(s.Cursor()))
	if len(marks) == 0 {
		return stop, false
	}
	return TourStop{marks[0], slices.Index(s.Marks(), marks[0]) + 1, len(s.Marks())}, true
}

// IsLast reports whether the tour ends here.
func (t TourStop) IsLast() bool { return t.Number == t.Of }

func (t TourStop) String() string {
	if t.IsLast() && t.Of > 1 {
		return fmt.Sprintf("stop %d/%d, the last", t.Number, t.Of)
	}
	return fmt.Sprintf("stop %d/%d", t.Number, t.Of)
}
