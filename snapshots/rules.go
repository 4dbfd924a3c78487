package snapshots

import (
	"fmt"
	"strings"

	"awndb/awn"
	"awndb/awn/value"
	"awndb/scenarios/document"
)

// Some models and scenarios mean something else today than they did to early releases; see
// [awn.Network.Corrections]. A snapshot of such a one says that it was made by today's rules, with
// "rules = 2". Any other is replayed by the earlier rules, which for most make no difference.

const (
	earlierRules = 1
	todaysRules  = 2
)

// readRules returns the rules by which a snapshot was made. Errors are recorded in the document.
func readRules(top document.Table) int64 {
	rules := top.Get("rules").Int(earlierRules, earlierRules)
	if rules > todaysRules {
		top.Get("rules").Errorf("this snapshot follows the rules %d, and this awndb knows up to %d; use a newer awndb", rules, todaysRules)
	}
	return rules
}

// compileSaved compiles the model of a snapshot, as it was meant when that was saved.
func compileSaved(top document.Table) (*awn.Model, error) {
	if readRules(top) == earlierRules {
		return awn.CompileAsSaved(modelFiles(top))
	}
	return awn.Compile(modelFiles(top))
}

// needsTodaysRules reports whether the earlier rules would misread the session.
func (w *Work) needsTodaysRules() bool { return !w.asSaved && len(w.Net.Corrections()) > 0 }

// rulesNote says where a session that is replayed as it ran departs from today's rules, or is "".
func (d *decoder) rulesNote() string {
	var places []string
	if d.asSaved {
		for _, correction := range d.Net.Corrections() {
			places = append(places, fmt.Sprintf("  %s: %s", correction.At.Position(), correction.Cause))
		}
	}
	if d.textPacket != "" {
		places = append(places, "  "+d.textPacket)
	}
	if places == nil {
		return ""
	}
	const heading = "this run is replayed as it ran in an earlier release; a new run of its scenario may differ:"
	return heading + "\n" + strings.Join(firstFew(places), "\n")
}

// noteTextPacket notes the first of the scenario's packets that a replay has taken with a text where today there is a constructor.
// packet is the one that was due before the last step.
func (r *replay) noteTextPacket(packet awn.Step) {
	taken := r.branch.Step(r.branch.Len())
	if r.textPacket == "" && taken.Kind == awn.Newpkt && !value.Equal(taken.Pick, packet.Pick) {
		r.textPacket = fmt.Sprintf("step %d: the data is the text %s, and no constructor", r.branch.Len(), taken.Pick.Elems()[0])
	}
}
